"""Files that earlier releases wrote, from an invented lake, still open whole."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from lhfa_core import read_config
from lhfa_core.files.results_file import read_results
from lhfa_core.settings.config import setting_texts
from tests.support import results

STORED = Path(__file__).parents[2] / "stored"
VERSIONS = sorted(path.parent for path in STORED.glob("*/Mere.hfx"))
IMPORTS = sorted(path.parent for path in STORED.glob("*/Mere_import.json"))
each_version = pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)


@each_version
def test_settings_results_and_run_record(folder):
    record = json.loads((folder / "Mere_run.json").read_bytes())
    config, opened = read_config(folder / "Mere.hfx"), read_results(folder / "Mere_results.txt")
    assert record["settings"].items() <= setting_texts(config).items()
    assert opened.config == config
    assert opened.notices == [notice["text"] for notice in record["notices"]]
    assert list(opened.files) == [one["name"] for one in record["inputs"]]
    np.testing.assert_allclose(opened.table, results(folder, "Mere"), rtol=1e-14)


@pytest.mark.parametrize("folder", IMPORTS, ids=lambda folder: folder.name)
def test_the_import_mapping_answers_every_question(folder, tmp_path, lhfa):
    command = ("import", folder / "download.csv", "--lake", "Mere", "--out", tmp_path)
    lhfa(*command, status=1)
    shutil.copyfile(folder / "Mere_import.json", tmp_path / "Mere_import.json")
    lhfa(*command)
    for name in ("Mere.wtr", "Mere.wnd", "Mere.airT", "Mere.rh"):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes()

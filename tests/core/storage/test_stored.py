"""Files that earlier releases wrote, from an invented lake, still open whole."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from lhfa_core import read_config
from lhfa_core.settings.config import setting_texts
from lhfa_core.storage.results_file import read_results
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


@pytest.mark.parametrize("name", ["1", "water-side-1", "season-1"])  # these have their inputs
def test_a_stored_configuration_keeps_its_numbers(name, tmp_path, lhfa):
    """The original method to the digit; the revised to 1e-4, and its standard errors to 1 %."""
    folder = STORED / name
    lhfa("run", folder, "--out", tmp_path)
    again, stored = results(tmp_path, "Mere"), results(folder, "Mere")
    assert list(again) == list(stored) and again.index.equals(stored.index)
    is_original = read_config(folder / "Mere.hfx").method == "original"
    for code in stored:
        tolerance = 0 if is_original else 0.01 if code.endswith("_sd") else 1e-4
        np.testing.assert_allclose(again[code], stored[code], rtol=tolerance, err_msg=code)


@pytest.mark.parametrize("folder", IMPORTS, ids=lambda folder: folder.name)
def test_the_import_mapping_answers_every_question(folder, tmp_path, lhfa):
    command = ("import", folder / "download.csv", "--lake", "Mere", "--out", tmp_path)
    lhfa(*command, status=1)
    shutil.copyfile(folder / "Mere_import.json", tmp_path / "Mere_import.json")
    lhfa(*command)
    for name in ("Mere.wtr", "Mere.wnd", "Mere.airT", "Mere.rh"):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes()

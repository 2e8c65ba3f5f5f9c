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


def test_the_first_releases_configuration_keeps_its_digits(tmp_path, lhfa):
    lhfa("run", STORED / "1", "--out", tmp_path)
    again, stored = (folder / "Mere_results.txt" for folder in (tmp_path, STORED / "1"))
    assert again.read_bytes() == stored.read_bytes()


def test_the_lake_scheme_and_the_water_side_keep_their_digits(tmp_path, lhfa):
    lhfa("run", STORED / "water-side-1", "--out", tmp_path)
    again, stored = results(tmp_path, "Mere"), results(STORED / "water-side-1", "Mere")
    # Version 2.1.0 wrote these, and it solved the repeats for a standard error less closely.
    np.testing.assert_allclose(again.pop("Qtot_sd"), stored.pop("Qtot_sd"), rtol=3e-4)
    np.testing.assert_array_equal(again, stored)


@pytest.mark.parametrize("folder", IMPORTS, ids=lambda folder: folder.name)
def test_the_import_mapping_answers_every_question(folder, tmp_path, lhfa):
    command = ("import", folder / "download.csv", "--lake", "Mere", "--out", tmp_path)
    lhfa(*command, status=1)
    shutil.copyfile(folder / "Mere_import.json", tmp_path / "Mere_import.json")
    lhfa(*command)
    for name in ("Mere.wtr", "Mere.wnd", "Mere.airT", "Mere.rh"):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes()

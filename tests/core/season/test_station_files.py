"""A station is a set of lake files under another name."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze
from lhfa_core.batch.finding import find_lakes
from lhfa_core.lake.check import check_lake
from lhfa_core.lake.contents import files_behind, supplied_by
from lhfa_core.lake.finding import lakes_at, one_lake, stations_for
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.run import run_lake
from tests.core.season.test_filling import LAKE, STATION, cut
from tests.support import config, results, said

SETTINGS = config(outputs="Qe", fill_from="Airport", utc_offset=1)


def write(folder, name, frame, **site):
    for ext in frame:
        frame[ext].dropna().to_csv(folder / f"{name}.{ext}", sep="\t", index_label="dateTime")
    if site:
        facts = {key: {"value": value, "origin": "given"} for key, value in site.items()}
        record = {"format": 2, "site": facts, "utc_offset_minutes": None}
        (folder / f"{name}_import.json").write_text(json.dumps(record))


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "lake").mkdir()
    write(folder, "Mere", cut(LAKE))
    (folder / "Mere.hfx").write_bytes(hfx_bytes("Mere", SETTINGS))
    # In UTC, and stamped at the end of each hour, it has the lake's stamps again.
    write(folder, "Airport", STATION, utc_offset=0, stamps="end", wind_height=10)
    return folder


@pytest.mark.parametrize("zipped", [False, True])
def test_a_named_station_fills_and_is_no_lake(folder, zipped):
    path = shutil.make_archive(folder, "zip", folder) if zipped else folder
    (lake,) = lakes_at(path)
    assert [one.name for one in (lake, *stations_for(lake))] == ["Mere", "Airport"]
    assert find_lakes([path]) == ([lake], [])
    result = run_lake(lake, SETTINGS)
    expected = analyze(cut(LAKE), SETTINGS, station=STATION)
    pd.testing.assert_frame_equal(result.table, expected.table)
    assert {"Airport.wnd", "Airport_import.json", "Mere.sw"} <= result.files.keys()
    assert {source.label for source in files_behind(lake, SETTINGS)} == result.files.keys()


def test_a_stations_own_file_does_not_open_as_a_lake(folder):
    with pytest.raises(LhfaError, match="Airport is the station of the lake Mere"):
        one_lake(folder / "Airport.wnd")


def test_another_buoy_stays_a_lake(folder):
    write(folder, "Airport", LAKE)
    (folder / "Airport.hfx").write_bytes(hfx_bytes("Airport", config(fill_from="Mere")))
    assert [lake.name for lake in lakes_at(folder)] == ["Airport", "Mere"]


def test_a_borrowed_input_stands_at_the_stations_height(folder):
    (folder / "Mere.wnd").unlink()
    lake = one_lake(folder)
    assert "wnd" in supplied_by(lake, "Airport") - supplied_by(lake)
    result = run_lake(lake, SETTINGS)
    expected = analyze(LAKE.assign(wnd=STATION.wnd), config(outputs="Qe", wind_height=10))
    np.testing.assert_allclose(result.table, expected.table)
    assert result.config == SETTINGS and result.filling.borrowed == {"wnd": 10}


def test_a_missing_station_is_named(folder):
    with pytest.raises(LhfaError, match=r'no station "Airprt".*Did you mean Airport'):
        run_lake(one_lake(folder), config(fill_from="Airprt"))
    assert check_lake(one_lake(folder), config(fill_from="Airprt")).refusals
    assert said(analyze(LAKE, SETTINGS), "Airport was not given", level="warning")


def test_the_data_check_shows_the_station(folder):
    write(folder, "Airport", STATION.shift(5, "h"))
    found = check_lake(one_lake(folder), SETTINGS)
    assert found.filling.shift == -5 and found.station[0].time[0] == found.series[0].time[0]
    assert min(agreement.correlation for agreement in found.filling.agreements) > 0.7
    assert [(gap.ext, gap.source) for gap in found.filling.gaps] == [("wnd", "Airport")]
    assert [(fill.ext, fill.time.size) for fill in found.fills] == [("wnd", 120)]


def test_the_example_from_its_download_to_a_whole_august(example, tmp_path, lhfa):
    folder = shutil.copytree(example, tmp_path / "example")
    download = folder / "Shore_download.csv"
    lhfa("import", download, "--lake", "SimulatedLake", "--station", "Shore", "--out", folder)
    printed = lhfa("run", folder, "--set", "fill_from=Shore")
    assert "warning" not in printed
    assert results(folder, "SimulatedLake")["Evap"].notna().all()


def test_a_lake_whose_folder_was_renamed_does_not_move_to_the_parent(folder):
    lake = one_lake(folder)
    folder.rename(folder.with_name("renamed"))
    assert lake.folder == folder

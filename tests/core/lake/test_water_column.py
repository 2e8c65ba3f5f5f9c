"""The chain, the `.bth` and the `.meta` of a lake's files."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

from lhfa_core import Config, LhfaError, read_config
from lhfa_core.lake import inputs as lake_inputs
from lhfa_core.lake.check import check_lake
from lhfa_core.lake.contents import supplied_by
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.meta import read_meta
from lhfa_core.lake.water_column import read_basin
from lhfa_core.run import run_lake
from lhfa_core.tables.sources import Source
from tests.stored_heat_sites import FEEAGH, imported
from tests.support import damaged, said

META = """Value\tID
20\tmaxDepth\tmeters
11\tmeanDepth\tmeters
64\tlakeArea\thectare
0.35\taverageKd\tm^-1
"""
BTH = "Bathymetry Depths,Bathymetry Areas\n0,2500000\n10,0\n"
STORAGE = Config(outputs="wTemp Qstore")


def source(text, name="L.meta"):
    return Source(name, None, content=text if isinstance(text, bytes) else text.encode())


@pytest.fixture
def folder(tmp_path):
    """Two sensors that warm by 0.1 K a day."""
    index = pd.date_range("2021-06-01", periods=240, freq="h", name="dateTime")
    warming = np.arange(240) / 240
    pd.DataFrame({"wtr_0.5": 20 + warming, "wtr_9": 9 + warming}, index).to_csv(
        tmp_path / "L.wtr", sep="\t"
    )
    return tmp_path


def test_a_meta_in_its_stated_units():
    assert read_meta(source(META), []) == {
        "max_depth": 20,
        "mean_depth": 11,
        "lake_area": 0.64,
        "light_extinction": 0.35,
    }
    notices = []
    values = read_meta(
        source("10 meanDepth feet\n2 lakeArea km^2\n-1 averageKd\n5 maxDepth fathoms"), notices
    )
    assert values == pytest.approx({"mean_depth": 3.048, "lake_area": 2})
    assert ["line 3" in notices[0], "line 4" in notices[1]] == [True, True]


@pytest.mark.parametrize(
    ("text", "words"),
    [("x (ft),y\n0,9\n5,0", "says ft"), ("0,9\n5\n", "line 2"), ("0,5\n5,9", "cannot grow")],
)
def test_a_bth_that_cannot_be_used(text, words):
    with pytest.raises(LhfaError, match=words):
        read_basin(source(text, "L.bth"))


@pytest.mark.parametrize(
    "text",
    [
        "depth\tarea\n0\t1,250,000\n2.5\t900,000\n10\t1,500",
        "0 1.250.000\n2,5 900.000\n10 1.500",
        'Lake L\nz,size\n0,"1,250,000",\n-2.5,"900,000",\n-10,"1,500",',
        "Area (ha);Depth (cm)\n125;0\n90;250\n0,15;1000",
    ],
)
def test_a_bth_in_any_notation(text):
    basin = read_basin(source(text, "L.bth"))
    assert basin.depths.tolist() == [0, 2.5, 10]
    assert basin.areas == pytest.approx([1_250_000, 900_000, 1500])


@given(damaged([META.encode(), BTH.encode()]))
def test_damaged_files_give_sound_values_or_a_refusal(content):
    try:
        assert all(value > 0 for value in read_meta(source(content), []).values())
        assert read_basin(source(content, "L.bth")).mean_depth > 0
    except LhfaError as refusal:
        assert str(refusal).startswith(("L.meta", "L.bth"))


def test_a_setting_comes_before_the_meta_and_a_bth_before_both(folder):
    def run(**changes):
        result = run_lake(one_lake(folder), replace(STORAGE, **changes))
        return result.table["Qstore"].mean() / (4186 * 998 * 0.1 / 86400), result

    (folder / "L.meta").write_text(META)
    mean_depth, result = run()
    assert mean_depth == pytest.approx(11, rel=0.01) and said(result, "From L.meta", "11")
    assert list(result.files) == ["L.wtr", "L.meta"]
    assert run(mean_depth=7)[0] == pytest.approx(7, rel=0.01)
    (folder / "L.bth").write_text(BTH)
    mean_depth, result = run(mean_depth=7)
    assert mean_depth == pytest.approx(5, rel=0.01) and not said(result, "approximate")
    assert list(result.files) == ["L.wtr", "L.bth"]


def test_a_refusal_names_the_faulty_line_that_would_have_served(folder):
    (folder / "L.meta").write_text("Value\tID\n11\tmeanDepth\tfathoms\n")
    with pytest.raises(LhfaError, match=r"mean depth.*L\.meta, line 2"):
        run_lake(one_lake(folder), STORAGE)


def test_every_sensor_is_converted_from_its_stated_unit(folder):
    celsius = run_lake(one_lake(folder), replace(STORAGE, mean_depth=5)).table
    table = pd.read_csv(folder / "L.wtr", sep="\t", index_col=0) * 1.8 + 32
    table.add_suffix(" (°F)").to_csv(folder / "L.wtr", sep="\t")
    np.testing.assert_allclose(
        run_lake(one_lake(folder), replace(STORAGE, mean_depth=5)).table, celsius, rtol=1e-6
    )


def test_a_run_that_asks_for_none_of_it_reads_none_of_it(folder, monkeypatch):
    (folder / "L.bth").write_text("damaged")
    monkeypatch.setattr(lake_inputs, "read_chain", None)
    assert list(run_lake(one_lake(folder), Config()).files) == ["L.wtr"]


def test_what_a_lake_supplies_follows_its_files(folder):
    assert supplied_by(one_lake(folder)) == {"wtr", "chain"}
    (folder / "L.wtr").write_text("dateTime\twtr_0.5\n2021-06-01 00:00\t15.5\n")
    (folder / "L.bth").write_text(BTH)
    assert supplied_by(one_lake(folder)) == {"wtr", "basin", "lake_area"}


def test_the_data_check_looks_at_the_lower_sensors(folder):
    table = pd.read_csv(folder / "L.wtr", sep="\t", index_col=0)
    table.iloc[100:120, 1] = 0
    table.to_csv(folder / "L.wtr", sep="\t")
    found = check_lake(one_lake(folder), Config())
    assert [series.name for series in found.series] == ["wtr", "wtr_0.5", "wtr_9"]
    assert said(found, "sensor at 9 m", "stuck", level="warning")


def test_the_heat_of_the_example_agrees_with_its_fluxes(example):
    settings = replace(
        read_config(example / "SimulatedLake.hfx"), outputs="Qtot Qres wSt", resolution=86400
    )
    result = run_lake(one_lake(example), settings)
    assert result.table["Qres"].abs().max() < 5 and result.table["Qtot"].std() > 50
    warnings = [notice for notice in result.notices if notice.level == "warning"]
    assert all("SimulatedLake.wnd" in warning for warning in warnings)  # its dead anemometer


def test_sparkling_mixes_by_night_and_stratifies_by_day(field):
    settings = Config(outputs="Qtot zmix wSt", resolution=3600, latitude=46, altitude=494)
    table = run_lake(one_lake(field / "sparkling"), settings).table
    night, noon = (
        table.between_time(*hours).mean() for hours in (("1:00", "4:00"), ("11:00", "13:00"))
    )
    assert night["zmix"] > 2 * noon["zmix"] and night["wSt"] > 0.005 and noon["wSt"] < 0.0005


def test_sunapees_chain_gives_no_heat_before_it_is_in_the_lake(field, lhfa, tmp_path):
    lhfa("import", field / "loggers" / "SUNP_buoy_wq.csv", "--lake", "L", "--out", tmp_path)
    stored = run_lake(one_lake(tmp_path), replace(STORAGE, mean_depth=11)).table["Qstore"].dropna()
    assert len(stored) >= 5 and stored.index[0] > pd.Timestamp("2021-06-07")


def test_feeagh_from_its_downloads_gives_the_values_of_a_separate_implementation(field, tmp_path):
    table = run_lake(imported("feeagh/*.csv", tmp_path), FEEAGH).table
    found = [
        table["Qstore"]["2011-04"].mean(),
        table["Qstore"]["2011-11"].mean(),
        table["Qres"].mean(),
    ]
    assert found == pytest.approx([82.5, -50.4, -23], abs=2)

"""Whatever the import writes, a run and the next import read back the same."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhfa_core.importing.bathymetry import bth_bytes
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.writing import records_text
from lhfa_core.lake.water_column import read_basin
from lhfa_core.tables.sources import Source
from tests.support import read

# Whole hundreds and three decimals are what could pass for a separator of thousands.
NUMBERS = st.floats(0, 998) | st.integers(100, 998) | st.integers(0, 998_000).map(lambda n: n / 1e3)


@given(st.lists(NUMBERS, min_size=1, max_size=12), st.sampled_from([1, 90, 3600, 86400]))
def test_records(values, step):
    time = 1_600_000_000 // step * step + step * np.arange(len(values))
    found = read(b"".join(records_text(LakeTable(time, {"sw": np.array(values, float)}))), "sw")
    assert found.times == time.astype("datetime64[s]").tolist()
    assert found.values == pytest.approx(values, rel=1e-11)


@given(st.lists(NUMBERS.filter(lambda number: number >= 1), min_size=2, max_size=8))
def test_a_basin(numbers):
    depths = sorted({0, *(round(number, 3) for number in numbers)})
    areas = dict(zip(depths, sorted([*numbers, 1], reverse=True), strict=False))
    basin = read_basin(Source("L.bth", Path(), content=bth_bytes(areas)))
    assert basin.depths.tolist() == depths
    assert basin.areas == pytest.approx(list(areas.values()), rel=1e-11)


def test_a_run_reads_what_was_imported(folder):
    folder.case("own-file-refused")
    folder.imports("sun.csv")
    folder.runs("outputs=Qs resolution=3600")
    assert folder.result("Qs")["2021-06-11 05:00"] == 36.111


def test_a_header_that_the_values_contradict_converts_nothing(folder):
    folder.case("unit-header-contradicted")
    shutil.move("lake", "out")
    folder.imports("next.csv")
    assert folder.table("airT").to_dict("list") == {"airT": [15, 16, 17, 18, 19]}


def test_a_second_sensor_at_one_depth_is_not_converted_again(folder):
    records = (f"2031-06-14 {hour}:00,104,104" for hour in range(6))
    folder.write("a.csv", "time,A 1 m (°F),B 1 m (°F)", *records)
    folder.imports("a.csv --map wtr=2,3")
    assert "°F" not in Path("out/L.wtr").read_text("utf-8")


@pytest.mark.parametrize("first", ["", "--map pres=none"])
@pytest.mark.parametrize("flags", ["", "--set altitude=176"])
def test_a_buoy_of_the_first_release_stays_on_one_pressure_basis(folder, first, flags):
    folder.case("ndbc-upgrade")
    command = ("import", "day2.txt", "--lake", "B", "--out", "B", *flags.split())
    if first:  # the record is saved in today's format before its pressure is next touched
        folder.lhfa(*command, *first.split())
    folder.lhfa(*command, "--map", "pres=PRES")
    title, *rows = Path("B/B.pres").read_text().splitlines()
    assert title == "dateTime\tpres_sea_level" and len(rows) == 48
    assert np.ptp([float(row.split()[-1]) for row in rows]) < 2

"""What a header says about the clock."""

from pathlib import Path

import pytest

from lhfa_core.base.times import stamp_text
from lhfa_core.tables.layout import sniff
from lhfa_core.tables.reading import read_table
from lhfa_core.tables.sources import Source
from lhfa_core.tables.summer_time import by_its_utc_column
from lhfa_core.tables.zones import offset_in

OFFSETS = {
    "Date Time, GMT-04:00": -240, "Time (UTC)": 0, "Time (EDT)": -240, "Time (UTC−5)": -300,
    "UTC+5.5": 330, "UTC+5.45": 345, "UTC+530": 330, "GMT+0530": 330, "UTC-3:30": -210,
    "time_utc_minus_5": -300, "GMT.00.00": 0, "Date.Time..GMT.05.00": None, "UTC+53": None,
}  # fmt: skip


def source(*lines):
    return Source("a", Path(), content="".join(f"{line}\n" for line in lines).encode())


def test_offsets():
    assert {text: offset_in(text) for text in OFFSETS} == OFFSETS


@pytest.mark.parametrize(
    ("name", "first", "offset"),
    [
        ("hours since 2020-06-01", "2020-06-01 12:00", None),
        ("hours since 2020/06/01", "2020-06-01 12:00", None),
        ("hours since 20200601", "2020-06-01 12:00", None),
        ("time (days since 1981)", "1981-01-13 00:00", None),
        ("hours since 2020-6-1 6:00:00 local", "2020-06-01 18:00", None),
        ("hours since 2020-06-01 06:00:00 +02:00", "2020-06-01 18:00", 120),
    ],
)
def test_a_count_since_some_moment(name, first, offset):
    file = source(f"{name}\tairT", "12\t20", "13\t21")
    table = read_table(file, sniff(file), [1])
    assert (stamp_text(table.time[0]), table.utc_offset) == (first, offset)


def test_a_column_with_an_offset_from_utc_is_not_taken_for_utc():
    layout = sniff(source("local,Time (UTC+1),airT", "2023-07-01 12:00,2023-07-01 11:00,20"))
    assert by_its_utc_column(layout) == layout


def test_a_time_of_day_keeps_its_offset():
    file = source("year,month,day,time,airT", *(f"2023,7,1,0{h}:00+02:00,20" for h in range(3)))
    assert read_table(file, sniff(file), [4]).utc_offset == 120

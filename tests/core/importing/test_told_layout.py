"""Any regular table can be imported without editing it, and nothing is overwritten by surprise."""

import json
from pathlib import Path

import pytest

from lhfa_core.importing.mapping import ImportMapping, saved_mapping
from lhfa_core.importing.opening import open_files
from lhfa_core.importing.plan import plan_import
from lhfa_core.importing.preview import previews
from lhfa_core.importing.questions import Answers
from lhfa_core.importing.writing import carry_out, finished, lake_in
from lhfa_core.tables.clock_search import LayoutChoice

# The header; a record of 14 June 2031 at an hour; and the flags that say how to read it.
TABLES = {
    "parts by name": ("a;m;g;o;air_temp", "2031;6;14;{h};{v}", "--time a,m,g,o"),
    "parts out of order": ("air_temp,o,g,m,a", "{v},{h},14,6,2031", "--time a,m,g,o"),
    "day first": ("g m a o air_temp", "14 6 2031 {h} {v}", "--time 1,2,3,4"),
    "day of the year": ("a,b,c,air_temp", "2031,165,{h}00,{v}", "--time a,b,c"),
    "a logger's array": ("", "101,2031,165,{h}00,{v}", "--time 2,3,4 --map airT=5"),
    "the same by format": (
        "", "101,2031,165,{h}00,{v}", "--time 2,3,4 --time-format '%Y %j %H%M' --map airT=5",
    ),
    "a format alone": ("n,when,air_temp", "7,{h}h 14|06|31,{v}", "--time-format '%Hh %d|%m|%y'"),
    "no year": ("when,air_temp", "06/14 {h}:00,{v}", "--time-format '%m/%d %H:%M' --epoch 2031"),
    "the second time": (
        "sent,read,air_temp", "2032-01-01 00:00,2031-06-14 {h}:00,{v}", "--time read",
    ),
    "a date and an hour": ("d,x,air_temp", "2031-06-14,{h},{v}", "--time d,x"),
    "any day numbers": ("n,d,air_temp", "7,{d},{v}", "--time d --epoch 2031"),
    "days from one": ("air_temp,d", "{v},{j}", "--time d --time-format %j --epoch 2031"),
    "an upper header": ("time,air_temp\ntime,sensor A", "2031-06-14 {h}:00,{v}", "--header-row 1"),
    "no header": ("made,today", "2031-06-14 {h}:00,{v}", "--header-row 0 --map airT=2"),
    "a name with a comma": ('"Zt, lokal",air_temp', "20310614{h:02d},{v}", "--time 'Zt, lokal'"),
}  # fmt: skip


def rows(record, hours):
    return [record.format(h=h, v=10 + h / 4, d=164 + h / 24, j=165 + h / 24) for h in hours]


@pytest.mark.parametrize("name", TABLES)
def test_a_layout_can_be_told_and_is_remembered(folder, name):
    header, record, flags = TABLES[name]
    folder.write("first.txt", *header.splitlines(), *rows(record, range(12)))
    folder.write("next.txt", *header.splitlines(), *rows(record, range(12, 24)))
    folder.imports(f"first.txt {flags}")
    folder.imports("next.txt")
    assert folder.series("airT").to_dict() == {
        f"2031-06-14 {hour:02d}:00": 10 + hour / 4 for hour in range(24)
    }


def test_a_remembered_layout_leaves_another_logger_alone(folder):
    folder.write("a.csv", "made,today", *rows("2031-06-14 {h}:00,{v}", range(9)))
    folder.write("b.csv", "time,water_temp", *rows("2031-06-14 {h}:00,{v}", range(9)))
    folder.imports("a.csv --header-row 0 --map airT=2")
    folder.imports("b.csv")
    assert folder.inputs == {"airT", "wtr"}
    assert len(saved_mapping(Path("out"), "L").layouts) == 1


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "Use --time COLUMN"),
        ("--time wen", "Did you mean when?"),
        ("--time when", "Use --time-format FORMAT"),
        ("--time 9", "no time stamps were found"),
        ("--time-format %Q", "is not a time format"),
        ("--time when --time-format %d.%m.%Y", 'of the form "%d.%m.%Y"'),
        ("--header-row 900", "no time stamp"),
    ],
)
def test_a_layout_that_does_not_fit_names_its_remedy(folder, flags, words):
    folder.write("a.csv", "when,air_temp", *rows("{h}h 14|06|31,{v}", range(9)))
    assert words in folder.imports(f"a.csv {flags}", status=1)


def test_single_loggers_become_one_chain(folder):
    for name, serial, depth in (("top", 111111, 0.5), ("middle", 222222, 1.5), ("low", 333333, 6)):
        for part, hours in (("", range(9)), ("2", range(9, 20))):
            records = (f"2031-06-14 {h}:00,{20 - depth},3.1" for h in hours)
            folder.write(f"{name}{part}.csv", f"time,Temp (S/N {serial}),Battery", *records)
    folder.imports("low.csv top.csv middle.csv --depth top.csv=0.5 middle=1.5 low.csv=6")
    folder.imports("low2.csv top2.csv middle2.csv")
    assert folder.table("wtr").mean().to_dict() == {"wtr_0.5": 19.5, "wtr_1.5": 18.5, "wtr_6": 14}
    assert folder.table("wtr").count().tolist() == [20, 20, 20]


def test_loggers_whose_files_have_one_name(folder):
    for depth in (1, 5):
        folder.write(
            f"{depth}m/Cat.txt", "time,Temp", *rows(f"2031-06-14 {{h}}:00,{depth}", range(9))
        )
    folder.imports("1m/Cat.txt 5m/Cat.txt --depth 1m/Cat.txt=1 5m/Cat.txt=5")
    assert folder.table("wtr").mean().to_dict() == {"wtr_1": 1, "wtr_5": 5}


def test_columns_are_given_their_depths(folder):
    folder.write("a.csv", "time,A,B,C", *rows("2031-06-14 {h}:00,11,{v},15", range(9)))
    assert "is not a depth" in folder.imports("a.csv --depth A=-1", status=1)
    folder.imports("a.csv --depth A=6.5 3=1,C=3m")
    assert folder.table("wtr").iloc[0].to_dict() == {"wtr_1": 10, "wtr_3": 15, "wtr_6.5": 11}


@pytest.fixture
def buoy_and_shore(folder):
    hours = [*range(6), *range(12, 18)]
    folder.write("buoy.csv", "time,wind (m/s)", *rows("2031-06-14 {h}:00,2", hours))
    shore = (f"2031-06-14 {h}:{m},5" for h in range(18) for m in ("00", "30"))
    folder.write("shore.csv", "time,wind at 10 m (m/s)", *shore)
    folder.imports("buoy.csv")
    return folder


def planned(name, **answers):
    lake = lake_in(Path("out"), "L")
    files = open_files([Path(name)], None)
    return plan_import(files, lake, saved_mapping(lake.home, "L"), Answers(**answers))


def test_what_would_be_replaced_is_known_first(buoy_and_shore):
    columns = {"wnd": ("wind at 10 m (m/s)",)}
    assert finished(planned("shore.csv", columns=columns)).replaced == {"wnd": 12}
    assert finished(planned("shore.csv", columns=columns, keep_existing=True)).replaced == {}
    said = buoy_and_shore.imports("shore.csv --map wnd=2 --dry-run")
    assert "12 earlier records" in said and "--keep-existing or --station NAME" in said
    assert set(buoy_and_shore.series("wnd")) == {2}


def test_only_gaps_are_added_to(buoy_and_shore):
    buoy_and_shore.imports("shore.csv --map wnd=2 --keep-existing")
    wind = buoy_and_shore.series("wnd")
    assert wind.tolist() == [2] * 6 + [5] * 13 + [2] * 6 + [5]


def test_a_station_keeps_its_own_records_and_heights(buoy_and_shore):
    said = buoy_and_shore.imports("shore.csv --station Shore")
    assert "fill_from=Shore" in said and "still lacks" not in said
    assert set(buoy_and_shore.series("wnd")) == {2}
    site = json.loads(Path("out/Shore_import.json").read_bytes())["site"]
    assert site["wind_height"]["value"] == 10
    assert "wind_height" not in saved_mapping(Path("out"), "L").site
    assert "another name" in buoy_and_shore.imports("shore.csv --station l", status=1)


def test_an_import_that_was_planned_before_another_keeps_its_records(folder):
    for name, hours in (("a.csv", range(9)), ("b.csv", range(9, 20))):
        folder.write(name, "time,air_temp", *rows("2031-06-14 {h}:00,{v}", hours))
    for plan in [planned("a.csv"), planned("b.csv")]:
        carry_out(plan)
    assert len(folder.series("airT")) == 20


def test_a_file_is_shown_whether_or_not_it_is_understood(folder):
    folder.write("a.csv", "A title", "when;air_temp;note", *rows("{h}h 14|06|31;{v};x", range(9)))
    (unread,) = previews(open_files([Path("a.csv")], None))
    assert unread.problem and unread.rows[1] == ["when", "air_temp", "note"]
    choice = LayoutChoice(time_format="%Hh %d|%m|%y")
    files = open_files([Path("a.csv")], None, choices={unread.label: choice})
    plan = plan_import(files, lake_in(Path(), "L"), ImportMapping(), Answers())
    (shown,) = previews(files, plan)
    assert (shown.header_row, shown.first_row, shown.time_columns) == (2, 3, (0,))
    assert shown.span[1] - shown.span[0] == 8 * 3600
    air, note = shown.columns
    assert (air.ext, air.unit, air.series.columns["air_temp"][-1]) == ("airT", "°C", 12)
    assert (note.use, note.series) == ("not used", None)

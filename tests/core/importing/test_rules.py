"""The import's rules, on invented tables."""

import json
from pathlib import Path

import openpyxl
import pytest

from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.site import known_site


def hourly(cells, hours=range(6)):
    return [f"2021-06-14 {hour:02d}:00,{cells.format(h=hour)}" for hour in hours]


def test_two_sites_that_never_share_a_time_are_asked_about(folder):
    folder.write("a.csv", "time,lake,wnd", *hourly("A,3", (1, 3)), *hourly("B,5", (2, 4)))
    assert "A or B" in folder.imports("a.csv", status=1)
    folder.imports("a.csv --where lake=A lake=B")
    assert folder.series("wnd").tolist() == [3, 5, 3, 5]


def test_files_from_two_sites_are_asked_about(folder):
    folder.write("a.csv", "time,site,wnd", *hourly("A,3", (1, 2)))
    folder.write("b.csv", "time,site,wnd", *hourly("B,3", (3, 4)))
    assert "A or B" in folder.imports("a.csv b.csv", status=1)


def test_rows_that_nothing_tells_apart(folder):
    folder.write("a.csv", "time,wnd", *hourly("3"), *hourly("5"))
    folder.imports_as_suggested("a.csv")
    assert folder.series("wnd").tolist() == [3] * 6


def test_an_hour_that_the_clock_repeats_is_left_out(folder):
    rows = [f"2021-10-{day} {hour}:00,{hour}" for day in range(25, 32) for hour in range(24)]
    folder.write("a.csv", "time,wnd", *rows, "2021-10-31 2:00,9")
    assert "different values at 1 time stamp" in folder.imports("a.csv")
    assert folder.series("wnd").isna().loc[lambda gap: gap].index.tolist() == ["2021-10-31 02:00"]


def test_a_long_table_with_its_names_and_units_spelt_in_two_ways(folder):
    rows = [*hourly("Wind,knots,10", (1, 2)), *hourly("WIND,kn,10", [3]), *hourly("pH,,7", [3])]
    folder.write("a.csv", "time,parameter,unit,value", *rows)
    folder.imports("a.csv")
    assert folder.series("wnd").tolist() == pytest.approx([5.14444] * 3)


def test_two_sensors_in_two_files_are_not_averaged(folder):
    for name, value in (("a.csv", "20"), ("b.csv", "8")):
        folder.write(name, "time,wtr", *hourly(value))
    assert "different sensors" in folder.imports("a.csv b.csv", status=1)


def test_a_sheet_for_each_lake(folder):
    book = openpyxl.Workbook()
    for name, value in (("North", "3"), ("South", "5")):
        sheet = book.create_sheet(name)
        for row in ["time,wnd", *hourly(value)]:
            sheet.append(row.split(","))
    book.save("a.xlsx")
    assert "North or South? Use --sheet" in folder.imports("a.xlsx", status=1)
    assert "Did you mean South" in folder.imports("a.xlsx --sheet Suth", status=1)
    folder.imports("a.xlsx --sheet South")
    folder.imports("a.xlsx")
    assert folder.series("wnd").tolist() == [5] * 6


def test_occasional_profiles_stay_out_of_the_surface(folder):
    folder.write("a.csv", "time,depth,wtr", *hourly("0.5,20", range(24)), *hourly("6,8", [9]))
    folder.imports("a.csv")
    assert folder.series("wtr").tolist() == [20] * 24


def test_a_dry_run_accounts_for_every_column_and_writes_nothing(folder):
    folder.write("a.csv", "time,WS_1,WS_2,RH,Q,note", *hourly("1,2,7{h},0.9,ok"))
    lines = [" ".join(line.split()) for line in folder.imports("a.csv --dry-run").splitlines()]
    assert {
        "a.csv time time stamp",
        "a.csv RH relative humidity, in %",
        "a.csv note not used",
    } < set(lines)
    assert "a.csv Q not used: its values, mostly 0.9 to 0.9, do not fit" in lines
    assert any(line.startswith("question: Which column is the wind") for line in lines)
    assert any("still lacks: water temperature; wind speed; air" in line for line in lines)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("names", "cells", "reason"),
    [
        ("Wind speed (mV)", "400", "it is in mV"),
        ("Air temp", "1500", "do not fit"),
        ("Pressure (hPa),DO", "1090,8", "under water"),
        ("SR01Up_Tot (W/m2)", "900", "sum of samples"),
        ("Dew point", "8", "needs the air temperature"),
    ],
)
def test_a_name_must_fit_its_values(folder, names, cells, reason):
    folder.write("a.csv", f"time,wtr,{names}", *hourly(f"18,{cells}"))
    assert reason in folder.imports("a.csv")
    assert folder.inputs == {"wtr"}


def test_a_total_that_adds_up_through_the_day_is_not_taken(folder):
    rows = (f"2021-06-{d} {h}:00,288,{5e4 * (h or 24)}" for d in (14, 15, 16) for h in range(24))
    folder.write("a.csv", "valid_time,t2m,ssrd", *rows)
    assert "adds up through the day" in folder.imports("a.csv")


def test_wind_with_no_unit_beside_fahrenheit_is_asked_about(folder):
    folder.write("a.csv", "time,Air temp (F),Wind", *hourly("60,5.5"))
    assert "unit of Wind" in folder.imports("a.csv", status=1)


@pytest.mark.parametrize(
    "lines",
    [
        ["Wind speeds in knots", "time,wind,x", *hourly("10,1")],
        ["time,wind,x", "avg,avg,smp", ",knots,V", *hourly("10,1")],
        ["time,wind,unit", *hourly("10,knots")],
        ["time,wind", *hourly("10 kn")],
    ],
)
def test_a_unit_is_found_wherever_it_stands(folder, lines):
    folder.write("a.csv", *lines)
    folder.imports("a.csv")
    assert folder.series("wnd").tolist() == pytest.approx([5.14444] * 6)


def test_a_gap_filled_temperature_is_not_in_fahrenheit(folder):
    folder.write("a.csv", "TIMESTAMP_START,TA_F,WS_F,SW_IN_POT", "202106141000,15,3,900")
    folder.imports("a.csv")
    assert {ext: folder.series(ext).item() for ext in folder.inputs} == {"airT": 15, "wnd": 3}


def test_neon_flags_and_unknown_ones(folder):
    names = "startDateTime,RHMean,RHFinalQF,tempRHMean,tempRHFinalQF"
    folder.write("neon.csv", names, *hourly("70,0,15,1", [1]), *hourly("80,1,16,0", [2]))
    folder.imports("neon.csv")
    assert [folder.series(ext).dropna().tolist() for ext in ("rh", "airT")] == [[70], [16]]
    folder.write("a.csv", "time,wnd,Flag_wnd,wtr,Flag_wtr", *hourly("3,{h},9,0"))
    printed = folder.imports("a.csv")
    assert (
        "warning: a.csv: the quality flags in Flag_wnd" in printed and "Flag_wtr (" not in printed
    )


@pytest.mark.parametrize(
    "stamp",
    [
        "6/14/21 1:30 p",
        "14/06/2021 01:30:00 p. m.",
        "14.06.2021 1:30 nachm.",
        "2021/06/14 下午 01:30:00",
        "14.06.2021 kl. 13.30",
        "2021-06-14 13:30 14:00",
        "2021-06-14 13:30 - 14:00",
    ],
)
def test_time_stamps(folder, stamp):
    folder.write(
        "a.csv", "time;wnd", f"{stamp};3", f"{stamp.replace(':30', ':45').replace('.30', '.45')};4"
    )
    folder.imports("a.csv")
    assert folder.series("wnd").to_dict() == {"2021-06-14 13:30": 3, "2021-06-14 13:45": 4}


def test_the_end_of_an_interval_is_no_utc_offset(folder):
    folder.write("a.csv", "time,wnd", *(f"2021-06-14 1{h}:00-1{h}:30,3" for h in range(9)))
    folder.imports("a.csv")
    assert list(folder.series("wnd").index) == [f"2021-06-14 1{h}:00" for h in range(9)]


def test_a_time_stamp_that_cannot_be_read_is_quoted(folder):
    folder.write("a.csv", "time,wnd", "2021-02-28 10:00,3", "2021-02-30 10:00,3")
    assert 'line 3: there is no such date as "2021-02-30"' in folder.imports("a.csv", status=1)


def test_the_site_in_a_preamble_reaches_a_new_configuration(folder):
    folder.write(
        "a.csv",
        "latitude,longitude,elevation,utc_offset_seconds,timezone",
        "-38.1,176.3,280.0,43200,NZST",
        "",
        "time,wind_speed_10m (km/h),shortwave_radiation (W/m²)",
        *hourly("18,0"),
    )
    folder.imports("a.csv --set temperature_height=1.5")
    assert known_site(one_lake("out")) == {
        "latitude": -38.1,
        "longitude": 176.3,
        "altitude": 280,
        "utc_offset": 12,
        "stamps": "end",
        "wind_height": 10,
        "temperature_height": 1.5,
    }
    folder.imports("a.csv --set wind_height=3")
    folder.imports("a.csv")
    assert known_site(one_lake("out"))["wind_height"] == 3


def test_a_lakes_clock_cannot_change_under_its_records(folder):
    folder.write("a.csv", "time (UTC),wnd", *hourly("3"))
    folder.imports("a.csv")
    assert "Use --replace" in folder.imports("a.csv --set utc_offset=2", status=1)
    folder.imports("a.csv --set utc_offset=2 --replace")
    assert folder.series("wnd").index[0] == "2021-06-14 02:00"


def test_pressures_at_two_levels_are_joined_at_the_lakes(folder):
    folder.write("out/L.pres", "time,pres", *hourly("900", [1]))
    folder.write("a.csv", "time,Sea level pressure", *hourly("1013.25", [2]))
    assert "altitude is needed" in folder.imports("a.csv", status=1)
    folder.imports("a.csv --set altitude=1000")
    assert folder.table("pres")["pres"].tolist() == pytest.approx([900, 898.75], abs=0.02)


def test_a_merge_keeps_other_depths_and_notes_and_fills_the_history(folder):
    folder.write("out/L.wtr", "time,wtr_0.5,note", *hourly("20,wiped", (1, 2)))
    before = Path("out/L.wtr").read_bytes()
    folder.write("a.csv", "time,Water temp 5m", *hourly("9", (1, 2)))
    folder.imports("a.csv")
    assert folder.table("wtr").iloc[1].to_dict() == {"wtr_0.5": 20, "wtr_5": 9, "note": "wiped"}
    assert [path.read_bytes() for path in Path("out/L_history").glob("*/L.wtr")] == [before]


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("a.csv", ["Depth_meter,Area_meterSquared", "0,50000", "4,10000"]),
        ("a.bth", ["Bathymetry Depths,Bathymetry Areas", "0,50000", "4,10000"]),
        ("a.bth", ["0\t50000", "4\t10000"]),
        ("a.dat", ["Depth [m]  Area [m^2]", " 1.0  60000", " 0.0  50000", "-4.0  10000"]),
        ("a.csv", ["Survey", "area (ha);volume;depth (cm)", "1,0;7;400", "5,0;9;0"]),
        ("a.csv", ["depth,area", "0 m,5 ha", "4 m,1 ha"]),
        ("a.csv", ["elevation,area", "m,km2", "96,0.01", "100,0.05"]),
    ],
)
def test_bathymetry(folder, name, lines):
    folder.write(name, *lines)
    folder.imports(name)
    assert Path("out/L.bth").read_text().splitlines()[1:] == ["0,50000", "4,10000"]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["depth,area", "0,5", "2,9"], "cannot grow"),
        (["depth,area", "1,9", "2,5"], "area at 0 m"),
        (["depth,area", "0,9", "2,x"], "line 3"),
        (["lake,depth,area", "A,0,9", "A,2,5", "B,0,7"], "A or B"),
    ],
)
def test_a_basin_that_cannot_be_right(folder, lines, words):
    folder.write("a.csv", *lines)
    assert words in folder.imports("a.csv", status=1)


def test_feeaghs_three_files_in_one_command(folder, field):
    folder.lhfa("import", *(field / "feeagh").glob("*.csv"), "--lake", "L", "--out", "out")
    assert folder.inputs == {"wtr", "wnd", "airT", "rh", "sw", "lw", "pres", "bth"}
    assert folder.table("wtr").shape[1] == 13
    assert json.loads(Path("out/L_import.json").read_bytes())["site"]["wind_height"]["value"] == 10

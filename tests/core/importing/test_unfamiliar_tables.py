"""Headers and layouts of weather services and stations, on invented tables."""

import json
from pathlib import Path

import pytest

from lhfa_core.headers.depths import depth_in
from lhfa_core.headers.names import clue_in
from lhfa_core.headers.units import stated_unit
from lhfa_core.tables.cells import on_single_lines


def hourly(cells):
    return [f"2021-06-14 {hour:02d}:00,{cells}" for hour in range(4)]


def saved():
    return json.loads(Path("out/L_import.json").read_text("utf-8"))


def test_u_and_v_are_paired_by_height_and_the_lower_pair_is_taken(folder):
    folder.write("a.csv", "time,u100,u10,v10,v100", *hourly("6,3,-4,8"))
    folder.imports("a.csv")
    assert folder.series("wnd").tolist() == [5] * 4
    assert saved()["site"]["wind_height"]["value"] == 10


def test_wind_at_100_m_keeps_its_height(folder):
    folder.write("a.csv", "time,u100,v100", *hourly("6,8"))
    folder.imports("a.csv")
    assert saved()["site"]["wind_height"]["value"] == 100


def test_u_and_v_from_two_heights_make_no_wind_speed(folder):
    folder.write("a.csv", "time,u100,v10", *hourly("6,8"))
    refusal = folder.imports("a.csv", status=1)
    assert "different heights" in refusal and "--map" not in refusal
    assert "at different heights" in folder.imports("a.csv --map wnd=u100,v10")


def test_a_wind_with_no_unit_gets_a_warning_until_one_is_given(folder):
    folder.write("a.csv", "time,Windsnelheid", *hourly("10.8"))
    assert "--unit wnd=UNIT" in folder.imports("a.csv")
    assert "--unit" not in folder.imports("a.csv --unit wnd=km/h")
    assert folder.series("wnd").tolist() == pytest.approx([3] * 4)


def test_daily_sunlight_too_large_for_a_mean_is_asked_about(folder):
    folder.write("a.csv", "date,radiation", *(f"2021-06-{day},1728" for day in (11, 12, 13)))
    assert "J/cm²" in folder.imports("a.csv", status=1)


def test_nerr_pressure_is_at_sea_level(folder):
    folder.write("a.csv", "DateTimeStamp,StationCode,BP", *hourly("abcdemet,1020"))
    folder.imports("a.csv")
    assert folder.series("pres").name == "pres_sea_level"


@pytest.mark.parametrize("half_of_day", ["", "a", " AM"])
def test_davis_names_in_columns_of_a_fixed_width(folder, half_of_day):
    folder.write(
        "a.txt",
        "                  Temp     Hi   Out  Wind    Hi         Solar Hi Solar   In     In",
        "  Date    Time     Out   Temp   Hum Speed Speed   Bar    Rad.    Rad.   Temp   Hum",
        "-" * 82,
        *(
            f"2021-06-14 {hour}:00{half_of_day}  8.2  9.4  91  18.0  30.0  1017.9  120  340  21  40"
            for hour in (8, 9, 10)
        ),
    )
    folder.imports("a.txt --unit airT=C wnd=km/h")
    firsts = {ext: folder.series(ext).iloc[0] for ext in folder.inputs}
    assert firsts == {"airT": 8.2, "rh": 91, "wnd": 5, "pres": 1017.9, "sw": 120}


def test_a_time_of_day_headed_by_its_zone(folder):
    folder.write("a.csv", "Year,DOY,MST,wnd", *(f"2021,32,{time},3" for time in (0, 30, 100, 130)))
    folder.imports("a.csv")
    assert folder.series("wnd").index[-1] == "2021-02-01 01:30"
    assert saved()["utc_offset_minutes"] == -420


def test_rows_are_not_chosen_by_another_reading(folder):
    rows = (f"2021-06-14,{row / 70:.3f},{row // 3 / 10}" for row in range(240))
    folder.write("a.csv", "date,wnd,battery", *rows)
    assert "Is the time of day" in folder.imports("a.csv", status=1)


def test_sensors_at_two_places_are_no_profile(folder):
    rows = (
        f"2021-06-14 0{hour}:00,{shore},{18 + depth},{depth + hour / 100}"
        for hour in range(6)
        for shore, depth in (("East", 0.5), ("West", 1))
    )
    folder.write("a.csv", "time,shore,water_temp,depth", *rows)
    assert "East or West" in folder.imports("a.csv", status=1)
    folder.imports("a.csv --where shore=West")
    assert folder.series("wtr").tolist() == [19] * 6


def test_a_depth_of_rain_and_candelas_say_nothing_of_the_other_columns(folder):
    rows = (f"2021-06-14 0{hour}:00,990,{hour},{hour}" for hour in range(4))
    folder.write("a.csv", "time,Pressure (mbar),Precip depth (mm),Luminance (cd/m^2)", *rows)
    assert "warning" not in folder.imports("a.csv")
    assert folder.inputs == {"pres"}


def test_units_and_zone_in_a_row_above_the_table(folder):
    above = "Time Zone,Pressure Units,Wind Speed Units,Version", "-7,mbar,knots,v3"
    folder.write("a.csv", *above, "time,Pressure,Wind Speed", *hourly("779,10"))
    folder.imports("a.csv")
    assert folder.series("pres").iloc[0] == 779
    assert folder.series("wnd").iloc[0] == pytest.approx(5.14444)
    assert saved()["utc_offset_minutes"] == -420


def test_notes_above_a_table_of_two_columns(folder):
    folder.write("a.csv", "time zone, UTC+0200", "lat, 51.5", "time,wtr", *hourly("14"))
    folder.imports("a.csv")
    assert saved()["utc_offset_minutes"] == 120
    assert saved()["site"]["latitude"]["value"] == 51.5


def test_a_lacking_input_may_be_in_a_column_with_an_unknown_name(folder):
    folder.write("a.csv", "time,wnd,rel", *hourly("3,80"))
    assert "--map EXT=COLUMN" in folder.imports("a.csv")
    assert "--map" not in folder.imports("a.csv --map rh=rel")


@pytest.mark.parametrize(
    ("name", "ext"),
    [
        ("rhavg", "rh"), ("meanwind", "wnd"), ("tavg", "wtr"), ("T_DAILY_AVG", "wtr"),
        ("SOLARAD_DAILY", "sw"), ("Vochtigheid", "rh"), ("Luchtdruk", "pres"),
        ("airtmax", None), ("windspeedmax", None), ("mintemp", None), ("soiltemp_5cm", None),
        ("sw_pot", None), ("CR1000 Temp", None),
    ],
)  # fmt: skip
def test_names_with_their_words_run_together(name, ext):
    clue = clue_in(name)
    assert (clue and clue.ext) == ext


@pytest.mark.parametrize(
    ("name", "depth"),
    [("TEMP_SBE37_MEAN", None), ("temp_ysi6600", None), ("SBE56_2m", 2), ("wtr100", 100)],
)
def test_the_number_of_an_instrument_is_no_depth(name, depth):
    assert depth_in(name) == depth


@pytest.mark.parametrize(
    ("name", "ext", "unit"),
    [
        ("radiation (in J/cm2)", "sw", "J/cm²"), ("baro (in Hg)", "pres", "inHg"),
        ("TA_F_MDS", "airT", ""), ("TW_PI_F_1_1_1", "wtr", ""), ("AirTemp_F", "airT", "°F"),
        ("TA_F (°F)", "airT", "°F"),
    ],
)  # fmt: skip
def test_units_in_names(name, ext, unit):
    assert str(stated_unit(name, "", ext)) == unit


def test_the_import_asks_what_the_f_of_ta_f_means(folder):
    folder.write("a.csv", "time,TA_F", *hourly("20"))
    assert "unit of TA_F in a.csv: °C, °F" in folder.imports("a.csv", status=1)


def test_a_lake_file_headed_ta_f_is_in_celsius(folder):
    for ext, name, value in [("airT", "TA_F", 20), ("wtr", "wtr", 19.5), ("wnd", "wnd", 3)]:
        folder.write(f"out/L.{ext}", f"dateTime,{name}", *hourly(value))
    folder.write("out/L.rh", "dateTime,rh", *hourly(70))
    assert "gap-filled" in folder.runs("outputs=t10 resolution=3600")
    assert folder.result("t10").between(19, 22).all()


@pytest.mark.parametrize("row", range(3))
@pytest.mark.parametrize("note", ['"calm,\nclear"', '"seen\n\n2021-06-14 at 9"'])
def test_a_line_break_in_a_quoted_cell(folder, row, note):
    rows = (f"2021-06-14 0{i}:00,{note if i == row else 'x'},{i + 1}" for i in range(3))
    folder.write("a.csv", "time,note,wnd", *rows)
    assert "warning" not in folder.imports("a.csv")
    assert folder.series("wnd").tolist() == [1, 2, 3]


def test_a_line_break_in_a_name_keeps_the_unit_and_the_line_numbers(folder):
    folder.write("a.csv", 'time,"Wind\n(km/h)"', *hourly("18"), "2021-06-14 05:00,1x8")
    assert "line 7" in folder.imports("a.csv")
    assert folder.series("wnd").iloc[0] == 5


def test_a_first_record_with_an_unclosed_quote_gets_a_warning(folder):
    folder.write("a.csv", "time,note,wnd", '2021-06-13 23:00,"calm', "clear,3", *hourly("x,4"))
    assert "line 3" in folder.imports("a.csv")


@pytest.mark.parametrize("cells", ['3,"', '3,5" pipe', '",3'])
def test_stray_quotes_join_no_records(cells):
    lines = [line.encode() for line in hourly(cells)]
    assert on_single_lines(lines, ",") == lines

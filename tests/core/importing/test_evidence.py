"""The import uses all that a file says, invents nothing, and tests its guesses against physics."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from lhfa_core.cli.hints import pasteable
from lhfa_core.importing.mapping import saved_mapping
from tests.support import weather

DAY, FIRST = "2031-06-14", "2031-06-14 00:00"
# The case, the arguments, a time stamp, and some columns of the lake files there. No warning.
IMPORTS = [
    ("channel-number-as-depth", "raft.csv", FIRST, {"wtr_0.3": 19.06, "wtr_1.2": 18.66,
     "wtr_2": 17.96, "wtr_4.5": 15.24, "wtr_9": 10.11}),
    ("column-number-as-depth", "pond.dat --map wtr=6", "2031-06-01 00:00", {"wtr": 19.06}),
    ("column-number-as-depth", "pond.dat --header-row 0 --map 'wtr=column 6'",
     "2031-06-01 00:00", {"wtr": 19.06}),
    ("date-in-title-taken-as-record", "met.csv", FIRST, {"airT": 14.2}),
    ("date-with-bare-hour", "shore.xlsx", f"{DAY} 01:00", {"airT": 13.8}),
    ("depths-in-second-header-row", "string.csv --map wtr=2", FIRST, {"wtr_0": 19.06}),
    ("depths-in-second-header-row", "string.csv --map wtr=2,3 --depth 3=1.5", FIRST,
     {"wtr_0": 19.06, "wtr_1.5": 18.56}),
    ("era5-mean-flux-names", "era5.csv", "2023-07-14 09:00", {"sw": 537, "lw": 339}),
    ("header-behind-hash", "pond.dat --map wtr=T0",
     "2031-06-01 00:00", {"airT": 14.2, "rh": 85}),
    ("headerless-date-columns", "lake.txt --map wtr=4", "2031-05-02 00:00", {"wtr": 12.841}),
    ("headerless-profile", "profile.dat --map wtr=3 depth=2", FIRST,
     {"wtr_0.7": 17.51, "wtr_3": 15.9, "wtr_6": 13.8, "wtr_12": 9.6}),
    ("height-above-bed-as-depth", "string.csv --map 'wtr=1 m dft'", "2031-06-15 16:00",
     {"wtr_1": 20.06}),
    ("hobo-summer-time", "raft.csv", "2023-03-12 06:00", {"wtr": 4.4}),
    ("hour-with-utc-suffix", "estacao.csv", f"{DAY} 12:00", {"sw": 760, "airT": 20}),
    ("humidity-kind-guessed", "dew.csv --map rh=5 --unit rh=dewpoint", FIRST, {"rh": 85}),
    ("humidity-kind-guessed", "vapour.txt --map airT=4 rh=3 --unit rh=vapour", FIRST, {"rh": 84.6}),
    ("humidity-kind-guessed", "vpd.csv --map rh=VPD_PI_1_1_1", FIRST, {"rh": 85}),
    ("humidity-kind-guessed", "vpd.csv --unit rh=hPa", FIRST, {"rh": 85}),
    ("knmi-hour-column-h", "hours.txt", "2023-07-14 12:00", {"airT": 19.2}),
    ("lake-depth-as-sensor-depth", "visits.csv --map wtr=SURFACE", "2031-06-21 00:00",
     {"wtr_0": 17}),
    ("needless-question", "airport.csv", FIRST, {"airT": 14.2}),
    ("needless-question", "chain.csv", FIRST, {"wtr_0": 19.06, "wtr_3": 14.96}),
    ("odd-seconds-hide-all-columns",
     "shore.csv --time-format '%d-%b-%Y %H:%M:%S%f' --unit wnd=m/s", FIRST, {"airT": 14.2}),
    ("offset-column-ignored", "sonde.csv", FIRST, {"wtr": 19.06}),
    ("plain-names-unused", "station.csv --unit wnd=m/s", FIRST,
     {"rh": 85, "wnd": 2.6, "wtr_0": 19.06}),
    ("plain-names-unused", "estacao.csv", FIRST, {"wnd": 2.6, "pres": 950.7}),
    ("simstrat-from-lakeensemblr", "meteo_file.dat --epoch 2021", "2021-07-20 00:00", {"airT": 18}),
    ("simstrat-mode-1", "forcing.dat --epoch 2021", "2021-07-20 00:00", {"wtr": 21}),
    ("units-below-the-table", "farm.csv", f"{DAY} 12:00", {"sw": 342}),
    ("unopenable-forms", "buoy.nc", FIRST, {"airT": 14.2}),
    ("unopenable-forms", "buoy.json --unit wnd=m/s", FIRST, {"wtr": 19.06, "wnd": 2.6}),
    ("useless-flag-warning", "airport.csv", FIRST, {"rh": 85}),
    ("usgs-unit-in-description-calories", "site.rdb", "2023-07-14 00:00", {"sw": 198.5}),
    ("usgs-unit-in-description-par-total", "site.rdb", "2023-07-14 08:00", {"par": 1000}),
    ("usgs-water-data-csv", "items.csv", "2023-07-14 00:00", {"wtr": 21, "wnd": 3.576}),
    ("w2-day-numbers", "met.npt --epoch 2031 --unit wnd=m/s", f"{DAY} 01:00", {"airT": 13.8}),
    ("wind-run", "daily.csv --unit wnd=km/day", "2031-06-01 00:00", {"wnd": 2.6}),
    ("zentra-no-port-1", "z6.csv", "2023-07-14 00:00", {"airT": 18}),
]  # fmt: skip
# The case, the arguments, the exit status, and words of the question, refusal or warning.
TOLD = [
    ("day-366-in-common-year", "tower.csv", 0, "warning: tower.csv: 2031 has no day 366"),
    ("depths-in-second-header-row", "string.csv --map wtr=2,3,4,5", 1, "heights above the bed"),
    ("headerless-date-columns", "lake.txt", 1, "column 4 or column 5?"),
    (
        "headerless-profile",
        "profile.dat --map wtr=3",
        1,
        f"Use --map {pasteable('depth=column 2')}",
    ),
    ("height-above-bed-as-depth", "string.csv --map wtr=3", 0, "a height above the bed"),
    ("height-above-bed-as-depth", "string.csv", 1, "or 1 m dft"),
    ("humidity-kind-guessed", "dew.csv --map rh=wx_tmpdew", 1, "Use --unit rh=dewpoint"),
    ("humidity-kind-guessed", "dew.csv --map rh=5 --unit rh=%", 0, "too low for relative"),
    ("humidity-kind-guessed", "vapour.txt --map airT=4 rh=3", 1, "--unit rh=vapour"),
    ("odd-seconds-hide-all-columns", "shore.csv", 1, "00:00:001"),
    ("open-meteo-several-models", "om.csv", 1, "Which column is the air temperature"),
    ("unopenable-forms", "buoy.mat", 1, "is a MATLAB file"),
    ("unopenable-forms", "cast.cnv", 1, "is a Sea-Bird file"),
    ("usgs-net-radiation", "site.rdb", 1, "No column was recognised"),
    ("usgs-net-radiation", "site.rdb --map lwnet=5", 0, "follow the sun"),
    ("w2-day-numbers", "met.npt", 1, "Use --epoch YEAR"),
    ("wind-run", "daily.csv --map wnd=windrun", 1, "km/day"),
]
# The case, the arguments, and what the import learns of the site.
SITES = [
    ("hobo-summer-time", "raft.csv", {"utc_offset": -300}),
    ("hour-with-utc-suffix", "estacao.csv", {"utc_offset": 0}),
    ("minidot-elevation", "cat.txt", {"altitude": None}),
    ("offset-column-ignored", "sonde.csv", {"utc_offset": -360}),
    ("units-below-the-table", "farm.csv", {"wind_height": 4, "temperature_height": 2}),
    ("zentra-no-port-1", "z6.csv", {"stamps": "end"}),
]


@pytest.mark.parametrize(("case", "arguments", "stamp", "expected"), IMPORTS)
def test_imports(folder, case, arguments, stamp, expected):
    folder.case(case)
    assert "warning" not in folder.imports(arguments)
    found = {name: folder.table(name.split("_")[0]).loc[stamp, name] for name in expected}
    assert found == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("case", "arguments", "status", "words"), TOLD)
def test_what_the_user_is_told(folder, case, arguments, status, words):
    folder.case(case)
    assert words in folder.imports(arguments, status)


@pytest.mark.parametrize(("case", "arguments", "expected"), SITES)
def test_the_site(folder, case, arguments, expected):
    folder.case(case)
    folder.imports(arguments)
    saved = saved_mapping(Path("out"), "L")
    found = {name: fact.value for name, fact in saved.site.items()}
    found["utc_offset"] = saved.utc_offset
    assert {name: found.get(name) for name in expected} == expected


def chain(folder, names):
    records = (f"{DAY} {hour}:00,{20 + hour / 10},15,10" for hour in range(9))
    folder.write("a.csv", f"time,{names}", *records)


@pytest.mark.parametrize(
    ("names", "titles"),
    [
        ("WTemp_C1,WTemp_C2,WTemp_C3", None),
        ("water_temp_1,water_temp_2,water_temp_4", None),
        ("temp1,temp2,temp3", None),
        ("1,2,3", None),
        ("temp1,temp3,temp7", "1 3 7"),
        ("wtr_1,wtr_2,wtr_3", "1 2 3"),
        ("water_temp_0.5,water_temp_2,water_temp_3", "0.5 2 3"),
        ("T 1 m,T 2 m,T 10 feet", "1 2 3.048"),
        ("X0,X2,X5", "0 2 5"),
    ],
)
def test_a_depth_needs_evidence(folder, names, titles):
    chain(folder, names)
    said = folder.imports(f"a.csv --map wtr={names!r}", status=0 if titles else 1)
    if titles:
        assert list(folder.table("wtr")) == [f"wtr_{depth}" for depth in titles.split()]
    else:
        assert "How deep is each" in said


def test_numbers_that_do_not_count_up_are_suggested_as_depths(folder):
    chain(folder, "water_temp_1,water_temp_4,water_temp_9")
    folder.imports_as_suggested("a.csv")
    assert list(folder.table("wtr")) == ["wtr_1", "wtr_4", "wtr_9"]


def test_a_chain_that_an_earlier_release_numbered_goes_on_with_a_warning(folder):
    chain(folder, "WT1,WT2,WT3")
    picks = {"wtr": {"columns": ["WT1", "WT2", "WT3"], "unit": "°C"}}
    record = {"format": 2, "inputs": picks, "date_order": None, "utc_offset_minutes": None}
    folder.write("out/L_import.json", json.dumps(record))
    assert "If they count channels" in folder.imports("a.csv")
    assert list(folder.table("wtr")) == ["wtr_1", "wtr_2", "wtr_3"]


def test_leaving_out_one_loggers_column_does_not_leave_out_anothers(folder):
    folder.write("a.csv", "time,air_temp,water_temp", *(f"{DAY} {h}:00,9,15" for h in range(9)))
    folder.write("b.csv", "time,Tair", *(f"{DAY} {h}:00,12" for h in range(9)))
    for arguments in ("a.csv --map airT=none", "b.csv", "a.csv"):
        folder.imports(arguments)
    assert set(folder.series("airT")) == {12}


def test_an_answer_about_one_files_unit_leaves_anothers_stated_unit(folder):
    folder.write("a.csv", "time,AirT", ",C", *(f"{DAY} {h}:00,20" for h in range(6)))
    for name, day in (("b.csv", 15), ("c.csv", 16)):
        folder.write(name, "time,AirT", *(f"2031-06-{day} {h}:00,41" for h in range(6)))
    folder.imports("a.csv b.csv --unit airT=F")
    folder.imports("c.csv")
    assert folder.series("airT").tolist() == [20] * 6 + [5] * 12


def test_a_unit_that_alone_fits_is_not_asked_for(folder):
    folder.write("a.csv", "time,AirT", *(f"{DAY} {h}:00,69.8" for h in range(6)))
    assert "in °F (the file gives no unit" in folder.imports("a.csv")


def test_columns_that_are_named_by_depth_alone_may_be_anything(folder):
    chain(folder, "0.5,2,5")
    assert "the water temperature? The name does not say" in folder.imports("a.csv", status=1)


def test_a_column_in_utc_steadies_the_local_clock(folder):
    records = (f"2023-03-12 {h + (h > 1)}:00,2023-03-12T{h + 6:02d}:00Z,{h}" for h in range(6))
    folder.write("a.csv", "local,DateTimeUTC,air_temp", *records)
    folder.imports("a.csv")
    assert folder.series("airT").to_dict() == {f"2023-03-12 0{h}:00": h for h in range(6)}
    assert saved_mapping(Path("out"), "L").utc_offset == -360


def profiles(folder, *records):
    folder.write("a.csv", "date,Depth,Temp", *(f"2031-08-{d},{r}" for d, r in records))
    return folder.imports("a.csv")


def test_a_chain_that_is_upside_down(folder):
    said = profiles(folder, *((d, r) for d in (13, 14) for r in ("-6,27", "-3,22", "-1,15")))
    assert "12 K warmer than wtr_1" in said and "Use --where Depth=-6" in said
    assert "Use --map depth=none" in folder.imports("a.csv --where Depth=-6")
    folder.imports("a.csv --where Depth=-6 --map wtr=Temp depth=none --replace")
    assert folder.table("wtr").to_dict("list") == {"wtr": [27, 27]}


def test_a_corrected_depth_does_not_leave_the_wrong_one_in_silence(folder):
    folder.write("a.csv", "date,wtr_1,wtr_6", "2031-08-13,9,22", "2031-08-14,10,23")
    assert "Use --depth NAME=METRES" in folder.imports("a.csv")
    corrected = "a.csv --depth wtr_1=6.5 wtr_6=1.5"
    assert "wtr_1 and wtr_6.5 have the same values" in folder.imports(corrected)
    assert "warning" not in folder.imports(f"{corrected} --replace")
    assert folder.table("wtr").to_dict("list") == {"wtr_1.5": [22, 23], "wtr_6.5": [9, 10]}


def test_a_second_sensor_at_one_depth_keeps_its_values_from_one_import_to_the_next(folder):
    for day, twin in (13, 21), (15, 25):
        records = f"2031-08-{day},20,{twin},9", f"2031-08-{day + 1},20,{twin + 1},9"
        folder.write("a.csv", "date,wtr 1 m,wtr 1.0 m,wtr 5 m", *records)
        folder.imports("a.csv")
    assert folder.table("wtr")["wtr_1 (wtr 1.0 m)"].tolist() == [21, 22, 25, 26]


def test_a_lake_files_spare_column_may_have_the_name_that_the_import_gives(folder):
    folder.write("out/L.wtr", "dateTime\twtr_1.0\twtr_1", "2031-08-13\t20\t21")
    folder.write("a.csv", "date,wtr_1", "2031-08-14,0.5", "2031-08-15,1.5")
    folder.imports("a.csv")
    assert folder.series("wtr").tolist() == [20, 0.5, 1.5]
    assert folder.table("wtr").iloc[0].tolist() == [20, 21]


@pytest.mark.parametrize(
    "lines",
    [
        ["Latitude (S): 38.1", "Longitude (°W): 72.4", "date,air_temp,rh", "2031-08-13,20,70"],
        ["date,air_temp,Lat (deg S),Lon (degrees_west)", "2031-08-13,20,38.1,72.4"],
        ["date,air_temp,Lat (N/S),Lon (west is negative)", "2031-08-13,20,-38.1,-72.4"],
    ],
)
def test_the_hemisphere_may_stand_in_a_positions_name(folder, lines):
    folder.write("a.csv", *lines)
    folder.imports("a.csv --unit airT=C")
    site = saved_mapping(Path("out"), "L").site
    assert (site["latitude"].value, site["longitude"].value) == (-38.1, -72.4)


@pytest.mark.parametrize("units", [("unit", "unit"), ("air_temp_units", "water_temp_units")])
def test_a_column_of_units_may_stand_before_its_values(folder, units):
    header = "date,{},air_temp,{},water_temp".format(*units)
    folder.write("a.csv", header, "2031-08-13,F,41,C,10", "2031-08-14,degF,50,C,11")
    folder.imports("a.csv")
    assert folder.series("airT").tolist() == pytest.approx([5, 10])


@pytest.mark.parametrize(
    ("header", "record"),
    [
        ("date,depth,depth_units,water_temp", "{},{},ft,{}"),
        ("date,depth,depth_units,variable,value,unit", "{},{},ft,water temperature,{},C"),
        ("# depth: sensor depth in feet\ndate,depth,water_temp", "{},{},{}"),
    ],
)
def test_depths_in_feet(folder, header, record):
    rows = ((f"2031-08-{day}", *reading) for day in (13, 14) for reading in ((1, 20), (10, 9)))
    folder.write("a.csv", header, *(record.format(*row) for row in rows))
    folder.imports("a.csv")
    assert list(folder.table("wtr")) == ["wtr_0.305", "wtr_3.048"]


def test_a_depth_in_another_unit_than_the_rest_is_told_of(folder):
    records = "2031-08-12,1,m,20", "2031-08-13,1,m,21", "2031-08-14,30,ft,9"
    folder.write("a.csv", "date,depth,depth_units,water_temp", *records)
    assert "1 value of depth left out, because the unit is not m" in folder.imports("a.csv")


def test_a_long_remark_in_a_lake_file_stays_whole(folder):
    remark = "The sensor was cleaned. " * 9 + "End"
    records = f"2031-08-12\t20\t{remark}", "2031-08-13\t20\tShort"
    folder.write("out/L.airT", "dateTime\tairT\tremark", *records)
    folder.write("a.csv", "date,air_temp", "2031-08-14,21", "2031-08-15,22")
    folder.imports("a.csv")
    assert folder.table("airT")["remark"].tolist()[:2] == [remark, "Short"]


def test_profiles_that_lack_the_surface(folder):
    early = ((day, record) for day in (13, 14, 15) for record in ("0,20", "5,9"))
    assert "no value in 1 of 4 profiles" in profiles(folder, *early, (16, "0.5,20"), (16, "5,9"))


@pytest.mark.parametrize("minutes", [["00"], ["00", "30"]])
def test_a_bare_table_with_hours_and_minutes_in_one_number(folder, minutes):
    folder.write(
        "a.txt", *(f"2031 6 14 {int(f'{h}{m}')} {h}.5" for h in range(24) for m in minutes)
    )
    folder.imports("a.txt --map airT=5")
    assert folder.series("airT")[f"{DAY} 13:{minutes[-1]}"] == 13.5


def test_marks_for_missing_values_and_frost(folder):
    records = (f"{DAY} {h}:00,{'//' if h < 15 else h - 30},3" for h in range(24))
    folder.write("a.csv", "time,temp,wind (m/s)", *records)
    folder.imports("a.csv")
    assert folder.series("airT").count() == 9


def test_a_cut_value_matters_only_in_a_column_that_is_used(folder):
    records = [f"{DAY} {h}:00,9.25,7.125" for h in range(9)]
    Path("a.csv").write_text("\n".join(["time,air_temp,RH", *records])[:-1])
    assert "ends abruptly" in folder.imports("a.csv --unit rh=%")
    assert "ends abruptly" not in folder.imports("a.csv --map rh=none")


def test_what_the_user_has_just_given_is_not_told_back(folder):
    folder.write("a.csv", "time,air_temp_2m", *(f"{DAY} {h}:00,9" for h in range(6)))
    said = folder.imports("a.csv --set utc_offset=0 latitude=46")
    assert "UTC offset" not in said and "latitude" not in said and "height to 2" in said


def test_the_hour_that_comes_twice_in_autumn(folder):
    stamps = ["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"]
    records = (f"2023-11-05 {stamp},{n}" for n, stamp in enumerate(stamps))
    folder.write("a.csv", "Date-Time (CST/CDT),Water Temperature (°C)", *records)
    folder.imports("a.csv")
    assert folder.series("wtr").tolist() == list(range(6))
    assert folder.series("wtr").index[[0, -1]].tolist() == ["2023-11-04 23:30", "2023-11-05 02:00"]
    folder.write("a.csv", "Time (CST/CDT),wtr", "2023-03-12 01:30,4", "2023-03-12 02:30,4")
    assert "does not exist on such a clock" in folder.imports("a.csv --replace")


@pytest.mark.parametrize(
    ("ext", "change", "status", "words"),
    [
        ("sw", lambda w: w.sw * 3.6, 1, "more sunlight than any place"),
        ("sw", lambda w: w.rh, 1, "hardly change from night to day"),
        ("wnd", lambda w: w.wnd * 11 / w.wnd.mean(), 0, "It may be in km/h"),
        ("lwnet", lambda w: w.sw / 2 - 70, 0, "follow the sun"),
        ("lwnet", lambda w: w.rh, 0, "the other sign"),
        ("lw", lambda w: w.rh, 0, "too low for the sky"),
        ("pres", lambda w: w.rh, 0, "vary far more"),
        ("rh", lambda w: w.rh.where(w.sw < 400, 500), 1, "outside -5 to 120 %"),
        ("rh", lambda w: w.rh * 110 / w.rh.max(), 1, "over 103 %"),
        ("rh", lambda w: (w.airT - 4) * 1.8 + 32, 1, "rise with the air"),
    ],
)
def test_a_chosen_column_is_tested_against_physics(folder, ext, change, status, words):
    frame = weather()
    frame[["airT"]].assign(x=change(frame)).to_csv("a.csv", index_label="time")
    assert words in folder.imports(f"a.csv --map {ext}=x", status)


def test_humidity_is_tested_against_the_lakes_own_air(folder):
    frame = weather()
    (frame[["airT"]] + 20).to_csv("a.csv", index_label="time")
    (frame[["airT"]] + 19).set_axis(["RH"], axis=1).to_csv("b.csv", index_label="time")
    folder.imports("a.csv")
    assert "too low for relative humidity" in folder.imports("b.csv", status=1)


def test_lake_files_get_the_same_tests(folder):
    folder.case("kmh-in-lake-file")
    assert "km/h" in folder.lhfa("check", ".")
    shutil.copyfile("L.airT", "L.rh")
    Path("L.rh").write_text(Path("L.rh").read_text().replace("airT", "rh"))
    assert "L.rh: The values" in (said := folder.lhfa("check", ".")) and "dew point" in said


def test_sea_level_pressure_in_a_lake_file_has_its_own_remedy(folder):
    records = [f"{DAY} {h}:00\t{1010 + np.sin(h):.1f}" for h in range(24)]
    folder.write("L.pres", "dateTime\tpres", *records)
    said = folder.lhfa("check", ".", "--set", "altitude=500")
    assert "rename the column to pres_sea_level" in said and "--set altitude" not in said
    folder.write("L.pres", "dateTime\tpres_sea_level", *records)
    assert "is usual" not in folder.lhfa("check", ".", "--set", "altitude=500")

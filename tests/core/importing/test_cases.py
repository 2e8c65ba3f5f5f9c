"""tests/cases/import: an invented file for each way in which a real download can be misread."""

import shutil
from pathlib import Path

import pytest

from tests.core.importing.conftest import CASES

DAY = "2021-06-14"
MIDNIGHT = f"{DAY} 00:00"
# The case, the arguments, the first time stamp, and each input's value there. No other is written.
IMPORTS = [
    ("davis-a-p-times", "download.txt --unit airT=F wnd=mph", MIDNIGHT,
     {"airT": 15.556, "rh": 70, "wnd": 2.2352, "sw": 0}),
    ("empty-list-of-columns", "ec.txt --date-order ymd", MIDNIGHT,
     {"wnd": 6, "airT": 4, "pres": 985}),
    ("era5-names", "era5.csv", MIDNIGHT,
     {"wnd": 10**0.5, "airT": 14.85, "rh": 72, "sw": 0, "lw": 320, "pres": 980}),
    ("hobo-finnish-am-pm", "hobo.csv --map wtr=3", f"{DAY} 10:00", {"wtr": 18}),
    ("inputs-dropped-unmentioned", "gotm.dat", MIDNIGHT,
     {"wnd": 10**0.5, "airT": 15, "rh": 70, "sw": 0, "pres": 990}),
    ("inputs-dropped-unmentioned", "wx.csv", MIDNIGHT, {"airT": 9, "wnd": 5, "sw": 0}),
    ("light-as-totals", "nerr.csv", f"{DAY} 10:00", {"airT": 15, "par": 1000}),
    ("light-as-totals", "daily.csv", MIDNIGHT, {"airT": 15, "sw": 200}),
    ("long-table-no-depth", "long.csv", MIDNIGHT, {"wtr": 16, "wnd": 4}),
    ("long-table-variables", "targets.csv", MIDNIGHT, {"wtr": 20}),
    ("long-table-variables", "targets.csv --map wtr=temperature", MIDNIGHT, {"wtr": 20}),
    ("long-table-variables", "targets.csv --map wtr=observation --where variable=temperature",
     MIDNIGHT, {"wtr": 20}),
    ("minidot-quality-as-humidity", "dot.txt", MIDNIGHT, {"wtr": 18}),
    ("ndbc-names", "srad.txt", "2020-09-01 00:00", {"sw": 0, "lw": 350}),
    ("ndbc-names", "old_BAR.txt --map rh=none", "2020-09-01 00:00",
     {"wtr": 19, "wnd": 6, "airT": 15, "pres": 1016}),
    ("needless-unit-question", "erddap.csv", MIDNIGHT, {"airT": 15, "wnd": 3}),
    ("needless-unit-question", "eddypro.csv", MIDNIGHT, {"airT": 14.85, "wnd": 3}),
    ("needless-unit-question", "neon.csv", MIDNIGHT, {"rh": 70}),
    ("question-with-no-right-answer", "book.xlsx --map wtr=temp1,temp4", MIDNIGHT, {"wtr": 18}),
    ("question-with-no-right-answer", "openmeteo.csv", MIDNIGHT, {"airT": 15, "rh": 70}),
    ("several-lakes-by-depth", "profiles.csv --where lakeid=A", MIDNIGHT, {"wtr": 18}),
    ("several-lakes-by-depth", "profiles.csv --where 'lakename=south mere'", MIDNIGHT, {"wtr": 24}),
    ("simstrat-day-numbers", "Forcing.dat --epoch 1981 --map rh=none", MIDNIGHT,
     {"wnd": 5**0.5, "airT": 15, "sw": 200}),
    ("simstrat-day-numbers", "Forcing_long.dat --epoch 1700 --map rh=none", "2028-07-20 00:00",
     {"wnd": 5**0.5, "airT": 15, "sw": 200}),
    ("sonde-pressure-as-air", "exo.csv met.csv", MIDNIGHT,
     {"wtr": 20, "wnd": 3, "airT": 15, "rh": 70}),
    ("stamp-forms-refused", "knmi.txt", f"{DAY} 01:00", {"wnd": 3, "airT": 15}),
    ("suggested-beaufort", "station.csv", MIDNIGHT, {"wtr": 18, "wnd": 7.2, "airT": 15, "rh": 70}),
    ("suggested-wrong-sensor", "davis.csv", MIDNIGHT, {"airT": 15.556, "rh": 80, "wnd": 2.6822}),
    ("suggested-wrong-sensor", "hobo.csv", MIDNIGHT, {"airT": 12.778, "wtr": 18.889}),
    ("unit-before-name", "z6.csv", "2021-11-20 00:00", {"wnd": 4.4704, "airT": 5, "wtr": 3.5}),
    ("unit-in-cells", "buoy.csv", MIDNIGHT, {"airT": 12.2, "rh": 70.5}),
    ("unit-in-preamble", "site.rdb", MIDNIGHT, {"wtr": 18, "wnd": 4.4704}),
]  # fmt: skip
# The case, the arguments, and words of the refusal.
REFUSALS = [
    ("davis-a-p-times", "download.txt", "unit of Wind Speed in download.txt"),
    ("long-table-no-depth", "long.csv --map wtr=value", "a row for each Variable"),
    ("long-table-variables", "targets.csv --map wtr=observation", "a row for each variable"),
    ("several-lakes-by-depth", "profiles.csv", "A or B? Use --where lakeid=VALUE"),
    ("several-lakes-by-depth", "profiles.csv --where lakeid=C", "no row has lakeid C"),
    ("simstrat-day-numbers", "Forcing.dat", "Use --epoch YEAR"),
    ("simstrat-day-numbers", "Forcing_long.dat", '"120000" counts days'),
    ("stamp-forms-refused", "monthly.csv", '"Jan-2021" has no day'),
    ("suggested-beaufort", "station.csv --map wnd=wind_force_avg_10min", "What is the unit"),
    ("suggested-depth-as-temperature", "tsd.csv --map wtr=thermistorDepth", "is the depth"),
]
WIND_WITHOUT_UNIT = {
    ("inputs-dropped-unmentioned", "wx.csv"),
    ("sonde-pressure-as-air", "exo.csv met.csv"),
    ("suggested-beaufort", "station.csv"),
}


@pytest.mark.parametrize(("case", "arguments", "stamp", "expected"), IMPORTS)
def test_imports(folder, case, arguments, stamp, expected):
    folder.case(case)
    printed = folder.imports(arguments)
    assert {folder.series(ext).index[0] for ext in folder.inputs} == {stamp}
    assert {ext: folder.series(ext)[stamp] for ext in folder.inputs} == pytest.approx(
        expected, rel=1e-3
    )
    warnings = [line for line in printed.splitlines() if "warning" in line]
    due = ["--unit wnd=UNIT"] if (case, arguments) in WIND_WITHOUT_UNIT else []
    others = [line for line in warnings if "book.xlsx [Samples]" not in line]
    assert [line.rpartition(" Use ")[2] for line in others] == due


@pytest.mark.parametrize(("case", "arguments", "words"), REFUSALS)
def test_refusals(folder, case, arguments, words):
    folder.case(case)
    assert words in folder.imports(arguments, status=1)
    assert not Path("out").exists()


def test_every_case_has_a_test():
    source = "".join(file.read_text("utf-8") for file in Path(__file__).parent.glob("test_*.py"))
    assert [case.name for case in CASES.iterdir() if f'"{case.name}"' not in source] == []


@pytest.mark.parametrize(
    ("case", "file", "titles", "first"),
    [
        ("inputs-dropped-unmentioned", "ukceh.csv", ["wtr_0.5", "wtr_1", "wtr_2"], 18),
        ("suggested-depth-as-temperature", "tsd.csv", ["wtr_0.05", "wtr_0.55", "wtr_1.05"], 24.9),
        ("question-with-no-right-answer", "book.xlsx --sheet chain", ["wtr_1", "wtr_4"], 18),
    ],
)
def test_the_suggested_flag_is_the_right_one(folder, case, file, titles, first):
    folder.case(case)
    folder.imports_as_suggested(file)
    assert list(folder.table("wtr")) == titles and folder.series("wtr")[MIDNIGHT] == first


@pytest.mark.parametrize(
    ("case", "file", "ext", "count", "words"),
    [
        ("flagged-values-nerr", "met.csv", "wnd", 8, "F_WSpd (NERR flags) marks 4 values"),
        ("flagged-values-qartod", "buoy.csv", "wtr", 7, "qc_agg (QARTOD flags) marks 5 values"),
        ("flagged-depth-drops-temperature", "wq.csv", "wtr", 12, "12 values"),
    ],
)
def test_flags(folder, case, file, ext, count, words):
    folder.case(case)
    assert words in folder.imports(file)
    assert folder.series(ext).count() == count
    folder.imports(f"{file} --keep-flagged --map depth=none")
    assert folder.series(ext).count() == 12


@pytest.mark.parametrize(
    ("case", "arguments", "last"),
    [
        ("davis-a-p-times", "download.txt --unit airT=F wnd=mph", "2021-06-15 05:00"),
        ("hobo-finnish-am-pm", "hobo.csv --map airT=3", "2021-06-15 15:00"),
    ],
)
def test_the_halves_of_the_day(folder, case, arguments, last):
    folder.case(case)
    folder.imports(arguments)
    assert (folder.series("airT").count(), folder.series("airT").index[-1]) == (30, last)


def test_the_span_is_that_of_the_values(folder):
    folder.case("import-note-span")
    assert f"L.sw: 4 values, {DAY} 08:00 to {DAY} 11:00" in folder.imports("wx.csv")


def test_a_models_wind_is_at_ten_metres(folder):
    folder.case("glm-wind")
    assert "wind height to 10" in folder.imports("met.csv")
    folder.write("out/L.wtr", "time,wtr", *(f"2020-07-01 {hour}:00,18" for hour in range(24)))
    assert "wind_height = 10" in folder.runs("outputs=u10 resolution=3600")
    assert folder.result("u10").iloc[0] == pytest.approx(3)
    assert "note: The setting" in folder.runs("outputs=u10 resolution=3600 wind_height=2")


def test_a_merge_follows_the_clock_of_the_file(folder):
    folder.case("merge-other-offset")
    shutil.move("lake", "out")
    folder.imports("new.csv")
    merged = folder.series("airT")
    assert merged.to_dict() == {f"2021-06-01 {hour:02d}:00": 10 + hour for hour in range(16)}
    assert merged.index.name == "dateTime (UTC+00:00)"


def test_a_merge_keeps_a_second_sensor(folder):
    folder.case("merge-two-sensors-one-depth")
    shutil.move("lake", "out")
    folder.imports("new02.csv")
    folder.imports("new04.csv")
    assert folder.table("wtr").fillna(0).to_dict("list") == {
        "wtr_0.5": [15.1, 0, 15.2, 15.2, 15.2, 15.2],
        "wtr_2": [12] * 6,
        "Temp_backup_0.5m": [15.3, 15.4, 0, 0, 0, 0],
    }


def test_sea_level_pressure_reaches_the_run_as_the_lakes(folder):
    folder.case("ndbc-pressure")
    folder.imports("45000h2020.txt")
    folder.runs("outputs=rhoa latitude=47 altitude=183")
    # 1.1933 at the standard pressure of that altitude; this day's is 3.4 hPa higher.
    assert folder.result("rhoa").iloc[0] == pytest.approx(1.1933 * 1016.6 / 1013.25, abs=1e-3)


def test_ndbc_is_in_utc(folder):
    folder.case("ndbc-utc")
    assert "moved to UTC-05:00" in folder.imports("45000h2020.txt hobo.csv --date-order mdy")
    assert folder.series("wnd").index[0] == "2020-08-31 19:00"
    assert folder.series("sw").index[0] == "2020-09-01 00:00"


def test_one_reading_is_not_a_days_mean(folder):
    folder.case("one-row-as-a-day")
    printed = folder.runs("outputs=Qs resolution=86400", ".")
    assert folder.result("Qs").isna().all() or "warning: L.sw" in printed


@pytest.mark.parametrize("method", ["revised", "original"])
def test_a_lake_files_unit_is_used(folder, method):
    folder.case("unit-in-lake-file")
    settings = f"outputs=rhoa resolution=3600 method={method}"
    assert "note: L.airT: the header says °F" in folder.runs(settings, ".")
    converted = folder.result("rhoa")
    folder.write("L.airT", "dateTime,airT", *(f"{DAY} 0{n}:00,{15 - n}" for n in range(3)))
    folder.runs(settings, ".")
    assert converted.count() and converted.equals(folder.result("rhoa"))


def test_watts_in_a_par_file_show_only_in_a_longer_record(folder):
    folder.case("watts-in-par")
    assert "warning: L.par" not in folder.runs("outputs=Qs latitude=50", ".")
    header, *day = Path("L.par").read_text().splitlines()[:25]
    days = (row.replace(DAY, f"2021-06-{n:02d}") for n in range(1, 26) for row in day)
    folder.write("L.par", header, *days)
    assert "warning: L.par" in folder.runs("outputs=Qs latitude=50", ".")


def test_a_zip_from_windows_explorer(folder):
    folder.case("zip-oem")
    assert "Søvatn.wtr" in folder.lhfa("check", "explorer_cp850.zip")

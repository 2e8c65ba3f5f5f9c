"""The logger import. Every sample here is invented."""

import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings

from lhfa_core.cli import main
from tests.support import damaged, lake_file

TOA5 = """"TOA5","Raft","CR1000X","77","Std.05","CPU:raft.CR1X","4242","Met"
"TIMESTAMP","RECORD","PTemp_C","AirTC_Avg","RH","WS_ms_Avg","WS_ms_Max","WindDir","SlrkW_Avg","BP_kPa"
"TS","RN","Deg C","Deg C","%","meters/second","meters/second","degrees","kW/m^2","kPa"
"","","Smp","Avg","Smp","Avg","Max","Smp","Avg","Smp"
"2022-07-01 10:00:00",1,31,18.5,60,2.5,6,200,0.61,97.5
"2022-07-01 11:00:00",2,33,"NAN",58,7999,7,210,0.72,97.6
"""
HOBO = """\ufeff"Plot Title: north"
"#","Date Time, GMT{zone}","Water Temp, °F (LGR S/N: 1, SEN S/N: 1)","Coupler Attached (LGR S/N: 1)"
1,07/{day}/2022 11:00:00 AM,68.0,
2,07/{day}/2022 12:00:00 PM,77.0,Logged
"""
NDBC = """#YY  MM DD hh mm WDIR WSPD GST   PRES  ATMP  WTMP  DEWP
#yr  mo dy hr mn degT m/s  m/s    hPa  degC  degC  degC
2022 07 01 10 50 120  4.0  5.0  999.0  20.0  18.0  10.0
2022 07 01 11 50 999 99.0 99.0 9999.0 999.0  18.1 999.0
"""
ENSEMBLE = (
    "datetime,Ten_Meter_Uwind_vector_meterPerSecond,Ten_Meter_Vwind_vector_meterPerSecond,"
    "Surface_Level_Barometric_Pressure_pascal\n2022-07-01 10:00:00,-3,4,99999\n"
)
LONG = "datetime,Depth_meter,Water_Temperature_celsius\n" + "".join(
    f"2022-07-0{day},{depth},{20 + day - depth}\n" for day in (1, 2) for depth in (5, 0.5, 2)
)


@pytest.fixture
def imports(tmp_path, lhfa):
    """Imports texts as files. Gives each lake file's first column, or else what was printed."""

    def run(*texts, flags=(), status=0):
        paths = [tmp_path / f"download{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        run.printed = lhfa(
            "import", *paths, "--lake", "L", "--out", tmp_path, *flags, status=status
        )
        files = (file for file in tmp_path.glob("L.*") if file.suffix != ".bak")
        return (
            run.printed
            if status
            else {
                file.suffix[1:]: lake_file(tmp_path, file.suffix[1:]).iloc[:, 0].tolist()
                for file in files
            }
        )

    return run


def same(found, **expected):
    assert found.keys() == expected.keys()
    for ext, values in expected.items():
        np.testing.assert_allclose(
            found[ext], values, rtol=2e-3 if ext == "rh" else 1e-9, err_msg=ext
        )


def test_campbell(imports):
    same(
        imports(TOA5),
        airT=[18.5, np.nan],
        rh=[60, 58],
        wnd=[2.5, np.nan],
        sw=[610, 720],
        pres=[975, 976],
    )


def test_ndbc(imports, tmp_path):
    # The CRC Handbook's vapour pressures at 10 and 20 °C are 12.281 and 23.388 hPa.
    same(
        imports(NDBC),
        wnd=[4, np.nan],
        pres=[999, np.nan],
        airT=[20, np.nan],
        wtr=[18, 18.1],
        rh=[100 * 12.281 / 23.388, np.nan],
    )
    assert lake_file(tmp_path, "wtr").index[0] == "2022-07-01 10:50"


def test_lake_ensemblr(imports, tmp_path):
    same(imports(ENSEMBLE, LONG), wnd=[5], pres=[999.99], wtr=[20.5, 21.5])
    assert list(lake_file(tmp_path, "wtr")) == ["wtr_0.5", "wtr_2", "wtr_5"]
    assert "wind height to 10" in imports.printed


def test_glm(imports):
    text = (
        "time,ShortWave,LongWave,AirTemp,RelHum,WindSpeed,Rain\n"
        "2022-07-01 10:00,500,330,19,70,3,0\n"
    )
    same(imports(text), sw=[500], lw=[330], airT=[19], rh=[70], wnd=[3])


def test_hobo_downloads_are_put_on_one_clock(imports, tmp_path):
    same(imports(HOBO.format(zone="-04:00", day=14)), wtr=[20, 25])
    same(imports(HOBO.format(zone="-05:00", day=15)), wtr=[20, 25, 20, 25])
    assert lake_file(tmp_path, "wtr").index[2] == "2022-07-15 12:00"


@pytest.mark.parametrize(
    ("name", "cell", "ext", "expected"),
    [
        ("Air temperature (K)", 293.15, "airT", 20),
        ("AirT", 293.15, "airT", 20),
        ("AirTF", 50, "airT", 10),
        ("Wind speed [knots]", 10, "wnd", 5.14444),
        ("wind_mph", 10, "wnd", 4.4704),
        ("Wind speed (km/h)", 36, "wnd", 10),
        ("Pressure", 97.5, "pres", 975),
        ("RH", 0.55, "rh", 55),
        ("Dew point (°F)", 50, "rh", 52.5),
        ("Vapour pressure (kPa)", 1.2281, "rh", 52.5),
        ("specific_humidity", 0.007574, "rh", 52.5),
    ],
)
def test_conversions(imports, name, cell, ext, expected):
    beside = (",Tair", ",20") if ext == "rh" else ("", "")
    found = imports(f"time,{name}{beside[0]}\n2022-07-01 10:00,{cell}{beside[1]}\n")
    assert found[ext] == pytest.approx([expected], rel=1e-3)


@pytest.mark.parametrize(
    ("text", "question", "flags", "expected"),
    [
        (
            "time,WS_1,WS_2\n2022-07-01 10:00,1,2\n",
            "WS_1 or WS_2",
            ["--map", "wnd=ws_2"],
            {"wnd": [2]},
        ),
        (
            "time,Temp\n2022-07-01 10:00,15\n",
            "water temperature, or the air's",
            ["--map", "airT=2"],
            {"airT": [15]},
        ),
        (
            "time,AirTemp\n2022-07-01 10:00,68\n",
            "--unit airT",
            ["--unit", "airT=F"],
            {"airT": [20]},
        ),
        ("time,A\n2022-07-01 10:00,3\n", "--map EXT=COLUMN", ["--map", "wnd=A"], {"wnd": [3]}),
    ],
)
def test_a_real_question_is_asked_once(imports, tmp_path, text, question, flags, expected):
    assert question in imports(text, status=1)
    assert not list(tmp_path.glob("L*"))
    same(imports(text, flags=flags), **expected)
    same(
        imports(text.replace("07-01", "08-01")),
        **{ext: 2 * values for ext, values in expected.items()},
    )


def test_ambiguous_dates_name_the_flag(imports):
    text = "time,wnd\n01/02/2022 10:00,3\n"
    assert "--date-order" in imports(text, status=1)
    same(imports(text, flags=["--date-order", "dmy"]), wnd=[3])


def test_overlapping_downloads_merge(imports):
    first, second = (
        "time,wnd\n" + "".join(f"2022-07-01 1{h}:00,{h}\n" for h in hours)
        for hours in ((1, 2, 3), (3, 4))
    )
    same(imports(second, first), wnd=[1, 2, 3, 4])
    assert "warning" not in imports.printed
    same(imports(second.replace(",4", ",9")), wnd=[1, 2, 3, 9])
    assert "1 earlier record replaced" in imports.printed
    same(imports(second, flags=["--replace"]), wnd=[3, 4])


def test_an_overruled_header_stays_overruled_until_it_changes(imports):
    text = "time,wind ({})\n2022-0{}-01 10:00,36\n"
    imports(text.format("m/s", 6), flags=["--unit", "wnd=km/h"])
    same(imports(text.format("m/s", 7)), wnd=[10, 10])
    row_of_units = "time,WS\nTS,{}\n2022-0{}-01 10:00,36\n"
    imports(row_of_units.format("m/s", 8), flags=["--map", "wnd=WS", "--unit", "wnd=km/h"])
    assert imports(row_of_units.format("cm/s", 9))["wnd"][-2:] == pytest.approx([10, 0.36])


def test_a_zone_named_in_the_header(imports, tmp_path):
    imports("Date-Time (EDT),wtr\n2022-07-01 06:00,18\n", "Time (UTC),wnd\n2022-07-01 10:00,3\n")
    assert list(lake_file(tmp_path, "wnd").index) == ["2022-07-01 06:00"]


@pytest.mark.parametrize(
    "names",
    ["Surface Temp (C),Water Temp 7m,Water Temp 9m", "Temp_top,Water_Temp_bottom,Battery"],
)
def test_the_top_sensor_may_have_a_name_of_its_own(imports, names):
    same(imports(f"time,{names}\n2022-07-01 10:00,20,9,7\n"), wtr=[20])


def test_a_profiler_gives_only_its_shallow_readings(imports):
    rows = (f"2022-07-01 10:{n:02d},{n % 3 * 4 + n / 100},{20 - n % 3 * 6}\n" for n in range(9))
    same(imports("time,Depth (m),Water temp\n" + "".join(rows)), wtr=[20] * 3)


def test_two_sensors_in_one_series_are_a_warning(imports):
    imports(
        *("time,wtr\n" + "".join(f"2022-07-01 {h}:0{m},9\n" for h in range(20)) for m in (0, 5))
    )
    assert "alternate in time" in imports.printed


def test_a_column_that_was_renamed_is_not_dropped_silently(imports):
    texts = "time,WS_1,RH\n2022-07-01 10:00,1,60\n", "time,WS_2,RH\n2022-08-01 10:00,2,60\n"
    imports(*texts, flags=["--map", "wnd=WS_1"])
    assert "warning: download1.csv has no WS_1" in imports.printed


def test_a_lake_files_other_columns_are_kept(imports, tmp_path):
    (tmp_path / "L.wnd").write_text("dateTime\twnd_2\twnd_10\n2022-06-01 10:00\t3\t4\n")
    imports("time,wind\n2022-07-01 10:00,5\n")
    kept = lake_file(tmp_path, "wnd").fillna(0)
    assert kept.to_dict("list") == {"wnd_2": [3, 5], "wnd_10": [4, 0]}


def test_earlier_records_in_another_unit_are_converted(imports, tmp_path):
    (tmp_path / "L.wnd").write_text("dateTime\twind (km/h)\n2022-06-01 10:00\t36\n")
    same(imports("time,wind (km/h)\n2022-07-01 10:00,18\n"), wnd=[10, 5])
    assert list(lake_file(tmp_path, "wnd")) == ["wnd"]


def test_a_sounding_beside_one_sensor_costs_no_records(imports):
    rows = (f"2022-07-01 1{n}:00,{8 - n},20,{n}\n" for n in range(4))
    found = imports("time,Depth,Water temp,PAR (uE/m2/sec)\n" + "".join(rows))
    same(found, wtr=[20] * 4, par=[0, 1, 2, 3])
    assert "Depth reaches" in imports.printed


def test_a_damaged_line_is_left_out_with_a_warning(imports):
    same(
        imports("time,wnd\n2022-07-01 10:00,1\n2022-07-01 1x:00,2\n2022-07-01 12:00,3\n"),
        wnd=[1, 3],
    )
    assert "warning: download0.csv: 1 line could not be read" in imports.printed


def test_a_workbook(tmp_path, lhfa):
    book = openpyxl.Workbook()
    book.active.append(["Notes from the field"])
    sheet = book.create_sheet("Buoy")
    for row in (
        ["Raft 2"],
        [],
        ["Date", "Water temp (°C)"],
        *([datetime(2022, 7, 1, 23) + timedelta(hours=n), 18.5 + n] for n in range(3)),
    ):
        sheet.append(row)
    book.save(tmp_path / "field.xlsx")
    lhfa("import", tmp_path / "field.xlsx", "--lake", "L", "--out", tmp_path)
    assert lake_file(tmp_path, "wtr")["wtr"].to_dict() == {
        "2022-07-01 23:00": 18.5,
        "2022-07-02 00:00": 19.5,
        "2022-07-02 01:00": 20.5,
    }


def test_nothing_is_written_over_an_input_or_outside_the_folder(tmp_path, lhfa):
    (source := tmp_path / "L_wnd.txt").write_text("time,wnd\n2022-07-01 10:00,3\n")
    assert "never changed" in lhfa("import", source, "--lake", "L", "--out", tmp_path, status=1)
    assert "cannot be a lake's name" in lhfa(
        "import", source, "--lake", "../L", "--out", tmp_path / "in", status=1
    )
    assert list(tmp_path.iterdir()) == [source]


@settings(max_examples=200)
@given(
    damaged(
        [
            text.encode()
            for text in (TOA5, HOBO.format(zone="+01:00", day=20), NDBC, ENSEMBLE, LONG, "PK\3\4")
        ]
    )
)
def test_any_bytes_import_or_are_refused(content):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.csv").write_bytes(content)
        status = main(["import", f"{folder}/in.csv", "--lake", "L", "--out", folder])
        assert bool(list(Path(folder).glob("L.*"))) == (status == 0)

"""The logger import. Every sample here is invented."""

import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings

from lhfa_core.cli import main
from tests.support import damaged, results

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


def lake_file(folder, ext):
    return pd.read_csv(folder / f"L.{ext}", sep="\t", index_col=0)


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


# The first record of each real download, as its text has it.
FIRST_RECORDS = {
    "46092h2018.txt": ("2018-01-01 00:09", {"wnd": 2.1, "pres": 1019.1, "airT": 13.5, "wtr": 13.1}),
    "EXAMPLE_DO*": ("2018-10-11 17:01", {"wtr": 15.72}),
    "Ellis*": ("2018-05-24 15:01", {"wtr": 16.463}),
    "FCRmet.csv": (
        "2018-04-05 12:25",
        {
            "par": 1705,
            "pres": 971,
            "airT": 10.75,
            "rh": 35.82,
            "wnd": 0.978,
            "sw": 931,
            "lw": 244.6,
        },
    ),
    "LER_*met*": (
        "2013-05-23 13:00",
        {"wnd": np.hypot(2.22, 2.01), "pres": 1004.4, "airT": 5.34, "rh": 98.2, "sw": 127.644},
    ),
    "LER_*wtemp*": ("2013-05-20 00:00", {"wtr": 12.513333}),
    "LakeEnsemblR*": (
        "2010-04-01 00:00",
        {"wnd": 2.428185, "airT": 1.87, "rh": 95, "sw": 0.117, "pres": 1002.15},
    ),
    "Vortsjarv*": ("2013-06-01 00:00", {"par": 0, "wnd": 1.11, "wtr": 18.43158}),
    "fcr_glm*": (
        "2015-07-07 21:00",
        {"airT": 28.4, "sw": 606.53, "lw": 385.41, "rh": 61.3, "wnd": 1.73},
    ),
}


@pytest.mark.parametrize("pattern", FIRST_RECORDS)
def test_real_downloads(field, lhfa, tmp_path, pattern):
    lhfa("import", *(field / "loggers").glob(pattern), "--lake", "L", "--out", tmp_path)
    stamp, expected = FIRST_RECORDS[pattern]
    assert {
        file.suffix[1:]: lake_file(tmp_path, file.suffix[1:]).loc[stamp].iloc[0]
        for file in tmp_path.glob("L.*")
    } == pytest.approx(expected)


def test_a_real_download_that_needs_an_answer(field, lhfa, tmp_path):
    command = (
        "import",
        field / "loggers" / "Beach2_Buoy_2008.csv",
        "--lake",
        "L",
        "--out",
        tmp_path,
    )
    assert "Is Temp the water temperature" in lhfa(*command, status=1)
    lhfa(*command, "--map", "wtr=Temp")
    assert lake_file(tmp_path, "wtr").loc["2008-05-20 06:30", "wtr"] == pytest.approx(13.2)


def test_two_real_tables_go_through_to_fluxes(field, lhfa, tmp_path):
    lhfa("import", *(field / "loggers").glob("SUNP*"), "--lake", "L", "--out", tmp_path)
    lhfa(
        "run",
        tmp_path,
        "--set",
        "outputs=Qe,Qtot",
        "resolution=3600",
        "latitude=43.4",
        "altitude=333",
        "plot=N",
    )
    table = results(tmp_path, "L")
    assert table["Qtot"].count() >= 48
    assert 10 < table["Qe"].mean() < 200

"""What a lake's files say about themselves: names, units, depths and the site."""

import json
import zipfile

import pytest

from lhfa_core import Config, LhfaError
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.inputs import data_for
from lhfa_core.lake.site import known_site, lake_config
from lhfa_core.storage.file_names import checked_name
from tests.support import read, said

WATER = "dateTime\twtr\n2021-06-01 00:00\t15\n"
RECORD = {
    "format": 2,
    "inputs": {},
    "date_order": None,
    "utc_offset_minutes": -300,
    "site": {"wind_height": {"value": 10, "origin": "from met.csv"}},
}


@pytest.mark.parametrize("name", ["Aux", "con", "NUL", "Prn", "COM1", "lpt9", "Com²", "Aux.2021"])
def test_a_name_that_windows_keeps_is_refused(name):
    with pytest.raises(LhfaError, match="Windows keeps"):
        checked_name(name)


@pytest.mark.parametrize("name", ["Conn", "Lough Con", "Aux Sables", "COM10"])
def test_a_name_like_it_is_not(name):
    assert checked_name(name) == name


@pytest.mark.parametrize(
    ("name", "page"),
    [("Søvatn", "cp850"), ("Müggelsee", "cp437"), ("Võrtsjärv", "cp850"), ("Byczeń", "utf-8")],
)
def test_a_zip_that_does_not_name_its_code_page(tmp_path, name, page):
    stored, path = name.encode(page), tmp_path / "lake.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("x" * len(stored) + ".wtr", WATER)
    path.write_bytes(path.read_bytes().replace(b"x" * len(stored), stored))
    lake = one_lake(path)
    assert lake.name == name
    assert data_for(lake, Config()).inputs["wtr"].values.tolist() == [15]


@pytest.mark.parametrize(
    ("ext", "name", "cell", "expected"),
    [("airT", "airT (°F)", 59, 15), ("wnd", "wind_kmh", 36, 10), ("sw", "sw (MJ/m2)", 1.8, 500)],
)
def test_a_stated_unit_is_used(ext, name, cell, expected):
    found = read(f"time\t{name}\n2021-06-01 11:00\t{cell}\n2021-06-01 12:00\t{cell}\n", ext)
    assert found.values == pytest.approx([expected] * 2)
    assert said(found, "converted", level="note")


def test_a_header_that_the_values_contradict_is_a_warning():
    found = read("time\tairT (K)\n2021-06-01 11:00\t15\n")
    assert found.values == [15] and said(found, "says K", level="warning")


def test_sea_level_pressure_is_converted_to_the_lakes():
    # The 1976 US Standard Atmosphere has 898.75 hPa at 1000 m.
    found = read("time\tpres_sea_level\n2021-06-01 11:00\t1013.25\n", "pres", altitude=1000)
    assert found.values == pytest.approx([898.75], abs=0.02)


@pytest.mark.parametrize("minute", ["00", "05"])
def test_occasional_profiles_stay_out_of_the_surface_record(minute):
    rows = [f"2021-06-01 {hour}:00,0.5,20\n" for hour in range(24)]
    found = read("".join(["time,depth,wtr\n", *rows, f"2021-06-01 9:{minute},8,6\n"]), "wtr")
    assert found.values == [20] * 24 and said(found, "1 row left out")


def test_two_sites_are_never_averaged():
    with pytest.raises(LhfaError, match="a row for each station"):
        read("time,station,airT\n2021-06-01 00:00,A,10\n2021-06-01 00:00,B,20\n")


@pytest.mark.parametrize("zipped", [False, True])
def test_what_the_import_learned_reaches_the_run(tmp_path, zipped):
    files = {"L.wtr": WATER, "L_import.json": json.dumps(RECORD)}
    with zipfile.ZipFile(tmp_path / "L.zip", "w") as archive:
        for name, text in files.items():
            (archive.writestr if zipped else lambda n, t: (tmp_path / n).write_text(t))(name, text)
    lake = one_lake(tmp_path / "L.zip" if zipped else tmp_path)
    assert known_site(lake) == {"wind_height": 10, "utc_offset": -5}
    assert not data_for(lake, lake_config(lake, {})[0]).notices
    assert said(data_for(lake, Config()), "is 2", "is 10 (from met.csv)", level="warning")


def test_a_damaged_import_record_does_not_stop_a_run(tmp_path):
    (tmp_path / "L.wtr").write_text(WATER)
    (tmp_path / "L_import.json").write_text('{"format": 2, "site": 4}')
    lake = one_lake(tmp_path)
    assert said(data_for(lake, lake_config(lake, {})[0]), "is damaged", level="warning")

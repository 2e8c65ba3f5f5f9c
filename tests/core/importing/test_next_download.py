"""Sequences of imports, and depths in other units, on invented tables."""

from pathlib import Path

import pytest

from lhfa_core.headers.depths import depth_in
from lhfa_core.headers.names import height_in


def download(folder, header, cells, day=14, name="a.csv", above=()):
    """A day of hourly rows; `cells` may be several, for a row at each depth."""
    cells = [cells] if isinstance(cells, str) else cells
    rows = (f"2021-06-{day} {hour:02d}:00,{one}" for hour in range(24) for one in cells)
    folder.write(name, *above, f"time,{header}", *rows)
    return name


@pytest.mark.parametrize(
    ("name", "depth"),
    [("Depth (in)", 0.508), ("Depth_mm", 0.02), ("Tiefe (Fuß)", 6.096), ("Depth in dm", 2),
     ("Depth [fathoms]", 36.576), ("Depth (dbar)", 20.4), ("Depth in m", 20), ("Depth (avg)", 20)],
)  # fmt: skip
def test_a_column_of_depths_in_any_usual_unit(folder, name, depth):
    assert "warning" not in folder.imports(download(folder, f"{name},wtr", ["0,20", "20,19"]))
    assert list(folder.table("wtr")) == ["wtr_0", f"wtr_{depth}"]


def test_lengths_in_names():
    names = "T_500mm", "Temp 10 (ft)", "Temp_6in", "Temp 2 in °C", "T1_in"
    assert list(map(depth_in, names)) == [0.5, 3.048, 0.1524, None, None]
    names = "Wind_10ft", "WS_200cm", "Wind 0.1 ft/s", "Wind 10 min"
    assert list(map(height_in, names)) == [3.048, 2, None, None]


def test_an_unknown_unit_of_depth_is_warned_of(folder):
    assert "yd is not" in folder.imports(download(folder, "Depth (yd),wtr", ["0,20", "2,19"]))
    folder.write("b.csv", "Depth (yd),Area (m2)", "0,900", "5,0")
    assert "yd is not" in folder.imports("b.csv")


@pytest.mark.parametrize(("unit", "altitude"), [("ft amsl", 304.8), ("masl", 1000), ("yd", None)])
def test_an_altitudes_unit(folder, unit, altitude):
    said = folder.imports(download(folder, "wnd", "3", above=[f"# Elevation ({unit}): 1000"]))
    assert f"altitude to {altitude}" in said if altitude else "altitude to" not in said


def test_another_basin_does_not_replace_the_first_unnoticed(folder):
    folder.write("a.csv", "Depth (m),Area (m2)", "0,900", "5,0")
    folder.write("b.csv", "Depth (m),Area (m2)", "0,700", "5,0")
    assert "replaced" not in folder.imports("a.csv") + folder.imports("a.csv")
    assert "L.bth was kept" in folder.imports("b.csv --keep-existing")
    assert "900" in Path("out/L.bth").read_text()
    assert "warning: L.bth" in folder.imports("b.csv")


def test_a_barometer_stays_at_sea_level_once_the_user_has_marked_it(folder):
    folder.imports(download(folder, "BP (hPa)", "1010") + " --set altitude=510")
    path = Path("out/L.pres")
    path.write_text(path.read_text().replace("pres", "pres_sea_level"))
    assert "new records are at sea level" in folder.imports(
        download(folder, "BP (hPa)", "1008", 15)
    )
    assert set(folder.table("pres")["pres_sea_level"]) == {1010, 1008}
    assert "warning" not in folder.imports(download(folder, "BP (hPa)", "950", 16))
    assert folder.series("pres").tolist() == pytest.approx([950] * 72, abs=2)
    said = folder.imports(download(folder, "MSLP (hPa)", "950", 20) + " --map pres=2")
    assert "more than weather explains" in said


def test_a_jump_between_two_downloads(folder):
    folder.imports(download(folder, "AirTemp", "59") + " --unit airT=F")
    assert "warning" not in folder.imports(download(folder, "AirTemp", "50", 15))
    assert "jump from 10 to -12.22" in folder.imports(download(folder, "AirTemp", "10", 16))


def test_a_wind_unit_that_the_file_no_longer_states(folder):
    folder.write("a.csv", "time,Wind", ",m/s", "2021-06-13 00:00,3", "2021-06-13 01:00,4")
    folder.imports("a.csv")
    assert "no unit was found" in folder.imports(download(folder, "Wind", "5"))


def test_a_chains_new_sensor_is_told_of_until_the_user_chooses(folder):
    folder.imports(download(folder, "wtr_1,wtr_2", "20,19"))
    download(folder, "wtr_0,wtr_1,wtr_2", "21,20,19", 15)
    assert "The chain has wtr_0" in folder.imports("a.csv")
    assert "warning" not in folder.imports("a.csv --map wtr=3,4") + folder.imports("a.csv")


@pytest.mark.parametrize(
    ("first", "told", "second"),
    [("Temp,RH,wnd", "", "Temp,pH,DO"), ("Temp,pH,DO", "", "Temp,RH,wnd"),
     ("Temp,A,B", "--map airT=Temp", "Temp,C,D")],
)  # fmt: skip
def test_another_loggers_temp_is_asked_about(folder, first, told, second):
    folder.imports(f"{download(folder, first, '15,70,7')} {told}")
    folder.imports(download(folder, first, "15,70,7", 15))
    assert "here too?" in folder.imports(download(folder, second, "15,70,7", 16), status=1)


def test_a_sondes_temp_neither_joins_nor_hides_the_airs(folder):
    folder.imports(download(folder, "Temp,RH,wnd", "15,70,3"))
    sonde = download(folder, "Temp,pH,DO", "15,7,9", 15, "b.csv")
    assert "b.csv seems to be another logger's" in folder.imports("a.csv b.csv --dry-run")
    folder.imports(f"{sonde} --map airT=none wtr=Temp")
    assert "air temperature here too?" in folder.imports("a.csv --map wtr=none", status=1)


def test_a_depth_that_is_known_only_by_a_files_name(folder):
    folder.imports(download(folder, "Water Temp", "20", name="1m/Cat.csv") + " --depth Cat.csv=1")
    second = download(folder, "Water Temp", "19", 15, "2m/Cat.csv")
    assert "was put at 1 m" in folder.imports(second)
    assert "warning" not in folder.imports(f"{second} --depth 'Water Temp=0.5' --replace")
    assert list(folder.table("wtr")) == ["wtr_0.5"]


def test_leaving_out_one_column_of_depths_does_not_hide_another(folder):
    folder.imports(download(folder, "Depth,wtr", "30,20") + " --map depth=none")
    assert "warning" not in folder.imports(download(folder, "Depth,wtr", "30,20", 15))
    assert "reaches 5 m" in folder.imports(download(folder, "Sensor depth,wtr", "5,18", 20))


def test_a_remembered_date_order_that_scatters_the_days(folder):
    def days(stamp):
        rows = (f"{stamp.format(day)} {hour}:00,3" for day in (1, 2, 3) for hour in range(24))
        folder.write("a.csv", "time,wnd", *rows)
        return "a.csv"

    assert "warning" not in folder.imports(days("0{}/06/2021") + " --date-order dmy")
    assert "Check the date order" in folder.imports(days("07/0{}/2021"))


def test_day_numbers_of_the_next_year(folder):
    folder.write("a.csv", "DOY,wnd", "360,3", "361,4")
    folder.imports("a.csv --epoch 2021")
    folder.write("a.csv", "DOY,wnd", "2,3", "3,4")
    assert "count from 2021, as last time" in folder.imports("a.csv")


@pytest.mark.parametrize(
    ("first", "second"),
    [("time,Wind (m/s)", "time,Wind (km/h)"), ("time,Wind\n,m/s", "time,Wind\n,km/h"),
     ("Time GMT+01:00,wnd", "Time GMT+02:00,wnd")],
)  # fmt: skip
def test_two_downloads_in_one_file_with_another_unit_or_zone(folder, first, second):
    rows = [f"2021-06-14 {hour:02d}:00,3" for hour in range(24)]
    folder.write("a.csv", first, *rows[:12], second, *rows[12:])
    assert "another unit or time zone" in folder.imports("a.csv", status=1)


def test_a_download_from_another_site_is_warned_of(folder):
    folder.imports(download(folder, "Site,wtr", "Mere,20"))
    assert "warning" not in folder.imports(download(folder, "Site,wtr", "mere,20", day=15))
    said = folder.imports(download(folder, "Site,wtr", "Tarn,20", day=16))
    assert "warning: The new records have Site Tarn, but the last import had mere" in said


def test_one_sensor_of_a_chain_in_fahrenheit(folder):
    assert "wtr_5: The values (median 52) look like Fahrenheit" in folder.imports(
        download(folder, "wtr_0,wtr_5", "20,52")
    )


@pytest.mark.parametrize("unit", ["feet below surface", "ft below the surface"])
def test_a_row_of_units_with_only_a_depths(folder, unit):
    rows = (f"2021-06-14 {hour:02d}:00,{one}" for hour in range(24) for one in ("0,20", "10,19"))
    folder.write("a.csv", "time,Depth,wtr", f",{unit},", *rows)
    folder.imports("a.csv")
    assert list(folder.table("wtr")) == ["wtr_0", "wtr_3.048"]

"""What the makers document about their formats, on invented files."""

import pytest

from lhfa_core.headers.names import at_sea_level
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.site import known_site


def hourly(cells):
    return [f"2021-06-14 {hour:02d}:00,{cells}" for hour in range(4)]


def site():
    return known_site(one_lake("out"))


def write_usgs(folder, parameter, description, value, times=("00:00\tCST", "01:00\tCST")):
    folder.write(
        "a.rdb",
        f"#    111       {parameter}     {description}",
        f"agency_cd\tsite_no\tdatetime\ttz_cd\t111_{parameter}\t111_{parameter}_cd",
        "5s\t15s\t20d\t6s\t14n\t10s",
        *(f"USGS\t00000001\t2021-11-07 {time}\t{value}\tP" for time in times),
    )


@pytest.mark.parametrize(
    ("parameter", "description", "value", "title", "hectopascals"),
    [
        ("75969", "not corrected to sea level, millibars", 950, "pres", 950),
        ("62602", "corrected to sea level, inches of mercury", 30, "pres_sea_level", 1015.92),
        ("62603", "uncorrected, inches of mercury", 28, "pres", 948.19),
        ("62607", "uncorrected, kilopascals", 95, "pres", 950),
    ],
)
def test_usgs_pressures(folder, parameter, description, value, title, hectopascals):
    write_usgs(folder, parameter, f"Barometric pressure, {description}", value)
    folder.imports("a.rdb")
    assert folder.series("pres").name == title
    assert folder.series("pres").iloc[0] == pytest.approx(hectopascals, abs=0.01)


def test_usgs_sunlight_is_not_taken_for_its_diffuse_part(folder):
    description = "Total solar radiation (direct + diffuse radiation), watts per square meter"
    write_usgs(folder, "62608", description, 400)
    folder.imports("a.rdb")
    assert folder.series("sw").tolist() == [400, 400]


def test_usgs_rows_each_have_a_time_zone(folder):
    times = "00:00\tCDT", "01:00\tCDT", "01:00\tCST", "02:00\tCST"
    write_usgs(folder, "00010", "Temperature, water, degrees Celsius", 9, times)
    folder.imports("a.rdb")
    assert [time[11:16] for time in folder.series("wtr").index] == [
        "23:00",
        "00:00",
        "01:00",
        "02:00",
    ]
    assert site()["utc_offset"] == -6


def test_neon_surface_water_and_its_flag_are_spelt_differently(folder):
    folder.write(
        "a.csv",
        "startDateTime,surfacewaterTempMean,sWatTempFinalQF",
        "2021-06-14T00:00:00Z,18,0",
        "2021-06-14T00:30:00Z,25,1",
        "2021-06-14T01:00:00Z,19,0",
    )
    folder.imports("a.csv")
    assert folder.series("wtr").dropna().tolist() == [18, 19]


def test_nerr_sunlight_is_in_watts(folder):
    folder.write("a.csv", "DateTimeStamp,StationCode,TotSoRad", *hourly("abcdemet,400"))
    folder.imports("a.csv")
    assert folder.series("sw").tolist() == [400] * 4


@pytest.mark.parametrize(
    ("lines", "stamps"),
    [
        (["DateTimeStamp,StationCode,ATemp", *hourly("abcdemet,15")], "end"),
        (["DateTimeStamp,StationCode,Temp", *hourly("abcdewq,15")], None),
        (["z6-1,Port1", "# Records: 4,ATMOS 41", "Timestamps, m/s Wind Speed", *hourly(3)], "end"),
        (["TIMESTAMP,TA_F", "202106140030,15", "202106140100,16"], "end"),
        (["TIMESTAMP,TA_F", "20210614,15", "20210615,16"], None),
        (
            [
                "TIMESTAMP_START,TIMESTAMP_END,TA_F",
                "202106140000,202106140030,15",
                "202106140030,202106140100,16",
            ],
            "start",
        ),
    ],
)
def test_where_the_time_stamp_lies(folder, lines, stamps):
    folder.write("a.csv", *lines)
    folder.imports("a.csv")
    assert site().get("stamps") == stamps


@pytest.mark.parametrize(
    ("source", "version", "height"),
    [("NSRDB", "v3.2.2", 2), ("NSRDB", "v2.0.1", None), ("TMY3", "-", None)],
)
def test_nsrdb_heights(folder, source, version, height):
    folder.write(
        "a.csv",
        "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Version",
        f"{source},1,43.1,-89.4,-6,259,{version}",
        "Year,Month,Day,Hour,Minute,Temperature,Wind Speed,Relative Humidity",
        *(f"2021,6,14,{hour},30,15,3,70" for hour in range(4)),
    )
    folder.imports("a.csv")
    heights = [site().get(f"{sensor}_height") for sensor in ("wind", "temperature", "humidity")]
    assert heights == [height] * 3


def test_a_pressure_that_is_not_corrected_to_sea_level_is_the_lakes():
    assert at_sea_level("Pressure, corrected to sea level")
    assert not at_sea_level("Pressure, not corrected to sea level")

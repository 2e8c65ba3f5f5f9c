"""What other groups write in their headers: depths, units, zones and times of day."""

from datetime import datetime, timedelta

import pytest

from lhfa_core import LhfaError
from lhfa_core.headers.depths import depth_in
from lhfa_core.headers.units import stated_unit
from tests.support import read, said


@pytest.mark.parametrize(
    ("name", "depth"),
    [
        ("wtr_0.5", 0.5),
        ("wtr_0_5", 0.5),
        ("wtr_0p5", 0.5),
        ("WTemp_1_5m_Avg", 1.5),
        ("T107_2m", 2),
        ("Temp_50cm_C", 0.5),
        ("0.5m water temp", 0.5),
        ("Temp 10ft (F)", 3.048),
        ("Temp_Surface_C", 0),
        ("WaterTemp_Sfc", 0),
        ("Temp_top", 0),
        ("Temp_1_10m", 10),
        ("T107_C_Avg", None),
        ("PT100", None),
        ("Temp_2021", None),
        ("Temp, °C (LGR S/N: 2031, SEN S/N: 2031)", None),
    ],
)
def test_depths(name, depth):
    assert depth_in(name) == depth


@pytest.mark.parametrize(("name", "warns"), [("wtr_7", True), ("wtr_1", False)])
def test_a_deep_surface_is_a_warning(name, warns):
    found = read(f"time,{name}\n2021-06-01 00:00,9\n", "wtr")
    assert said(found, "m down", level="warning") == warns


@pytest.mark.parametrize("name", ["Sensor_Depth_m", "z"])
def test_a_row_for_each_depth_is_never_averaged(name):
    with pytest.raises(LhfaError, match="a row for each depth"):
        read(f"time,{name},wtr\n2021-06-01 00:00,0,20\n2021-06-01 00:00,9,6\n", "wtr")


def test_stamps_that_mostly_repeat_are_a_warning():
    found = read("date,when,airT\n2021-06-01,early,9\n2021-06-01,late,19\n")
    assert said(found, "most of the record", level="warning")


@pytest.mark.parametrize(
    ("name", "ext", "unit"),
    [
        ("Wind Speed (mi/hr)", "wnd", "mph"),
        ("windspeedmph", "wnd", "mph"),
        ("wind_speed_km_hr_avg", "wnd", "km/h"),
        ("WindSpeedKnotsAvg", "wnd", "knots"),
        ("Wind (m s-1)", "wnd", "m/s"),
        ("Wind (meters/sec)", "wnd", "m/s"),
        ("Wind (metre/second)", "wnd", "m/s"),
        ("Wind (kilometres per hour)", "wnd", "km/h"),
        ("Solar (W/sq m)", "sw", "W/m²"),
        ("Solar (watts/meter^2)", "sw", "W/m²"),
        ("Solar (J/m2/s)", "sw", "W/m²"),
        ("Shortwave_wattPerMeterSquared", "sw", "W/m²"),
        ("Wind speed (in 0.1 m/s)", "wnd", "0.1 m/s"),
        ("T_01_C", "wtr", "°C"),
        ("mph Wind Speed", "wnd", "mph"),
        ("kn Wind Speed", "wnd", "knots"),
        ("°F Air Temperature", "airT", "°F"),
        ("Wind [m+1s-1]", "wnd", "m/s"),
        ("air (degree_Celsius)", "airT", "°C"),
        ("Solar (J/cm2)", "sw", "J/cm²"),
        ("Rs MJ m-2 d-1", "sw", "MJ/m²/day"),
        ("PAR (mmol/m^2)", "par", "mmol/m²"),
        ("PAR (micromol/m^2/sec)", "par", "µmol/m²/s"),
    ],
)
def test_a_unit_in_a_name(name, ext, unit):
    assert stated_unit(name, "", ext).name == unit


@pytest.mark.parametrize(
    ("name", "ext", "text"),
    [
        ("Wind (Bft)", "wnd", "Bft"),
        ("Wind speed (0.01 m/s)", "wnd", "0.01 m/s"),
        ("Wind (furlongs/day)", "wnd", "furlongs/day"),
        ("Solar (kJ/m2/min)", "sw", "kJ/m2/min"),
        ("Solar (umol/m2/s)", "sw", "µmol/m²/s"),
        ("PAR (W/m2)", "par", "W/m²"),
        ("Water temp (0.1 m)", "wtr", ""),
        ("RH (HMP45)", "rh", ""),
    ],
)
def test_a_unit_that_cannot_be_converted_is_never_taken_for_none(name, ext, text):
    assert stated_unit(name, "", ext) == text


def _hours(t):
    return t.hour + t.minute / 60


@pytest.mark.parametrize("minutes", [10, 30])
@pytest.mark.parametrize(
    ("head", "stamp"),
    [
        ("Date;Time", lambda t: f"{t:%d.%m.%Y;%H.%M}"),
        ("Datum;Uhrzeit", lambda t: f"{t:%d.%m.%Y;%H.%M}"),
        ("Date;Time", lambda t: f"{t:%Y-%m-%d};{_hours(t):.2f}"),
        ("Date;Hour", lambda t: f"{t:%Y-%m-%d};{_hours(t):.2f}"),
        ("Date;Time", lambda t: f"{t:%Y-%m-%d};{_hours(t) / 24:.4f}"),
        ("Date;Time", lambda t: f"{t:%Y-%m-%d} 00:00:00;{t:%H:%M}"),
        ("Date;Time", lambda t: f"{t:%Y-%m-%d} 00:00:00;1899-12-31 {t:%H:%M:%S}"),
        ("Date;Time", lambda t: f"{(t - datetime(1899, 12, 30)).days};{_hours(t) / 24:.6f}"),
        ("sampledate;sampletime", lambda t: f"{t:%Y-%m-%d;%H%M}"),
        ("Date;Time", lambda t: f"{t:%Y-%m-%d};{int(f'{t:%H%M%S}')}"),
        ("Date;Heure", lambda t: f"{t:%d/%m/%Y;%Hh%M}"),
        ("Year;DoY;Hour", lambda t: f"{t:%Y};{int(f'{t:%j}') + _hours(t) / 24};{t.hour}"),
        ("Year;Month;Day;Time", lambda t: f"{t:%Y;%m;%d;%H:%M}"),
        ("Year;DoY;Hour", lambda t: f"{t:%Y};{int(f'{t:%j}') + _hours(t) / 24:.4f};{_hours(t)}"),
    ],
)
def test_a_time_of_day_in_its_own_column(head, stamp, minutes):
    times = [datetime(2021, 6, 20) + timedelta(minutes=minutes * n) for n in range(200)]
    found = read(f"{head};airT\n" + "".join(f"{stamp(t)};{n / 10}\n" for n, t in enumerate(times)))
    assert found.times == times
    assert found.values == [n / 10 for n in range(200)]


@pytest.mark.parametrize(
    ("head", "rows", "hours"),
    [
        ("Date,Time,airT", ["01,0.5,9", "01,1.5,9", "01,2.5,9"], [0.5, 1.5, 2.5]),
        ("Date,Time,airT", ["01,0.5,9", "01,0.75,9", "02,0,9"], [12, 18, 24]),
        ("Date,airT,hours", ["01,9,24", "02,9,23"], [0, 24]),
        ("Date,Hour,airT,Min,Max", ["01,1,9,8,10", "01,2,9,7,10"], [1, 2]),
    ],
)
def test_numbers_that_could_pass_for_another_time(head, rows, hours):
    found = read(f"{head}\n" + "".join(f"2021-06-{row}\n" for row in rows))
    assert found.times == [datetime(2021, 6, 1) + timedelta(hours=hour) for hour in hours]


def test_depths_one_after_the_other_are_never_averaged():
    times = [datetime(2021, 6, 1) + timedelta(hours=n) for n in range(500)]
    rows = (f"{time},{depth},{20 - depth}\n" for depth in (0.5, 5) for time in times)
    with pytest.raises(LhfaError, match="a row for each depth"):
        read("time,Depth,Temp\n" + "".join(rows), "wtr")


def test_another_quantity_at_the_surface_is_not_the_temperature():
    assert read("time,Temp,DO_surface\n2021-06-01 00:00,20,9\n", "wtr").values == [20]

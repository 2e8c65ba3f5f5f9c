"""Every unit against its definition, most of them from `scipy.constants` (CODATA and NIST)."""

import numpy as np
import pytest
from scipy import constants as si

from lhfa_core import LhfaError
from lhfa_core.headers.conversion import converted, pressure_at, record_lengths
from lhfa_core.headers.units import (
    HUMIDITY_AS,
    measures_something_else,
    stated_unit,
    unit_named,
    units_for,
)
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS, is_unit, unit_spelt

RECORD = 600  # s
HECTOPASCAL = 100
MERCURY = 13595.1 * si.g  # Pa for each metre of the conventional column; NIST SP 811

# For each unit: an input that it suits, two readings, and the same in the lake file's unit.
CASES = {
    "°C": ("airT", (-7, 21), (-7, 21)),
    "°F": ("airT", (-40, 68), si.convert_temperature([-40, 68], "F", "C")),
    "K": ("wtr", (275, 300), si.convert_temperature([275, 300], "K", "C")),
}
# The others have no offset: an input, a reading, and what one of the unit is.
MULTIPLES = {
    "m/s": ("wnd", 7, 1),
    "km/h": ("wnd", 36, si.kmh),
    "knots": ("wnd", 12, si.knot),
    "mph": ("wnd", 15, si.mph),
    "ft/s": ("wnd", 20, si.foot),
    "cm/s": ("wnd", 450, si.centi),
    "hPa": ("pres", 1005, 1),
    "kPa": ("pres", 97.5, si.kilo / HECTOPASCAL),
    "Pa": ("pres", 98_700, 1 / HECTOPASCAL),
    "inHg": ("pres", 29.92, MERCURY * si.inch / HECTOPASCAL),
    "mmHg": ("pres", 760, MERCURY * si.milli / HECTOPASCAL),
    "psi": ("pres", 14.7, si.psi / HECTOPASCAL),
    "%": ("rh", 65, 1),
    "fraction": ("rh", 0.65, 100),
    "kg/kg": ("rh", 0.008, 1),
    "g/kg": ("rh", 8, si.gram),
    "W/m²": ("sw", 640, 1),
    "kW/m²": ("sw", 0.64, si.kilo),
    "µmol/m²/s": ("par", 1200, 1),
    "mmol/m²/s": ("par", 1.2, si.milli / si.micro),
    "m": ("depth", 2.5, 1),
    "cm": ("depth", 250, si.centi),
    "ft": ("depth", 8, si.foot),
    "km": ("depth", 0.1, si.kilo),
    "m²": ("area", 900, 1),
    "ha": ("area", 9, si.hectare),
    "km²": ("area", 9, si.kilo**2),
    "acres": ("area", 9, si.acre),
    "ft²": ("area", 900, si.foot**2),
    "km/day": ("wnd", 200, si.kilo / si.day),
    "miles/day": ("wnd", 200, si.mile / si.day),
    "langley/day": ("sw", 400, si.calorie / si.centi**2 / si.day),
    "hPa deficit": ("rh", 5, 1),
    "kPa deficit": ("rh", 0.5, si.kilo / HECTOPASCAL),
    "Pa deficit": ("rh", 500, 1 / HECTOPASCAL),
    "0.1 °C": ("airT", 150, si.deci),
    "0.1 m/s": ("wnd", 30, si.deci),
    "0.1 hPa": ("pres", 10_050, si.deci),
    "J/m²/h": ("sw", 2e6, 1 / si.hour),
    "MJ/m²/h": ("sw", 2, si.mega / si.hour),
    "J/m²/day": ("sw", 2e7, 1 / si.day),
    "MJ/m²/day": ("sw", 20, si.mega / si.day),
    "kWh/m²/day": ("sw", 5, si.kilo * si.hour / si.day),
    "mol/m²/day": ("par", 40, 1 / si.micro / si.day),
    # Totals for a record, which are spread over its length.
    "J/m²": ("sw", 4e5, 1 / RECORD),
    "kJ/m²": ("sw", 400, si.kilo / RECORD),
    "MJ/m²": ("sw", 0.4, si.mega / RECORD),
    "J/cm²": ("sw", 40, 1 / si.centi**2 / RECORD),
    "Wh/m²": ("sw", 110, si.hour / RECORD),
    "kWh/m²": ("sw", 0.11, si.kilo * si.hour / RECORD),
    "langley": ("sw", 10, si.calorie / si.centi**2 / RECORD),
    "mmol/m²": ("par", 700, si.milli / si.micro / RECORD),
    "mol/m²": ("par", 0.7, 1 / si.micro / RECORD),
}
CASES |= {
    name: (ext, (0, reading), (0, reading * size))
    for name, (ext, reading, size) in MULTIPLES.items()
}


def test_every_unit_has_a_case():
    assert set(CASES) == set(UNITS)


@pytest.mark.parametrize("name", CASES)
def test_a_unit_converts_as_it_is_defined(name):
    ext, readings, expected = CASES[name]
    unit = unit_named(name, ext)
    assert unit is UNITS[name] and unit in units_for(ext)
    if ext in ("depth", "area"):
        found = (np.array(readings) + unit.shift) * unit.factor
    else:
        found = converted(np.array(readings, float), unit, ext, RECORD)
    assert found == pytest.approx(expected, rel=5e-7)  # the factors are written to seven digits


def test_each_total_is_spread_over_its_own_record():
    time = np.array([0, *range(600, 4201, 600), *range(7800, 30_000, 3600)])
    assert record_lengths("sw", time[::-1], "start").tolist() == [3600] * 8 + [600] * 7
    assert record_lengths("sw", time, "end").tolist() == [600] * 8 + [3600] * 7
    assert record_lengths("sw", time[:2], "end").tolist() == [600, 600]
    with pytest.raises(LhfaError, match="one record"):
        record_lengths("sw", np.array([600, 600]), "start")


def test_pressure_at_sea_level_is_brought_to_the_lake():
    found = pressure_at(1000, np.array([1013.25, 1013.25 * 0.98]))
    assert found == pytest.approx([898.75, 898.75 * 0.98], abs=0.01)  # ISO 2533


@pytest.mark.parametrize("ext", [*INPUTS, "depth"])
def test_the_first_unit_offered_is_the_lake_files_own(ext):
    own_units = {"wtr": "°C", "airT": "°C", "wnd": "m/s", "rh": "%", "par": "µmol/m²/s"}
    own_units |= {"sw": "W/m²", "lw": "W/m²", "lwnet": "W/m²", "pres": "hPa", "depth": "m"}
    assert str(units_for(ext)[0]) == own_units[ext]


def test_no_spelling_belongs_to_two_units():
    for unit in UNITS.values():
        assert {unit_spelt(spelling) for spelling in unit.spellings.split()} == {unit}


SPELLINGS = {
    "°C": ["Deg C", "degrees Celsius", "ºC", "℃"],
    "°F": ["deg_F", "Fahrenheit"],
    "K": ["Kelvin"],
    "m/s": ["m s-1", "m s⁻¹", "meters/second", "metres per second", "m/sec"],
    "km/h": ["km h-1", "kilometers per hour", "km/hr"],
    "knots": ["kt", "Knots"],
    "mph": ["miles/hour", "mi/h"],
    "ft/s": ["feet per second"],
    "cm/s": ["centimetres per second"],
    "hPa": ["mbar", "mb", "hectopascal"],
    "kPa": ["kilopascal"],
    "mmHg": ["mm Hg", "Torr"],
    "inHg": ["in Hg", "inches of mercury"],
    "0.1 °C": ["tenths of degrees C", "1/10 °C"],
    "MJ/m²/day": ["megajoules per square metre per day"],
    "mmol/m²": ["millimoles/m2"],
    "%": ["percent", "%RH"],
    "g/kg": ["g kg-1", "grams per kilogram"],
    "W/m²": ["W m-2", "W/m^2", "watts per square meter", "wattPerMeterSquared"],
    "kW/m²": ["kW/m^2", "kilowatts per square metre"],
    "µmol/m²/s": [
        "μmol m-2 s-1",
        "umol/s/m^2",
        "microeinsteins per square meter per second",
        "micromoles photons/m2/s",
        "micromolePerMeterSquaredPerSecond",
    ],
    "m": ["metres"],
    "ft": ["feet"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings(name):
    assert {text: str(unit_spelt(text)) for text in SPELLINGS[name]} == dict.fromkeys(
        SPELLINGS[name], name
    )


@pytest.mark.parametrize(
    ("name", "written", "ext", "expected"),
    [
        ("WS_ms", "km/h", "wnd", UNITS["km/h"]),  # the row of units comes first
        ("WS", "hPa", "wnd", "hPa"),
        ("WS", "[furlongs]", "wnd", "furlongs"),
        ("WS", "1", "wnd", "1"),
        ("RH", "1", "rh", ""),
        ("RH", "mV", "rh", "mV"),
        ("Wind speed in Bft", "", "wnd", "Bft"),
        ("Air temperature (deg F), mast 2", "", "airT", UNITS["°F"]),
        ("Pressure (in Hg) at the mast", "", "pres", UNITS["inHg"]),
        ("Rs MJ m-2 d-1", "", "sw", UNITS["MJ/m²/day"]),
        ("PAR_umol_m-2_s-1", "", "par", UNITS["µmol/m²/s"]),
        ("WindKmHMean", "", "wnd", UNITS["km/h"]),
        ("WindMilesPerHourMean", "", "wnd", UNITS["mph"]),
        ("SolarWattsPerSquareMeter", "", "sw", UNITS["W/m²"]),
        ("BaroMb", "", "pres", UNITS["hPa"]),
        ("AirTF", "", "airT", UNITS["°F"]),
        ("Temperature Of Air", "", "airT", ""),
        ("F_Temp", "", "airT", ""),
        ("Pa_mean", "", "pres", ""),  # a symbol for the air's pressure
        ("WindMsMax", "", "wnd", ""),  # too short to be told from part of a word
    ],
)
def test_the_unit_of_a_column_or_the_text_that_is_none(name, written, ext, expected):
    assert stated_unit(name, written, ext) == expected


def test_another_quantity_is_told_from_an_unknown_spelling():
    assert all(map(measures_something_else, ["hPa", "lux", "Volts", "mg/L"]))
    assert not any(map(measures_something_else, ["furlongs", "kJ/m2/min", "MJ"]))


def test_each_form_of_humidity_has_its_name():
    forms = {name: HUMIDITY_AS[UNITS[name].measures] for name in ("°C", "kPa", "g/kg")}
    assert forms == {"°C": "dew point", "kPa": "vapour pressure", "g/kg": "specific humidity"}


def test_a_row_of_units_may_hold_some_that_no_input_has():
    assert all(is_unit(text) for text in ("m/s", "TS", "Volts", "degrees", "yyyy-mm-dd"))
    assert not any(is_unit(text) for text in ("", "12.5", "AirTC_Avg", "temperature"))


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("dewpoint", "°C"),
        ("Dew point F", "°F"),
        ("vapour pressure", "hPa"),
        (" vapor kPa", "kPa"),
        ("specific humidity", "kg/kg"),
        ("specific g/kg", "g/kg"),
        ("0-1", "fraction"),
        ("0..1", "fraction"),
        ("1", "fraction"),
    ],
)
def test_humidity_in_its_other_forms(typed, name):
    assert unit_named(typed, "rh").name == name


@pytest.mark.parametrize(("typed", "ext"), [("hPa", "wnd"), ("dewpoint", "airT"), ("bft", "wnd")])
def test_a_unit_that_does_not_suit_the_input_is_refused_with_those_that_do(typed, ext):
    with pytest.raises(LhfaError, match=f"{typed}.*(m/s, km/h|°C, °F)"):
        unit_named(typed, ext)


@pytest.mark.parametrize(
    ("name", "ext", "reading", "expected"),
    [
        ("°C", "airT", 99, np.nan),
        ("°F", "airT", 99, 37.2222),
        ("°C", "airT", 98, 98),  # impossible, but no code: the data check reports it
        ("km/h", "wnd", 99, 27.5),
        ("Pa", "pres", 99999, 999.99),
        ("hPa", "pres", 9999, np.nan),
        ("%", "rh", 99, 99),
        ("%", "rh", -99, np.nan),
        ("°C", "rh", 99, np.nan),
        ("°C", "rh", -99, np.nan),
        ("°F", "rh", 99, 37.2222),
        ("Pa", "rh", 999, 9.99),
        ("g/kg", "rh", 99, np.nan),
        ("J/m²", "sw", -99, np.nan),
        ("J/m²", "sw", 99, 99 / RECORD),
        ("J/m²", "sw", 9999, 9999 / RECORD),
        ("kJ/m²", "sw", 9999, np.nan),
    ],
)
def test_a_code_means_missing_only_where_it_cannot_be_a_reading(name, ext, reading, expected):
    found = converted(np.array([reading], float), UNITS[name], ext, RECORD)
    assert found == pytest.approx([expected], rel=1e-5, nan_ok=True)

"""A column with no unit is judged by its values only where they fit no other unit."""

import pandas as pd
import pytest

from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.choosing.units import evident_unit, sample_of, states_american_units
from lhfa_core.importing.mapping import Pick
from lhfa_core.importing.opening import open_files

ASK = None
NAMES = {"wtr": "Water temp", "airT": "Air temp", "wnd": "Wind speed", "rh": "RH"}
NAMES |= {"pres": "Air pressure", "sw": "Solar", "par": "PAR", "lwnet": "Net longwave"}


@pytest.fixture
def table(tmp_path):
    def opened(columns, step="h"):
        frame = pd.DataFrame(columns)
        frame.index = pd.date_range("2022-07-01", periods=len(frame), freq=step, name="time")
        frame.to_csv(tmp_path / "logger.csv", encoding="utf-8")
        (download,) = open_files([tmp_path / "logger.csv"], None).downloads
        return Selection(download, {}, False, None)

    return opened


def unit_of(selection, name, ext, saved=None, american=False):
    unit = evident_unit(selection, selection.columns[name], ext, saved, american)
    return unit and unit.name


@pytest.mark.parametrize(
    ("ext", "name", "cases"),
    [
        ("wtr", None, {32: "°C", 32.5: ASK, (20, 40): "°C", (20, 41): ASK, 285: "K"}),
        ("airT", None, {-30: "°C", 48: "°C", 49: ASK, 200: ASK, 201: "K", 339: "K", 340: ASK}),
        ("wnd", None, {13: "m/s", 13.5: ASK}),
        ("wnd", "Wind force", {4: ASK}),
        ("rh", None, {0: "%", 0.7: "fraction", 1.5: "fraction", 1.55: "%", 120: "%", 121: ASK}),
        ("rh", "Specific humidity", {0.1: "kg/kg", 0.102: "g/kg"}),
        ("rh", "Vapour pressure", {6: ASK, 6.5: "hPa", 80: "hPa", 81: "Pa"}),
        ("pres", None, {20: ASK, 21: "inHg", 32: "inHg", 33: ASK, 45: ASK, 46: "kPa"}),
        ("pres", None, {115: "kPa", 116: ASK, 800: ASK, 801: "hPa", 1100: "hPa", 1101: ASK}),
        ("pres", None, {30_000: ASK, 30_001: "Pa"}),
        ("sw", None, {20: "W/m²", 3600: "W/m²", 3601: ASK}),
        ("sw", "Solar total", {300: ASK}),
        ("lwnet", None, {-900: "W/m²"}),
    ],
)
def test_hourly_values(table, ext, name, cases):
    """A pair of values is the least and the greatest of the column."""
    name = name or NAMES[ext]
    for values, expected in cases.items():
        readings = list(values if isinstance(values, tuple) else [values]) * 4
        assert unit_of(table({name: readings}), name, ext) == expected, values


@pytest.mark.parametrize(
    ("ext", "value", "expected"),
    [("sw", 39, ASK), ("sw", 40, "W/m²"), ("par", 69, ASK), ("par", 70, "µmol/m²/s")],
)
def test_small_daily_light_may_be_a_total(table, ext, value, expected):
    assert unit_of(table({NAMES[ext]: [value] * 3}, step="D"), NAMES[ext], ext) == expected


def test_codes_for_missing_values_have_no_say(table):
    selection = table({"Air temp": [12, 9999, 9999, 9999, None]})
    assert unit_of(selection, "Air temp", "airT") == "°C"


def test_with_a_stated_unit_a_code_that_can_be_a_reading_is_kept(table):
    selection = table({"Air temp (°F)": [70, 99, 9999]})
    assert sample_of(selection, selection.columns["Air temp (°F)"], "airT").tolist() == [70, 99]


@pytest.mark.parametrize("stated", ["Air pressure (inHg)", "Air temp 2 (°F)", "Wind speed 2 (mph)"])
def test_one_american_unit_puts_the_others_in_doubt(table, stated):
    columns = {"Air temp": [20, 21], "Wind speed": [4, 5], "Water temp": [9, 9], "RH": [70, 71]}
    assert not states_american_units(table(columns | {"Air pressure (hPa)": [990, 991]}))
    selection = table(columns | {stated: [29, 30]})
    assert states_american_units(selection)
    found = [unit_of(selection, NAMES[ext], ext, american=True) for ext in list(NAMES)[:4]]
    assert found == ["°C", ASK, ASK, "%"]


@pytest.mark.parametrize(
    ("name", "earlier_header", "expected"),
    [
        ("Wind speed", "m/s", "knots"),
        ("Wind speed (m/s)", "m/s", "knots"),
        ("Wind speed (mph)", "m/s", "mph"),
        ("Wind speed (Bft)", "", ASK),
    ],
)
def test_an_earlier_answer_stands_until_the_header_changes(table, name, earlier_header, expected):
    saved = Pick((name,), "knots", earlier_header)
    assert unit_of(table({name: [4, 5]}), name, "wnd", saved) == expected

import numpy as np
import pytest

from lhfa_core import analyze
from tests.support import config, edit, said, weather


def checked(frame):
    return analyze(frame, config(method="original"))


def test_sound_data_give_no_warning():
    assert not said(analyze(weather(days=200, start="2021-04-01"), config()), level="warning")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("airT = airT + 273.15", "kelvin"),
        ("airT = airT * 1.8 + 32", "Fahrenheit"),
        ("wtr = wtr * 1.8 + 32", "Fahrenheit"),
        ("rh = rh / 100", "fraction"),
        ("sw = sw / 0.4957", "PAR"),
        ("sw = sw + 60", "sun at night"),
        ("lwnet = 60 + wnd", "other sign"),
    ],
)
def test_a_wrong_unit_or_sign(formula, words):
    assert said(checked(weather(days=30).eval(formula)), words, level="warning")


@pytest.mark.parametrize(
    ("ext", "rows", "value", "words"),
    [
        ("airT", 100, 45, "1 spike"),
        ("wnd", slice(100, 140), 2.5, "stuck"),
        ("rh", 7, 150, "1 impossible value"),
        ("wtr", slice(58, 66), 30, "out of the water"),
        ("wnd", slice(10, 58), np.nan, "longest is 2 days from 2021-06-01 10:00"),
        ("wtr", slice(0, 500), np.nan, "overlap for only"),
        ("wnd", 3, -9999, "code -9999"),
    ],
)
def test_a_faulty_sensor(ext, rows, value, words):
    frame = weather(days=30)
    frame.loc[frame.index[rows], ext] = value
    assert said(checked(frame), words)


def test_sea_level_pressure_at_a_high_lake():
    frame = weather().eval("pres = 1010 + wnd")
    assert said(analyze(frame, config(altitude=1500)), "sea level", level="warning")
    assert not said(analyze(frame, config(altitude=20)), "sea level")


def test_a_clock_that_is_changed():
    frame = weather(days=150, start="2021-04-01")
    frame.iloc[1800:] = frame.shift(2).iloc[1800:]
    assert said(analyze(frame, config(outputs="Qsr")), "solar noon moves")


def test_check_reports_and_writes_nothing(lake, lhfa):
    before = {file: file.read_bytes() for file in lake.iterdir()}
    printed = lhfa("check", lake)
    assert all(word in printed for word in ("Temperate.rh", "2021-06-28 00:00", "1 h", "100 %"))
    assert {file: file.read_bytes() for file in lake.iterdir()} == before


def test_one_unreadable_file_does_not_hide_the_others(lake, lhfa):
    edit(lake / "Temperate.wnd", "2.12", "two")
    printed = lhfa("check", lake, status=1)
    assert "Temperate.wnd, line 3" in printed and "relative humidity" in printed


def test_humidity_that_turns_into_a_fraction():
    frame = weather(days=30)
    frame.loc["2021-06-21":, "rh"] /= 100
    assert said(checked(frame), "1 % or less, from 2021-06-21", level="warning")


def test_gaps_that_bias_a_mean_of_sunlight():
    frame, daily = weather(days=30), config(outputs="Qs", resolution=86400)
    assert not said(analyze(frame, daily), level="warning")
    assert said(analyze(frame[frame["sw"] > 0], daily), "mostly at night", level="warning")
    frame.loc["2021-06-10 10:00":"2021-06-10 13:00", "sw"] = np.nan
    assert said(analyze(frame, daily), "on 1 day", "2021-06-10", level="warning")


def test_a_long_gap_in_sunlight_is_not_filled():
    frame = weather()
    frame.loc["2021-06-03 01:00":"2021-06-03 22:00", ["sw", "wtr"]] = np.nan
    frame.loc["2021-06-05 10:00":"2021-06-05 13:00", "sw"] = np.nan
    result = analyze(frame, config(outputs="Qs, wTemp", fill_gaps=86400))
    assert result.table.isna().sum().to_dict() == {"wTemp": 0, "Qs": 22}
    assert said(result, "were not filled", level="warning")
    assert said(result, "in daylight were filled", level="warning")


@pytest.mark.parametrize(("ice", "level"), [("none", "warning"), ("to 2021-06-04", "note")])
def test_an_anemometer_that_is_stuck_under_ice_is_only_a_note(ice, level):
    frame = weather()
    frame.loc["2021-06-02":"2021-06-03", "wnd"] = 2.0
    notices = analyze(frame, config(outputs="Qe", ice=ice)).notices
    assert [notice.level for notice in notices if "may be stuck" in notice] == [level]

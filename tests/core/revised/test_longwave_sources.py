"""Which long-wave a step gets: measured, estimated or none; and where the sun is taken to be."""

import numpy as np
import pandas as pd
import pytest

from lhfa_core import Config, analyze
from tests.core.revised.longhand import lakes, radiation
from tests.core.revised.longhand.lakes import NORTH, SOUTH
from tests.support import records, said

GAP = np.nan
EMITTED = 0.972 * 5.67e-8 * 283.15**4  # by water at 10 °C
ESTIMATED = 64


def run(frame, outputs, **settings):
    return analyze(frame, Config(**{"outputs": outputs, "resolution": 3600, **settings}))


def assert_column(result, code, expected):
    np.testing.assert_allclose(result.table[code], expected, rtol=1e-9)


def test_net_comes_before_incoming_and_needs_no_water_temperature():
    frame = records(
        lwnet=[-50, GAP, -60, -70, GAP, -80, -80, -80, -80, -80],
        wtr=[10, 10, GAP, GAP, 10, *[10] * 5],
        lw=[333, 320, 310, GAP, GAP, *[333] * 5],
    )
    result = run(frame, "Qlin, Qlnet")
    assert_column(result, "Qlin", [EMITTED - 50, 320, 310, GAP, GAP, *[EMITTED - 80] * 5])
    assert_column(result, "Qlnet", [-50, 320 - EMITTED, -60, -70, GAP, *[-80] * 5])
    assert_column(run(frame[["lwnet"]], "Qlnet"), "Qlnet", frame["lwnet"])
    assert not said(result, "estimated")


def test_a_row_closes_when_net_and_water_have_different_gaps():
    frame = records(lwnet=[-40, -60] * 12, wtr=[GAP, *[10] * 23])
    for outputs in ("Qlin", "Qlin, Qlnet"):
        assert_column(run(frame, outputs, resolution=86400), "Qlin", [EMITTED - 50])


def test_filled_net_radiation_is_flagged_with_or_without_water():
    frame = records(lwnet=[-40, GAP, -60, *[-50] * 6], wtr=10)
    for inputs in (frame, frame[["lwnet"]]):
        assert_column(run(inputs, "Qlnet, flags", fill_gaps=3600), "flags", [0, 1, *[0] * 7])


@pytest.mark.parametrize("longwave", ["crawford-duchon", "multisite"])
def test_the_estimate_fills_in_before_and_after_a_radiometer(longwave):
    site = NORTH | {"longwave": longwave}
    frame = lakes.frame_of(site, "2021-05-01", days=1)
    expected, flags = lakes.radiation_table(site, frame)["Qlin"].copy(), np.full(24, ESTIMATED)
    expected.iloc[8:18], flags[8:18] = 300, 0
    frame.loc[frame.index[8:18], "lw"] = 300
    frame.loc[frame.index[0], "sw"], flags[0] = -1, ESTIMATED + 2  # clipped, at night
    result = run(frame, "Qlin, flags", **site)
    assert_column(result, "Qlin", expected)
    assert_column(result, "flags", flags)
    assert said(result, "estimated in 14 of 24 steps")


def test_a_radiometer_serves_alone_where_the_estimates_inputs_never_meet():
    frame = records(lw=300, sw=[*[9] * 8, *[GAP] * 8], airT=[*[GAP] * 8, *[10] * 8], rh=70)
    assert_column(run(frame, "Qlin"), "Qlin", [300] * 16)


@pytest.mark.parametrize("longwave", ["crawford-duchon", "multisite"])
@pytest.mark.parametrize(("stamps", "minutes"), [("start", 20), ("start", -25), ("end", 10)])
def test_offset_records_keep_their_own_sun(longwave, stamps, minutes):
    site = SOUTH | {"longwave": longwave}
    start = pd.Timestamp("2021-04-10") + pd.Timedelta(minutes=minutes)
    frame = lakes.frame_of(site, start, days=1)
    expected = lakes.radiation_table(site, frame)
    stamped = frame.shift(1, freq="h") if stamps == "end" else frame
    result = run(stamped, "Qsr, Qlin", stamps=stamps, **site)
    assert_column(result, "Qsr", expected["Qsr"])
    assert_column(result, "Qlin", expected["Qlin"])


def test_a_gap_in_an_input_is_a_gap_and_no_unknown_cloud():
    frame = lakes.frame_of(NORTH, "2021-05-01", days=5)
    frame.loc[frame.index[[2, *range(24, 96)]], "sw"] = frame.loc[frame.index[22], "rh"] = GAP
    result = run(frame, "Qlin", **NORTH)
    assert np.flatnonzero(result.table["Qlin"].isna()).tolist() == [2, 22, *range(24, 96)]
    assert not said(result, "cloud cover cannot")


def test_perfectly_dry_air_under_a_dark_sky_radiates_as_a_black_body():
    frame = records(airT=[10] * 24, rh=0, sw=0)
    assert_column(run(frame, "Qlin", **NORTH), "Qlin", [EMITTED / 0.972] * 24)


@pytest.mark.parametrize(("utc_offset", "first_dark"), [(1, "11-18 00:00"), (-6, "11-17 17:00")])
def test_polar_night_begins_at_solar_midnight_after_the_last_sun(utc_offset, first_dark):
    site = NORTH | {"latitude": 71, "longitude": 15, "utc_offset": utc_offset}
    frame = lakes.frame_of(site, "2021-11-15", days=5).assign(sw=0.0)
    with_sun = [
        one.start for one in lakes.records_of(site, frame) if max(radiation.sun_path(site, one)) > 0
    ]
    assert with_sun[-1].day == 17
    result = run(frame, "Qlin", **site)
    assert result.table["Qlin"].isna().tolist() == list(frame.index >= f"2021-{first_dark}")
    assert said(result, first_dark, "polar night", level="warning")


def test_the_night_at_either_end_of_a_record_is_not_polar():
    frame = lakes.frame_of(NORTH, "2021-05-01 22:00", days=2).iloc[:29]
    assert_column(run(frame, "Qlin", **NORTH), "Qlin", lakes.radiation_table(NORTH, frame)["Qlin"])


def test_multisite_judges_short_records_by_the_hour():

    site = NORTH | {"longwave": "multisite"}
    frame = lakes.frame_of(site, "2021-05-01", days=1, seconds=1800).assign(airT=10.0, rh=75.0)
    hourly = frame.resample("h").mean()
    expected = radiation.multisite(site, lakes.records_of(site, hourly))
    found = run(frame, "Qlin", resolution=1800, **site).table["Qlin"].resample("h").mean()
    # Within each hour the program draws a line through the sums of the hours on either side.
    assert np.abs(found - expected).mean() < 0.5


@pytest.mark.parametrize(("resolution", "error"), [(3600, 21), (86400, 13)])
def test_multisite_has_the_smaller_error_within_12_hours_of_daylight(resolution, error):
    site = NORTH | {"latitude": 65, "longitude": 15, "longwave": "multisite"}
    exact = {f"accuracy_{name}": 0 for name in ("water", "air", "humidity", "wind", "shortwave")}
    frame = lakes.frame_of(site, "2021-12-20", days=3)
    frame.loc["2021-12-21 05:00":"2021-12-21 20:00", "sw"] = GAP
    result = run(frame, "Qlin, Qtot_sd", resolution=resolution, **site, **exact)
    # The sun is up in the hours from 10:00 to 13:00. Of the 44 hours between the first day's last
    # and the third day's first, 20 are over 12 hours from both.
    assert said(result, "in 52 of 72 steps", "and the sunlight")
    assert said(result, "in 20 of 72 steps", "air alone", "29 W/m²", "21 W/m²")
    assert result.table["Qtot_sd"].iloc[0] == pytest.approx(error)


def test_multisite_in_polar_night_and_in_a_long_ordinary_night():
    exact = {f"accuracy_{name}": 0 for name in ("water", "air", "humidity", "wind", "shortwave")}
    site = NORTH | {"latitude": 78, "longwave": "multisite"}
    frame = lakes.frame_of(site, "2021-12-20")
    polar = run(frame, "Qlin, Qtot_sd", resolution=86400, **site, **exact)
    assert polar.table["Qtot_sd"].tolist() == pytest.approx([37, 37])
    assert said(polar, "estimated from the air alone, in polar night", "37 W/m² for an hour")
    # The record begins 19 hours before the sun rises.
    site |= {"latitude": 65, "longitude": 15}
    assert not said(run(lakes.frame_of(site, "2021-12-20 15:00"), "Qlin", **site), "polar")


@pytest.mark.parametrize("longwave", ["crawford-duchon", "multisite"])
def test_the_estimate_takes_the_flags_of_each_of_its_inputs(longwave):
    frame = lakes.frame_of(NORTH, "2021-05-01", days=1).assign(pres=1000.0)
    frame.loc[frame.index[0], "sw"] = -1
    frame.loc[frame.index[1], "rh"] = 103
    frame.loc[frame.index[2], "pres"] = GAP
    result = run(frame, "Qlin, flags", fill_gaps=3600, longwave=longwave, **NORTH)
    assert (result.table["flags"] - ESTIMATED).tolist() == [2, 2, 1, *[0] * 21]

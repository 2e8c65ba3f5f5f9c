"""The sun against pvlib: its copy of Spencer's series, and NREL's solar position algorithm."""

import numpy as np
import pandas as pd
import pytest
from pvlib import iam, irradiance, solarposition

from lhfa_core.physics import shortwave, sun

DAYS = np.arange(1, 367)
# Latitude, longitude and the clock's offset from UTC.
SITES = {
    "Esthwaite": (54.36, -2.99, 0),
    "Titicaca": (-15.9, -69.3, -4),
    "Taupo": (-38.8, 175.9, 12),
    "Victoria, on UTC": (-1.0, 33.0, 0),
    "Toolik, on UTC": (68.63, -149.6, 0),
    "Kiritimati": (1.9, -157.4, 14),
}
every_site = pytest.mark.parametrize("site", SITES.values(), ids=list(SITES))


def seconds(clock):
    return clock.to_numpy().astype("datetime64[s]").astype(float)


def true_position(clock, latitude=0, longitude=0, utc_offset=0):
    universal = (clock - pd.Timedelta(hours=utc_offset)).tz_localize("UTC")
    return solarposition.spa_python(universal, latitude, longitude)


def test_declination_is_spencers():
    expected = solarposition.declination_spencer71(DAYS)
    np.testing.assert_allclose(sun.declination(DAYS), expected, atol=1e-12)


def test_equation_of_time_is_spencers():
    # pvlib takes the constant term as 0.0000075, not 0.000075: a difference of 0.9 s.
    expected = solarposition.equation_of_time_spencer71(DAYS) + 229.18 * (7.5e-5 - 7.5e-6)
    np.testing.assert_allclose(sun.equation_of_time(DAYS), expected, atol=1e-3)


def test_equation_of_time_has_the_true_sign_and_size():
    noons = pd.date_range("2021-01-01 12:00", periods=365, freq="D")
    expected = true_position(noons)["equation_of_time"]
    np.testing.assert_allclose(sun.equation_of_time(DAYS[:365]), expected, atol=1)


@every_site
def test_zenith_angle_through_the_year(site):
    latitude, longitude, utc_offset = site
    clock = pd.date_range("2021-01-01", "2022-01-01", freq="1037min")
    noon = sun.mean_noon_at(longitude, utc_offset)
    (cos_zenith,) = sun.cos_zenith_through(seconds(clock), 600, latitude, noon)
    # The declination is held for a day, in which it moves by up to 0.4°. With the wrong sign,
    # the equation of time would put the sun 3° to 8° out.
    expected = true_position(clock, *site)["zenith"]
    np.testing.assert_allclose(np.degrees(np.arccos(cos_zenith)), expected, atol=0.8)


@pytest.mark.parametrize(("length", "count"), [(60, 1), (601, 2), (3600, 6), (86400, 144)])
def test_an_interval_is_sampled_in_the_middle_of_each_sub_step(length, count):
    start = pd.Timestamp("2021-06-20 07:00")
    clock = start + pd.to_timedelta((np.arange(count) + 0.5) * length / count, unit="s")
    middle = seconds(pd.DatetimeIndex([start])) + length / 2
    expected = np.cos(np.radians(true_position(clock, 45)["zenith"]))
    found = sun.cos_zenith_through(middle, length, 45, 12)
    np.testing.assert_allclose(found[:, 0], expected, atol=2e-3)


@every_site
@pytest.mark.parametrize("start", ["2021-02-05", "2021-10-25"])  # noon is 15 min late, and early
def test_mean_noon_is_found_from_sunlight(site, start):
    _, longitude, utc_offset = site
    expected = (12 + utc_offset - longitude / 15) % 24
    solar_midnight = pd.Timestamp(start) + pd.Timedelta(hours=round(expected) - 12)
    clock = pd.date_range(solar_midnight, periods=4 * 72, freq="20min")
    light = np.cos(np.radians(true_position(clock, *site)["zenith"].to_numpy())).clip(min=0)
    assert sun.mean_noon_at(longitude, utc_offset) == pytest.approx(expected)
    assert sun.mean_noon_from_light(seconds(clock), light) == pytest.approx(expected, abs=1.5 / 60)


def test_one_flash_of_light_at_true_noon_gives_mean_noon():
    clock = pd.DatetimeIndex(["2021-11-03 12:00"])
    expected = 12 + solarposition.equation_of_time_spencer71(307) / 60
    assert sun.mean_noon_from_light(seconds(clock), np.ones(1)) == pytest.approx(expected, abs=3e-4)


def test_darkness_shows_no_noon():
    assert np.isnan(sun.mean_noon_from_light(np.arange(24) * 3600.0, np.zeros(24)))


@pytest.mark.parametrize(
    ("first", "second", "hours"), [(13, 11.5, 1.5), (23, 1, 2), (0.5, 12, 11.5)]
)
def test_hours_apart_go_the_short_way_round_the_clock(first, second, hours):
    assert sun.hours_apart(first, second) == sun.hours_apart(second, first) == hours


def test_calendar_over_leap_years_and_before_1970():
    clock = pd.date_range("1967-12-25", "1973-01-05", freq="431min")
    day, month = sun.calendar(seconds(clock))
    np.testing.assert_array_equal(day, clock.day_of_year)
    np.testing.assert_array_equal(month, clock.month)
    np.testing.assert_allclose(sun.hour_of_day(seconds(clock)), clock.hour + clock.minute / 60)


def test_sunlight_above_the_atmosphere():
    facing_the_sun = irradiance.get_extra_radiation(DAYS, solar_constant=1353, method="spencer")
    found = sun.top_of_atmosphere(np.full(366, 0.5), DAYS)
    np.testing.assert_allclose(found, facing_the_sun / 2, rtol=3e-3)
    assert not sun.top_of_atmosphere(np.full(366, -0.01), DAYS).any()


def test_diffuse_fraction_is_erbs():
    shortwave_flux = np.linspace(1, 1400, 300)
    expected = irradiance.erbs(shortwave_flux, zenith=0, datetime_or_doy=1)
    found = shortwave.diffuse_fraction(expected["kt"])
    np.testing.assert_allclose(found, expected["dhi"] / shortwave_flux, rtol=1e-9)


def test_reflection_is_fresnels():
    # pvlib gives the transmitted light relative to that at normal incidence.
    zenith = np.arange(0, 90.0)
    transmitted = iam.physical(zenith, n=1.33, K=0) * (1 - (0.33 / 2.33) ** 2)
    found = shortwave.fresnel_albedo(np.cos(np.radians(zenith)))
    np.testing.assert_allclose(found, 1 - transmitted, rtol=1e-9)
    assert shortwave.fresnel_albedo(np.array([0, -0.4])).tolist() == [1, 1]

"""Formulae that no output shows whole, against values worked from their sources."""

import numpy as np
import pytest
from pycoare import coare_36
from scipy import integrate

from lhfa_core.physics import (
    air,
    cloud,
    multisite,
    neutral_bulk,
    roughness,
    schemes,
    shortwave,
    similarity,
    surface_layer,
    water,
)
from lhfa_core.physics.layer_state import Site, Weather
from tests.core.revised.longhand import fluxes
from tests.core.revised.longhand.radiation import SMITH_TABLE

GAP = np.nan
HOUR = 3600


@pytest.mark.parametrize(
    ("psi", "power"), [(similarity.dyer_momentum, 1 / 4), (similarity.dyer_heat, 1 / 2)]
)
@pytest.mark.parametrize("zeta", [-1.8, -0.2, 0.3, 0.9])
def test_dyers_psi_is_the_integral_of_his_gradient(psi, power, zeta):
    def gradient(x):  # Dyer (1974)
        return (1 - 16 * x) ** -power if x < 0 else 1 + 5 * x

    assert psi(zeta) == pytest.approx(integrate.quad(lambda x: (1 - gradient(x)) / x, 0, zeta)[0])


def test_zengs_psi_on_both_sides_of_each_change_of_form():
    for zeta in (-15, -1.6, -1.55, -0.48, -0.45, -1e-3, 1e-3, 0.98, 1.02, 15):
        # With the roughness length equal to the height, the profile function is −ψ.
        momentum, heat = (
            fluxes.momentum_profile(1, 1, 1 / zeta),
            fluxes.heat_profile(1, 1, 1 / zeta),
        )
        assert similarity.zeng_momentum(zeta) == pytest.approx(-momentum, rel=1e-9)
        assert similarity.zeng_heat(zeta) == pytest.approx(-heat, rel=1e-9)


def test_gravity_between_equator_and_pole():
    latitude = np.array([-60, 20, 45])
    sine_squared = np.sin(np.radians(latitude)) ** 2
    # Somigliana's closed formula with the constants of GRS 80; the series is within 1e-6 of it.
    exact = 9.7803267715 * (1 + 0.001931851353 * sine_squared)
    exact /= np.sqrt(1 - 0.0066943800229 * sine_squared)
    assert air.gravity(latitude, 0) == pytest.approx(exact, abs=1.1e-6)
    # The free-air gradient is 0.3086 mGal/m.
    assert air.gravity(45, 0) - air.gravity(45, 1000) == pytest.approx(0.003086)


def test_latent_heat_is_the_line_of_woolway_et_al():
    assert water.vaporisation_heat(20.0) == 2_453_600


def test_cloud_fraction_keeps_within_0_and_1():
    assert cloud.cloud_fraction(np.array([-20, 200, 900]), 800).tolist() == [1, 0.75, 0]


def test_smiths_table():
    """GLEON's user manual, table 3.1, at the solstices and equinoxes."""
    days = np.array([355, 81, 173, 264])
    for latitude, row in SMITH_TABLE.items():
        assert shortwave.smith_g(latitude, days) == pytest.approx(row)
    assert shortwave.smith_g(0, days) == pytest.approx(SMITH_TABLE[5])
    assert shortwave.smith_g(90, days) == pytest.approx(SMITH_TABLE[85])
    # Day 3 is 13/91 of the way from winter to spring, and so is day 368.
    assert shortwave.smith_g(85, np.array([3, 368])) == pytest.approx([1.11 + 0.33 / 7] * 2)


def test_the_floor_on_the_roughness_ratio_can_be_lifted():
    # u* z0/ν is 1/16, whose fourth root is 1/2: 2.67/2 − 2.57. Zeng et al. (1998).
    assert roughness.log_roughness_ratio(0.1, 1e-5, 1.6e-5) == 0
    assert roughness.log_roughness_ratio(0.1, 1e-5, 1.6e-5, False) == pytest.approx(-1.235)


def test_neutral_coefficient_and_the_roughness_that_it_implies():
    # Lu, eq. 7, for z0 = 1 mm: 0.41² / (ln 3000 · ln 20000) = 0.1681 / (8.00637 · 9.90349).
    assert neutral_bulk.vapour_coefficient(1e-3, 3, 2) == pytest.approx(2.12004e-3, rel=1e-5)
    assert neutral_bulk.roughness_from_coefficient(2.12004e-3, 3, 2) == pytest.approx(
        1e-3, rel=1e-4
    )


def test_roughness_from_the_wind():
    # Each tenfold height adds 1 m/s, so 4 m/s at 2 m falls to 0 at 2 m / 10⁴.
    winds = np.array([[4, 5, 6], [2, 2.5, 3], [5, 4, 3], [4, 4, 4]]).T
    found = neutral_bulk.roughness_from_winds(np.array([2, 20, 200]), winds)
    assert found == pytest.approx([2e-4, 2e-4, GAP, GAP], nan_ok=True)
    # κU/u* is 10.
    assert neutral_bulk.roughness_from_friction(5, 0.205, 2) == pytest.approx(2 / 22026.466)


def test_bulk_richardson_number():
    # Lu, eq. 20: 9.81 · −2 · 3 / (300 · 16).
    assert neutral_bulk.bulk_richardson(-2, 26.85, 4, 3) == pytest.approx(-0.0122625)


def test_heat_content_of_a_stratified_cone():
    """T is 20 °C down to 2 m and falls evenly to 8 °C at 8 m; the area is 1 − z/10.

    The upper sensor stands for 1.8 + 1.8 m of water, and the lower for 1.2 + 0.2 m. The densities
    are the CRC Handbook's.
    """
    basin = np.array([0.0, 5, 10]), np.array([8.0, 4, 0])
    layers = water.layer_thicknesses(np.array([2.0, 8]), *basin)
    found = water.heat_per_volume(np.array([[20.0, 8]])) @ layers
    assert found == pytest.approx([4186 * (998.21 * 20 * 3.6 + 999.85 * 8 * 1.4)], rel=3e-4)


def test_coare_is_pycoare_over_fresh_water_with_no_cool_skin():
    readings = np.array([(20, 5, 15, 70), (10, 2, 14, 90), (8, 18, 3, 60), (25, 0.3, 20, 50.0)]).T
    weather = Weather(*readings.copy(), 900.0)
    site = Site(3, 2, 1.5, -38, 9.8)
    found = schemes.coare(weather, site, surface_layer.solve(weather, site))
    water_temperature, wind, air_temperature, humidity = readings
    expected = coare_36(
        wind, t=air_temperature, rh=humidity, ts=water_temperature,
        p=900.0, zu=3.0, zt=2.0, zq=1.5, lat=-38.0, ss=0.0, jcool=0,
    )  # fmt: skip
    coefficients, speed = expected.transfer_coefficients, expected.velocities.ut
    np.testing.assert_allclose(
        found,
        [
            expected.fluxes.hsb,
            expected.fluxes.hlb,
            coefficients.ch * speed,
            coefficients.ce * speed,
        ],
    )


@pytest.mark.parametrize(
    ("by_day", "step", "expected"),
    [
        # Before the first daylight and after the last, the anchor holds: (0.3 + 0.9/2) / 1.5.
        ([GAP, 0.3, 0.9, 0.6, GAP], HOUR, [0.5, 0.3, 0.9, 0.6, 0.7]),
        # Daylight of under 90 minutes is its own anchor.
        ([0.2, GAP, GAP, 0.8], HOUR, [0.2, 0.4, 0.6, 0.8]),
        ([0.1, 0.3, GAP], HOUR / 2, [0.1, 0.3, 0.2]),
        ([0.8, GAP, GAP, 0.2, 0.8, GAP], HOUR / 2, [0.8, 0.7, 0.6, 0.2, 0.8, 0.5]),
        # 30 hours are bridged. Over more, the nearer anchor holds, for up to 30 hours.
        ([0.2, GAP, GAP, 0.8], 10 * HOUR, [0.2, 0.4, 0.6, 0.8]),
        ([0.2, GAP, GAP, 0.8], 10.1 * HOUR, [0.2, 0.2, 0.8, 0.8]),
        ([0.2, *[GAP] * 5, 0.8], 15 * HOUR, [0.2, 0.2, 0.2, GAP, 0.8, 0.8, 0.8]),
        ([0.2, GAP, GAP], 15.1 * HOUR, [0.2, 0.2, GAP]),
        ([GAP, GAP], HOUR, [GAP, GAP]),
    ],
)
def test_cloud_through_the_night(by_day, step, expected):
    assert cloud.bridge_nights(np.array(by_day), step) == pytest.approx(expected, nan_ok=True)


def test_daylight_on_a_bright_day_a_dim_day_and_in_polar_night():
    mean_sun = np.array([0.12, 0.2, 0, 0.04, 0.05, 0.1, 0, 0])
    solar_day = np.array([7, 7, 8, 8, 8, 8, 9, 9])
    daylight, polar_night = cloud.daylight(mean_sun > 0.17, mean_sun, solar_day)
    assert np.flatnonzero(daylight).tolist() == [1, 4, 5]
    assert np.flatnonzero(polar_night).tolist() == [6, 7]


def test_multisite_cloud_from_humidity_alone():
    # 0.48 + 0.78 (h − 0.75), with h within 0 to 1, and never below 0.
    found = multisite.cloud_cover(np.array([5, 75, 100, 110]))
    assert found == pytest.approx([0, 0.48, 0.675, 0.675])


@pytest.mark.parametrize("spacing", [0.25, 1, 24])
def test_a_records_weight_fades_by_e_in_two_hours_each_way(spacing):
    hours = np.arange(-24, 24 + spacing, spacing)
    found = multisite.fading_sum((hours == 0) * 3.0, spacing)
    np.testing.assert_allclose(found, 3 * np.exp(-np.abs(hours) / 2))

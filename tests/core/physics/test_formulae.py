"""Single formulae against published values."""

import numpy as np
import pytest

from lhfa_core.physics import air, cloud, longwave, schemes, shortwave, similarity, sun, water


def at(function, *values):
    return function(np.array(values, float)).tolist()


def test_vapour_pressure():
    crc_handbook = [6.113, 12.281, 23.388, 42.455]  # hPa at 0, 10, 20 and 30 °C
    for formula in (air.saturation_vapour_pressure, air.saturation_vapour_pressure_lowe):
        assert at(formula, 0, 10, 20, 30) == pytest.approx(crc_handbook, rel=2e-3)
    for inverse in (air.dew_point, air.saturation_temperature):
        assert at(inverse, *crc_handbook) == pytest.approx([0, 10, 20, 30], abs=0.05)
    assert air.saturation_temperature(air.saturation_vapour_pressure(-7)) == pytest.approx(-7)


def test_standard_atmosphere():
    assert [air.standard_pressure(z) for z in (0, 1000, 5000)] == pytest.approx(
        [1013.25, 898.75, 540.2], abs=0.05
    )  # ISO 2533
    viscosity = air.kinematic_viscosity(np.array(15.0), np.array(1.225))
    assert viscosity == pytest.approx(1.461e-5, rel=0.005)  # ISO 2533


def test_gravity():
    assert [air.gravity(0, 0), air.gravity(-90, 0)] == pytest.approx(
        [9.780327, 9.832186], abs=2e-6
    )  # GRS 80


def test_water():
    assert at(water.water_density, 4, 20, 30) == pytest.approx(
        [999.97, 998.21, 995.65], rel=5e-4
    )  # CRC Handbook
    assert at(water.vaporisation_heat, 0, 25) == pytest.approx(
        [2.5009e6, 2.4417e6], rel=1e-3
    )  # IAPWS-95
    # FAO-56, table 1: 1 mm/day takes 2.45 MJ/m² a day.
    assert water.evaporation(np.array(2.45e6 / 86400), np.array(20.0)) == pytest.approx(
        1, rel=0.005
    )


def test_heat_content_of_a_cone():
    """With area falling evenly to 0 at 10 m, the mean depth is 5 m."""
    layers = water.layer_thicknesses(np.array([1.0, 9]), np.array([0.0, 10]), np.array([7.0, 0]))
    content = water.heat_per_volume(np.array([4.0, 4])) @ layers
    assert content == pytest.approx(4186 * 1000 * 4 * 5, rel=1e-4)


def test_emission():
    assert at(longwave.outgoing_longwave, 300 - 273.15) == pytest.approx(
        [0.972 * 459.3], rel=2e-4
    )  # σ of CODATA 2018


def test_the_sun():
    # The Astronomical Almanac: the solstices, and the extremes of the equation of time.
    assert np.degrees(sun.declination(np.array([172, 355]))) == pytest.approx(
        [23.44, -23.44], abs=0.05
    )
    assert sun.equation_of_time(np.array([42, 307])) == pytest.approx([-14.2, 16.4], abs=0.3)


def test_fresnel():
    kirk_1994 = [0.020, 0.021, 0.059, 0.347]  # flat water at 0°, 30°, 60° and 80° from the zenith
    assert at(shortwave.fresnel_albedo, *np.cos(np.radians([0, 30, 60, 80]))) == pytest.approx(
        kirk_1994, abs=1e-3
    )


@pytest.mark.parametrize(
    ("psi", "power"), [(similarity.paulson_momentum, 0.25), (similarity.paulson_heat, 0.5)]
)
def test_psi_is_the_integral_of_dyers_gradient(psi, power):
    zeta = np.linspace(-1e-9, -1.5, 200_001)
    assert at(psi, -1.5) == pytest.approx(
        [np.trapezoid((1 - (1 - 16 * zeta) ** -power) / zeta, zeta)], rel=1e-6
    )


@pytest.mark.parametrize("psi", [similarity.zeng_momentum, similarity.zeng_heat])
def test_zengs_profiles_have_no_jump(psi):
    assert np.abs(np.diff(psi(np.linspace(-15, 15, 300_001)))).max() < 1e-3


def test_shallow_lake_factor():
    """Panin et al. (2004), eq. 8 and 9, evaluated separately."""
    found = [
        schemes.shallow_lake_factor(np.array(u), depth, 9.81)
        for u, depth in ((5.0, 1), (5.0, 2), (10.0, 2), (25.0, 1))
    ]
    assert found == pytest.approx([1.2035, 1.1542, 1.2686, 1.7376], abs=1e-4)


def test_night_cloud_runs_from_evening_to_morning():
    bridged = cloud.bridge_nights(np.array([0, 0.3, 0.6, np.nan, np.nan, np.nan, 1, 0.7, 0]), 3600)
    assert bridged[3:6] == pytest.approx([0.6, 0.7, 0.8])  # the anchors are 0.5 and 0.9

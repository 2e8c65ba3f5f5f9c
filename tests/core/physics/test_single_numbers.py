"""Every formula gives for a single number what it gives for an array that holds it."""

import numpy as np
import pytest

from lhfa_core.physics import (
    air,
    cloud,
    longwave,
    neutral_bulk,
    roughness,
    schemes,
    shortwave,
    similarity,
    sun,
    surface_layer,
    water,
)
from lhfa_core.physics.layer_state import Site, Weather
from lhfa_core.physics.ten_metres import TenMetres

# The first argument is the one that is also given as an array.
CALLS = [
    (air.gravity, 47.0, 400.0),
    (air.standard_pressure, 400.0),
    (air.saturation_vapour_pressure_lowe, 20.0),
    (air.dew_point, 12.0),
    (air.virtual_temperature, 20.0, 0.01),
    (air.density_of_humid_air, 20.0, 70.0, 1000.0),
    (cloud.cloud_fraction, 300.0, 800.0),
    (longwave.outgoing_longwave, 20.0),
    (longwave.incoming_longwave, 20.0, 12.0, 0.5, 6),
    (neutral_bulk.bulk_richardson, -2.0, 15.0, 4.0, 2.0),
    (neutral_bulk.roughness_from_coefficient, 1.3e-3, 2.0, 2.0),
    (roughness.neutral_profile, 5.0, 2.0, 1.5e-5, 9.81),
    (shortwave.diffuse_fraction, 0.5),
    (shortwave.fresnel_albedo, 0.5),
    (shortwave.direct_albedo, 0.5, 1000.0),
    (shortwave.direct_albedo, -0.5, 1000.0),
    (shortwave.mixed_albedo, 0.5, 1000.0, 0.6),
    *(
        (psi, zeta)
        for psi in (similarity.zeng_momentum, similarity.zeng_heat)
        for zeta in (-3.0, 0.5, 2)
    ),
    (similarity.dyer_heat, -0.5),
    (sun.calendar, 1.6e9),
    (sun.cos_zenith_through, 1.6e9, 600, 47.0, 12.0),
    (water.evaporation, 100.0, 20.0),
]


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0].__name__)
def test_a_formula_takes_a_single_number(call):
    formula, first, *others = call
    single, several = formula(first, *others), formula(np.full((1, 2), first), *others)
    assert np.size(several) == 2 * np.size(single)
    assert np.ravel(single) == pytest.approx(np.ravel(several)[::2])


@pytest.mark.parametrize("scheme", schemes.SCHEMES.values())
def test_the_surface_layer_of_a_single_record(scheme):
    def solved(wind):
        weather = Weather(20.0, wind, 15.0, 70.0, 1000.0)
        site = Site(2, 2, 2, 45, 9.81)
        layer = surface_layer.solve(weather, site)
        return *scheme(weather, site, layer), TenMetres(weather, site, layer).relative_humidity

    assert all(isinstance(value, float) for value in solved(5.0))
    assert solved(5.0) == pytest.approx(np.array(solved(np.array([1.0, 5.0])))[:, 1])


def test_temperatures_are_in_celsius():
    assert longwave.outgoing_longwave(20.0) == pytest.approx(0.972 * 418.77, rel=2e-4)  # CODATA σ
    assert air.air_density(15.0, 0.0, 1013.25) == pytest.approx(1.225, rel=5e-4)  # ISO 2533

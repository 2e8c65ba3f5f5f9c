"""The surface layer where plain iteration fails, and at the limits of the formulae."""

import numpy as np
import pytest

from lhfa_core.physics import roughness, schemes, surface_layer
from lhfa_core.physics.layer_state import Layer, Site, Weather
from tests.core.revised.longhand import fluxes
from tests.core.revised.longhand.lakes import NORTH, WEATHER

PRESSURE = 1000.0


def solved(site, readings, roughness_floor=True):
    heights = (site[f"{name}_height"] for name in ("wind", "temperature", "humidity"))
    is_lake = site.get("scheme") == "lake"
    fixed = roughness.RoughnessLengths(*fluxes.lake_roughness(site)) if is_lake else None
    place = Site(*heights, site["latitude"], fluxes.gravity(site), fixed, roughness_floor)
    weather = Weather(*np.array(readings, float).T, PRESSURE)
    with np.errstate(all="ignore"):
        return weather, place, surface_layer.solve(weather, place)


def assert_is_the_longhand_solution(site, readings):
    *_, layer = solved(site, readings)
    worked = [fluxes.surface_layer(site, *record, PRESSURE) for record in readings]
    expected = [(one.u_star, one.zeta, one.fm, one.fh, one.fq) for one in worked]
    profiles = layer.momentum_profile, layer.heat_profile, layer.vapour_profile
    found = np.transpose([layer.friction_velocity, layer.stability, *profiles])
    np.testing.assert_allclose(found, expected, rtol=1e-4)
    return found


def test_bisection_alone_finds_the_same_solution(monkeypatch):
    monkeypatch.setattr(surface_layer, "_PASSES", 0)
    assert_is_the_longhand_solution(NORTH | {"wind_height": 10}, WEATHER)


def test_iteration_alone_solves_ordinary_weather(monkeypatch):
    """Bisection would hide a broken iteration, at many times the cost."""
    monkeypatch.delattr(surface_layer, "_bisect")
    assert_is_the_longhand_solution(NORTH | {"humidity_height": 2}, WEATHER)


def test_no_profile_of_the_lake_scheme_falls_below_its_floor():
    site = NORTH | {"scheme": "lake", "neutral_drag": 5, "neutral_heat": 5, "neutral_vapour": 5}
    site |= {"wind_height": 0.1, "temperature_height": 0.1, "humidity_height": 0.11}
    found = assert_is_the_longhand_solution(site, [(28, 0.3, 12, 40), (10, 2, 16, 65)])
    assert found[0, 2:].tolist() == [1.5, 1.5, 1.5]


def test_without_its_floor_smooth_water_is_rougher_for_heat_than_for_momentum():
    site = NORTH | {"temperature_height": 3}
    weather, _, layer = solved(site, [(10, 2, 11, 95)], roughness_floor=False)
    reynolds_number = layer.friction_velocity * layer.roughness / weather.viscosity
    # In stable air the two profiles have the same ψ. Zeng et al. (1998).
    difference = layer.heat_profile - layer.momentum_profile
    assert difference == pytest.approx(2.67 * reynolds_number**0.25 - 2.57, rel=1e-4)
    assert difference < -0.5


def test_fokens_resistance_is_at_least_one():
    site = NORTH | {"wind_height": 0.002, "temperature_height": 1e-5, "humidity_height": 1e-5}
    weather, place, _ = solved(site, [(10, 1, 11, 95)])
    layer = Layer(0.01, 0, 1, 1e-4, 10, 10, 10)
    assert schemes.foken(weather, place, layer).heat_velocity == pytest.approx([0.41 * 0.01])


@pytest.mark.parametrize(("friction_velocity", "thickness"), [(0.229, 6), (0.23, 12)])
def test_fokens_molecular_layer_doubles_at_0_23(friction_velocity, thickness):
    """Panin et al. (2004), eq. 7: (0.41 · 0.71 − 1/6) δ + 5 + ln(2 u* / (30 ν))."""
    weather, place, _ = solved(NORTH, [(10, 1, 11, 95)])
    layer = Layer(friction_velocity, 0, 1, 1e-4, 10, 10, 10)
    resistance = 0.41 * friction_velocity / schemes.foken(weather, place, layer).heat_velocity
    logarithm = np.log(2 * friction_velocity / (30 * weather.viscosity))
    assert resistance == pytest.approx(0.124433 * thickness + 5 + logarithm)

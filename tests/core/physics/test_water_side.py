"""Mixing and gas exchange, against published and hand-worked values."""

import numpy as np
import pytest

from lhfa_core.physics import gas_exchange, mixing, water

DEPTHS, NAN = np.array([0.5, 2, 4, 8]), np.nan


def test_thermal_expansion():
    crc_handbook = [-0.68e-4, 0.88e-4, 2.07e-4, 3.03e-4]  # at 0, 10, 20 and 30 °C
    assert water.thermal_expansion(np.array([0, 10, 20, 30])) == pytest.approx(
        crc_handbook, abs=6e-7
    )
    assert water.thermal_expansion(3.97) < 0 < water.thermal_expansion(3.99)


@pytest.mark.parametrize(
    ("temperatures", "depth", "mixed_throughout"),
    [
        ([20, 19.9, 19.5, 10], 2.5, False),
        ([20, NAN, 19.5, 10], 1.9, False),
        ([NAN, 20, 19, 10], 2.4, False),
        ([1, 1.1, 1.5, 4], 2.5, False),  # below 4 °C the denser water is the warmer
        ([19.5, 20, 19.9, 17.5], 5, False),  # a cool surface sinks, and ends no layer
        ([12, 12, 11.9, 11.9], 8, True),
        ([12, 12, 11.9, NAN], 4, True),
        ([12, NAN, NAN, NAN], NAN, False),
    ],
)
def test_mixing_depth(temperatures, depth, mixed_throughout):
    found = mixing.mixing_depth(DEPTHS, np.array(temperatures, float), 0.2)
    assert found[0] == pytest.approx(depth, nan_ok=True) and found[1] == mixed_throughout


def test_effective_heat_flux():
    """At an optical depth of 1, 1 + 1/e − 2 (1 − 1/e) = 0.103638."""
    found = mixing.effective_heat_flux(-100, 400, np.array([1e-9, 1, 1e6]))
    assert found == pytest.approx([120, 138.655, 300], abs=1e-3)


def test_cooling_drives_convection_above_four_degrees_and_heating_below():
    # 9.81 × 2.07e-4 × −100 / (998.2 × 4186), and 9.81 × −0.50e-4 × 100 / (999.9 × 4186)
    assert mixing.buoyancy_flux(-100, 20, 9.81) == pytest.approx(-4.86e-8, rel=2e-3)
    assert mixing.buoyancy_flux(100, 1, 9.81) == pytest.approx(-1.17e-8, rel=1e-2)
    found = mixing.convective_velocity(np.array([-2.5e-8, 2.5e-8, NAN]), 5)
    assert found == pytest.approx([0.005, 0, NAN], nan_ok=True)


def test_gas_transfer():
    """At 5 m/s: 5.3866, 11.86 (10 km²), 12.2 and 8.55 cm/h."""
    assert gas_exchange.cole_caraco(5) == pytest.approx(1.29278, rel=1e-4)
    assert gas_exchange.vachon_prairie(5, 10) == pytest.approx(2.8464)
    found = gas_exchange.macintyre(np.array([5, 5, 0.05, 5]), np.array([-1e-8, 0, 1e-8, NAN]))
    assert found == pytest.approx([2.928, 2.052, 0, NAN], nan_ok=True)


@pytest.mark.parametrize(("mean_depth", "max_depth"), [(5, 10), (3, 20), (11, 20), (8, 8)])
def test_an_idealised_basin_has_its_mean_depth(mean_depth, max_depth):
    thicknesses = water.layer_thicknesses(DEPTHS, *water.idealised_basin(mean_depth, max_depth))
    assert thicknesses.sum() == pytest.approx(mean_depth, rel=1e-3)

"""Properties of fresh water, evaporation and stored heat."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import SECONDS_PER_DAY, WATER_HEAT_CAPACITY
from lhfa_core.physics.numeric import Numeric

DENSEST = 3.983035  # °C; Tanaka et al. (2001)


def water_density(temperature: Numeric) -> Numeric:
    """Density of fresh water [kg/m³] at a temperature [°C].

    Henderson-Sellers (1984), as in Woolway et al. (2015); within 0.05 % from 0 to 35 °C.
    """
    return 1000 * (1 - 1.9549e-5 * np.abs(temperature - 3.84) ** 1.68)


def vaporisation_heat(temperature: Numeric) -> Numeric:
    """Latent heat of vaporisation [J/kg] at a temperature [°C].

    The linear fit in Woolway et al. (2015); within 0.1 % from 0 to 40 °C.
    """
    return 2.501e6 - 2370 * temperature


def evaporation(latent_flux: Numeric, temperature: Numeric) -> Numeric:
    """Evaporation [mm/day] for a latent heat flux [W/m²] from open water at a temperature [°C]."""
    metres_per_second = latent_flux / (water_density(temperature) * vaporisation_heat(temperature))
    return metres_per_second * 1000 * SECONDS_PER_DAY


def thermal_expansion(temperature: Numeric) -> Numeric:
    """Thermal expansion [1/K] of fresh water at a temperature [°C]; negative below 3.98 °C.

    α = −(dρ/dT)/ρ, with the density of Tanaka et al. (2001), for 0 to 40 °C:

        ρ = ρmax (1 − d),    d = (T − 3.983035)² (T + 301.797) / (522528.9 (T + 69.34881))

    The derivative of `water_density` is 5 % off at 20 °C.
    """

    def deficit(t: Numeric) -> Numeric:
        return (t - DENSEST) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881))

    slope = (deficit(temperature + 0.001) - deficit(temperature - 0.001)) / 0.002
    return slope / (1 - deficit(temperature))


def heat_per_volume(temperature: Numeric) -> Numeric:
    """Heat [J/m³] in fresh water at a temperature [°C], counted from 0 °C."""
    return WATER_HEAT_CAPACITY * water_density(temperature) * temperature


def _levels(bed_depths: Array, areas: Array) -> tuple[Array, Array]:
    """Closely spaced depths [m], and the area at each as a share of the surface."""
    levels = np.linspace(0, bed_depths[-1], 401)
    return levels, np.interp(levels, bed_depths, areas) / areas[0]


def layer_thicknesses(depths: Array, bed_depths: Array, areas: Array) -> Array:
    """The volume h for which each sensor stands, over the lake's surface [m].

        ∫ H(z) A(z)/A(0) dz = Σ h H

    H, such as `heat_per_volume`, is linear between sensors and constant beyond them. Valid for an
    unfrozen lake with level isotherms and a constant water level.

    Parameters
    ----------
    depths
        Depth of each sensor [m], increasing.
    bed_depths, areas
        The bathymetry: the lake's area [any unit] at increasing depths [m], from 0.
    """
    levels, share = _levels(bed_depths, areas)
    influences = np.array([np.interp(levels, depths, one) for one in np.eye(depths.size)])
    return np.trapezoid(influences * share, levels)


def mean_distance_to_sensor(depths: Array, bed_depths: Array, areas: Array) -> float:
    """How far [m] the lake's water lies above or below the nearest sensor, on average."""
    levels, share = _levels(bed_depths, areas)
    return float(np.average(np.abs(levels[:, np.newaxis] - depths).min(axis=1), weights=share))


def volume_share_below(depth: float, bed_depths: Array, areas: Array) -> float:
    """The share [–] of the lake's volume that lies below a depth [m]."""
    levels, share = _levels(bed_depths, areas)
    return float(np.average(levels > depth, weights=share))


def idealised_basin(mean_depth: float, max_depth: float) -> tuple[Array, Array]:
    """Depths [m] and shares of the surface area, for a power law with these depths [m]."""
    depths = np.linspace(0, max_depth, 401)
    return depths, (1 - depths / max_depth) ** (max_depth / mean_depth - 1)

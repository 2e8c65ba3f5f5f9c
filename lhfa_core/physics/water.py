"""Properties of fresh water, evaporation and stored heat."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import SECONDS_PER_DAY, WATER_HEAT_CAPACITY
from lhfa_core.physics.numeric import Numeric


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


def heat_content(depths: Array, temperatures: Array, bed_depths: Array, areas: Array) -> Numeric:
    """Heat stored in a lake above 0 °C, for each square metre of its surface [J/m²].

    Valid for an unfrozen lake with level isotherms and a constant water level. Temperature is
    linear between sensors and constant beyond them.

    Parameters
    ----------
    depths
        Depth of each sensor [m], increasing.
    temperatures
        Water temperature [°C], a row for each time and a column for each sensor.
    bed_depths, areas
        The bathymetry: the lake's area [any unit] at increasing depths [m], from 0.
    """
    levels = np.linspace(0, bed_depths[-1], 401)
    share = np.interp(levels, bed_depths, areas) / areas[0]
    thickness = np.array(
        [
            np.trapezoid(np.interp(levels, depths, one) * share, levels)
            for one in np.eye(depths.size)
        ]
    )
    return WATER_HEAT_CAPACITY * (water_density(temperatures) * temperatures) @ thickness

"""Long-wave radiation from the water and from the sky."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import STEFAN_BOLTZMANN, WATER_EMISSIVITY

_SEASONAL_FACTOR = 1.22 + 0.06 * np.sin((np.arange(13) + 2) * np.pi / 6)  # indexed by the month


def outgoing_longwave(kelvin: Array) -> Array:
    """Long-wave emitted by open water [W/m²] at a surface temperature [K]: Stefan–Boltzmann."""
    return WATER_EMISSIVITY * STEFAN_BOLTZMANN * (kelvin**2) ** 2


def incoming_longwave(kelvin: Array, vapour: Array, cloud: Array, month: Array) -> Array:
    """Long-wave from the sky [W/m²]. Crawford and Duchon (1999), fitted by day in Oklahoma.

    Parameters
    ----------
    kelvin, vapour
        Temperature [K] and vapour pressure [hPa] of the air near the surface.
    cloud
        Cloud fraction [–], 0 to 1.
    month
        Month of the northern year, 1 to 12.
    """
    clear_emissivity = _SEASONAL_FACTOR[month] * (vapour / kelvin) ** (1 / 7)
    return STEFAN_BOLTZMANN * (kelvin**2) ** 2 * (cloud + (1 - cloud) * clear_emissivity)

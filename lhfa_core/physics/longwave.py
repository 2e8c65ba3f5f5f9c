"""Long-wave radiation from the water and from the sky."""

import numpy as np

from lhfa_core.physics.air import to_kelvin
from lhfa_core.physics.constants import STEFAN_BOLTZMANN, WATER_EMISSIVITY
from lhfa_core.physics.numeric import Numeric


def black_body(temperature: Numeric) -> Numeric:
    """Radiation [W/m²] of a perfect emitter at a temperature [°C]: σ T⁴."""
    return STEFAN_BOLTZMANN * to_kelvin(temperature) ** 4


def outgoing_longwave(water_temperature: Numeric) -> Numeric:
    """Long-wave radiation emitted by open water [W/m²] at a surface temperature [°C]."""
    return WATER_EMISSIVITY * black_body(water_temperature)


def incoming_longwave(
    air_temperature: Numeric, vapour_pressure: Numeric, cloud_fraction: Numeric, month: Numeric
) -> Numeric:
    """Long-wave from the sky [W/m²]. Crawford and Duchon (1999), fitted by day in Oklahoma.

        Qlin = (c + (1 − c) (1.22 + 0.06 sin((month + 2) π/6)) (e/T)^(1/7)) σ T⁴

    Parameters
    ----------
    air_temperature, vapour_pressure
        Of the air near the surface [°C] and [hPa].
    cloud_fraction
        [–], 0 to 1.
    month
        Month of the northern year, 1 to 12.
    """
    season = 1.22 + 0.06 * np.sin((month + 2) * np.pi / 6)
    clear_emissivity = season * np.power(vapour_pressure / to_kelvin(air_temperature), 1 / 7)
    return (cloud_fraction + (1 - cloud_fraction) * clear_emissivity) * black_body(air_temperature)

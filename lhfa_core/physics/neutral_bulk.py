"""The roughness length that measured flux implies. Lu (eq. 7, 9 and 17 to 20); neutral air only."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.air import to_kelvin
from lhfa_core.physics.constants import STANDARD_GRAVITY, VON_KARMAN
from lhfa_core.physics.numeric import Numeric

VAPOUR_ROUGHNESS_SHARE = 0.1  # z0v/z0


def vapour_coefficient(roughness: Numeric, wind_height: float, humidity_height: float) -> Numeric:
    """Neutral transfer coefficient for vapour [–] from z0 and the sensors' heights [m]. Eq. 7."""
    vapour_profile = np.log(humidity_height / (VAPOUR_ROUGHNESS_SHARE * roughness))
    return VON_KARMAN**2 / (np.log(wind_height / roughness) * vapour_profile)


def roughness_from_coefficient(
    coefficient: Numeric, wind_height: float, humidity_height: float
) -> Numeric:
    """z0 [m] that gives a coefficient [–] above 0. Eq. 17 and 18, with the surface as one level.

    Both logarithms then hold z0, so the equation is a quadratic in ln z0.
    """
    log_wind_height, log_vapour_height = (
        np.log(wind_height),
        np.log(humidity_height / VAPOUR_ROUGHNESS_SHARE),
    )
    root = np.sqrt((log_wind_height - log_vapour_height) ** 2 + 4 * VON_KARMAN**2 / coefficient)
    return np.exp((log_wind_height + log_vapour_height - root) / 2)


def roughness_from_winds(heights: Array, winds: Array) -> Numeric:
    """z0 [m] at which a line of wind against ln z reaches 0; NaN unless it rises. Eq. 19.

    Parameters
    ----------
    heights, winds
        Two or more heights [m], and the wind [m/s] with a row for each and a column for each time.
    """
    logs = np.log(heights) - np.log(heights).mean()
    slope = logs @ winds / (logs @ logs)
    return np.exp(np.log(heights).mean() - winds.mean(axis=0) / np.where(slope > 0, slope, np.nan))


def roughness_from_friction(wind: Numeric, friction_velocity: Numeric, height: float) -> Numeric:
    """z0 [m] from the wind at a height [m] and a measured u* above 0 [m/s]. Eq. 19."""
    return height * np.exp(-VON_KARMAN * wind / friction_velocity)


def bulk_richardson(
    air_excess: Numeric, air_temperature: Numeric, wind: Numeric, height: float
) -> Numeric:
    """Ri [–] between the surface and a height [m]. Eq. 20.

    From the air's excess over the water [K], its temperature [°C] and a wind above 0 [m/s].
    """
    return STANDARD_GRAVITY / to_kelvin(air_temperature) * air_excess * height / wind**2

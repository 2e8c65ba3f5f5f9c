"""Long-wave from the sky by this project's multi-site estimate. It is not a published method.

The clear sky, less its offset, is that of Dilley and O'Brien (1998). The other seven constants
were fitted at 14 sites; docs/method.md says how.
"""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.air import to_kelvin
from lhfa_core.physics.longwave import black_body
from lhfa_core.physics.numeric import Numeric

_CLEAR_SKY_OFFSET = 6.6  # W/m²
_OVERCAST_EMISSIVITY, _OVERCAST_DRYNESS_SLOPE = 0.993, 0.131
_CLOUD_PER_DIMMING = 1.33
_CLOUD_AT_75_PER_CENT, _CLOUD_HUMIDITY_SLOPE = 0.48, 0.78
_WEIGHT_OF_GUESS = 0.022  # h of sun overhead
_MEMORY = 2.0  # h in which the weight of a record falls by a factor of e
_REACH = 20 * _MEMORY  # h; beyond it the weight is under a millionth of the guess's


def _humidity_share(relative_humidity: Numeric) -> Numeric:
    return np.clip(relative_humidity / 100, 0, 1)


def precipitable_water(air_temperature: Numeric, relative_humidity: Numeric) -> Numeric:
    """Water in the air column [cm] from the temperature [°C] and humidity [%] near the surface."""
    saturation = 6.112 * np.exp(17.62 * air_temperature / (243.12 + air_temperature))  # hPa
    return 46.5 * _humidity_share(relative_humidity) * saturation / to_kelvin(air_temperature)


def incoming_longwave(
    air_temperature: Numeric, relative_humidity: Numeric, cloud_cover: Numeric
) -> Numeric:
    """Long-wave from the sky [W/m²], between that of a clear and of an overcast one.

        Qlin = Lc + n (Lo − Lc),    Lo = σ T⁴ (0.993 − 0.131 (1 − RH/100))
        Lc = min(Lo, 59.38 + 113.7 (T/273.16)⁶ + 96.96 √(w/2.5) + 6.6)

    Parameters
    ----------
    air_temperature, relative_humidity
        Near the surface [°C] and [%].
    cloud_cover
        [–], 0 to 1.
    """
    dryness = 1 - _humidity_share(relative_humidity)
    overcast = black_body(air_temperature) * (
        _OVERCAST_EMISSIVITY - _OVERCAST_DRYNESS_SLOPE * dryness
    )
    column_water = precipitable_water(air_temperature, relative_humidity)
    dilley_obrien = (
        59.38
        + 113.7 * (to_kelvin(air_temperature) / 273.16) ** 6
        + 96.96 * np.sqrt(column_water / 2.5)
    )
    clear = np.minimum(overcast, dilley_obrien + _CLEAR_SKY_OFFSET)
    return clear + cloud_cover * (overcast - clear)


def cloud_cover(
    relative_humidity: Numeric, dimming_sum: Numeric = 0, weight_sum: Numeric = 0
) -> Numeric:
    """Cloud [–], 0 to 1: what the sunlight shows, or far from daylight a guess from the humidity.

    Parameters
    ----------
    relative_humidity
        [%].
    dimming_sum, weight_sum
        `fading_sum` [h] of each record's sunshine weight, with and without its dimming as a factor.
        The weight is its length times its mean cos Z; the dimming is `cloud.cloud_fraction`.
    """
    guess = _CLOUD_AT_75_PER_CENT + _CLOUD_HUMIDITY_SLOPE * (
        _humidity_share(relative_humidity) - 0.75
    )
    evidence = _CLOUD_PER_DIMMING * dimming_sum + _WEIGHT_OF_GUESS * np.clip(guess, 0, 1)
    return np.minimum(evidence / (weight_sum + _WEIGHT_OF_GUESS), 1)


def fading_sum(values: Array, spacing: float) -> Array:
    """For each record, the sum over all records with a weight that fades with distance in time.

    The records are `spacing` hours apart, and none is NaN.
    """
    reach = int(_REACH / spacing)
    weights = np.exp(-np.abs(np.arange(-reach, reach + 1)) * spacing / _MEMORY)
    return np.convolve(values, weights)[reach : reach + values.size]

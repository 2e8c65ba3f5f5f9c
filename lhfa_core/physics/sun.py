"""Where the sun is. Times are clock readings in seconds since 1970-01-01 00:00."""

import math

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import SECONDS_PER_DAY, SOLAR_CONSTANT
from lhfa_core.physics.numeric import Numeric

SUB_STEP = 600  # s; the sun is looked up this often within an interval

# Spencer's day angle γ, indexed by the day of the year.
_GAMMA = 2 * np.pi * (np.arange(367) - 1) / 365


def calendar(time: Numeric) -> tuple[Numeric, Numeric]:
    """Day of the year (1..366) and month (1..12) of times [s]."""
    days = np.floor(time / SECONDS_PER_DAY).astype(np.int64)
    first = days.min()
    dates = np.arange(first, days.max() + 1).astype("datetime64[D]")  # each date only once
    day = (dates - dates.astype("datetime64[Y]")).astype(np.int64) + 1
    month = dates.astype("datetime64[M]").astype(np.int64) % 12 + 1
    return day[days - first], month[days - first]


def hour_of_day(time: Numeric) -> Numeric:
    """Decimal hour [h], 0 to 24, of times [s]."""
    return (time - np.floor(time / SECONDS_PER_DAY) * SECONDS_PER_DAY) / 3600


def declination(day: Numeric) -> Numeric:
    """The sun's declination [rad] on a day of the year. Spencer (1971); within 0.5° in any year."""
    by_day = (
        0.006918
        - 0.399912 * np.cos(_GAMMA)
        + 0.070257 * np.sin(_GAMMA)
        - 0.006758 * np.cos(2 * _GAMMA)
        + 0.000907 * np.sin(2 * _GAMMA)
        - 0.002697 * np.cos(3 * _GAMMA)
        + 0.00148 * np.sin(3 * _GAMMA)
    )
    return by_day[day]


def equation_of_time(day: Numeric) -> Numeric:
    """Sundial less mean time [min] on a day of the year. Spencer (1971); within 1 min."""
    by_day = 229.18 * (
        0.000075
        + 0.001868 * np.cos(_GAMMA)
        - 0.032077 * np.sin(_GAMMA)
        - 0.014615 * np.cos(2 * _GAMMA)
        - 0.040849 * np.sin(2 * _GAMMA)
    )
    return by_day[day]


def distance_factor(day: Numeric) -> Numeric:
    """Sunlight on a day of the year over its annual mean [–]. Meyers and Dale (1983); 0.3 %."""
    return (1 + 0.034 * np.cos(_GAMMA))[day]


def top_of_atmosphere(cos_zenith: Numeric, day: Numeric) -> Numeric:
    """Short-wave on a level surface above the air [W/m²]; 0 at night. Meyers and Dale (1983)."""
    return SOLAR_CONSTANT * distance_factor(day) * np.maximum(cos_zenith, 0)


def cos_zenith(latitude: float, sun_declination: Numeric, hours_from_noon: Numeric) -> Numeric:
    """Cosine of the sun's zenith angle [–], negative at night. No refraction; any latitude.

        cos Z = sin φ sin δ + cos φ cos δ cos H

    Parameters
    ----------
    latitude, sun_declination, hours_from_noon
        In °N, radians and hours.
    """
    phi, delta, hour_angle = np.radians(latitude), sun_declination, np.pi / 12 * hours_from_noon
    return np.sin(phi) * np.sin(delta) + np.cos(phi) * np.cos(delta) * np.cos(hour_angle)


def sub_steps(length: float) -> int:
    """How many looks at the sun an interval [s] takes."""
    return math.ceil(length / SUB_STEP)


def cos_zenith_through(
    middle: Numeric, length: float, latitude: float, mean_noon: float
) -> Numeric:
    """`cos_zenith` [–] at each sub-step (rows) of each interval (columns).

    Parameters
    ----------
    middle, length
        Middle of each interval and their common length [s].
    latitude, mean_noon
        In °N, and the clock hour of solar noon on the year's average.
    """
    count = sub_steps(length)
    time = np.add.outer(((np.arange(count) + 0.5) / count - 0.5) * length, middle)
    day, _ = calendar(time)
    noon = mean_noon - equation_of_time(day) / 60
    return cos_zenith(latitude, declination(day), hour_of_day(time) - noon)


def mean_noon_at(longitude: float, utc_offset: float) -> float:
    """Clock hour [h] of mean solar noon at a longitude [°E], on a clock `utc_offset` h ahead."""
    return (12 + utc_offset - longitude / 15) % 24


def mean_noon_from_light(middle: Array, light: Array) -> float:
    """Clock hour [h] of mean solar noon: the circular mean of the time, weighted by the light.

    Valid for a day or more of records up to 3 h long; NaN with no light.

    Parameters
    ----------
    middle, light
        Middle of each record's interval [s], and the light it received [any unit], 0 or more.
    """
    return noon_of_direction(light_direction(middle, light))


def light_direction(middle: Array, light: Array) -> complex:
    """The same records as arrows on a 24-hour dial, added up. Parts of a record can be added."""
    lit = light > 0
    if not lit.any():
        return 0j
    middle, light = middle[lit], light[lit]
    angle = np.pi / 12 * (hour_of_day(middle) + equation_of_time(calendar(middle)[0]) / 60)
    return complex(np.sum(light * np.cos(angle)), np.sum(light * np.sin(angle)))


def noon_of_direction(direction: complex) -> float:
    """The clock hour [h] at which a `light_direction` points; NaN for no light."""
    return 12 / math.pi * math.atan2(direction.imag, direction.real) % 24 if direction else math.nan


def hours_apart(first: float, second: float) -> float:
    """Distance between two clock hours [h], the short way round the clock."""
    return abs((first - second + 12) % 24 - 12)

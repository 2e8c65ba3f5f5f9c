"""What a series' values say about its unit: by their size, and beside the sun and the air."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.base.wording import listed
from lhfa_core.physics.air import saturation_vapour_pressure
from lhfa_core.records.series import Series
from lhfa_core.settings.inputs import INPUTS

_HOTTEST = {"wtr": 40, "airT": 48}  # °C
_PRESSURES = {
    "Pa": (30_000, np.inf),
    "hPa": (300, 1100),
    "mmHg": (300, 800),
    "kPa": (45, 115),
    "inHg": (20, 32),
}
_IN_WORDS = {"K": "kelvin", "°F": "Fahrenheit", "fraction": "a fraction from 0 to 1"}
_STRONGEST_MEAN_WIND = 10  # m/s; none of 679 real fortnights had more
_BRIGHTEST_DAY, _BRIGHTEST_RECORD = 480, 1400  # W/m², as a day's mean and at the 99th percentile
_AIR_OVER_WATER = 15.0  # K
_COLDEST_SKY = 110  # W/m²; a clear sky at -35 °C
_WIDEST_PRESSURE = 80  # hPa, between the 5th and the 95th percentile
_MILD_AIR = 25.0  # °C, for a humidity with no air temperature beside it


def sample(values: Array) -> Array:
    """Enough of the values for a quantile; the odd stride keeps clear of the daily cycle."""
    return values[:: max(1, values.size // 20_011) | 1]


def units_by_size(ext: str, values: Array, measure: str = "", step: int = 0) -> tuple[str, ...]:
    """The common units in which these values could be the input. None may be NaN.

    `measure` is what they measure, if not the same as a lake file; `step` is their interval [s].
    """
    quantity = INPUTS[ext]
    low, median, high = np.quantile(sample(values), [0.05, 0.5, 0.95]) if values.size else (0, 0, 0)
    match measure or quantity.measures[0]:
        case "temperature" if 200 < median < 340:
            return ("K",)
        case "temperature" if high > _HOTTEST.get(ext, _HOTTEST["airT"]):
            return ("°F", "0.1 °C") if high < 135 else ()
        case "temperature":
            return ("°C", "°F") if ext == "wtr" and low > 32 else ("°C",)
        case "share":
            return ("fraction",) if 0 < high <= 1.5 else ("%",) if median <= 120 else ()
        case "mass ratio":
            return ("g/kg",) if high > 0.1 else ("kg/kg",)
        case "speed" if median > 13:
            return ("km/h", "mph", "knots")
        case "pressure" if ext == "rh":
            return ("Pa",) if high > 80 else ("hPa",) if high > 6 else ("hPa", "kPa")
        case "deficit":
            return ("Pa deficit",) if high > 80 else ("hPa deficit",) if high > 6 else ()
        case "pressure":
            return tuple(
                unit for unit, (least, most) in _PRESSURES.items() if least < median <= most
            )
    if means := quantity.daily_means:  # totals in MJ or mol are smaller, and in J/cm² larger
        daily_totals = step >= DAY and not means[0] <= high <= means[1]
        return () if daily_totals or high > 2 * quantity.highest else (quantity.unit,)
    return (quantity.unit,)


def wrong_unit(series: Series) -> str | None:
    """A sentence on the unit that the values seem to have, if it is not the right one."""
    usual, likely = INPUTS[series.ext].unit, units_by_size(series.ext, series.values)
    if not likely or usual in likely:
        return None
    names = listed((_IN_WORDS.get(unit, unit) for unit in likely if unit != "0.1 °C"), "or")
    return (
        f"The values (median {np.median(sample(series.values)):.4g}) look like {names}, but must "
        f"be in {usual}. The logger import converts them if you give it their unit."
    )


def together(first: Series, second: Series) -> tuple[Array, Array]:
    """Some values of each, from about the same times."""
    time, values = sample(first.time), sample(first.values)
    nearest = np.searchsorted(second.time, time).clip(max=second.time.size - 1)
    close = np.abs(second.time[nearest] - time) <= second.step
    return values[close], second.values[nearest[close]]


def daily_cycle(time: Array, values: Array) -> Array:
    """The mean for each three hours of the day that have records."""
    parts = sample(time) % DAY // (3 * HOUR)
    counts = np.bincount(parts)
    return np.bincount(parts, sample(values))[counts > 0] / counts[counts > 0]


def follows_the_sun(time: Array, values: Array) -> bool:
    """For radiation [W/m²]. Long-wave changes by far less from night to day."""
    cycle = daily_cycle(time, values)
    return bool(cycle.size and np.ptp(cycle) > 150)


def is_never_dark(time: Array, values: Array) -> bool:
    """Even the midnight sun is far weaker than the noon's."""
    cycle = daily_cycle(time, values)
    return bool(cycle.size == 8 and 0 < cycle.max() / 2 < cycle.min())


def _humidity(series: Series, air: Series | None) -> str | None:
    humidity, temperature = together(series, air) if air else (np.array([]), np.array([]))
    if not humidity.size:
        humidity, temperature = sample(series.values), np.array([_MILD_AIR])
    temperature = temperature.clip(INPUTS["airT"].lowest, INPUTS["airT"].highest)
    # A dew point is at most the air's temperature, and a vapour pressure at most saturation.
    ceiling = np.maximum(temperature + 1, 1.05 * saturation_vapour_pressure(temperature))
    if np.mean(humidity < ceiling) >= 0.98:
        return (
            f"The values (median {np.median(humidity):.3g}) are too low for relative humidity. "
            "They may be a dew point, a vapour pressure, its deficit or a specific humidity."
        )
    if (share := np.mean(sample(series.values) > 103)) > 0.05:
        return f"{100 * share:.0f} % of the values are over 103 %. Check the unit and the sensor."
    return None


def too_bright(series: Series) -> str | None:
    """For short-wave, at any latitude."""
    starts = np.flatnonzero(np.diff(series.time // DAY, prepend=-np.inf))
    counts = np.diff(starts, append=series.time.size)
    means = (np.add.reduceat(series.values, starts) / counts)[counts * series.step >= 0.9 * DAY]
    bright_days = means.size and np.quantile(means, 0.9) > _BRIGHTEST_DAY
    if bright_days or np.quantile(sample(series.values), 0.99) > _BRIGHTEST_RECORD:
        return "That is more sunlight than any place gets. It may be PAR, or a total in kJ/m²."
    return None


def doubt_about(series: Series, air: Series | None) -> str | None:
    """A sentence on why values of a possible size still seem not to be this input, in its unit."""
    ext, values = series.ext, series.values
    lasts_a_day = series.time[-1] - series.time[0] + series.step >= DAY
    if ext == "rh":
        return _humidity(series, air)
    if ext == "wnd" and lasts_a_day and (mean := sample(values).mean()) > _STRONGEST_MEAN_WIND:
        return f"A mean wind of {mean:.3g} m/s is very rare at a lake. It may be in km/h."
    if ext in ("lw", "lwnet") and follows_the_sun(series.time, values):
        return "The values follow the sun, which long-wave does not. They may include short-wave."
    if ext == "lwnet" and values.mean() > 0:
        return (
            f"The mean is positive ({values.mean():.0f} W/m²), so it probably has the other sign. "
            "It must be incoming minus outgoing."
        )
    if ext == "lw" and np.median(sample(values)) < _COLDEST_SKY:
        return "The values are too low for the sky over open water. They may be net long-wave."
    if ext == "pres" and np.ptp(np.quantile(sample(values), [0.05, 0.95])) > _WIDEST_PRESSURE:
        return "The values vary far more than the air pressure at one place does."
    if INPUTS[ext].is_sunlight and is_never_dark(series.time, values):
        return "The values hardly change from night to day, so they may not be sunlight."
    return None


def air_against_water(air: Series, water: Series) -> str | None:
    """Cold weather in °F passes for warm weather in °C, except beside the other thermometer."""
    temperature, surface = together(air, water)
    if wrong_unit(water) or wrong_unit(air) or not surface.size:
        return None
    excess = float(np.median(temperature - surface))
    if excess > _AIR_OVER_WATER or (excess < -25 and np.median(surface) > 31):
        return (
            f"The air is typically {abs(excess):.0f} K {'warmer' if excess > 0 else 'colder'} than "
            f"the water. Is {(air if excess > 0 else water).label} in Fahrenheit? It must be in °C."
        )
    return None

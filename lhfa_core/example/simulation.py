"""Simulated weather over a temperate lake, for the example and the benchmarks."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.physics import air, longwave, shortwave, sun
from lhfa_core.physics.constants import WATER_HEAT_CAPACITY

LATITUDE, ALTITUDE, LONGITUDE, UTC_OFFSET = 47.0, 400.0, 10.0, 1.0
_SLAB = 6.5  # m


class _Noise:
    """Smooth random wandering with unit variance."""

    def __init__(self, time: Array, seed: int) -> None:
        self._time = time
        self._random = np.random.RandomState(seed)  # its stream is frozen across numpy versions

    def over(self, scale: float) -> Array:
        knots = np.arange(self._time[0] - scale, self._time[-1] + scale, scale / 2)
        steps = np.convolve(self._random.standard_normal(knots.size + 2), [0.5, 0.75, 0.5], "valid")
        return np.interp(self._time, knots, steps)


def _lagged(values: Array, step: int, memory: float) -> Array:
    """What a body that takes `memory` seconds to follow `values` makes of them."""
    stride = max(1, HOUR // step)
    coarse, share = values[::stride], min(1, stride * step / memory)
    kernel = share * (1 - share) ** np.arange(int(5 / share))
    padded = np.append(np.full(kernel.size - 1, coarse[: int(1 / share)].mean()), coarse)
    smooth = np.convolve(padded, kernel / kernel.sum(), "valid")
    return np.interp(np.arange(values.size), np.arange(coarse.size) * stride, smooth)


def warm_layer(light: Array, wind: Array, step: int) -> Array:
    """By how much [K] the sun has warmed the surface above the mixed layer."""
    return _lagged(light / (1 + 0.4 * wind), step, 4 * HOUR) / 260


def _mixed_layer(
    time: Array, radiation: Array, wind: Array, temperature: Array, vapour: Array
) -> Array:
    """A slab of water that follows its heat budget from day to day, and never freezes."""
    days = (time - time[0]) // DAY
    forcing = [
        np.bincount(days, one) / np.bincount(days) for one in (radiation, wind, temperature, vapour)
    ]
    history = [np.array(6.0)]
    for received, speed, warmth, moisture in zip(*forcing, strict=True):
        water = history[-1]
        deficit = air.saturation_vapour_pressure(water) - moisture
        turbulent = 2.0 * (speed + 0.3) * (water - warmth + 1.6 * deficit)
        gain = received - longwave.outgoing_longwave(water) - turbulent
        history.append(np.maximum(water + gain * DAY / (_SLAB * 1000 * WATER_HEAT_CAPACITY), 2))
    return np.interp(time, time[0] + DAY * np.arange(len(history)), history)


def weather(start: str, days: int, step: int, seed: int = 1) -> tuple[Array, dict[str, Array]]:
    """Clock readings [s since 1970], and wtr, wnd, airT, rh and sw in the lake files' units."""
    time = np.datetime64(start, "s").astype(np.int64) + np.arange(0, days * DAY, step)
    noise, middle = _Noise(time, seed), time + step / 2
    day, month = sun.calendar(middle)
    season = np.cos(2 * np.pi * (middle / DAY % 365.25 - 203) / 365.25)
    fronts = noise.over(2.5 * DAY)
    cloud = np.clip(
        0.35 + 0.25 * fronts + 0.15 * noise.over(5 * HOUR) + 0.05 * noise.over(600), 0, 0.88
    )

    noon = sun.mean_noon_at(LONGITUDE, UTC_OFFSET)
    cos_zenith = sun.cos_zenith_through(middle, step, LATITUDE, noon)
    clear = shortwave.clear_sky_transmission(cos_zenith, air.standard_pressure(ALTITUDE), 1.5)
    light = (sun.top_of_atmosphere(cos_zenith, day) * clear).mean(axis=0) * (1 - cloud)

    afternoon = np.cos(2 * np.pi * (sun.hour_of_day(middle) - 15) / 24)
    daily_mean = 10.5 + 8.5 * season - 1.6 * fronts + 1.5 * noise.over(6 * DAY)
    temperature = daily_mean + (4.5 - 3.5 * cloud) * afternoon + 0.3 * noise.over(HOUR)
    dew_point = daily_mean - 6 + 4 * cloud + 0.8 * noise.over(9 * HOUR)
    vapour = air.saturation_vapour_pressure(dew_point)
    humidity = air.relative_humidity(vapour, temperature)
    east, north = (0.5 * fronts + 0.8 * noise.over(8 * HOUR) + 0.3 * noise.over(900) for _ in "uv")
    wind = 2.0 * np.hypot(east + 0.6, north) * (1 + 0.25 * afternoon)

    sky = longwave.incoming_longwave(temperature, vapour, cloud, month)
    mixed_layer = _mixed_layer(time, 0.93 * light + sky, wind, temperature, vapour)
    return time, {
        "wtr": mixed_layer + warm_layer(light, wind, step),
        "wnd": wind,
        "airT": temperature,
        "rh": np.clip(humidity, 20, 100),
        "sw": light,
    }


def shore_station(time: Array, lake: dict[str, Array]) -> dict[str, Array]:
    """What a station on land would read: less wind, and drier air with a larger daily range."""
    noise, step = _Noise(time, seed=3), int(time[1] - time[0])
    afternoon = np.cos(2 * np.pi * (sun.hour_of_day(time + step / 2) - 14) / 24)
    # Away from the water, the air keeps more of its difference from it.
    temperature = lake["airT"] + 0.25 * (lake["airT"] - lake["wtr"]) + 1.2 * afternoon
    temperature += 0.5 * noise.over(4 * HOUR)
    vapour = air.vapour_pressure(lake["airT"], lake["rh"]) * (0.92 + 0.04 * noise.over(6 * HOUR))
    wind = lake["wnd"] * (0.7 + 0.12 * afternoon) + 0.35 * noise.over(3 * HOUR)
    return {
        "wnd": np.maximum(wind + 0.15 * noise.over(2 * DAY), 0),
        "airT": temperature,
        "rh": np.clip(air.relative_humidity(vapour, temperature), 10, 100),
        "sw": lake["sw"] * (0.95 + 0.04 * noise.over(2 * HOUR)),
    }

"""Version 1.1.2's short-wave and long-wave."""

from collections.abc import Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.threads import by_blocks
from lhfa_core.base.times import DAY
from lhfa_core.physics import air, longwave, shortwave, sun
from lhfa_core.physics.cloud import cloud_fraction
from lhfa_core.physics.constants import ZERO_CELSIUS
from lhfa_core.settings.config import Config

_TEMPERATURE_SHIFT = 273.13 - ZERO_CELSIUS  # K; here 0 °C is taken as 273.13 K
_AEROSOL = 0.935

# The last two terms are multiplied where they should be added.
_BROKEN_LOWE = (*air.LOWE_COEFFICIENTS[:5], 0, air.LOWE_COEFFICIENTS[5] * air.LOWE_COEFFICIENTS[6])

_SMITH_G = shortwave.SMITH_G_BY_DAY.copy()
_SMITH_G[2, -1] = 2.98


def shortwave_outputs(time: Array, incoming: Array, config: Config) -> dict[str, Array]:
    day, _ = sun.calendar(time)
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + day) / 365)
    from_noon = 0.0 if config.resolution >= DAY else sun.hour_of_day(time) - 12
    reflected = incoming * shortwave.fresnel_albedo(
        sun.cos_zenith(config.latitude, declination, from_noon)
    )
    return {"Qs": incoming, "Qsr": reflected, "Qsin": incoming - reflected}


def sees_no_sun(latitude: float) -> bool:
    """Whether Smith's table has no value here, so that the clear-sky light is always 0."""
    return not 5 <= abs(latitude) <= 85


def _clear_sky(time: Array, temperature: Array, humidity: Array, config: Config) -> Array:
    if sees_no_sun(config.latitude):
        return np.zeros(time.size)
    day, _ = sun.calendar(time)
    hour = sun.hour_of_day(time)
    cos_zenith = sun.cos_zenith(config.latitude, sun.declination(day), 12.5 - np.floor(hour))
    season_day = sun.calendar(time + shortwave.HALF_YEAR * DAY)[0] if config.latitude < 0 else day
    profile_constant = shortwave.smith_g(abs(config.latitude), season_day - 1 + hour / 24, _SMITH_G)
    vapour_pressure = (
        humidity / 10_000 * np.polynomial.polynomial.polyval(temperature, _BROKEN_LOWE)
    )
    transmission = shortwave.clear_sky_transmission(
        cos_zenith,
        air.standard_pressure(config.altitude),
        shortwave.precipitable_water(vapour_pressure, profile_constant),
        _AEROSOL,
    )
    light = sun.top_of_atmosphere(cos_zenith, day) * sun.distance_factor(day) * transmission
    return np.where(light > 0, light, 0)


def cloud(time: Array, data: Mapping[str, Array], config: Config) -> Array:
    """Cloud from the light; with no light, the calendar day's mean."""

    def block(rows: slice) -> dict[str, Array]:
        clear_sky = _clear_sky(time[rows], data["airT"][rows], data["rh"][rows], config)
        return {"cloud": cloud_fraction(data["sw"][rows], clear_sky)}

    cloud_by_day = by_blocks(block, time.size, "Estimating cloud")["cloud"]
    days = time // DAY
    starts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
    known = ~np.isnan(cloud_by_day)
    total = np.add.reduceat(np.where(known, cloud_by_day, 0), starts)
    daily = total / np.maximum(np.add.reduceat(known, starts, dtype=np.int64), 1)
    return np.where(
        data["sw"] == 0, np.repeat(daily, np.diff(starts, append=time.size)), cloud_by_day
    )


def sky(time: Array, temperature: Array, humidity: Array, cloud_cover: Array) -> Array:
    vapour_pressure = humidity / 100 * air.saturation_vapour_pressure_lowe(temperature)
    month = sun.calendar(time)[1]
    return longwave.incoming_longwave(
        temperature + _TEMPERATURE_SHIFT, vapour_pressure, cloud_cover, month
    )


def emitted(water_temperature: Array) -> Array:
    return longwave.outgoing_longwave(water_temperature + _TEMPERATURE_SHIFT)

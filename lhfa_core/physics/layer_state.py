"""The site, the weather and the solved surface layer, as the bulk schemes take them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lhfa_core.physics import air
from lhfa_core.physics.constants import DRY_LAPSE_RATE
from lhfa_core.physics.numeric import Numeric
from lhfa_core.physics.roughness import RoughnessLengths, log_roughness_ratio, momentum_roughness
from lhfa_core.physics.water import vaporisation_heat

LEAST_PROFILE = 1.5  # F; a fixed roughness length does not shrink as the air grows unstable


@dataclass(frozen=True)
class Site:
    """Sensor heights above the water [m], latitude [°N] and gravity [m/s²].

    Without `fixed_roughness`, the roughness lengths follow the wind, as in Zeng et al. (1998).
    """

    wind_height: float
    temperature_height: float
    humidity_height: float
    latitude: float
    gravity: float
    fixed_roughness: RoughnessLengths | None = None
    roughness_floor: bool = True  # keep z0h from exceeding z0

    def roughness(self, u_star: Numeric, viscosity: Numeric) -> tuple[Numeric, Numeric, Numeric]:
        """z0 [m], ln(z0/z0h) and ln(z0/z0q), for each u* [m/s] and viscosity of air [m²/s]."""
        if fixed := self.fixed_roughness:
            for_heat, for_vapour = fixed.momentum / fixed.heat, fixed.momentum / fixed.vapour
            return np.full_like(u_star, fixed.momentum), math.log(for_heat), math.log(for_vapour)
        z0 = momentum_roughness(u_star, viscosity, self.gravity)
        log_ratio = log_roughness_ratio(u_star, z0, viscosity, self.roughness_floor)
        return z0, log_ratio, log_ratio

    def limited(self, profile: Numeric) -> Numeric:
        """A profile function F [–], kept clear of 0 where the roughness lengths are fixed."""
        return np.maximum(profile, LEAST_PROFILE) if self.fixed_roughness else profile


class Weather:
    """The measurements, and the properties of the air that follow from them.

    Parameters
    ----------
    water_temperature, air_temperature
        [°C].
    wind
        Wind speed [m/s].
    relative_humidity
        [%].
    pressure
        Air pressure at the lake [hPa].
    water_activity
        Vapour pressure over the lake as a share of that over fresh water [–]; 0.98 for sea water.
    """

    def __init__(
        self,
        water_temperature: Numeric,
        wind: Numeric,
        air_temperature: Numeric,
        relative_humidity: Numeric,
        pressure: Numeric,
        water_activity: float = 1.0,
    ) -> None:
        self.water_temperature = water_temperature
        self.wind = wind
        self.air_temperature = air_temperature
        self.relative_humidity = relative_humidity
        self.pressure = pressure
        self.water_activity = water_activity
        vapour_pressure = air.vapour_pressure(air_temperature, relative_humidity)
        self.specific_humidity = air.specific_humidity(vapour_pressure, pressure)
        surface_vapour_pressure = water_activity * air.saturation_vapour_pressure(water_temperature)
        self.surface_specific_humidity = air.specific_humidity(surface_vapour_pressure, pressure)
        self.density = air.air_density(air_temperature, self.specific_humidity, pressure)
        self.viscosity = air.kinematic_viscosity(air_temperature, self.density)
        self.vaporisation_heat = vaporisation_heat(water_temperature)


class Layer(NamedTuple):
    """The surface layer. Every field is NaN for a record with no solution."""

    friction_velocity: Numeric  # u* [m/s]
    stability: Numeric  # ζ = z/L at the wind sensor
    speed: Numeric  # S, the wind with its gusts [m/s]
    roughness: Numeric  # z0 [m]
    momentum_profile: Numeric  # F at the wind sensor
    heat_profile: Numeric  # F at the thermometer
    vapour_profile: Numeric  # F at the humidity sensor


def potential_difference(weather: Weather, site: Site) -> Numeric:
    """Potential temperature of the air less the water's [K], by the dry lapse rate."""
    lapse = DRY_LAPSE_RATE * site.temperature_height
    return weather.air_temperature + lapse - weather.water_temperature

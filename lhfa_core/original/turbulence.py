"""Version 1.1.2's neutral and turbulent outputs."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics import air, similarity, water
from lhfa_core.physics.constants import AIR_HEAT_CAPACITY as CP
from lhfa_core.physics.constants import (
    CALM_WIND,
    MOLAR_MASS_RATIO,
    REFERENCE_HEIGHT,
    STABILITY_LIMIT,
    STANDARD_GRAVITY,
    STANDARD_VISCOSITY,
    VAPOUR_BUOYANCY,
)
from lhfa_core.physics.constants import VON_KARMAN as KARMAN
from lhfa_core.physics.roughness import (
    log_roughness_ratio,
    momentum_roughness,
    neutral_profile,
    transfer_coefficient,
)
from lhfa_core.settings.config import Config

_ZERO_CELSIUS = 273.16
_THIRD = 0.333
_PASSES = 20
_SQUARED_PHASE = math.cos(2 * math.pi * _THIRD)  # real part of ((−1)^0.333)²


def _gravity(config: Config) -> float:
    phi = abs(config.latitude)  # degrees, taken for radians
    shape = 1 + 0.00530239 * math.sin(phi) ** 2 - 5.87e-6 * math.sin(2 * phi) ** 2
    return 9.78031 * (shape - 3.155e-7 * config.altitude)


def _specific(temperature: Array, humidity: Array | float, pressure: float) -> Array:
    vapour = humidity / 100 * air.saturation_vapour_pressure(temperature)
    return MOLAR_MASS_RATIO * vapour / pressure


def density(temperature: Array, humidity: Array, config: Config) -> Array:
    pressure = air.standard_pressure(config.altitude)
    specific = _specific(temperature, humidity, pressure)
    return air.air_density(temperature + _ZERO_CELSIUS, specific, pressure)


def _neutral(
    wind: Array, height: float, viscosity: Array | float, gravity: float
) -> dict[str, Array]:
    friction, roughness = neutral_profile(wind, height, viscosity, gravity)
    scalar = log_roughness_ratio(friction, roughness, viscosity, floor=False)
    root_drag = friction / wind
    at_sensor = KARMAN * root_drag / (np.log(height / roughness) + scalar)
    ten = np.log(REFERENCE_HEIGHT / roughness)
    at_ten = transfer_coefficient(ten, ten + scalar)
    return {
        "uSt_aN": np.where(wind == 0, 0, friction),
        "u10N": wind / (1 - root_drag / KARMAN * math.log(REFERENCE_HEIGHT / height)),
        "C_DN": root_drag**2,
        "C_HN": at_sensor,
        "C_EN": at_sensor,
        "C_D10N": np.where(wind == 0, 0, transfer_coefficient(ten, ten)),
        "C_H10N": at_ten,
        "C_E10N": at_ten,
    }


def neutral_outputs(wind: Array, config: Config) -> dict[str, Array]:
    return _neutral(wind, config.wind_height, STANDARD_VISCOSITY, STANDARD_GRAVITY)


def _profile(
    psi: Callable[[Array, float], Array], height: float, inverse_length: Array, log_roughness: Array
) -> Array:
    """F with ζ limited but L not, so that beyond the limit the height is in effect 15 |L|."""
    zeta = height * inverse_length
    profile = math.log(height) - log_roughness
    beyond = np.flatnonzero(np.abs(zeta) > STABILITY_LIMIT)
    profile[beyond] -= np.log(np.abs(zeta[beyond]) / STABILITY_LIMIT)
    zeta[beyond] = np.copysign(STABILITY_LIMIT, zeta[beyond])
    return profile - psi(zeta, _THIRD)


def outputs(given: Mapping[str, Array], config: Config) -> dict[str, Array]:
    """The outputs that need water, wind and air; and `misplaced`, where t10's bracket bites."""
    surface, temperature, humidity = given["wtr"], given["airT"], given["rh"]
    zu, zt, zq = config.wind_height, config.temperature_height, config.humidity_height
    pressure, gravity = air.standard_pressure(config.altitude), _gravity(config)
    kelvin = temperature + _ZERO_CELSIUS
    specific = _specific(temperature, humidity, pressure)
    surface_specific = _specific(surface, 100, pressure)
    rho = air.air_density(kelvin, specific, pressure)
    viscosity = air.kinematic_viscosity(temperature, rho)
    latent_heat = water.vaporisation_heat(surface)
    heat_drive, vapour_drive = (
        KARMAN * (temperature - surface),
        KARMAN * (specific - surface_specific),
    )
    per_kelvin = KARMAN * gravity / air.virtual_temperature(kelvin, specific)
    moist_kelvin = VAPOUR_BUOYANCY * kelvin
    gust_heat = -gravity / (kelvin * (1000 / pressure) ** (287.1 / 1004.67))
    gust_vapour = -gravity * VAPOUR_BUOYANCY / (1 + VAPOUR_BUOYANCY * specific / 1000)

    wind = np.maximum(given["wnd"], CALM_WIND)
    neutral = _neutral(wind, zu, viscosity, gravity)
    friction, speed = neutral["uSt_aN"], wind
    first_flux = neutral["C_HN"] * wind / KARMAN * (heat_drive + moist_kelvin * vapour_drive)
    next_inverse = per_kelvin * first_flux / friction**3

    for remaining in reversed(range(_PASSES)):
        inverse_length = next_inverse
        roughness = momentum_roughness(friction, viscosity, gravity)
        log_z0 = np.log(roughness)
        log_z0h = log_z0 - log_roughness_ratio(friction, roughness, viscosity)
        friction = KARMAN * speed / _profile(similarity.zeng_momentum, zu, inverse_length, log_z0)
        heat = _profile(similarity.zeng_heat, zt, inverse_length, log_z0h)
        vapour = heat if zq == zt else _profile(similarity.zeng_heat, zq, inverse_length, log_z0h)
        t_star, q_star = heat_drive / heat, vapour_drive / vapour
        next_inverse = per_kelvin * (t_star + moist_kelvin * q_star) / friction**2
        if remaining:
            base = friction * (gust_heat * t_star + gust_vapour * q_star)
            gust_squared = np.exp(2 * _THIRD * np.log(np.abs(base)))
            gust_squared[base < 0] *= _SQUARED_PHASE
            speed = np.where(next_inverse < 0, np.sqrt(speed**2 + gust_squared), speed)

    sensible, latent = -rho * CP * friction * t_star, -rho * latent_heat * friction * q_star
    ten = REFERENCE_HEIGHT
    u10 = friction / KARMAN * _profile(similarity.zeng_momentum, ten, inverse_length, log_z0)
    heat10 = _profile(similarity.zeng_heat, ten, inverse_length, log_z0h)
    q10 = surface_specific + q_star / KARMAN * heat10
    zeta10 = ten * inverse_length
    misplaced = (zeta10 >= similarity.FREE_CONVECTION_HEAT) & (zeta10 < 0)
    t10 = surface + np.where(
        misplaced,
        t_star / KARMAN * (math.log(ten) - log_z0h) - similarity.paulson_heat(zeta10),
        t_star / KARMAN * heat10,
    )
    scalar_transfer = -friction * t_star / (speed * (surface - temperature))
    found = {
        "tau": rho * friction**2,
        "uSt_a": friction,
        "Qh": sensible,
        "Qe": latent,
        "Evap": water.evaporation(latent, surface),
        "obu": np.clip(zu * next_inverse, -STABILITY_LIMIT, STABILITY_LIMIT),
        "C_D": (friction / speed) ** 2,
        "C_H": scalar_transfer,
        "C_E": scalar_transfer,
        "C_D10": (friction / u10) ** 2,
        "C_H10": sensible / (rho * CP * u10 * (surface - t10)),
        "C_E10": latent / (rho * latent_heat * u10 * (surface_specific - q10)),
        "u10": wind if zu == ten else u10,
        "t10": temperature if zt == ten else t10,
        "misplaced": misplaced,
    }
    found["rh10"] = humidity if zq == ten else _buck_humidity(q10, found["t10"], pressure)
    found["rhoa10"] = density(found["t10"], found["rh10"], config)
    return found


def _buck_humidity(specific: Array, temperature: Array, pressure: float) -> Array:
    saturation = 6.1121 * np.exp(17.502 * temperature / (temperature + 240.97))
    vapour = air.vapour_pressure_from_specific(specific, pressure)
    return np.clip(100 * vapour / (saturation * (1.0007 + 3.46e-6 * pressure)), 0, 100)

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
    ZERO_CELSIUS,
)
from lhfa_core.physics.constants import VON_KARMAN as KARMAN
from lhfa_core.physics.roughness import (
    log_roughness_ratio,
    momentum_roughness,
    neutral_profile,
    transfer_coefficient,
)
from lhfa_core.settings.config import Config

_TEMPERATURE_SHIFT = 273.16 - ZERO_CELSIUS  # K; here 0 °C is taken as 273.16 K
_THIRD = 0.333
_PASSES = 20
_SQUARED_PHASE = math.cos(2 * math.pi * _THIRD)  # real part of ((−1)^0.333)²


def _gravity(config: Config) -> float:
    phi = abs(config.latitude)  # degrees, taken for radians
    shape = 1 + 0.00530239 * math.sin(phi) ** 2 - 5.87e-6 * math.sin(2 * phi) ** 2
    return 9.78031 * (shape - 3.155e-7 * config.altitude)


def _specific_humidity(temperature: Array, humidity: Array | float, pressure: float) -> Array:
    vapour_pressure = humidity / 100 * air.saturation_vapour_pressure(temperature)
    return MOLAR_MASS_RATIO * vapour_pressure / pressure


def density(temperature: Array, humidity: Array, config: Config) -> Array:
    pressure = air.standard_pressure(config.altitude)
    specific_humidity = _specific_humidity(temperature, humidity, pressure)
    return air.air_density(temperature + _TEMPERATURE_SHIFT, specific_humidity, pressure)


def _neutral(
    wind: Array, height: float, viscosity: Array | float, gravity: float
) -> dict[str, Array]:
    friction_velocity, roughness = neutral_profile(wind, height, viscosity, gravity)
    log_ratio = log_roughness_ratio(friction_velocity, roughness, viscosity, floor=False)
    root_drag = friction_velocity / wind
    at_sensor = KARMAN * root_drag / (np.log(height / roughness) + log_ratio)
    ten = np.log(REFERENCE_HEIGHT / roughness)
    at_ten = transfer_coefficient(ten, ten + log_ratio)
    return {
        "uSt_aN": np.where(wind == 0, 0, friction_velocity),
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


def outputs(inputs: Mapping[str, Array], config: Config) -> dict[str, Array]:
    """The outputs that need water, wind and air; and `misplaced`, where t10's bracket bites."""
    water_temperature, temperature, humidity = inputs["wtr"], inputs["airT"], inputs["rh"]
    zu, zt, zq = config.wind_height, config.temperature_height, config.humidity_height
    pressure, gravity = air.standard_pressure(config.altitude), _gravity(config)
    shifted_temperature = temperature + _TEMPERATURE_SHIFT
    absolute_temperature = air.to_kelvin(shifted_temperature)
    specific_humidity = _specific_humidity(temperature, humidity, pressure)
    surface_specific_humidity = _specific_humidity(water_temperature, 100, pressure)
    rho = air.air_density(shifted_temperature, specific_humidity, pressure)
    viscosity = air.kinematic_viscosity(temperature, rho)
    latent_heat = water.vaporisation_heat(water_temperature)
    heat_drive, vapour_drive = (
        KARMAN * (temperature - water_temperature),
        KARMAN * (specific_humidity - surface_specific_humidity),
    )
    per_kelvin = KARMAN * gravity / air.virtual_temperature(shifted_temperature, specific_humidity)
    moist_kelvin = VAPOUR_BUOYANCY * absolute_temperature
    gust_heat = -gravity / (absolute_temperature * (1000 / pressure) ** (287.1 / 1004.67))
    gust_vapour = -gravity * VAPOUR_BUOYANCY / (1 + VAPOUR_BUOYANCY * specific_humidity / 1000)

    wind = np.maximum(inputs["wnd"], CALM_WIND)
    neutral = _neutral(wind, zu, viscosity, gravity)
    friction_velocity, speed = neutral["uSt_aN"], wind
    first_flux = neutral["C_HN"] * wind / KARMAN * (heat_drive + moist_kelvin * vapour_drive)
    next_inverse = per_kelvin * first_flux / friction_velocity**3

    for remaining in reversed(range(_PASSES)):
        inverse_length = next_inverse
        roughness = momentum_roughness(friction_velocity, viscosity, gravity)
        log_z0 = np.log(roughness)
        log_z0h = log_z0 - log_roughness_ratio(friction_velocity, roughness, viscosity)
        friction_velocity = (
            KARMAN * speed / _profile(similarity.zeng_momentum, zu, inverse_length, log_z0)
        )
        heat_profile = _profile(similarity.zeng_heat, zt, inverse_length, log_z0h)
        vapour_profile = (
            heat_profile
            if zq == zt
            else _profile(similarity.zeng_heat, zq, inverse_length, log_z0h)
        )
        t_star, q_star = heat_drive / heat_profile, vapour_drive / vapour_profile
        next_inverse = per_kelvin * (t_star + moist_kelvin * q_star) / friction_velocity**2
        if remaining:
            base = friction_velocity * (gust_heat * t_star + gust_vapour * q_star)
            gust_squared = np.exp(2 * _THIRD * np.log(np.abs(base)))
            gust_squared[base < 0] *= _SQUARED_PHASE
            speed = np.where(next_inverse < 0, np.sqrt(speed**2 + gust_squared), speed)

    sensible, latent = (
        -rho * CP * friction_velocity * t_star,
        -rho * latent_heat * friction_velocity * q_star,
    )
    ten = REFERENCE_HEIGHT
    u10 = (
        friction_velocity / KARMAN * _profile(similarity.zeng_momentum, ten, inverse_length, log_z0)
    )
    heat10 = _profile(similarity.zeng_heat, ten, inverse_length, log_z0h)
    q10 = surface_specific_humidity + q_star / KARMAN * heat10
    zeta10 = ten * inverse_length
    misplaced = (zeta10 >= similarity.FREE_CONVECTION_HEAT) & (zeta10 < 0)
    t10 = water_temperature + np.where(
        misplaced,
        t_star / KARMAN * (math.log(ten) - log_z0h) - similarity.paulson_heat(zeta10),
        t_star / KARMAN * heat10,
    )
    scalar_transfer = -friction_velocity * t_star / (speed * (water_temperature - temperature))
    values = {
        "tau": rho * friction_velocity**2,
        "uSt_a": friction_velocity,
        "Qh": sensible,
        "Qe": latent,
        "Evap": water.evaporation(latent, water_temperature),
        "obu": np.clip(zu * next_inverse, -STABILITY_LIMIT, STABILITY_LIMIT),
        "C_D": (friction_velocity / speed) ** 2,
        "C_H": scalar_transfer,
        "C_E": scalar_transfer,
        "C_D10": (friction_velocity / u10) ** 2,
        "C_H10": sensible / (rho * CP * u10 * (water_temperature - t10)),
        "C_E10": latent / (rho * latent_heat * u10 * (surface_specific_humidity - q10)),
        "u10": wind if zu == ten else u10,
        "t10": temperature if zt == ten else t10,
        "misplaced": misplaced,
    }
    values["rh10"] = humidity if zq == ten else _buck_humidity(q10, values["t10"], pressure)
    values["rhoa10"] = density(values["t10"], values["rh10"], config)
    return values


def _buck_humidity(specific_humidity: Array, temperature: Array, pressure: float) -> Array:
    saturation = 6.1121 * np.exp(17.502 * temperature / (temperature + 240.97))
    vapour_pressure = air.vapour_pressure_from_specific(specific_humidity, pressure)
    return np.clip(100 * vapour_pressure / (saturation * (1.0007 + 3.46e-6 * pressure)), 0, 100)

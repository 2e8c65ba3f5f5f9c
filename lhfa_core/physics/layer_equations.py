"""The bulk algorithm of Zeng et al. (1998): its equations, which `surface_layer` solves.

Equation numbers are those of GLEON's user manual.
"""

import math
from typing import NamedTuple

import numpy as np

from lhfa_core.physics import air
from lhfa_core.physics.constants import (
    MIXED_LAYER_DEPTH,
    STABILITY_LIMIT,
    VAPOUR_BUOYANCY,
    VON_KARMAN,
)
from lhfa_core.physics.layer_state import Layer, Site, Weather, potential_difference
from lhfa_core.physics.numeric import Numeric
from lhfa_core.physics.similarity import zeng_heat, zeng_momentum

LEAST_SPEED = 0.1  # m/s, gusts included; eq. 3.56


class Forcing(NamedTuple):
    """What the equations take from the weather."""

    wind: Numeric  # U [m/s]
    temperature_difference: Numeric  # Δθ, air less water [K]
    humidity_difference: Numeric  # Δq, air less surface [kg/kg]
    absolute_temperature: Numeric  # T of the air [K]
    specific_humidity: Numeric  # q of the air [kg/kg]
    viscosity: Numeric  # ν [m²/s]


def forcing_of(weather: Weather, site: Site) -> Forcing:
    return Forcing(
        weather.wind,
        potential_difference(weather, site),
        weather.specific_humidity - weather.surface_specific_humidity,
        air.to_kelvin(weather.air_temperature),
        weather.specific_humidity,
        weather.viscosity,
    )


def buoyancy(temperature: Numeric, humidity: Numeric, forcing: Forcing, gravity: float) -> Numeric:
    """g θv/Tv [m/s²] of a departure θ in temperature [K] and one, q′, in humidity [kg/kg].

    θv = θ (1 + 0.61 q) + 0.61 T q′,    Tv = T (1 + 0.61 q)
    """
    moisture_factor = 1 + VAPOUR_BUOYANCY * forcing.specific_humidity
    theta_v = (
        temperature * moisture_factor + VAPOUR_BUOYANCY * forcing.absolute_temperature * humidity
    )
    return gravity * theta_v / (forcing.absolute_temperature * moisture_factor)


def one_pass(u_star: Numeric, zeta: Numeric, forcing: Forcing, site: Site) -> Layer:
    """The layer that follows from a trial u* [m/s] and ζ = zu/L. The solution repeats both.

        Fm = ln(zu/z0) − ψm(zu/L)      Fh = ln(zt/z0h) − ψh(zt/L)      Fq = ln(zq/z0q) − ψh(zq/L)
        T* = κ Δθ/Fh                   q* = κ Δq/Fq                    b* = g Tv*/Tv
        w* = (−b* u* zi)^⅓             S = √(U² + w*²)                 eq. 3.56 to 3.59
        u* = κ S/Fm                    ζ = zu κ b*/u*²                 eq. 3.27

    There are no gusts w* in stable air. S is at least 0.1 m/s, and ζ is kept within ±15.
    """
    zu, zt, zq = site.wind_height, site.temperature_height, site.humidity_height
    z0, ln_z0_over_z0h, ln_z0_over_z0q = site.roughness(u_star, forcing.viscosity)

    psi_heat = zeng_heat(zeta * (zt / zu))
    psi_vapour = psi_heat if zq == zt else zeng_heat(zeta * (zq / zu))
    momentum_profile = site.limited(np.log(zu / z0) - zeng_momentum(zeta))
    heat_profile = site.limited(np.log(zt / z0) + ln_z0_over_z0h - psi_heat)
    vapour_profile = site.limited(np.log(zq / z0) + ln_z0_over_z0q - psi_vapour)

    t_star = VON_KARMAN * forcing.temperature_difference / heat_profile
    q_star = VON_KARMAN * forcing.humidity_difference / vapour_profile
    b_star = buoyancy(t_star, q_star, forcing, site.gravity)

    gusts = np.maximum(-b_star * u_star * MIXED_LAYER_DEPTH, 0) ** (1 / 3)
    speed = np.maximum(np.sqrt(forcing.wind**2 + gusts**2), LEAST_SPEED)
    u_star = VON_KARMAN * speed / momentum_profile
    zeta = np.clip(zu * VON_KARMAN * b_star / u_star**2, -STABILITY_LIMIT, STABILITY_LIMIT)
    return Layer(u_star, zeta, speed, z0, momentum_profile, heat_profile, vapour_profile)


def first_guess(forcing: Forcing, site: Site) -> tuple[Numeric, Numeric]:
    """u* [m/s] and ζ from the bulk Richardson number, for a roughness length of 0.1 mm.

        Ri = zu g Δθv/(Tv S²),    ζ = Ri ln(zu/z0) / (1 − 5 Ri)

    In the divisor, Ri is kept within 0 to 0.12. Unstable air has gusts of 0.63 m/s.
    """
    difference = buoyancy(
        forcing.temperature_difference, forcing.humidity_difference, forcing, site.gravity
    )
    speed_squared = np.where(difference < 0, forcing.wind**2 + 0.4, forcing.wind**2)
    speed = np.maximum(np.sqrt(speed_squared), LEAST_SPEED)
    richardson = site.wind_height * difference / speed**2
    neutral_profile = math.log(site.wind_height / 1e-4)
    zeta = richardson * neutral_profile / (1 - 5 * np.clip(richardson, 0, 0.12))
    zeta = np.clip(zeta, -STABILITY_LIMIT, STABILITY_LIMIT)
    return VON_KARMAN * speed / (neutral_profile - zeng_momentum(zeta)), zeta

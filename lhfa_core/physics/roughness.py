"""Roughness lengths of a water surface, and the wind profile in neutral air."""

import math
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import CHARNOCK, REFERENCE_HEIGHT, VON_KARMAN
from lhfa_core.physics.fixed_point import Arrays, settle
from lhfa_core.physics.numeric import Numeric, at_least, flattened, shaped

_SMOOTH_FLOW = 0.85  # roughness Reynolds number; up to 0.858, the fit puts z0h above z0


class RoughnessLengths(NamedTuple):
    """z0, z0h and z0q [m]."""

    momentum: float
    heat: float
    vapour: float


def lengths_from_coefficients(drag: float, heat: float, vapour: float) -> RoughnessLengths:
    """The roughness lengths that give these transfer coefficients [–] at 10 m in neutral air."""
    lengths = (
        REFERENCE_HEIGHT * math.exp(-VON_KARMAN * math.sqrt(drag) / coefficient)
        for coefficient in (drag, heat, vapour)
    )
    return RoughnessLengths(*lengths)


def momentum_roughness(friction_velocity: Numeric, viscosity: Numeric, gravity: float) -> Numeric:
    """Roughness length z0 [m]: Charnock's waves plus smooth flow.

    Smith (1988), with the constants of Zeng et al. (1998), fitted at winds of 0 to 18 m/s.

    Parameters
    ----------
    friction_velocity
        Friction velocity u* [m/s], above 0.
    viscosity
        Kinematic viscosity of air [m²/s].
    gravity
        Acceleration of gravity [m/s²].
    """
    return CHARNOCK / gravity * friction_velocity**2 + 0.11 * viscosity / friction_velocity


def log_roughness_ratio(
    friction_velocity: Numeric, roughness: Numeric, viscosity: Numeric, floor: bool = True
) -> Numeric:
    """ln(z0/z0h) [–], for heat and vapour alike. Brutsaert (1982), as in Zeng et al. (1998).

    Parameters
    ----------
    friction_velocity, roughness, viscosity
        u* [m/s], z0 [m] and the kinematic viscosity of air [m²/s]; fitted at winds of 0 to 18 m/s.
    floor
        Keep z0h from exceeding z0, as Woolway et al. (2015) do and Zeng's paper does not.
    """

    def fitted(reynolds_number: Array) -> Array:
        return 2.67 * np.sqrt(np.sqrt(reynolds_number)) - 2.57

    reynolds_number = np.asarray(friction_velocity * roughness / viscosity)
    if not floor:
        return fitted(reynolds_number)
    # Over a lake most flow is smooth, and its roots need not be taken. NaN stays NaN.
    log_ratio, rough = np.zeros_like(reynolds_number), ~(reynolds_number <= _SMOOTH_FLOW)
    log_ratio[rough] = at_least(fitted(reynolds_number[rough]), 0)
    return log_ratio[()]


def neutral_profile(
    wind: Numeric, height: float, viscosity: Numeric, gravity: float
) -> tuple[Numeric, Numeric]:
    """Friction velocity [m/s] and roughness length [m] in neutral air. Woolway et al. (2015).

    Both are NaN where no profile fits: in a wind under about 0.0001 m/s, and in one over
    49 √height m/s, which would raise waves too rough for the sensor's height.

    Parameters
    ----------
    wind, height
        Wind speed [m/s] at a height [m].
    viscosity, gravity
        Kinematic viscosity of air [m²/s] and acceleration of gravity [m/s²].
    """

    def advance(state: Arrays, forcing: Arrays) -> tuple[Arrays, Array]:
        previous_roughness, (speed, air_viscosity) = state[1], forcing
        friction_velocity = VON_KARMAN * speed / np.log(height / previous_roughness)
        roughness = momentum_roughness(friction_velocity, air_viscosity, gravity)
        return (friction_velocity, roughness), np.abs(
            roughness - previous_roughness
        ) <= 1e-5 * previous_roughness

    shape, (wind, viscosity) = flattened(wind, viscosity)
    first_guess = wind * np.sqrt(0.00104 + 0.0015 / (1 + np.exp((12.5 - wind) / 1.56)))
    start = (first_guess, momentum_roughness(first_guess, viscosity, gravity))
    friction_velocity, roughness = settle(advance, start, (wind, viscosity), passes=500)
    return shaped(friction_velocity, shape), shaped(roughness, shape)


def transfer_coefficient(momentum_profile: Numeric, other_profile: Numeric) -> Numeric:
    """Bulk transfer coefficient [–] from two profile functions F [–], both above 0.

    The second is that of the quantity carried. Woolway et al. (2015).
    """
    return VON_KARMAN**2 / (momentum_profile * other_profile)

"""Roughness lengths of a water surface, and the wind profile in neutral air.

Equation numbers are those of GLEON's user manual.
"""

import math
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import CHARNOCK, REFERENCE_HEIGHT, VON_KARMAN
from lhfa_core.physics.fixed_point import settle
from lhfa_core.physics.numeric import Numeric, flattened, fourth_root, shaped


class RoughnessLengths(NamedTuple):
    """z0, z0h and z0q [m]."""

    momentum: float
    heat: float
    vapour: float


def lengths_from_coefficients(drag: float, heat: float, vapour: float) -> RoughnessLengths:
    """The roughness lengths that give these transfer coefficients [–] at 10 m in neutral air.

    z0 = 10 exp(−κ/√CD),    z0h = 10 exp(−κ √CD/CH),    z0q = 10 exp(−κ √CD/CE)
    """
    return RoughnessLengths(
        momentum=REFERENCE_HEIGHT * math.exp(-VON_KARMAN / math.sqrt(drag)),
        heat=REFERENCE_HEIGHT * math.exp(-VON_KARMAN * math.sqrt(drag) / heat),
        vapour=REFERENCE_HEIGHT * math.exp(-VON_KARMAN * math.sqrt(drag) / vapour),
    )


def momentum_roughness(friction_velocity: Numeric, viscosity: Numeric, gravity: float) -> Numeric:
    """Roughness length z0 [m]: Charnock's waves plus smooth flow. Eq. 3.28.

        z0 = 0.013 u*²/g + 0.11 ν/u*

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
    return CHARNOCK * friction_velocity**2 / gravity + 0.11 * viscosity / friction_velocity


def log_roughness_ratio(
    friction_velocity: Numeric, roughness: Numeric, viscosity: Numeric, floor: bool = True
) -> Numeric:
    """ln(z0/z0h) [–], for heat and vapour alike. Eq. 3.29.

        ln(z0/z0h) = 2.67 Re^¼ − 2.57,    Re = u* z0/ν

    Brutsaert (1982), as in Zeng et al. (1998); fitted at winds of 0 to 18 m/s.

    Parameters
    ----------
    friction_velocity, roughness, viscosity
        u* [m/s], z0 [m] and the kinematic viscosity of air [m²/s].
    floor
        Keep z0h from exceeding z0, as Woolway et al. (2015) do and Zeng's paper does not.
    """
    reynolds_number = friction_velocity * roughness / viscosity
    log_ratio = 2.67 * fourth_root(reynolds_number) - 2.57
    return np.maximum(log_ratio, 0) if floor else log_ratio


class _Wind(NamedTuple):
    speed: Array
    viscosity: Array


class _Profile(NamedTuple):
    friction_velocity: Array
    roughness: Array


def neutral_profile(
    wind: Numeric, height: float, viscosity: Numeric, gravity: float
) -> tuple[Numeric, Numeric]:
    """Friction velocity [m/s] and roughness length [m] in neutral air. Woolway et al. (2015).

        u* = κ U / ln(z/z0),    with z0 from `momentum_roughness`

    Both are NaN where no profile fits: in a wind under about 0.0001 m/s, and in one over
    49 √height m/s, which would raise waves too rough for the sensor's height.

    Parameters
    ----------
    wind, height
        Wind speed [m/s] at a height [m].
    viscosity, gravity
        Kinematic viscosity of air [m²/s] and acceleration of gravity [m/s²].
    """

    def one_pass(earlier: _Profile, wind: _Wind) -> _Profile:
        u_star = VON_KARMAN * wind.speed / np.log(height / earlier.roughness)
        return _Profile(u_star, momentum_roughness(u_star, wind.viscosity, gravity))

    def has_settled(earlier: _Profile, later: _Profile) -> Array:
        return np.abs(later.roughness - earlier.roughness) <= 1e-5 * earlier.roughness

    # The original method's digits rest on this first guess and on that tolerance.
    shape, (wind, viscosity) = flattened(wind, viscosity)
    drag_coefficient = 0.00104 + 0.0015 / (1 + np.exp((12.5 - wind) / 1.56))
    u_star = wind * np.sqrt(drag_coefficient)
    guess = _Profile(u_star, momentum_roughness(u_star, viscosity, gravity))
    profile = settle(one_pass, has_settled, guess, _Wind(wind, viscosity), passes=500)
    return shaped(profile.friction_velocity, shape), shaped(profile.roughness, shape)


def transfer_coefficient(momentum_profile: Numeric, other_profile: Numeric) -> Numeric:
    """Bulk transfer coefficient [–]. Woolway et al. (2015).

        C = κ² / (Fm F)

    Both profile functions [–] are above 0. The second is that of the quantity carried.
    """
    return VON_KARMAN**2 / (momentum_profile * other_profile)

"""Roughness lengths of a water surface, and the wind profile in neutral air."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import CHARNOCK, VON_KARMAN
from lhfa_core.physics.fixed_point import Arrays, settle


def momentum_roughness(friction: Array, viscosity: Array | float, gravity: float) -> Array:
    """Roughness length z0 [m]: Charnock's waves plus smooth flow.

    Smith (1988), with the constants of Zeng et al. (1998), fitted at winds of 0 to 18 m/s.

    Parameters
    ----------
    friction
        Friction velocity u* [m/s], above 0.
    viscosity
        Kinematic viscosity of air [m²/s].
    gravity
        Acceleration of gravity [m/s²].
    """
    return CHARNOCK / gravity * friction**2 + 0.11 * viscosity / friction


def log_roughness_ratio(
    friction: Array, roughness: Array, viscosity: Array | float, floor: bool = True
) -> Array:
    """ln(z0/z0h) [–], for heat and vapour alike. Brutsaert (1982), as in Zeng et al. (1998).

    Parameters
    ----------
    friction, roughness, viscosity
        u* [m/s], z0 [m] and the kinematic viscosity of air [m²/s]; fitted at winds of 0 to 18 m/s.
    floor
        Keep z0h from exceeding z0, as Woolway et al. (2015) do and Zeng's paper does not.
    """
    log_ratio = 2.67 * np.sqrt(np.sqrt(friction * roughness / viscosity)) - 2.57
    return np.maximum(log_ratio, 0) if floor else log_ratio


def neutral_profile(
    wind: Array, height: float, viscosity: Array | float, gravity: float
) -> tuple[Array, Array]:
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
        previous, (speed, nu) = state[1], forcing
        friction = VON_KARMAN * speed / np.log(height / previous)
        roughness = momentum_roughness(friction, nu, gravity)
        return (friction, roughness), np.abs(roughness - previous) <= 1e-5 * previous

    guess = wind * np.sqrt(0.00104 + 0.0015 / (1 + np.exp((12.5 - wind) / 1.56)))
    start = (guess, momentum_roughness(guess, viscosity, gravity))
    forcing = (wind, np.broadcast_to(viscosity, wind.shape))
    friction, roughness = settle(advance, start, forcing, passes=500)
    return friction, roughness


def transfer_coefficient(momentum_profile: Array, other_profile: Array) -> Array:
    """Bulk transfer coefficient [–] from two profile functions F [–], both above 0.

    The second is that of the quantity carried. Woolway et al. (2015).
    """
    return VON_KARMAN**2 / (momentum_profile * other_profile)

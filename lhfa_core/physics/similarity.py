"""Monin–Obukhov stability corrections, as functions of ζ = z/L.

A quantity X changes between the surface and the height z by (X*/κ) F, where
F = ln(z/z0) − ψ(ζ) is the profile function.
"""

from collections.abc import Callable

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.numeric import Numeric, shaped

# Below these values of ζ, Zeng et al. (1998) change to the free-convection profiles.
FREE_CONVECTION_MOMENTUM = -1.574
FREE_CONVECTION_HEAT = -0.465


def paulson_momentum(zeta: Numeric) -> Numeric:
    """ψm [–] of Paulson (1970), for −2 < ζ ≤ 0."""
    chi_squared = np.sqrt(1 - 16 * zeta)
    chi = np.sqrt(chi_squared)
    return np.log((1 + chi) ** 2 * (1 + chi_squared) / 8) - 2 * np.arctan(chi) + np.pi / 2


def paulson_heat(zeta: Numeric) -> Numeric:
    """ψh [–] of Paulson (1970), for −2 < ζ ≤ 0. It serves for vapour too."""
    return 2 * np.log((1 + np.sqrt(1 - 16 * zeta)) / 2)


def dyer_momentum(zeta: Numeric) -> Numeric:
    """ψm [–] of Dyer (1974): Paulson's in unstable air, −5ζ in stable air; for −2 < ζ < 1."""
    return paulson_momentum(np.minimum(zeta, 0)) - 5 * np.maximum(zeta, 0)


def dyer_heat(zeta: Numeric) -> Numeric:
    """ψh [–] of Dyer (1974): Paulson's in unstable air, −5ζ in stable air; for −2 < ζ < 1."""
    return paulson_heat(np.minimum(zeta, 0)) - 5 * np.maximum(zeta, 0)


def _zeng(
    zeta: Numeric,
    paulson: Callable[[Numeric], Numeric],
    limit: float,
    convective: Callable[[Array], Array],
) -> Numeric:
    """ψ [–] in the four regimes of Zeng et al. (1998), each formula only where it holds.

    Below ζ = `limit`, `convective` gives what is added to ψ at the limit, from ln(ζ/limit).
    """
    shape, zeta = np.shape(zeta), np.asarray(zeta, float).reshape(-1)
    psi = -5 * zeta
    very_stable, free_convection = zeta > 1, zeta < limit
    unstable = (zeta < 0) ^ free_convection
    if (part := zeta[very_stable]).size:
        psi[very_stable] = -(4 + 4 * np.log(part) + part)
    if (part := zeta[unstable]).size:
        psi[unstable] = paulson(part)
    if (part := zeta[free_convection]).size:
        psi[free_convection] = convective(np.log(part / limit)) + paulson(limit)
    return shaped(psi, shape)


def zeng_momentum(zeta: Numeric, third: float = 1 / 3) -> Numeric:
    """ψm [–] of Zeng et al. (1998), continuous for all ζ.

    `third` is the exponent of the free-convection term.
    """
    limit = FREE_CONVECTION_MOMENTUM

    def convective(log_excess: Array) -> Array:
        return log_excess - 1.14 * (-limit) ** third * (np.exp(third * log_excess) - 1)

    return _zeng(zeta, paulson_momentum, limit, convective)


def zeng_heat(zeta: Numeric, third: float = 1 / 3) -> Numeric:
    """ψh [–] of Zeng et al. (1998), for heat and vapour, continuous for all ζ.

    `third` is the exponent of the free-convection term.
    """
    limit = FREE_CONVECTION_HEAT

    def convective(log_excess: Array) -> Array:
        return log_excess - 0.8 * (-limit) ** -third * (1 - np.exp(-third * log_excess))

    return _zeng(zeta, paulson_heat, limit, convective)

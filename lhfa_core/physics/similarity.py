"""Monin–Obukhov stability corrections, as functions of ζ = z/L.

A quantity X changes between the surface and the height z by (X*/κ) F, where
F = ln(z/z0) − ψ(ζ) is the profile function. Equation numbers are those of GLEON's user manual.
"""

import numpy as np

from lhfa_core.physics.numeric import Numeric, fourth_root, piecewise

# ζm and ζh: below them, Zeng et al. (1998) change to the free-convection profiles.
FREE_CONVECTION_MOMENTUM = -1.574
FREE_CONVECTION_HEAT = -0.465


def paulson_momentum(zeta: Numeric) -> Numeric:
    """ψm [–] of Paulson (1970), for −2 < ζ ≤ 0. Eq. 3.54 and 3.55.

    ψm = 2 ln((1 + χ)/2) + ln((1 + χ²)/2) − 2 atan χ + π/2,    χ = (1 − 16ζ)^¼
    """
    chi = fourth_root(1 - 16 * zeta)
    return 2 * np.log((1 + chi) / 2) + np.log((1 + chi**2) / 2) - 2 * np.arctan(chi) + np.pi / 2


def paulson_heat(zeta: Numeric) -> Numeric:
    """ψh [–] of Paulson (1970), for −2 < ζ ≤ 0. It serves for vapour too.

    ψh = 2 ln((1 + χ²)/2),    χ = (1 − 16ζ)^¼
    """
    chi = fourth_root(1 - 16 * zeta)
    return 2 * np.log((1 + chi**2) / 2)


def dyer_momentum(zeta: Numeric) -> Numeric:
    """ψm [–] of Dyer (1974): Paulson's in unstable air, −5ζ in stable air; for −2 < ζ < 1."""
    return piecewise(zeta, (zeta < 0, paulson_momentum), (zeta >= 0, _stable))


def dyer_heat(zeta: Numeric) -> Numeric:
    """ψh [–] of Dyer (1974): Paulson's in unstable air, −5ζ in stable air; for −2 < ζ < 1."""
    return piecewise(zeta, (zeta < 0, paulson_heat), (zeta >= 0, _stable))


def _stable(zeta: Numeric) -> Numeric:
    return -5 * zeta


def _very_stable(zeta: Numeric) -> Numeric:
    return np.log(zeta) - (5 + 5 * np.log(zeta) + zeta - 1)


def zeng_momentum(zeta: Numeric, third: float = 1 / 3) -> Numeric:
    """ψm [–] of Zeng et al. (1998), continuous for all ζ. Eq. 3.39 to 3.51.

    The paper gives F, with Paulson's ψm. This is ln(z/z0) − F, in which ln(z/L) = ln ζ:

        ζ < ζm         F = ln(ζm L/z0) − ψm(ζm) + 1.14 ((−ζ)^⅓ − (−ζm)^⅓)
        ζm ≤ ζ < 0     F = ln(z/z0) − ψm(ζ)
        0 ≤ ζ ≤ 1      F = ln(z/z0) + 5ζ
        ζ > 1          F = ln(L/z0) + 5 + 5 ln ζ + ζ − 1

    `third` is the exponent ⅓, which version 1.1.2 rounds.
    """
    zeta_m = FREE_CONVECTION_MOMENTUM

    def very_unstable(zeta: Numeric) -> Numeric:
        convection = 1.14 * ((-zeta) ** third - (-zeta_m) ** third)
        return np.log(zeta / zeta_m) + float(paulson_momentum(zeta_m)) - convection

    return piecewise(
        zeta,
        (zeta < zeta_m, very_unstable),
        ((zeta_m <= zeta) & (zeta < 0), paulson_momentum),
        ((zeta >= 0) & (zeta <= 1), _stable),
        (zeta > 1, _very_stable),
    )


def zeng_heat(zeta: Numeric, third: float = 1 / 3) -> Numeric:
    """ψh [–] of Zeng et al. (1998), for heat and vapour, continuous for all ζ. From eq. 3.61 on.

    The paper gives F, with Paulson's ψh. This is ln(z/z0h) − F, in which ln(z/L) = ln ζ:

        ζ < ζh         F = ln(ζh L/z0h) − ψh(ζh) + 0.8 ((−ζh)^−⅓ − (−ζ)^−⅓)
        ζh ≤ ζ < 0     F = ln(z/z0h) − ψh(ζ)
        0 ≤ ζ ≤ 1      F = ln(z/z0h) + 5ζ
        ζ > 1          F = ln(L/z0h) + 5 + 5 ln ζ + ζ − 1

    `third` is the exponent ⅓, which version 1.1.2 rounds.
    """
    zeta_h = FREE_CONVECTION_HEAT

    def very_unstable(zeta: Numeric) -> Numeric:
        convection = 0.8 * ((-zeta_h) ** -third - (-zeta) ** -third)
        return np.log(zeta / zeta_h) + float(paulson_heat(zeta_h)) - convection

    return piecewise(
        zeta,
        (zeta < zeta_h, very_unstable),
        ((zeta_h <= zeta) & (zeta < 0), paulson_heat),
        ((zeta >= 0) & (zeta <= 1), _stable),
        (zeta > 1, _very_stable),
    )

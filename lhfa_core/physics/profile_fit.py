"""Fitting Monin–Obukhov profiles to readings at several heights, after Schieldge.

X(z) = Xs + (X*/κ) (G(z − d) − G(z0)), with G(z) = ln z − ψ(z/L) and Dyer's ψ; valid for
−2 < z/L < 1. Xs and z0 enter only as a sum, so the fit finds that sum, X* and d; z0 then follows
from a surface value.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics import air
from lhfa_core.physics.constants import STANDARD_GRAVITY, VAPOUR_BUOYANCY

Psi = Callable[[Array], Array]

_LEAST_ROUGHNESS = 1e-30  # m
_FARTHEST = 10  # top heights below the ground, past which d has run away


@dataclass(frozen=True)
class Profile:
    """X(z) = offset + slope G(z − d), in the unit of X. The slope is X*/κ."""

    psi: Psi
    inverse_length: float  # 1/L [1/m]
    offset: float
    slope: float
    displacement: float  # d [m]
    scatter: float  # root mean square of the residuals (eq. 14)
    covariance: Array  # of offset, slope and d

    def shape(self, height: Array | float) -> Array:
        """G [–] at a height [m] above the displacement."""
        return _shape(self.psi, np.asarray(height, float), self.inverse_length)

    def at(self, height: Array | float) -> Array:
        """The fitted value at a height [m] above d."""
        return self.offset + self.slope * self.shape(height - self.displacement)

    def roughness(self, surface: float, below: float) -> tuple[float, float]:
        """z0 [m] at which the profile reaches a surface value, and the standard error of ln z0.

        NaN if it does not reach it `below` a height [m].
        """
        from scipy.optimize import brentq

        target = (surface - self.offset) / self.slope if self.slope else math.nan
        low, high = math.log(_LEAST_ROUGHNESS), math.log(below - self.displacement)

        def excess(log_roughness: float) -> float:
            return float(self.shape(math.exp(log_roughness))) - target

        if not excess(low) < 0 < excess(high):
            return math.nan, math.nan
        root = brentq(excess, low, high)
        steepness = (excess(root + 1e-4) - excess(root - 1e-4)) / 2e-4
        gradient = np.array([1, target, 0]) / (self.slope * steepness)
        return math.exp(root), math.sqrt(abs(gradient @ self.covariance @ gradient))


def _shape(psi: Psi, height: Array, inverse_length: float) -> Array:
    return np.log(height) - psi(height * inverse_length)


def fit(
    heights: Array, values: Array, psi: Psi, inverse_length: float, displacement: float | None
) -> Profile | None:
    """The least-squares profile by Levenberg–Marquardt, or None if that finds none.

    Parameters
    ----------
    heights, values
        At least three heights [m], or two with a given displacement, and the readings there.
    psi, inverse_length
        The stability correction, and 1/L [1/m].
    displacement
        d [m], below the lowest height; None to fit it.
    """
    from scipy.optimize import leastsq

    lowest, spread = heights.min(), float(np.ptp(values)) or 1.0
    scaled = (values - values[0]) / spread

    def shape(d: float) -> Array:
        return _shape(psi, heights - d, inverse_length)

    def residuals(p: Array) -> Array:  # the logarithm keeps d below the lowest sensor
        return p[0] + p[1] * shape(lowest * (1 - np.exp(np.clip(p[2] - 1, -25, 25)))) - scaled

    d = displacement or 0.0
    slope, offset = np.polyfit(shape(d), scaled, 1)
    if displacement is None:
        found, _, _, _, status = leastsq(
            residuals, [offset, slope, 1], full_output=True, ftol=1e-12, xtol=1e-12
        )
        offset, slope, d = found[0], found[1], lowest * (1 - math.exp(min(found[2] - 1, 25)))
        if status > 4 or not -_FARTHEST * heights.max() < d < lowest * (1 - 1e-6):
            return None

    errors = spread * (offset + slope * shape(d) - scaled)
    offset, slope, nudge = values[0] + spread * offset, spread * slope, 1e-6 * (lowest - d)
    columns = [np.ones(heights.size), shape(d), slope * (shape(d + nudge) - shape(d)) / nudge]
    count = 3 if displacement is None else 2
    jacobian = np.column_stack(columns[:count])
    variance = errors @ errors / (heights.size - count) if heights.size > count else math.nan
    covariance = np.zeros((3, 3))
    inverse = np.linalg.pinv(jacobian)
    covariance[:count, :count] = variance * inverse @ inverse.T
    return Profile(psi, inverse_length, offset, slope, d, math.sqrt(np.mean(errors**2)), covariance)


def inverse_obukhov_length(
    friction_velocity: float,
    temperature_scale: float,
    humidity_scale: float,
    air_temperature: float,
    specific_humidity: float,
    karman: float,
) -> float:
    """1/L [1/m] by Schieldge's eq. 13.

    From u* [m/s] above 0, T* [K], q* [kg/kg] and the layer's mean T [°C] and q [kg/kg].
    """
    buoyancy = temperature_scale + VAPOUR_BUOYANCY * air.to_kelvin(air_temperature) * humidity_scale
    virtual_temperature = float(air.virtual_temperature(air_temperature, specific_humidity))
    return (
        karman * STANDARD_GRAVITY * float(buoyancy) / (friction_velocity**2 * virtual_temperature)
    )

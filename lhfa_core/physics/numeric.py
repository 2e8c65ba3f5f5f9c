"""Taking a single number as readily as an array."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np

from lhfa_core.base.arrays import Array

# A number or an array; several of them broadcast. With `Any` for the number, a caller that gives
# an array need not prove that it gets one back.
Numeric: TypeAlias = Array | Any
# For what is nearly always one number for a site: a number in gives a number out.
SiteValue = TypeVar("SiteValue", float, Array)


def _floats(values: Numeric) -> Array:
    """Single precision stays single."""
    values = np.asarray(values)
    return values if values.dtype == np.float32 else values.astype(float, copy=False)


def flattened(*arguments: Numeric) -> tuple[tuple[int, ...], list[Array]]:
    """The shape to which the arguments broadcast, and each as a flat array of that size."""
    arrays = np.broadcast_arrays(*map(_floats, arguments))
    return arrays[0].shape, [array.reshape(-1) for array in arrays]


def shaped(values: Array, shape: tuple[int, ...]) -> Numeric:
    """Undoes `flattened`. The shape of a single number gives a single number."""
    return values.reshape(shape)[()]


def fourth_root(values: Numeric) -> Numeric:
    """`values ** 0.25`, which takes five times as long."""
    return np.sqrt(np.sqrt(values))


def piecewise(values: Numeric, *ranges: tuple[Numeric, Callable[[Numeric], Numeric]]) -> Numeric:
    """Each range is a condition and the formula that holds there. Where none holds, NaN."""
    values = _floats(values)
    outcome = np.full_like(values, np.nan)
    for holds, formula in ranges:
        if (inside := values[holds]).size:
            outcome[holds] = formula(inside)
    return outcome[()]

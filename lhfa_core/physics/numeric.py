"""Taking a single number as readily as an array."""

from typing import Any, TypeAlias, TypeVar

import numpy as np

from lhfa_core.base.arrays import Array

# A number or an array; several of them broadcast. With `Any` for the number, a caller that gives
# an array need not prove that it gets one back.
Numeric: TypeAlias = Array | Any
# For what is nearly always one number for a site: a number in gives a number out.
SiteValue = TypeVar("SiteValue", float, Array)


def flattened(*arguments: Numeric) -> tuple[tuple[int, ...], list[Array]]:
    """The shape to which the arguments broadcast, and each as a flat array of that size."""
    arrays = np.broadcast_arrays(*(np.asarray(argument, float) for argument in arguments))
    return arrays[0].shape, [array.reshape(-1) for array in arrays]


def shaped(values: Array, shape: tuple[int, ...]) -> Numeric:
    """Undoes `flattened`. The shape of a single number gives a single number."""
    return values.reshape(shape)[()]


def at_least(values: Numeric, floor: float) -> Numeric:
    """`np.maximum`, which takes twice as long when one side is a single number."""
    return np.asarray(values).clip(floor, np.inf)

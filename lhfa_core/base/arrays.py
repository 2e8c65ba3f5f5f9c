"""The array type, and statistics of numbered groups, which leave NaN out."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def means(groups: Array, values: Array, count: int) -> Array:
    known = ~np.isnan(values)
    sizes = np.bincount(groups[known], minlength=count)
    return np.bincount(groups[known], values[known], count) / np.where(sizes, sizes, np.nan)


def medians(groups: Array, values: Array, count: int) -> Array:
    known = ~np.isnan(values)
    groups, values = groups[known], values[known]
    ordered, sizes = values[np.lexsort((values, groups))], np.bincount(groups, minlength=count)
    filled = sizes > 0
    firsts, sizes = (np.cumsum(sizes) - sizes)[filled], sizes[filled]
    found = np.full(count, np.nan)
    found[filled] = (ordered[firsts + (sizes - 1) // 2] + ordered[firsts + sizes // 2]) / 2
    return found

"""The periods that a finding covers, as the exclusion that would remove it."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY, stamp_text

_MOST_PERIODS = 40  # with more, the fault is in the whole record and not in periods of it


def exclusion_of(ext: str, firsts: Array, lasts: Array) -> tuple[Need, ...]:
    """From the first and the last clock reading [s] of each period; for `Notice.needing`."""
    if firsts.size > _MOST_PERIODS:
        return ()
    periods = zip(map(stamp_text, firsts), map(stamp_text, lasts), strict=True)
    return (Need("exclude", "; ".join(f"{ext} {first} to {last}" for first, last in periods)),)


def runs(times: Array, reach: float) -> tuple[Array, Array]:
    """The first and the last of each run of increasing times that are at most `reach` apart."""
    breaks = np.flatnonzero(np.diff(times) > reach)
    return times[np.append(0, breaks + 1)], times[np.append(breaks, -1)]


def exclusion_of_days(ext: str, times: Array, reach: int = 1) -> tuple[Need, ...]:
    """The whole days that hold these times; days up to `reach` apart make one period."""
    firsts, lasts = runs(times // DAY * DAY, reach * DAY)
    return exclusion_of(ext, firsts, lasts + DAY - 1)

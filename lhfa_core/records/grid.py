"""Evenly spaced periods of time."""

from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY

# Periods count from MATLAB's day 0 in both methods, so that their weeks line up.
_ORIGIN = -719_529 * DAY


def period_start(time: Array, step: int) -> Array:
    return (time - _ORIGIN) // step * step + _ORIGIN


@dataclass(frozen=True)
class Grid:
    start: int  # s since 1970
    step: int  # s
    size: int

    @classmethod
    def covering(cls, start: int, end: int, step: int) -> "Grid":
        first = int(period_start(np.array(start), step))
        return cls(first, step, max(1, -((first - end) // step)))

    @property
    def end(self) -> int:
        return self.start + self.step * self.size

    @property
    def starts(self) -> Array:
        return np.arange(self.start, self.end, self.step)

    @property
    def middles(self) -> Array:
        return self.starts + self.step / 2

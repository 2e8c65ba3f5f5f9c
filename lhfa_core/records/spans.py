"""Stretches of time: those under ice, or those that were filled."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, EPOCH
from lhfa_core.records.grid import Grid
from lhfa_core.settings.kinds import Period


def midnight(day: date) -> int:
    return (day - EPOCH.date()).days * DAY


def marked_runs(marked: Array) -> tuple[Array, Array]:
    """Where each run of true values starts, and where it stops."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]


@dataclass(frozen=True, eq=False)
class Spans:
    """In order and apart, in seconds since 1970. An end is not part of its span."""

    starts: Array
    ends: Array

    @classmethod
    def joining(cls, spans: Iterable[tuple[int, int]] = ()) -> "Spans":
        """From spans in any order, which may overlap."""
        starts, ends = np.array(sorted(spans), np.int64).reshape(-1, 2).T
        ends = np.maximum.accumulate(ends)
        breaks = np.flatnonzero(starts[1:] > ends[:-1])
        return cls(np.append(starts[:1], starts[breaks + 1]), np.append(ends[breaks], ends[-1:]))

    @classmethod
    def of_days(cls, periods: Iterable[Period] | None) -> "Spans":
        return cls.joining(
            (midnight(period.first or date.min), midnight(period.last or date.max) + DAY)
            for period in periods or ()
        )

    @classmethod
    def of_steps(cls, grid: Grid, marked: Array) -> "Spans":
        firsts, stops = marked_runs(marked)
        return cls(grid.start + firsts * grid.step, grid.start + stops * grid.step)

    def __len__(self) -> int:
        return self.starts.size

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.starts.tolist(), self.ends.tolist(), strict=True)

    def holds(self, times: Array) -> Array:
        if not self:
            return np.zeros(np.shape(times), bool)
        latest = np.searchsorted(self.starts, times, "right") - 1
        return (latest >= 0) & (times < self.ends[latest])

    def seconds(self, start: Array | float, end: Array | float) -> Array:
        """How much of the time from each start to its end lies in the spans."""
        if not self:
            return np.zeros(np.broadcast(start, end).shape)
        lengths = self.ends - self.starts
        corners = np.column_stack([self.starts, self.ends]).ravel()
        so_far = np.column_stack([np.cumsum(lengths) - lengths, np.cumsum(lengths)]).ravel()
        return np.asarray(np.interp(end, corners, so_far) - np.interp(start, corners, so_far))

    def without(self, other: "Spans") -> "Spans":
        if not (self and other):
            return self
        cuts = np.unique(np.concatenate([self.starts, self.ends, other.starts, other.ends]))
        firsts, stops = marked_runs(self.holds(cuts) & ~other.holds(cuts))
        return Spans(cuts[firsts], cuts[stops])

    def within(self, other: "Spans") -> "Spans":
        return self.without(self.without(other))

    def shares(self, grid: Grid) -> Array:
        """The share of each step that lies in the spans."""
        return self.seconds(grid.starts, grid.starts + grid.step) / grid.step

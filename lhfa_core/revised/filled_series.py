"""Inputs with a station's values in them, as a working grid needs them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.times import HOUR
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Series
from lhfa_core.records.spans import Spans
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.resampling import Gridded, TimedSeries
from lhfa_core.revised.steps import flag
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Flag


class HourlySeries:
    """One of the lake's inputs, which keeps its hourly means: they are costly, and needed twice."""

    def __init__(self, timed: TimedSeries, hours: Grid) -> None:
        self.series, self.span, self.middles_on = timed.series, timed.span, timed.middles_on
        self._timed, self.hours, self._notices = timed, hours, list[Notice]()
        self.hourly = timed.on(hours, self._notices)

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded:
        first = (grid.start - self.hours.start) // HOUR
        if grid.step != HOUR or first < 0 or grid.end > self.hours.end:
            return self._timed.on(grid, notices)
        notices += self._notices
        part = slice(first, first + grid.size)
        return Gridded(self.hourly.values[part], self.hourly.flags[part])


@dataclass(frozen=True, eq=False)
class FilledSeries:
    """Only the steps that the lake's own records leave empty are filled."""

    own: HourlySeries
    completed: Array  # hourly means, the lake's own and the filled ones
    lake_span: Callable[[int], tuple[int, int]]  # of all of its inputs, for a step
    config: Config

    @property
    def series(self) -> Series:
        return self.own.series

    def middles_on(self, grid: Grid) -> Array:
        return self.own.middles_on(grid)

    def span(self, step: int) -> tuple[int, int]:
        known = Spans.of_steps(self.own.hours, ~np.isnan(self.completed))
        own, (earliest, latest) = self.own.span(step), self.lake_span(step)
        grid = Grid.covering(int(known.starts[0]), int(known.ends[-1]), step)
        return min(own[0], max(grid.start, earliest)), max(own[1], min(grid.end, latest))

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded:
        own, hours = self.own.on(grid, notices), self.own.hours
        empty = np.flatnonzero(np.isnan(own.values))
        middles = grid.start + (empty + 0.5) * grid.step
        open_water = ~Spans.of_days(self.config.ice).holds(middles)
        empty, middles = empty[open_water], middles[open_water]
        if grid.step >= HOUR:
            fill = Averager(hours, grid, self.config.min_coverage).mean(self.completed)[empty]
        else:
            known = ~np.isnan(self.completed)
            line = np.interp(middles, hours.middles[known], self.completed[known])
            fill = np.where(Spans.of_steps(hours, known).holds(middles), line, np.nan)
        values, flags = own.values.copy(), own.flags.astype(np.uint16)
        values[empty] = fill
        flags[empty] |= flag(~np.isnan(fill), Flag.STATION_FILLED)
        return Gridded(values, flags)


class BorrowedSeries(TimedSeries):
    """The station's input as it is, where the lake has none of its own."""

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded:
        gridded = super().on(grid, notices)
        borrowed = flag(~np.isnan(gridded.values), Flag.STATION_FILLED)
        return Gridded(gridded.values, gridded.flags | borrowed)

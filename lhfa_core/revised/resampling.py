"""Putting one input onto a working grid.

Records no longer than a step are binned: a step takes the mean of those whose middles it holds,
weighted by their lengths. A step left empty is interpolated, linearly between the middles of the
records on either side, if it lies in a longer record or in a gap that may be filled.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.threads import BLOCK, slices
from lhfa_core.base.times import DAY, HOUR, duration_text
from lhfa_core.base.wording import counted
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Series
from lhfa_core.records.spacing import SLOWEST_LOGGER_STEP
from lhfa_core.results.period import in_period
from lhfa_core.revised.steps import flag, in_results, within_limits
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import Flag

_SLOWER = 1.25  # a record this many steps long is interpolated, not binned
_SUN_DOUBTFUL, SUN_UNFILLED = 3 * HOUR, 6 * HOUR  # gaps in sunlight
_DAYLIGHT = 20  # W/m²
_THIN = 0.45  # a step with less of its records present is not well represented by them
_MONTH = 31 * DAY
_NUDGE = 0.25  # s; moves a time off an edge. Time stamps are whole seconds


@dataclass(frozen=True)
class Gridded:
    values: Array
    flags: Array


class _Binning(NamedTuple):
    """For every step."""

    values: Array
    flags: Array
    covered: Array  # share of the step that its records cover
    offset: bool  # some record crosses the edge of its step


class _Interpolation(NamedTuple):
    """For the steps that binning left empty."""

    values: Array
    flags: Array
    time: Array  # the step's middle
    record_length: Array  # of the record in which that lies [s], or 0
    filled_gap: Array  # length of the gap that was filled there [s], or 0
    unlike_the_sun: Array  # a mask: `fill_gaps` allows it, but sunlight does not


class TimedSeries:
    """A series, clipped, with the interval that each record covers."""

    def __init__(self, series: Series, config: Config) -> None:
        self.series = series
        self._config = config
        self._starts, self._lengths = series.intervals(config.stamps)
        self._follows_sun = INPUTS[series.ext].is_sunlight and series.step < DAY
        self._middles_by_grid: dict[Grid, Array] = {}

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded:
        if same_steps := self._records_that_are(grid):
            return self._readings(same_steps)
        binning = self._binned(grid)
        values, flags, empty = binning.values, binning.flags, np.isnan(binning.values)
        interpolation = self._interpolated(grid.start + (np.flatnonzero(empty) + 0.5) * grid.step)
        values[empty], flags[empty] = interpolation.values, interpolation.flags

        # A few hours do not stand for a day.
        least = min(_THIN, self._config.min_coverage) if grid.step > SLOWEST_LOGGER_STEP else 0
        emptied = ~empty & (binning.covered < least)
        values[emptied] = np.nan
        notices += self._interpolation_notices(grid, interpolation)
        notices += self._binning_notices(grid, binning, emptied)
        return Gridded(values, flags)

    def span(self, step: int) -> tuple[int, int]:
        """Start and end of the steps that the records reach."""
        first, last = self._bin_times(np.array([0, -1]))
        # A longer record reaches every step whose middle it holds.
        if self._lengths[0] > _SLOWER * step:
            first = self._starts[0] + step / 2
        if self._lengths[-1] > _SLOWER * step:
            last = self._ends(-1) - step / 2 - _NUDGE
        grid = Grid.covering(int(np.floor(first)), int(np.floor(last)) + 1, step)
        return grid.start, grid.end

    def middles_on(self, grid: Grid) -> Array:
        """The true middle of each step's records: offset stamps must not misplace the sun."""
        if self._records_that_are(grid):
            return grid.middles
        if grid not in self._middles_by_grid:
            middles, seconds, lag_sum = grid.middles, np.zeros(grid.size), np.zeros(grid.size)
            for records, steps in self._bins(grid):
                lengths = self._lengths[records].astype(float)
                np.add.at(seconds, steps, lengths)
                np.add.at(lag_sum, steps, lengths * (self._middles(records) - middles[steps]))
            self._middles_by_grid[grid] = middles + lag_sum / np.maximum(seconds, 1)
        return self._middles_by_grid[grid]

    def _readings(self, records: Array | slice) -> Gridded:
        """Clipped, and in W/m² if it is PAR. A whole record is copied only if that changes it."""
        config, ext, as_read = self._config, self.series.ext, self.series.values[records]
        values = within_limits(ext, as_read, config)
        flags = flag(values != as_read, Flag.CLIPPED)
        return Gridded(values * config.par_factor if ext == "par" else values, flags)

    def _middles(self, records: Array) -> Array:
        return self._starts[records] + self._lengths[records] / 2

    def _ends(self, records: Array | int) -> Array:
        return self._starts[records] + self._lengths[records]

    def _bin_times(self, records: Array) -> Array:
        """Each record's middle, nudged so that one on an edge falls in the step of its stamp."""
        return self._middles(records) - (_NUDGE if self._config.stamps == "start" else 0)

    def _records_that_are(self, grid: Grid) -> slice | None:
        """The records whose intervals are just the grid's steps, if there are such."""
        first = int(np.searchsorted(self._starts, grid.start))
        records = slice(first, first + grid.size)
        starts, lengths = self._starts[records], self._lengths[records]
        same = (
            starts.size == grid.size
            and (starts[0], starts[-1]) == (grid.start, grid.end - grid.step)
            and (lengths == grid.step).all()
        )
        return records if same else None

    def _bins(self, grid: Grid) -> Iterator[tuple[Array, Array]]:
        """The records to bin, and the step of each. In blocks, to spare memory."""
        for block in slices(self._starts.size, BLOCK):
            report()
            records = np.arange(block.start, block.stop)
            steps = np.floor((self._bin_times(records) - grid.start) / grid.step).astype(np.int64)
            short = self._lengths[block] <= _SLOWER * grid.step
            binned = short & (steps >= 0) & (steps < grid.size)
            yield records[binned], steps[binned]

    def _binned(self, grid: Grid) -> _Binning:
        weight_sum, weighted_sum = np.zeros(grid.size), np.zeros(grid.size)
        flags, offset = np.zeros(grid.size, np.uint8), False
        for records, steps in self._bins(grid):
            lengths, readings = self._lengths[records], self._readings(records)
            weights = lengths / self.series.step
            np.add.at(weight_sum, steps, weights)
            np.add.at(weighted_sum, steps, weights * readings.values)
            flags[steps[readings.flags > 0]] = Flag.CLIPPED
            into_step = self._starts[records] - (grid.start + steps * grid.step)
            offset |= bool(((into_step < 0) | (into_step + lengths > grid.step)).any())
        means = weighted_sum / np.where(weight_sum > 0, weight_sum, np.nan)
        return _Binning(means, flags, weight_sum * self.series.step / grid.step, offset)

    def _interpolated(self, time: Array) -> _Interpolation:
        latest = np.maximum(np.searchsorted(self._starts, time, "right") - 1, 0)
        in_record = (self._starts[latest] <= time) & (time < self._ends(latest))
        enclosing = self._readings(latest)

        # The records whose middles lie on either side; beyond either end they are one and the same.
        before = np.where(time < self._middles(latest), latest - 1, latest)
        before, after = np.maximum(before, 0), np.minimum(before + 1, self._starts.size - 1)
        gap = self._starts[after] - self._ends(before)
        allowed = (before < after) & (gap <= max(self._config.fill_gaps, 1))
        joined = allowed & (gap <= SUN_UNFILLED) if self._follows_sun else allowed
        filled = joined & ~in_record & (gap > 1)

        apart = np.maximum(self._middles(after) - self._middles(before), 1)
        share = (time - self._middles(before)) / apart
        on_line = (1 - share) * self._readings(before).values + share * self._readings(after).values
        return _Interpolation(
            values=np.select([joined, in_record], [on_line, enclosing.values], np.nan),
            flags=np.where(in_record, enclosing.flags, flag(filled, Flag.FILLED)),
            time=time,
            record_length=self._lengths[latest] * in_record,
            filled_gap=gap * filled,
            unlike_the_sun=allowed & ~joined & ~in_record,
        )

    def _binning_notices(self, grid: Grid, binning: _Binning, emptied: Array) -> Iterator[Notice]:
        def count(steps: Array) -> int:
            return int(np.count_nonzero(in_results(grid, steps, self._config)))

        label, step = self.series.label, duration_text(grid.step)
        few = f"{label}: under half of the records are present in"
        if empty := count(emptied):
            yield Notice(f"{few} {counted(empty, 'step')} of {step}, which were left empty.")
        if binning.offset:
            yield Notice(
                f"{label}: records that are offset from the {step} working grid were binned "
                "into the step that holds their middle."
            )
        used = (binning.covered > 0) & ~emptied
        if thin := count(used & (binning.covered < _THIN)):
            kind = Caution if thin > count(used) / 10 else Notice
            yield kind(
                f"{few} {counted(thin, 'step')} of {step}; the mean of those present was used."
            )

    def _interpolation_notices(self, grid: Grid, done: _Interpolation) -> Iterator[Notice]:
        label, step, quantity = self.series.label, duration_text(grid.step), INPUTS[self.series.ext]
        if longest := done.record_length.max(initial=0):
            length = duration_text(longest)
            text = f"{label}: records {length} long were interpolated onto the {step} grid."
            if longest <= _SLOWER * (_MONTH if quantity.is_slow else DAY):
                yield Notice(text)
            else:
                yield Caution(
                    f"{text} The {quantity.name} changes much faster than that, so the results "
                    "between its readings may be far from the truth."
                )
        if done.unlike_the_sun.any():
            yield Caution(
                f"{label}: gaps of over {duration_text(SUN_UNFILLED)} were not filled, because a "
                "straight line would not follow the sun."
            )
        doubtful = (done.filled_gap > _SUN_DOUBTFUL) & (done.values > _DAYLIGHT)
        if self._follows_sun and doubtful.any():
            yield Caution(
                f"{label}: gaps of over {duration_text(_SUN_DOUBTFUL)} in daylight were filled "
                "with a straight line, which does not follow the sun."
            )
        if filled := np.count_nonzero(done.filled_gap * in_period(done.time, self._config.period)):
            steps = counted(int(filled), "step")
            yield Notice(f"{label}: gaps were filled by interpolation, {steps} of {step}.")

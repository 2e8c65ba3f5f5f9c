"""Putting one input onto a working grid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.threads import BLOCK, slices
from lhfa_core.base.times import DAY, HOUR, duration_text
from lhfa_core.base.wording import counted
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import clipped
from lhfa_core.records.series import Series
from lhfa_core.records.spacing import SLOWEST_LOGGER_STEP
from lhfa_core.results.period import in_period
from lhfa_core.revised.steps import in_results
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import Flag

_SLOWER = 1.25  # a record this many steps long is interpolated, not binned
_SUN_DOUBTFUL, SUN_UNFILLED = 3 * HOUR, 6 * HOUR  # gaps in sunlight
_THIN = 0.45  # a step with less of its records present is not well represented by them
_SLOW_INPUTS, _MONTH = ("wtr", "pres"), 31 * DAY  # weeks between their readings do little harm


@dataclass(frozen=True)
class Gridded:
    values: Array
    flags: Array


class TimedSeries:
    """A series, clipped, with the interval that each record covers."""

    def __init__(self, series: Series, config: Config) -> None:
        self.series = series
        self._config = config
        self._starts, self._lengths = series.intervals(config.stamps)
        self._middles: dict[Grid, Array] = {}

    def _at(self, records: Array | slice) -> Gridded:
        """Clipped, and in W/m² if it is PAR. A whole record is copied only if that changes it."""
        config, ext, as_read = self._config, self.series.ext, self.series.values[records]
        values = clipped(ext, as_read, max(config.min_wind, 0), config.max_wind)
        flags = (values != as_read) * np.uint8(Flag.CLIPPED)
        return Gridded(values * config.par_factor if ext == "par" else values, flags)

    def _bin_times(self, records: Array | slice) -> Array:
        """Each record's middle, nudged so that one on an edge falls in the step of its stamp."""
        nudge = 0.25 if self._config.stamps == "start" else 0
        return self._starts[records] + self._lengths[records] / 2 - nudge

    def span(self, step: int) -> tuple[int, int]:
        """Start and end of the steps that the records reach."""
        ends = np.array([0, -1])
        first, last = self._bin_times(ends)
        if self._lengths[0] > _SLOWER * step:
            first = self._starts[0] + step / 2
        if self._lengths[-1] > _SLOWER * step:
            last = self._starts[-1] + self._lengths[-1] - step / 2 - 0.25
        grid = Grid.covering(int(np.floor(first)), int(np.floor(last)) + 1, step)
        return grid.start, grid.end

    def _first_on(self, grid: Grid) -> int | None:
        """The record at the grid's start, if from there the records are just the grid's steps."""
        first = int(np.searchsorted(self._starts, grid.start))
        part = slice(first, first + grid.size)
        same = (
            first + grid.size <= self._starts.size
            and self._starts[first] == grid.start
            and self._starts[part][-1] == grid.end - grid.step
            and (self._lengths[part] == grid.step).all()
        )
        return first if same else None

    def _binned(self, grid: Grid) -> Iterator[tuple[Array | slice, Array]]:
        """In blocks: the records short enough to bin that fall on the grid, and their steps."""
        for block in slices(self._starts.size, BLOCK):
            report()
            steps = np.floor((self._bin_times(block) - grid.start) / grid.step).astype(np.int64)
            fits = (steps >= 0) & (steps < grid.size)
            fits &= self._lengths[block] <= _SLOWER * grid.step
            yield (
                (block, steps) if fits.all() else (block.start + np.flatnonzero(fits), steps[fits])
            )

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded:
        first = self._first_on(grid)
        if first is not None:
            return self._at(slice(first, first + grid.size))

        weight, total = np.zeros(grid.size), np.zeros(grid.size)
        flags, offset = np.zeros(grid.size, np.uint8), False
        for records, steps in self._binned(grid):
            lengths, readings = self._lengths[records], self._at(records)
            weights = lengths / self.series.step
            np.add.at(weight, steps, weights)
            np.add.at(total, steps, weights * readings.values)
            flags[steps[readings.flags > 0]] = Flag.CLIPPED
            into_step = self._starts[records] - (grid.start + steps * grid.step)
            offset |= bool(((into_step < 0) | (into_step + lengths > grid.step)).any())
        values = np.divide(total, weight, out=np.full(grid.size, np.nan), where=weight > 0)
        covered = weight * self.series.step / grid.step
        self._interpolate(grid, values, flags, notices)
        if grid.step > SLOWEST_LOGGER_STEP:  # a few hours do not stand for a day
            too_thin = (covered > 0) & (covered < min(_THIN, self._config.min_coverage))
            values[too_thin], covered[too_thin] = np.nan, 0
            notices += self._emptied_notices(grid, self._count(grid, too_thin))
        notices += self._binning_notices(grid, offset, covered)
        return Gridded(values, flags)

    def _count(self, grid: Grid, steps: Array) -> int:
        return int(np.count_nonzero(in_results(grid, steps, self._config)))

    def _emptied_notices(self, grid: Grid, count: int) -> list[Notice]:
        if not count:
            return []
        return [
            Notice(
                f"{self.series.label}: under half of the records are present in "
                f"{counted(count, 'step')} of {duration_text(grid.step)}, which were left empty."
            )
        ]

    def _binning_notices(self, grid: Grid, offset: bool, covered: Array) -> list[Notice]:
        label, step = self.series.label, duration_text(grid.step)
        notices = []
        if offset:
            notices.append(
                Notice(
                    f"{label}: records that are offset from the {step} working grid were binned "
                    "into the step that holds their middle."
                )
            )
        if thin := self._count(grid, (covered > 0) & (covered < _THIN)):
            kind = Caution if thin > self._count(grid, covered) / 10 else Notice
            notices.append(
                kind(f"{label}: under half of the records are present in {counted(thin, 'step')} "
                     f"of {step}; the mean of those present was used.")
            )  # fmt: skip
        return notices

    def _interpolate(self, grid: Grid, values: Array, flags: Array, notices: list[Notice]) -> None:
        """Fill the empty steps that lie within a longer record, or in a gap that may be filled."""
        empty = np.flatnonzero(np.isnan(values))
        time = grid.start + (empty + 0.5) * grid.step
        last = self._starts.size - 1

        def end(record: Array) -> Array:
            return self._starts[record] + self._lengths[record]

        def middle(record: Array) -> Array:
            return self._starts[record] + self._lengths[record] / 2

        latest = (np.searchsorted(self._starts, time, "right") - 1).clip(min=0)
        within = (time >= self._starts[latest]) & (time < end(latest))
        before = np.where(time < middle(latest), latest - 1, latest)
        before, after = before.clip(min=0), (before + 1).clip(max=last)
        gap = self._starts[after] - end(before)
        allowed = (before < after) & (gap <= max(self._config.fill_gaps, 1))
        follows_sun = self.series.ext in ("sw", "par") and self.series.step < DAY
        joined = allowed & (gap <= SUN_UNFILLED) if follows_sun else allowed
        share = (time - middle(before)) / np.maximum(middle(after) - middle(before), 1)
        between = self._at(before).values * (1 - share) + self._at(after).values * share
        enclosing = self._at(latest)
        values[empty] = np.where(joined, between, np.where(within, enclosing.values, np.nan))
        filled = joined & ~within & (gap > 1)
        flags[empty] = np.where(within, enclosing.flags, filled * np.uint8(Flag.FILLED))

        label, step = self.series.label, duration_text(grid.step)
        if within.any():
            notices.append(self._interpolation_notice(grid, self._lengths[latest[within]].max()))
        if (allowed & ~joined & ~within).any():
            notices.append(
                Caution(
                    f"{label}: gaps of over {duration_text(SUN_UNFILLED)} were "
                    "not filled, because "
                    "a straight line would not follow the sun."
                )
            )
        if follows_sun and (filled & (gap > _SUN_DOUBTFUL) & (between > 20)).any():
            notices.append(
                Caution(
                    f"{label}: gaps of over {duration_text(_SUN_DOUBTFUL)} in daylight were filled "
                    "with a straight line, which does not follow the sun."
                )
            )
        if count := int(np.count_nonzero(filled & in_period(time, self._config.period))):
            steps = counted(count, "step")
            notices.append(
                Notice(f"{label}: gaps were filled by interpolation, {steps} of {step}.")
            )

    def _interpolation_notice(self, grid: Grid, longest: int) -> Notice:
        text = (
            f"{self.series.label}: records {duration_text(longest)} long were interpolated onto "
            f"the {duration_text(grid.step)} grid."
        )
        if longest <= _SLOWER * (_MONTH if self.series.ext in _SLOW_INPUTS else DAY):
            return Notice(text)
        return Caution(
            f"{text} The {INPUTS[self.series.ext].name} changes much faster than that, so the "
            "results between its readings may be far from the truth."
        )

    def middles_on(self, grid: Grid) -> Array:
        """The true middle of each step's records: offset stamps must not misplace the sun."""
        if self._first_on(grid) is not None:
            return grid.middles
        if grid not in self._middles:
            middles, weight, lag = grid.middles, np.zeros(grid.size), np.zeros(grid.size)
            for records, steps in self._binned(grid):
                lengths = self._lengths[records].astype(float)
                np.add.at(weight, steps, lengths)
                np.add.at(
                    lag, steps, lengths * (self._starts[records] + lengths / 2 - middles[steps])
                )
            self._middles[grid] = middles + lag / np.maximum(weight, 1)
        return self._middles[grid]

"""Putting one input onto a working grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import DAY, HOUR, duration_text
from lhfa_core.base.wording import counted
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import clipped
from lhfa_core.records.series import Series
from lhfa_core.records.spacing import SLOWEST_LOGGER_STEP
from lhfa_core.results.period import in_period
from lhfa_core.revised.step_notices import in_results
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


class Source:
    """A series, clipped, with the interval that each record covers."""

    def __init__(self, series: Series, config: Config) -> None:
        self.series = series
        self._config = config
        self._starts, self._lengths = series.intervals(config.stamps)

    @cached_property
    def _values(self) -> Array:
        config, series = self._config, self.series
        values = clipped(series.ext, series.values, max(config.min_wind, 0), config.max_wind)
        return values * config.par_factor if series.ext == "par" else values

    @cached_property
    def _flags(self) -> Array:
        series = self.series
        as_read = series.values * self._config.par_factor if series.ext == "par" else series.values
        return (self._values != as_read) * np.uint8(Flag.CLIPPED)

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

    def _binned(self, grid: Grid) -> tuple[Array, Array]:
        """The records short enough to bin that fall on the grid, and the step of each."""
        steps = np.floor((self._bin_times(slice(None)) - grid.start) / grid.step).astype(np.int64)
        fits = (steps >= 0) & (steps < grid.size) & (self._lengths <= _SLOWER * grid.step)
        return np.flatnonzero(fits), steps[fits]

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded:
        first = self._first_on(grid)
        if first is not None:
            part = slice(first, first + grid.size)
            return Gridded(self._values[part], self._flags[part])

        records, steps = self._binned(grid)
        weights = self._lengths[records] / self.series.step
        weight = np.bincount(steps, weights, grid.size)
        values = np.full(grid.size, np.nan)
        total = np.bincount(steps, weights * self._values[records], grid.size)
        np.divide(total, weight, out=values, where=weight > 0)
        flags = np.zeros(grid.size, np.uint8)
        flags[steps[self._flags[records] > 0]] = Flag.CLIPPED
        covered = weight * self.series.step / grid.step
        self._interpolate(grid, values, flags, notices)
        if grid.step > SLOWEST_LOGGER_STEP:  # a few hours do not stand for a day
            too_thin = (covered > 0) & (covered < min(_THIN, self._config.min_coverage))
            values[too_thin], covered[too_thin] = np.nan, 0
            notices += self._emptied_notices(grid, self._count(grid, too_thin))
        notices += self._binning_notices(grid, records, covered)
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

    def _binning_notices(self, grid: Grid, records: Array, covered: Array) -> list[Notice]:
        label, step = self.series.label, duration_text(grid.step)
        notices = []
        into_step = (self._starts[records] - grid.start) % grid.step
        if (into_step + self._lengths[records] > grid.step).any():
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
        between = self._values[before] * (1 - share) + self._values[after] * share
        values[empty] = np.where(joined, between, np.where(within, self._values[latest], np.nan))
        filled = joined & ~within & (gap > 1)
        flags[empty] = np.where(within, self._flags[latest], filled * np.uint8(Flag.FILLED))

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
        middles = grid.middles
        if self._first_on(grid) is None:
            records, steps = self._binned(grid)
            lengths = self._lengths[records]
            lag = self._starts[records] + lengths / 2 - middles[steps]
            weight = np.bincount(steps, lengths, grid.size)
            middles += np.bincount(steps, lengths * lag, grid.size) / np.maximum(weight, 1)
        return middles

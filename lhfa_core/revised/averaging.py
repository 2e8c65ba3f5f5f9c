"""From the steps of one grid to the periods of another, weighting each step by its overlap."""

from functools import cached_property

import numpy as np

from lhfa_core.base import arrays
from lhfa_core.base.arrays import Array
from lhfa_core.records.grid import Grid
from lhfa_core.records.spans import Spans


class Averager:
    """With `ice`, means and coverage are those of open water."""

    def __init__(
        self, steps: Grid, periods: Grid, min_coverage: float, ice: Spans | None = None
    ) -> None:
        self._steps, self._periods, self._min_coverage = steps, periods, min_coverage
        self._open: Array | None = 1 - ice.shares(periods) if ice else None
        self._ice = ice
        self._same_step = steps.step == periods.step

    def _shifted(self, values: Array, outside: float) -> Array:
        if self._steps == self._periods:
            return values
        shift = (self._steps.start - self._periods.start) // self._steps.step
        first, stop = np.clip([shift, shift + values.size], 0, self._periods.size)
        moved = np.full(self._periods.size, outside, values.dtype)
        moved[first:stop] = values[first - shift : stop - shift]
        return moved

    @cached_property
    def _pieces(self) -> tuple[Array, Array, Array]:
        """For each piece that lies in one step and one period: the step, the period, its share."""
        steps, periods = self._steps, self._periods
        start, end = max(steps.start, periods.start), min(steps.end, periods.end)
        cuts = np.union1d(steps.starts, periods.starts)
        cuts = cuts[(cuts >= start) & (cuts < end)]
        step, period = (cuts - steps.start) // steps.step, (cuts - periods.start) // periods.step
        seconds = np.diff(cuts, append=end)
        if not self._ice or self._open is None:
            return step, period, seconds / periods.step
        seconds = seconds - self._ice.seconds(cuts, cuts + seconds)
        return step, period, seconds / np.maximum(self._open[period] * periods.step, 1)

    def _on_open_water(self, values: Array) -> Array:
        return values if self._open is None else np.where(self._open > 0, values, np.nan)

    def coverage(self, values: Array) -> Array:
        """Share of each period that has a value."""
        if self._same_step:
            return self._on_open_water(self._shifted(~np.isnan(values), False).astype(float))
        step, period, share = self._pieces
        covered = np.bincount(period, share * ~np.isnan(values[step]), self._periods.size)
        return self._on_open_water(covered.round(12))  # so that 24 twenty-fourths are 1

    def _enough(self, coverage: Array) -> Array:
        return (coverage > 0) & (coverage >= self._min_coverage)

    def mean(self, values: Array) -> Array:
        if self._same_step:
            return self._on_open_water(self._shifted(values, np.nan))
        step, period, share = self._pieces
        pieces = values[step]
        weight = share * ~np.isnan(pieces)
        total = np.bincount(period, np.where(weight > 0, weight * pieces, 0), self._periods.size)
        coverage = np.bincount(period, weight, self._periods.size)
        mean = np.full(self._periods.size, np.nan)
        return np.divide(total, coverage, out=mean, where=self._enough(coverage.round(12)))

    def median(self, values: Array) -> Array:
        """Median of the steps that overlap each period."""
        if self._same_step:
            return self._on_open_water(self._shifted(values, np.nan))
        step, period, share = self._pieces
        medians = arrays.medians(period[share > 0], values[step[share > 0]], self._periods.size)
        return np.where(self._enough(self.coverage(values)), medians, np.nan)

    def flags(self, flags: Array) -> Array:
        """Every flag that a step of the period has."""
        if self._same_step:
            shifted = self._shifted(flags, 0)
            return shifted if self._open is None else shifted * (self._open > 0)
        step, period, share = self._pieces
        merged = np.zeros(self._periods.size, flags.dtype)
        flagged = (flags[step] > 0) & (share > 0)
        np.bitwise_or.at(merged, period[flagged], flags[step[flagged]])
        return merged

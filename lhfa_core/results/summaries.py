"""A result by day, month and year. A gap counts as unknown, never as zero."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import OUTPUTS, Group

_UNITS = {"day": "D", "month": "M", "year": "Y"}


def quantities(result: Result) -> list[str]:
    """The outputs that describe the lake, and so can be plotted and averaged."""
    return [code for code in result.columns if OUTPUTS[code].group is not Group.ROW]


@dataclass(frozen=True)
class Periods:
    """Calendar periods from a result's first row to its last. A row counts where it starts."""

    result: Result
    names: Array  # datetime64, one for each period
    edges: Array  # [s since 1970], one more
    first_rows: Array  # likewise

    def _sums(self, values: Array) -> Array:
        report()
        sums = np.add.reduceat(np.append(values, 0), self.first_rows)[:-1]
        return np.where(np.diff(self.first_rows) > 0, sums, 0)

    def coverage(self, values: Array) -> Array:
        """The share of each period that has a value."""
        return np.minimum(
            self._sums(self.result.durations * ~np.isnan(values)) / np.diff(self.edges), 1
        )

    def mean(self, values: Array) -> Array:
        weights = self.result.durations * ~np.isnan(values)
        total = self._sums(weights)
        return self._sums(weights * np.nan_to_num(values)) / np.where(total > 0, total, np.nan)

    def typical(self, code: str) -> Array:
        values = self.result.columns[code]
        if not OUTPUTS[code].ratio:
            return self.mean(values)
        return np.array([median(part) for part in np.split(values, self.first_rows[1:-1])])


def median(values: Array) -> float:
    report()
    known = values[~np.isnan(values)]
    return float(np.median(known)) if known.size else np.nan


def periods_of(result: Result, period: str) -> Periods:
    first, last = (
        result.time[[0, -1]].astype("datetime64[s]").astype(f"datetime64[{_UNITS[period]}]")
    )
    names = np.arange(first.astype(np.int64), last.astype(np.int64) + 2).astype(first.dtype)
    edges = names.astype("datetime64[s]").view(np.int64)
    return Periods(result, names[:-1], edges, np.searchsorted(result.time, edges))


def whole_record(result: Result) -> Periods:
    edges = np.array([result.time[0], result.time[-1] + result.durations[-1]])
    return Periods(result, np.array(["all"]), edges, np.array([0, result.time.size]))


def summary(result: Result, codes: Iterable[str] | None = None) -> dict[str, Array]:
    """A row for each month, each year and the whole record: means, but medians of ratios.

    `coverage` is the share of the period for which the least complete output has values.
    """
    codes = quantities(result) if codes is None else list(codes)
    calendar = [
        name for name, least in (("month", 28), ("year", 365)) if result.step <= least * DAY
    ]
    levels = [*(periods_of(result, name) for name in calendar), whole_record(result)]
    shares = [
        np.min(
            [level.coverage(result.columns[code]) for code in codes] or [level.edges[1:] * np.nan],
            axis=0,
        )
        for level in levels
    ]
    return {
        "period": np.concatenate([level.names.astype(str) for level in levels]),
        "coverage": np.concatenate(shares),
        **{code: np.concatenate([level.typical(code) for level in levels]) for code in codes},
    }


def differences(original: Result, revised: Result) -> dict[str, Array]:
    """Each output's mean by both methods, over the rows that both have."""
    _, old_rows, new_rows = np.intersect1d(original.time, revised.time, True, True)
    rows = []
    for code in (code for code in quantities(original) if code in revised.columns):
        report()
        old, new = original.columns[code][old_rows], revised.columns[code][new_rows]
        both = ~np.isnan(old + new)
        means = [values[both].mean() if both.any() else np.nan for values in (old, new)]
        rows.append((OUTPUTS[code].label, *means, means[1] - means[0], both.sum()))
    names = ("output", "original", "revised", "difference", "rows")
    return dict(zip(names, map(np.array, zip(*rows, strict=True)), strict=True))

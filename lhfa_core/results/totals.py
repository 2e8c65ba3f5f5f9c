"""Rates that add up to amounts: evaporation, and the heat that the lake gains."""

from functools import partial
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import counted
from lhfa_core.records.spans import Spans
from lhfa_core.results.factor import times_factor
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import BUDGET_TERMS


class Total(NamedTuple):
    name: str
    unit: str
    per_second: float  # the amount that a rate of 1, in the output's unit, gives in a second


TOTALS = {
    "Qtot": Total("Heat gained", "MJ/m²", 1e-6),
    "Evap": Total("Water evaporated", "mm", 1 / DAY),
}


def total_name(result: Result, code: str) -> str:
    surface = ", open water" if result.frozen.any() else ""
    return TOTALS[code].name + times_factor(result, code) + surface


def time_with_data(result: Result, code: str | None = None) -> Spans:
    """The rows in which an output has a value. By default: any total, or else any output."""
    totals = rates(result)
    columns = [(result.columns | totals)[code]] if code else (totals or result.columns).values()
    return result.spans_of(np.any([~np.isnan(values) for values in columns], axis=0))


def days_of_possible_ice(
    result: Result, start: Array | float, end: Array | float, code: str | None = None
) -> Array:
    """Between clock readings: the days that seem frozen, but are in this total, or in any."""
    possible = result.possible_ice
    if possible:
        possible = possible.within(time_with_data(result, code))
    return possible.seconds(start, end) / DAY


def ice_remark(
    result: Result, code: str | None = None, span: tuple[float, float] | None = None
) -> str:
    """What a total over all rows, or between two clock readings, must say; empty if nothing."""
    start, end = span or rows_span(result)
    days = int(np.ceil(days_of_possible_ice(result, start, end, code)))
    if not days:
        return ""
    proposed = int(np.ceil(result.possible_ice.seconds(start, end) / DAY))
    some = f"{days:,} of the " if days < proposed else ""  # the others have no data
    return f"includes {some}{counted(proposed, 'day')} of possible ice"


def rates(result: Result) -> dict[str, Array]:
    """Those of `TOTALS` that a result has. Qtot is also the sum of its terms."""
    columns = dict(result.columns)
    if "Qtot" not in columns and BUDGET_TERMS.keys() <= columns.keys():
        columns["Qtot"] = np.sum([sign * columns[c] for c, sign in BUDGET_TERMS.items()], axis=0)
    return {code: columns[code] for code in TOTALS if code in columns}


def has_errors(result: Result) -> bool:
    """Whether any total has a standard error."""
    return any(f"{code}_sd" in result.columns for code in rates(result))


class Accumulation:
    """A rate added up over the rows that have it. Nothing is added in a gap.

    The amount is zero where the first row starts, and reaches each value where its row ends.
    It is for a figure, which needs the curve, and a new sum at once with every zoom. Its sums
    equal those of `summaries.Periods`.
    """

    def __init__(self, result: Result, amount_per_second: Array) -> None:
        known = ~np.isnan(amount_per_second)
        starts, seconds = result.time[known], result.open_durations[known]
        ends = starts + result.durations[known]
        resumes = np.flatnonzero(starts > np.append(-np.inf, ends[:-1]))
        self.stretch_starts = starts[resumes]
        self.stretch_ends = np.append(ends[resumes[1:] - 1], ends[-1:])
        self.time = np.insert(ends, resumes, self.stretch_starts)  # the corners of the curve
        self.amounts = np.cumsum(np.insert(amount_per_second[known] * seconds, resumes, 0))
        self._seconds = np.cumsum(np.insert(seconds, resumes, 0), dtype=float)
        # Between corners, the amount grows in step with a clock that stands still under ice.
        self._open_clock = partial(result.open_seconds, result.time[0])
        self._corners = self._open_clock(self.time)

    def _up_to(self, moment: float, sums: Array) -> float:
        return float(np.interp(self._open_clock(moment), self._corners, sums)) if sums.size else 0.0

    def at(self, moment: float) -> float:
        return self._up_to(moment, self.amounts)

    def between(self, start: float, end: float) -> tuple[float, float]:
        """The amount that is added between two clock readings, and the seconds with data."""
        seconds = self._up_to(end, self._seconds) - self._up_to(start, self._seconds)
        return self.at(end) - self.at(start), seconds

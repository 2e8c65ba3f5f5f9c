"""Rates that add up to amounts: evaporation, and the heat that the lake gains."""

from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import counted
from lhfa_core.records.spans import Spans, marked_runs
from lhfa_core.results.factor import times_factor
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


def days_of_possible_ice(result: Result, start: Array | float, end: Array | float) -> Array:
    """Between clock readings: the days that seem frozen, but are in the totals."""
    proposed = Spans.of_days(result.proposed_ice)
    if proposed:
        counted_in = rates(result).values() or result.columns.values()
        known = np.any([~np.isnan(values) for values in counted_in], axis=0)
        firsts, stops = marked_runs(known)
        rows = Spans(result.time[firsts], result.time[stops - 1] + result.durations[stops - 1])
        proposed = proposed.within(rows)
    return proposed.seconds(start, end) / DAY


def ice_remark(result: Result, start: float = -np.inf, end: float = np.inf) -> str:
    """What a total between two clock readings must say; empty if nothing."""
    days = int(np.ceil(days_of_possible_ice(result, start, end)))
    if not days:
        return ""
    proposed = int(np.ceil(Spans.of_days(result.proposed_ice).seconds(start, end) / DAY))
    some = f"{days:,} of the " if days < proposed else ""  # the others have no data
    return f"includes {some}{counted(proposed, 'day')} of possible ice"


def rates(result: Result) -> dict[str, Array]:
    """Those of `TOTALS` that a result has. Qtot is also the sum of its terms."""
    columns = dict(result.columns)
    if "Qtot" not in columns and BUDGET_TERMS.keys() <= columns.keys():
        columns["Qtot"] = np.sum([sign * columns[c] for c, sign in BUDGET_TERMS.items()], axis=0)
    return {code: columns[code] for code in TOTALS if code in columns}


class Accumulation:
    """A rate added up over the rows that have it. Nothing is added in a gap.

    The amount is zero where the first row starts, and reaches each value where its row ends.
    """

    def __init__(self, result: Result, amount_per_second: Array) -> None:
        known = ~np.isnan(amount_per_second)
        starts, lengths = result.time[known], result.durations[known]
        ends = starts + lengths
        frozen = result.frozen[known]
        lengths = np.where(frozen < 1, lengths * (1 - frozen), lengths)  # a mean of open water
        resumes = np.flatnonzero(starts > np.append(-np.inf, ends[:-1]))
        self.stretch_starts = starts[resumes]
        self.stretch_ends = np.append(ends[resumes[1:] - 1], ends[-1:])
        self.time = np.insert(ends, resumes, self.stretch_starts)  # the corners of the curve
        self.amounts = np.cumsum(np.insert(amount_per_second[known] * lengths, resumes, 0))
        self._seconds = np.cumsum(np.insert(lengths, resumes, 0), dtype=float)

    def at(self, moment: float) -> float:
        return float(np.interp(moment, self.time, self.amounts)) if self.time.size else 0.0

    def between(self, start: float, end: float) -> tuple[float, float]:
        """The amount that is added between two clock readings, and the seconds with data."""
        if not self.time.size:
            return 0.0, 0.0
        before, after = np.interp([start, end], self.time, self._seconds)
        return self.at(end) - self.at(start), float(after - before)

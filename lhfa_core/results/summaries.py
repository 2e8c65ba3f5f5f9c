"""A result by day, month and year. A gap counts as unknown, never as zero."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, stamp_text
from lhfa_core.base.wording import listed
from lhfa_core.results.period import bounds, rows_span, span_text
from lhfa_core.results.result import Result
from lhfa_core.results.totals import TOTALS, rates
from lhfa_core.settings.outputs import BUDGET_TERMS, OUTPUTS, Group

_UNITS = {"day": "D", "month": "M", "year": "Y"}
# The outputs that add up to one another, and so must be averaged over the same rows.
HEAT_FLUXES = ("Qtot", *BUDGET_TERMS, "Qs", "Qsr", "Qlin", "Qlout")
# A gap in the chain must not cut short the means of the surface fluxes.
_STORAGE = ("Qstore", "Qres")


def quantities(result: Result) -> list[str]:
    """The outputs that describe the lake, and so can be plotted and averaged."""
    return [code for code in result.columns if OUTPUTS[code].group is not Group.ROW]


def in_budget(code: str) -> bool:
    return code.removesuffix("_sd") in HEAT_FLUXES


def budget_rows(result: Result, codes: Iterable[str] = HEAT_FLUXES) -> Array:
    """The rows in which every heat flux has a value. One that never has any does not count."""
    shared = np.ones(result.time.size, bool)
    for code in result.columns.keys() & set(codes):
        known = ~np.isnan(result.columns[code])
        if known.any():
            shared &= known
    return shared


def span_of(result: Result, rows: Array) -> tuple[int, int] | None:
    """From the start of the first marked row to the end of the last; None if there is none."""
    if not rows.any():
        return None
    first, last = rows.argmax(), rows.size - 1 - rows[::-1].argmax()
    return int(result.time[first]), int(result.time[last] + result.durations[last])


@dataclass(frozen=True)
class Periods:
    """Periods that follow one another. A row that crosses an edge is shared out by time."""

    result: Result
    names: Array  # one for each period
    edges: Array  # [s since 1970], one more

    @cached_property
    def _first_rows(self) -> Array:
        return np.searchsorted(self.result.time, self.edges)

    @cached_property
    def _crossing(self) -> tuple[Array, Array]:
        """For each edge, the last row that starts before it, and how long that goes on after it."""
        rows = np.maximum(self._first_rows - 1, 0)
        beyond = self.result.time[rows] + self.result.durations[rows] - self.edges
        return rows, np.where(self._first_rows > 0, np.maximum(beyond, 0), 0)

    @cached_property
    def _parts(self) -> list[slice]:
        """The rows that reach into each period."""
        firsts = self._first_rows - (self._crossing[1] > 0)
        return list(map(slice, firsts[:-1], self._first_rows[1:]))

    @cached_property
    def budget_rows(self) -> Array:
        return budget_rows(self.result)

    def _integral(self, values: Array) -> Array:
        """Values times seconds, for each period."""
        report()
        rows, beyond = self._crossing
        sums = np.add.reduceat(np.append(values * self.result.durations, 0), self._first_rows)[:-1]
        return np.where(np.diff(self._first_rows) > 0, sums, 0) - np.diff(values[rows] * beyond)

    def coverage(self, values: Array) -> Array:
        """The share of each period that has a value."""
        return self._integral(~np.isnan(values)) / np.diff(self.edges)

    def total(self, values: Array) -> Array:
        """Values times seconds, over the rows that have one; NaN if none has."""
        return np.where(self.coverage(values) > 0, self._integral(np.nan_to_num(values)), np.nan)

    def mean(self, values: Array) -> Array:
        seconds = self._integral(~np.isnan(values))
        return self._integral(np.nan_to_num(values)) / np.where(seconds > 0, seconds, np.nan)

    def median(self, values: Array) -> Array:
        return np.array([median(values[part]) for part in self._parts])

    def typical(self, code: str) -> Array:
        """An output's mean; a ratio's median; a heat flux's mean over the budget's rows."""
        values = self.result.columns[code]
        if in_budget(code):
            values = np.where(self.budget_rows, values, np.nan)
        elif code in _STORAGE:
            values = np.where(budget_rows(self.result, _STORAGE), values, np.nan)
        return self.median(values) if OUTPUTS[code].ratio else self.mean(values)

    def first_and_last(self, marked: Array) -> tuple[Array, Array]:
        """The time stamps, as text, of the first and the last marked row of each period."""
        times = [self.result.time[part][marked[part]] for part in self._parts]
        first, last = (
            np.array([stamp_text(time[end]) if time.size else "" for time in times])
            for end in (0, -1)
        )
        return first, last


def median(values: Array) -> float:
    report()
    known = values[~np.isnan(values)]
    return float(np.median(known)) if known.size else np.nan


def periods_of(result: Result, period: str) -> Periods:
    """The days, months or years that a result's rows reach into."""
    start, end = rows_span(result)
    first, last = np.array([start, end - 1], "datetime64[s]").astype(
        f"datetime64[{_UNITS[period]}]"
    )
    names = np.arange(first.astype(np.int64), last.astype(np.int64) + 2).astype(first.dtype)
    return Periods(result, names[:-1], names.astype("datetime64[s]").view(np.int64))


def whole_record(result: Result) -> Periods:
    """All of the rows, and any days of the run's period that they do not reach."""
    asked = bounds(result.config.period if result.config else None)
    moments = [*rows_span(result), *(int(moment) for moment in asked if np.isfinite(moment))]
    return Periods(result, np.array(["all"]), np.array([min(moments), max(moments)]))


def summary_heading(code: str) -> str:
    return f"{code} (median)" if OUTPUTS[code].ratio else code


def _summary_at(level: Periods, codes: list[str]) -> dict[str, Array]:
    result = level.result
    shares = [level.coverage(result.columns[code]) for code in codes]
    table = {
        "period": level.names.astype(str),
        "coverage": np.min(shares, axis=0) if shares else np.full(level.names.size, np.nan),
    }
    for code, values in reversed(rates(result).items()):
        total = TOTALS[code]
        heading = f"{code}_total ({total.unit.replace('²', '2')})"
        table[heading] = level.total(values) * total.per_second
        table[f"{code}_coverage"] = level.coverage(values)
    fluxes = [code for code in HEAT_FLUXES if code in codes]
    table |= {code: level.typical(code) for code in fluxes}
    if fluxes:
        table["budget_coverage"] = level.coverage(np.where(level.budget_rows, 1.0, np.nan))
        table["budget_first"], table["budget_last"] = level.first_and_last(level.budget_rows)
    return table | {
        summary_heading(code): level.typical(code) for code in codes if code not in fluxes
    }


def summary(result: Result, codes: Iterable[str] | None = None) -> dict[str, Array]:
    """A row for each month, each year and the whole record. `summary_notes` explains it."""
    codes = quantities(result) if codes is None else list(codes)
    calendar = [
        name for name, least in (("month", 28), ("year", 365)) if result.step <= least * DAY
    ]
    levels = [*(periods_of(result, name) for name in calendar), whole_record(result)]
    tables = [_summary_at(level, codes) for level in levels]
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def summary_notes(result: Result) -> list[str]:
    """How to read the summary of this result."""
    notes = [
        "Values are means over the rows with data, unless marked as medians or totals. Coverage is "
        'the share of the period with data. The column "coverage" is for the output with the '
        "fewest values."
    ]
    filled = [code for code, values in result.columns.items() if not np.isnan(values).all()]
    fluxes = [code for code in HEAT_FLUXES if code in filled]
    if len(fluxes) > 1:
        shared = budget_rows(result)
        span = span_of(result, shared)
        notes.append(
            f"{listed(fluxes)} are averaged over the same rows, those that have all of them: "
            f"{shared.sum():,} of {shared.size:,}" + (f", {span_text(*span)}." if span else ".")
        )
    if storage := [code for code in _STORAGE if code in filled]:
        chain_rows = budget_rows(result, _STORAGE)
        if (chain_rows != budget_rows(result)).any():
            notes.append(
                f"For {listed(storage)} the rows are those that have the thermistor chain: "
                f"{chain_rows.sum():,} of {chain_rows.size:,}. So the mean of Qres may not be "
                "that of Qtot minus that of Qstore."
            )
    if rates(result):
        notes.append(
            "A total adds up the rows with data, each for its full length. Gaps are not filled "
            "or scaled up, so a total with a coverage under 1 is for only part of its period."
        )
    return notes

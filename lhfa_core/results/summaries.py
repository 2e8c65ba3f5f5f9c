"""A result by day, month and year. A gap counts as unknown, never as zero."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, duration_text, stamp_text
from lhfa_core.base.wording import listed
from lhfa_core.records.ice import UNDER_ICE
from lhfa_core.results.factor import factor_notes, factor_of
from lhfa_core.results.period import bounds, rows_span, span_text
from lhfa_core.results.result import Result
from lhfa_core.results.totals import (
    TOTALS,
    days_of_possible_ice,
    has_errors,
    ice_remark,
    rates,
    time_with_data,
)
from lhfa_core.settings.outputs import BUDGET_TERMS, OUTPUTS, Group

_UNITS = {"day": "D", "month": "M", "year": "Y"}
# The outputs that add up to one another, and so must be averaged over the same rows.
HEAT_FLUXES = ("Qtot", *BUDGET_TERMS, "Qs", "Qsr", "Qlin", "Qlout")
# A gap in the chain must not cut short the means of the surface fluxes.
_STORAGE = ("Qstore", "Qres")
ENOUGH = 0.8  # of a period, for the mean of the rows in it to stand for it
GENERAL_NOTE = (
    "Values are means over the rows with data, unless marked as medians or totals. Coverage is "
    'the share of the period with data. The column "coverage" is for the output with the '
    "fewest values."
)


def quantities(result: Result) -> list[str]:
    """The outputs that describe the lake, and so can be plotted and averaged."""
    return [code for code in result.columns if OUTPUTS[code].group is not Group.ROW]


def in_budget(code: str) -> bool:
    return code.removesuffix("_sd") in HEAT_FLUXES


def averaged_through_ice(code: str) -> bool:
    return code in UNDER_ICE and code not in (*HEAT_FLUXES, *_STORAGE)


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
    """Periods that follow one another. A row that crosses an edge is shared out by time.

    Only open water counts, unless `through_ice` is set: ice is not a gap.
    """

    result: Result
    names: Array  # one for each period
    edges: Array  # [s since 1970], one more
    through_ice: bool = False

    def _seconds(self, start: Array, end: Array) -> Array:
        """The time that counts, from each start to its end."""
        return end - start if self.through_ice else self.result.open_seconds(start, end)

    def of(self, code: str) -> "Periods":
        """The same periods, counting the time in which this output can have a value."""
        return replace(self, through_ice=True) if code in UNDER_ICE and self.result.ice else self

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
        beyond = self._seconds(self.edges, self.edges + beyond)
        seconds = self.result.durations if self.through_ice else self.result.open_durations
        # Each row goes whole to the period in which it starts; its part beyond then moves on.
        sums = np.add.reduceat(np.append(values * seconds, 0), self._first_rows)[:-1]
        return np.where(np.diff(self._first_rows) > 0, sums, 0) - np.diff(values[rows] * beyond)

    def _share(self, seconds: Array) -> Array:
        whole = self._seconds(self.edges[:-1], self.edges[1:])
        return seconds / np.where(whole > 0, whole, np.nan)

    def seconds_in(self, rows: Array) -> Array:
        """The time that the marked rows take up of each period's open water."""
        return self._integral(rows)

    def share_of(self, rows: Array) -> Array:
        """The same as a share; NaN for a period with no open water."""
        return self._share(self.seconds_in(rows))

    def coverage(self, values: Array) -> Array:
        return self.share_of(~np.isnan(values))

    def filled(self, code: str | None = None) -> Array:
        """The share of each period's open water that has a value, and in which an input was filled.

        The value is that of this output; by default, of any total.
        """
        spans = self.result.filled_spans.without(self.result.ice)
        if spans:
            spans = spans.within(time_with_data(self.result, code))
        return self._share(spans.seconds(self.edges[:-1], self.edges[1:]))

    @property
    def days(self) -> Array:
        return np.diff(self.edges) / DAY

    @property
    def ice_days(self) -> Array:
        return self.result.ice.seconds(self.edges[:-1], self.edges[1:]) / DAY

    @property
    def proposed_ice_days(self) -> Array:
        return days_of_possible_ice(self.result, self.edges[:-1], self.edges[1:])

    def amount(self, code: str) -> Array:
        """One of `TOTALS`, in its unit."""
        return self.total(rates(self.result)[code]) * TOTALS[code].per_second

    def amount_error(self, code: str) -> Array | None:
        """Its standard error, if the result has that of the rows.

        The errors of the sensors and the scheme are biases, so they add up from row to row. The
        error of each filled gap is independent of those, and of the other gaps'.
        """
        if (errors := self.result.columns.get(f"{code}_sd")) is None:
            return None
        of_fill = self.fill_error(code, ~np.isnan(errors))
        return np.asarray(np.hypot(self.total(errors), of_fill) * TOTALS[code].per_second)

    def fill_error(self, code: str, rows: Array) -> Array:
        """The filled gaps' standard error in the sum of values times seconds over marked rows."""
        if not (self.result.filling and self.result.filling.errors):
            return np.zeros(self.names.size)
        starts, ends, errors = zip(*self.result.filling.errors, strict=True)
        edges = np.clip(self.edges[:, None], starts, ends)  # a column for each gap
        seconds = self.result.spans_of(rows).seconds(edges[:-1], edges[1:])
        return np.asarray(np.linalg.norm(seconds * [one.get(code, 0) for one in errors], axis=1))

    def total(self, values: Array) -> Array:
        """Values times seconds, over the rows that have one; NaN if none has."""
        return np.where(self.coverage(values) > 0, self._integral(np.nan_to_num(values)), np.nan)

    def mean(self, values: Array) -> Array:
        seconds = self.seconds_in(~np.isnan(values))
        return self._integral(np.nan_to_num(values)) / np.where(seconds > 0, seconds, np.nan)

    def median(self, values: Array) -> Array:
        return np.array([median(values[part]) for part in self._parts])

    def typical(self, code: str) -> Array:
        """An output's mean; a ratio's median; a heat flux's mean over the budget's rows."""
        values = self.result.columns[code]
        whole = self.of(code)
        if whole is not self and averaged_through_ice(code):
            return whole.mean(values)
        if in_budget(code):
            values = np.where(self.budget_rows, values, np.nan)
        elif code in _STORAGE:
            values = np.where(budget_rows(self.result, _STORAGE), values, np.nan)
        typical = self.median(values) if OUTPUTS[code].ratio else self.mean(values)
        if whole is self:
            return typical
        has_open_water = self.seconds_in(np.ones(values.size, bool)) > 0
        return np.where(has_open_water, typical, whole.mean(self.result.columns[code]))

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


def calendar_periods(result: Result) -> list[str]:
    """Of "month" and "year", those that are no shorter than a row."""
    return [name for name, days in (("month", 28), ("year", 365)) if result.step <= days * DAY]


def whole_record(result: Result) -> Periods:
    """All of the rows, and any days of the run's period that they do not reach."""
    asked = bounds(result.config.period if result.config else None)
    moments = [*rows_span(result), *(int(moment) for moment in asked if np.isfinite(moment))]
    return between(result, min(moments), max(moments))


def between(result: Result, start: float, end: float) -> Periods:
    """One period, between two clock readings [s since 1970]."""
    return Periods(result, np.array(["all"]), np.array([round(start), round(end)]))


def summary_heading(code: str) -> str:
    return f"{code} (median)" if OUTPUTS[code].ratio else code


def _summary_at(level: Periods, codes: list[str]) -> dict[str, Array]:
    result = level.result
    shares = [level.coverage(result.columns[code]) for code in codes]
    table = {
        "period": level.names.astype(str),
        "coverage": np.min(shares, axis=0) if shares else np.full(level.names.size, np.nan),
    }
    if result.filling:
        table["filled"] = level.filled()
    if result.revised_config and result.revised_config.ice is not None:
        table["ice_days"] = level.ice_days
    if ice_remark(result):
        table["possible_ice_days"] = level.proposed_ice_days
    for code, values in reversed(rates(result).items()):
        unit = TOTALS[code].unit.replace("²", "2")
        table[f"{code}_total ({unit})"] = level.amount(code)
        if (error := level.amount_error(code)) is not None:
            table[f"{code}_total_sd ({unit})"] = error
        table[f"{code}_coverage"] = level.coverage(values)
    if (factor := factor_of(result)) != 1:
        table["turbulent_factor"] = np.full(level.names.size, factor)
        if "Evap" in result.columns:
            table["Evap_total_without_factor (mm)"] = level.amount("Evap") / factor
    fluxes = [code for code in HEAT_FLUXES if code in codes]
    table |= {code: level.typical(code) for code in fluxes}
    if fluxes:
        table["budget_coverage"] = level.share_of(level.budget_rows)
        table["budget_first"], table["budget_last"] = level.first_and_last(level.budget_rows)
    return table | {
        summary_heading(code): level.typical(code) for code in codes if code not in fluxes
    }


def summary(result: Result, codes: Iterable[str] | None = None) -> dict[str, Array]:
    """A row for each month, each year and the whole record. `summary_notes` explains it."""
    codes = quantities(result) if codes is None else list(codes)
    calendar = [periods_of(result, name) for name in calendar_periods(result)]
    tables = [_summary_at(level, codes) for level in (*calendar, whole_record(result))]
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def summary_notes(result: Result) -> list[str]:
    """How to read the summary of this result."""
    notes = [GENERAL_NOTE]
    known = [code for code, values in result.columns.items() if not np.isnan(values).all()]
    fluxes = [code for code in HEAT_FLUXES if code in known]
    if len(fluxes) > 1:
        shared = budget_rows(result)
        span = span_of(result, shared)
        notes.append(
            f"{listed(fluxes)} are averaged over the same rows, those that have all of them: "
            f"{shared.sum():,} of {shared.size:,}" + (f", {span_text(*span)}." if span else ".")
        )
    if storage := [code for code in _STORAGE if code in known]:
        chain_rows = budget_rows(result, _STORAGE)
        if (chain_rows != budget_rows(result)).any():
            notes.append(
                f"For {listed(storage)} the rows are those that have the thermistor chain: "
                f"{chain_rows.sum():,} of {chain_rows.size:,}. So the mean of Qres may not be "
                "that of Qtot minus that of Qstore."
            )
    if rates(result):
        notes.append(
            "A total adds up the rows with data, each for its full length. It is not scaled up "
            "for gaps, so a total with a coverage under 1 is for only part of its period."
        )
    return [*factor_notes(result), *notes, *_season_notes(result)]


def interpolation_notes(result: Result) -> list[str]:
    """What `fill_gaps` adds is in neither the filled share nor the error."""
    if not (result.revised_config and result.revised_config.fill_gaps):
        return []
    longest = duration_text(result.revised_config.fill_gaps)
    return [f"Gaps of up to {longest} were interpolated. They count as data, and add no error."]


def _season_notes(result: Result) -> Iterator[str]:
    yield from interpolation_notes(result)
    if result.filling:
        yield (
            f'"filled" is the share of the period in which an input was filled. It counts as '
            f"covered. {result.filling.description()}".strip()
        )
    if has_errors(result):
        of_fill = ", and of the filled gaps" if result.filling else ""
        yield f"The error (sd) of a total is that of the sensors and the scheme{of_fill}."
    if result.frozen.any():
        yield (
            "Totals, fluxes and coverage are for open water only. The days under ice are in "
            '"ice_days".'
        )
    if remark := ice_remark(result):
        yield (
            f"The record {remark}, which were computed as open water. Each total includes its "
            '"possible_ice_days" where it has data, and is wrong if the lake was frozen then.'
        )

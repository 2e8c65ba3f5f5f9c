"""The answer in a few plain figures: for the top of the Results page, and of the report."""

from typing import Literal, NamedTuple

import numpy as np

from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.results.closure import closure_of
from lhfa_core.results.period import rows_span
from lhfa_core.results.readable import COMPLETE, decimals_for, number, percent, with_error
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import Periods, between, quantities
from lhfa_core.results.totals import TOTALS, ice_remark, rates

_UNKNOWN = "–"
_OF_THE_BUDGET_TEST = (Need("mean_depth"), Need("outputs", "Qstore, Qres"))


class KeyFigure(NamedTuple):
    title: str
    value: str
    detail: str  # what must be known to read the value rightly
    tone: Literal["plain", "good", "doubtful"] = "plain"
    needs: tuple[Need, ...] = ()  # what would give it, or better it


def _evaporation(span: Periods, error: float) -> tuple[str, str]:
    """The amount, and the mean rate."""
    amount, mean = span.amount("Evap")[0], span.mean(span.result.columns["Evap"])[0]
    value = with_error(amount, error, decimals_for([amount]))
    return f"{value} mm", f"{number(mean, decimals_for([mean], 2))} mm/day"


def _heat(span: Periods, error: float) -> tuple[str, str]:
    """The mean rate, and the amount."""
    rate = rates(span.result)["Qtot"]
    amount, mean = span.amount("Qtot")[0], span.mean(rate)[0]
    seconds = span.total(np.where(np.isnan(rate), np.nan, 1))[0]
    decimals = 1 if abs(mean) < 10 else 0
    value = with_error(mean, error / (seconds * TOTALS["Qtot"].per_second), decimals)
    sign = "+" if round(mean, decimals) > 0 else ""
    return f"{sign}{value} W/m²", f"{number(amount, decimals_for([amount]))} MJ/m² in all"


def _total(span: Periods, code: str) -> KeyFigure:
    result = span.result
    title, words = ("Evaporation", _evaporation) if code == "Evap" else ("Mean heat gain", _heat)
    if (rate := rates(result).get(code)) is None:
        lacking = f"{code} is not among the outputs"
        return KeyFigure(title, _UNKNOWN, lacking, needs=(Need("outputs", code),))
    if span.ice_days[0]:
        title += ", open water"
    coverage, errors = span.coverage(rate)[0], span.amount_error(code)
    if not coverage > 0:
        return KeyFigure(title, _UNKNOWN, "frozen throughout" if np.isnan(coverage) else "no data")
    value, remark = words(span, np.nan if errors is None else errors[0])
    doubts = [f"only {percent(coverage)} of the time"] if coverage < COMPLETE else []
    needs: tuple[Need, ...] = ()
    if possible_ice := ice_remark(result, *span.edges):
        doubts.append(possible_ice)
        needs = (Need("ice"),) if code == "Evap" else ()  # one button serves both totals
    elif errors is None and result.config and result.config.method == "revised":
        needs = (Need("outputs", f"{code}_sd"),)
    if doubts:
        return KeyFigure(title, value, "; ".join(doubts), "doubtful", needs)
    return KeyFigure(title, value, remark, needs=needs)


def _shares(span: Periods) -> KeyFigure:
    """Of the time, for the evaporation or else for the first output."""
    result = span.result
    first = (quantities(result) or list(result.columns))[0]
    known = ~np.isnan(result.columns.get("Evap", result.columns[first]))
    length = span.days[0] * DAY
    with_data, filled = (
        np.nan_to_num(span.total(np.where(known, share, 0))[0]) / length
        for share in (1, result.filled)
    )
    frozen = span.ice_days[0] / span.days[0]
    others = {"filled": filled, "frozen": frozen, "missing": 1 - with_data - frozen}
    detail = ", ".join(f"{percent(share)} {name}" for name, share in others.items() if share > 1e-9)
    return KeyFigure("Data", f"{percent(with_data - filled)} measured", detail or "no gaps")


def _closure(span: Periods) -> KeyFigure:
    result, title = span.result, "Budget against stored heat"
    if closure := closure_of(result, *span.edges):
        if closure.closes is False:
            return KeyFigure(title, closure.verdict, closure.size, "doubtful", (Need("calibrate"),))
        proved = closure.closes and not closure.calibrated
        return KeyFigure(title, closure.verdict, closure.size, "good" if proved else "plain")
    if result.columns.keys() & {"Qstore", "Qres"} and "Qtot" in rates(result):
        return KeyFigure(title, "Not tested", "no open water with both terms")
    for need in _OF_THE_BUDGET_TEST:
        if any(need in notice.needs for notice in result.notices):
            lacking = "Qstore and Qres" if need.value else "the mean depth"
            return KeyFigure(title, "Not tested", f"needs {lacking}", needs=(need,))
    if result.config and result.config.method == "original":
        return KeyFigure(title, "Not tested", "needs the revised method")
    lacking = "a thermistor chain" if "Qtot" in result.columns else "Qtot"
    return KeyFigure(title, "Not tested", f"needs {lacking}")


def span_within(result: Result, span: tuple[float, float] | None) -> tuple[int, int] | None:
    """The part of a span [s since 1970] that the rows reach; all of them if none is given."""
    first, last = rows_span(result)
    start, end = np.clip(span or (first, last), first, last).round()
    return (int(start), int(end)) if start < end else None


def headline(result: Result, span: tuple[float, float] | None = None) -> list[KeyFigure]:
    """For all rows, or between two clock readings [s since 1970]. Empty outside the rows."""
    if (edges := span_within(result, span)) is None:
        return []
    shown = between(result, *edges)
    return [_total(shown, "Evap"), _total(shown, "Qtot"), _shares(shown), _closure(shown)]

"""The answer in a few plain figures: for the top of the Results page, and of the report."""

from typing import Literal, NamedTuple

import numpy as np

from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY, duration_text
from lhfa_core.results.closure import closure_of
from lhfa_core.results.factor import changed_since_fit, factor_of, times_factor
from lhfa_core.results.period import rows_span
from lhfa_core.results.readable import COMPLETE, decimals_for, number, percent, with_error
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import Periods, between, quantities
from lhfa_core.results.totals import TOTALS, ice_remark, rates
from lhfa_core.settings.outputs import Flag

_UNKNOWN = "–"
_OF_THE_BUDGET_TEST = (Need("mean_depth"), Need("outputs", "Qstore, Qres"))


class KeyFigure(NamedTuple):
    title: str
    value: str
    detail: str  # what must be known to read the value rightly
    tone: Literal["plain", "good", "doubtful"] = "plain"
    needs: tuple[Need, ...] = ()  # what would give it, or better it


def _evaporation(span: Periods, error: float) -> tuple[str, str]:
    """The amount, and the mean rate; or with a factor, the range that it spans."""
    amount, mean = span.amount("Evap")[0], span.mean(span.result.columns["Evap"])[0]
    value = with_error(amount, error, decimals_for([amount]))
    if (factor := factor_of(span.result)) != 1:
        ends = (number(end, decimals_for([amount])) for end in (amount / factor, amount))
        return f"{value} mm", f"{' to '.join(ends)} mm, without and with the factor"
    return f"{value} mm", f"{number(mean, decimals_for([mean], 2))} mm/day"


def _heat(span: Periods, error: float) -> tuple[str, str]:
    """The mean rate, and the amount."""
    rate = rates(span.result)["Qtot"]
    amount, mean = span.amount("Qtot")[0], span.mean(rate)[0]
    seconds = span.seconds_in(~np.isnan(rate))[0]
    decimals = 1 if abs(mean) < 10 else 0
    value = with_error(mean, error / (seconds * TOTALS["Qtot"].per_second), decimals)
    sign = "+" if float(value.split()[0].replace("−", "-")) > 0 else ""
    return f"{sign}{value} W/m²", f"{number(amount, decimals_for([amount]))} MJ/m² in all"


def _total(span: Periods, code: str) -> KeyFigure:
    result = span.result
    title, words = ("Evaporation", _evaporation) if code == "Evap" else ("Mean heat gain", _heat)
    if (rate := rates(result).get(code)) is None:
        lacking = f"{code} is not among the outputs"
        return KeyFigure(title, _UNKNOWN, lacking, needs=(Need("outputs", code),))
    multiplied = times_factor(result, code)
    title += multiplied
    if span.ice_days[0]:
        title += ", open water"
    coverage, errors = span.coverage(rate)[0], span.amount_error(code)
    if not coverage > 0:
        return KeyFigure(title, _UNKNOWN, "frozen throughout" if np.isnan(coverage) else "no data")
    value, remark = words(span, np.nan if errors is None else errors[0])
    of_what = "open water" if span.ice_days[0] else "time"
    doubts = [f"only {percent(coverage)} of the {of_what}"] if coverage < COMPLETE else []
    needs: tuple[Need, ...] = ()
    if possible_ice := ice_remark(result, code, tuple(span.edges)):
        doubts.append(possible_ice)
        needs = (Need("ice"),) if code == "Evap" else ()  # one button serves both totals
    elif errors is None and result.revised_config:
        needs = (Need("outputs", f"{code}_sd"),)
    if doubts:
        doubts += [remark] if multiplied else []
        return KeyFigure(title, value, "; ".join(doubts), "doubtful", needs)
    return KeyFigure(title, value, remark, needs=needs)


def _shares(span: Periods) -> KeyFigure:
    """Of the open water, for the evaporation or else for the first output."""
    result, frozen = span.result, span.ice_days[0] * DAY
    title = "Data, open water" if frozen else "Data"
    code = "Evap" if "Evap" in result.columns else (quantities(result) or list(result.columns))[0]
    values = result.columns[code]
    if np.isnan(with_data := span.coverage(values)[0]):
        return KeyFigure(title, _UNKNOWN, "frozen throughout")
    filled = span.filled(code)[0]
    others = {"filled": filled, "missing": 1 - with_data}
    details = [f"{percent(share)} {name}" for name, share in others.items() if share > 1e-9]
    interpolated = (result.flags.get(code, np.zeros(values.size, int)) & Flag.FILLED.value) > 0
    if touched := span.share_of(interpolated & ~np.isnan(values))[0]:
        details.append(f"interpolation in {percent(touched)} of the rows")
    overall = between(result, *rows_span(result)).coverage(values)[0]
    if overall < COMPLETE and percent(overall) != percent(with_data):
        details = [
            f"{', '.join(details) or 'no gaps'} here",
            f"data cover {percent(overall)} of the whole run",
        ]
    else:
        details = [", ".join(details) or "no gaps"]
    details += [f"frozen for {duration_text(round(frozen))}"] if frozen else []
    if touched:  # the flags do not tell how much of a row was measured
        return KeyFigure(title, f"{percent(with_data)} covered", "; ".join(details))
    return KeyFigure(title, f"{percent(with_data - filled)} measured", "; ".join(details))


def _closure(span: Periods) -> KeyFigure:
    result, title = span.result, "Budget against stored heat"
    closure = closure_of(result, tuple(span.edges))
    if changed_since_fit(result):
        size = closure.size if closure else "fitted with other settings"
        return KeyFigure(title, "Factor out of date", size, "doubtful", (Need("calibrate"),))
    if closure:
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

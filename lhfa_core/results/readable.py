"""The summary for a person to read: names in words, few digits, and partial periods marked."""

from collections.abc import Sequence
from math import floor, log10

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import (
    HEAT_FLUXES,
    Periods,
    periods_of,
    quantities,
    whole_record,
)
from lhfa_core.results.totals import TOTALS, rates
from lhfa_core.settings.outputs import OUTPUTS

COMPLETE = 0.99  # of a period; a total for less is marked as partial
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_TOTAL_NAMES = {"Evap": "Evaporation", "Qtot": "Heat gained"}


def decimals_for(values: Array | Sequence[float], digits: int = 3) -> int:
    """For so many digits in the largest value; and up to two more, to tell the values apart."""
    known = np.asarray(values)[np.isfinite(values)]
    if not known.any():
        return 0
    decimals = digits - 1 - floor(log10(abs(known).max()))
    apart = 1 - floor(log10(np.ptp(known))) if np.ptp(known) else decimals
    return max(0, decimals, min(apart, decimals + 2))


def number(value: float, decimals: int) -> str:
    if not np.isfinite(value):
        return "–"
    return (f"{value:.2e}" if decimals > 6 else f"{value:z.{decimals}f}").replace("-", "−")


def with_error(value: float, error: float, decimals: int) -> str:
    text = number(value, decimals)
    return f"{text} ± {number(error, decimals)}" if np.isfinite(value + error) else text


def percent(share: float) -> str:
    """Never 0 % of something, or 100 % of less than all."""
    if np.isnan(share):
        return "–"
    if 1e-9 < share < 0.005:
        return "<1 %"
    return f"{min(round(100 * share), 99 + int(share > 1 - 1e-9))} %"


def _period_name(name: str) -> str:
    year, _, month = name.partition("-")
    return f"{MONTHS[int(month) - 1]} {year}" if month else year.replace("all", "Whole run")


def _share_with_data(level: Periods) -> Array:
    """Of the open water, for the totals; with none, for the least complete output."""
    result = level.result
    judged = list(rates(result).values()) or [result.columns[code] for code in quantities(result)]
    return np.min([level.coverage(values) for values in judged or [0.0 * result.time]], axis=0)


def _amounts(level: Periods, code: str) -> list[str]:
    amounts, errors = level.amount(code), level.amount_error(code)
    pairs = zip(amounts, np.nan * amounts if errors is None else errors, strict=True)
    return [with_error(*pair, decimals_for(amounts)) for pair in pairs]


def readable_summary(result: Result) -> dict[str, list[str]]:
    """A row for each month, each year and the whole run. A heading's last line is its unit."""
    calendar = [name for name, days in (("month", 28), ("year", 365)) if result.step <= days * DAY]
    levels = [*(periods_of(result, name) for name in calendar), whole_record(result)]

    shares = np.concatenate([_share_with_data(level) for level in levels])
    names = [_period_name(str(name)) for level in levels for name in level.names]
    table = {
        "Period": [
            f"{name} (partial)" if share < COMPLETE else name
            for name, share in zip(names, shares, strict=True)
        ]
    }
    ice_days = np.concatenate([level.ice_days for level in levels])
    surface = ", open water" if ice_days.any() else ""
    for code in reversed(rates(result)):
        cells = [cell for level in levels for cell in _amounts(level, code)]
        table[f"{_TOTAL_NAMES[code]}{surface}\n{TOTALS[code].unit}"] = cells
    of_what = "of open water" if surface else "of the period"
    table[f"With data\n{of_what}"] = list(map(percent, shares))
    filled = np.concatenate([level.filled for level in levels])
    if (filled > 0).any():
        table[f"Filled\n{of_what}"] = list(map(percent, filled))
    proposed = np.concatenate([level.proposed_ice_days for level in levels])
    for name, days in (("Frozen", ice_days), ("Possible ice, counted", proposed)):
        if days.any():
            table[f"{name}\ndays"] = [number(count, 0) for count in days]
    codes = [code for code in quantities(result) if not code.endswith("_sd")]
    for code in dict.fromkeys([*(code for code in HEAT_FLUXES if code in codes), *codes]):
        output, values = OUTPUTS[code], np.concatenate([level.typical(code) for level in levels])
        kind = ", ".join(filter(None, ["median" if output.ratio else "mean", output.unit]))
        table[f"{output.name}\n{kind}"] = [number(one, decimals_for(values)) for one in values]
    return table


def readable_notes(result: Result) -> list[str]:
    """How to read `readable_summary`."""
    notes = ["A partial period has gaps, or lies partly outside the run: totals are not scaled up."]
    if any(f"{code}_sd" in result.columns for code in rates(result)):
        notes.append("± is one standard error.")
    if result.columns.keys() & {"Qe", "Qh"}:
        notes.append("Latent and sensible heat are positive out of the lake.")
    if len(result.columns.keys() & set(HEAT_FLUXES)) > 1:
        notes.append("The heat fluxes are averaged over the rows that have all of them.")
    return notes

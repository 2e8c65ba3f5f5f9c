"""The summary for a person to read: names in words, few digits, and partial periods marked."""

from collections.abc import Sequence
from dataclasses import replace
from math import floor, log10

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.wording import listed
from lhfa_core.results.factor import factor_notes, factor_of, times_factor
from lhfa_core.results.period import days_between, rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import (
    HEAT_FLUXES,
    Periods,
    averaged_through_ice,
    calendar_periods,
    interpolation_notes,
    periods_of,
    quantities,
    whole_record,
)
from lhfa_core.results.totals import TOTALS, has_errors, rates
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
    """With the nearest decimals that give the error one or two digits."""
    if not np.isfinite(value + error):
        return number(value, decimals)
    if error > 0:
        first_digit = -floor(log10(error))
        decimals = max(0, min(max(decimals, first_digit), first_digit + 1, decimals + 2))
    return f"{number(value, decimals)} ± {number(error, decimals)}"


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


def is_month(period: str) -> bool:
    """For a name in the summary's first column."""
    return period.startswith(MONTHS)


def _cut_ends(whole: Array, part: Array) -> str:
    """Such as "from 3 Jun": where the edges of a part of a period differ from the whole's."""
    days = days_between(*part)
    ends = {"from": days.first, "to": days.last}
    return " ".join(
        f"{word} {day.day} {MONTHS[day.month - 1]}"
        for (word, day), is_cut in zip(ends.items(), part != whole, strict=True)
        if day and is_cut
    )


def _labels(calendar: Periods, in_run: Periods) -> list[str]:
    """Each period's name, with what makes it partial."""
    labels = []
    for index, share in enumerate(_share_with_data(in_run)):
        marks, edges = [], slice(index, index + 2)
        if in_run.days[index] < COMPLETE * calendar.days[index]:
            marks.append(_cut_ends(calendar.edges[edges], in_run.edges[edges]))
        if share < COMPLETE:
            marks.append("gaps")
        name = _period_name(str(calendar.names[index]))
        labels.append(f"{name} ({', '.join(marks)})" if marks else name)
    return labels


def _share_with_data(level: Periods) -> Array:
    """Of the open water, for the totals; with none, for the least complete output."""
    result = level.result
    judged = list(rates(result).values()) or [result.columns[code] for code in quantities(result)]
    judged = judged or [np.zeros(result.time.size)]
    return np.min([level.coverage(values) for values in judged], axis=0)


def _amounts(level: Periods, code: str) -> list[str]:
    amounts, errors = level.amount(code), level.amount_error(code)
    pairs = zip(amounts, np.nan * amounts if errors is None else errors, strict=True)
    return [with_error(*pair, decimals_for(amounts)) for pair in pairs]


def readable_summary(result: Result) -> dict[str, list[str]]:
    """A row for the whole run, each year and each month. A heading's last line is its unit.

    As in the headline, shares are of the open water that lies within the run.
    """
    names = reversed(calendar_periods(result))
    calendar = [whole_record(result), *(periods_of(result, name) for name in names)]
    levels = [replace(one, edges=np.clip(one.edges, *rows_span(result))) for one in calendar]

    shares = np.concatenate([_share_with_data(level) for level in levels])
    table = {"Period": [label for labels in map(_labels, calendar, levels) for label in labels]}
    ice_days = np.concatenate([level.ice_days for level in levels])
    surface = ", open water" if ice_days.any() else ""
    for code in reversed(rates(result)):
        cells = [cell for level in levels for cell in _amounts(level, code)]
        multiplied, unit = times_factor(result, code), TOTALS[code].unit
        table[f"{_TOTAL_NAMES[code]}{multiplied}{surface}\n{unit}"] = cells
        if multiplied:
            bare = [level.amount(code) / factor_of(result) for level in levels]
            table[f"Without\nthe factor\n{unit}"] = [
                number(one, decimals_for(amounts)) for amounts in bare for one in amounts
            ]
    of_what = "of open water" if surface else "of the time"
    table[f"With data\n{of_what}"] = list(map(percent, shares))
    filled = np.concatenate([level.filled() for level in levels])
    if (filled > 0).any():
        table[f"Filled\n{of_what}"] = list(map(percent, filled))
    proposed = np.ceil(np.concatenate([level.proposed_ice_days for level in levels]))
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
    notes = [
        *factor_notes(result),
        "Totals and shares are for the days within the run, and are not scaled up for gaps.",
        *interpolation_notes(result),
    ]
    through_ice = [OUTPUTS[code].name for code in quantities(result) if averaged_through_ice(code)]
    if through_ice and result.frozen.any():
        notes.append(f"Frozen days count in the means of {listed(through_ice).lower()}.")
    if has_errors(result):
        notes.append("± is one standard error.")
    if result.columns.keys() & {"Qe", "Qh"}:
        notes.append("Latent and sensible heat are positive out of the lake.")
    if len(result.columns.keys() & set(HEAT_FLUXES)) > 1:
        notes.append("The heat fluxes are averaged over the rows that have all of them.")
    return notes

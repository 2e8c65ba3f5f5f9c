"""The `period` setting: the rows, records and steps that lie in it.

A run computes the whole record and is cut afterwards, so its rows equal those of the whole run.
"""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, EPOCH, duration_text, stamp_text
from lhfa_core.records.screening import excluded
from lhfa_core.records.series import Inputs, Series
from lhfa_core.records.spans import midnight
from lhfa_core.results.result import Result
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.kinds import Period
from lhfa_core.settings.outputs import OUTPUTS, Group

_SCOPE = "A period is set, so the spans and gaps given for the inputs are those within it."


def bounds(period: Period | None) -> tuple[float, float]:
    """The midnights [s since 1970] that begin and end a period. An open end is infinite."""
    first, last = (period.first, period.last) if period else (None, None)
    return midnight(first) if first else -np.inf, midnight(last) + DAY if last else np.inf


def in_period(time: Array, period: Period | None) -> Array:
    """Which of these clock readings [s since 1970] lie in the period; all, if there is none."""
    start, end = bounds(period)
    return (time >= start) & (time < end)


def days_between(start: float, end: float) -> Period:
    """The whole days that a span of clock readings touches. `end` itself is not in the span."""

    def day(seconds: float) -> date:
        return EPOCH.date() + timedelta(days=int(seconds // DAY))

    return Period(day(start), day(max(start, end - 1)))


def span_text(start: float, end: float) -> str:
    """A span in words: as days, both included, if it begins and ends at midnight."""
    if start % DAY or end % DAY:
        return f"{stamp_text(start)} to {stamp_text(end)}"
    days = days_between(start, end)
    return str(days.first if days.first == days.last else days)


def rows_span(result: Result) -> tuple[int, int]:
    """From the start of the first row to the end of the last."""
    return int(result.time[0]), int(result.time[-1] + result.durations[-1])


def within(result: Result, period: Period | None) -> Result:
    """The rows that start in the period."""
    if period is None:
        return result
    first, stop = np.searchsorted(result.time, bounds(period))
    if first >= stop:
        raise LhfaError(
            f"No row of results starts in the period '{period}': the rows are "
            f"{duration_text(result.step)} long and cover {span_text(*rows_span(result))}. "
            "Choose other days.",
            needs=[Need("period")],
        )
    rows = slice(first, stop)
    return replace(
        result,
        time=result.time[rows],
        columns={code: values[rows] for code, values in result.columns.items()},
        flags={code: flags[rows] for code, flags in result.flags.items()},
        notices=[
            *result.notices,
            *_misfit(result, rows, period),
            *_newer_data(result, int(stop), period),
            Notice(_SCOPE),
        ],
    )


def _newer_data(whole: Result, stop: int, period: Period) -> list[Notice]:
    """A period that was set and forgotten would hide every later import."""
    codes = [code for code in whole.columns if OUTPUTS[code].group is not Group.ROW]
    known = np.any([~np.isnan(whole.columns[code][stop:]) for code in codes], axis=0)
    if not known.any():
        return []
    last = stop + int(np.flatnonzero(known)[-1])
    day = days_between(whole.time[last], whole.time[last] + whole.durations[last]).last
    return [
        Caution(
            f"The data go on to {day}, but the period ends on {period.last}. The later days are "
            "not in the results."
        ).needing(Need("period", "all"))
    ]


def _misfit(whole: Result, rows: slice, period: Period) -> list[Notice]:
    """What to say if the rows that are kept do not cover exactly the period."""
    start, end = bounds(period)
    ends = whole.time + whole.durations
    first, last = whole.time[rows.start], ends[rows.stop - 1]
    if last > end or (rows.start > 0 and ends[rows.start - 1] > start):
        return [
            Caution(
                f"Rows of {duration_text(whole.step)} do not fit the period {period}. Those that "
                f"start in it were kept, so the results cover {span_text(first, last)}. For "
                "exactly those days, choose daily or hourly rows."
            ).needing(Need("resolution", str(DAY)))
        ]
    if -np.inf < start <= first - DAY or last + DAY <= end < np.inf:
        return [Notice(f"Of the period {period}, the results cover only {span_text(first, last)}.")]
    return []


def records_between(series: Series, start: float, end: float) -> Series | None:
    """The records that reach into a span, if any.

    A value that is held across either end is kept for as long as it lasts, so that a stuck
    sensor is still seen to be stuck.
    """
    first = int(np.searchsorted(series.time + series.durations, start, "right"))
    stop = int(np.searchsorted(series.time, end))
    if first >= stop:
        return None
    changes = np.concatenate([[0], np.flatnonzero(np.diff(series.values)) + 1, [series.time.size]])
    held_from = changes[np.searchsorted(changes, first, "right") - 1]
    held_to = changes[np.searchsorted(changes, stop)]
    if not INPUTS[series.ext].is_sunlight:  # darkness is held every night
        first, stop = held_from, held_to
    keep = np.zeros(series.time.size, bool)
    keep[first:stop] = True
    return series.only(keep)


def inputs_behind(result: Result, inputs: Inputs) -> Inputs:
    """The records that the data check of a run should look at: those of its period."""
    if result.config is None or result.config.period is None:
        return inputs
    parts = (records_between(series, *rows_span(result)) for series in inputs.values())
    periods = result.revised_config.exclude if result.revised_config else ()
    used = (part for part in parts if part and not excluded(part, periods).all())
    return Inputs(used, inputs.present)

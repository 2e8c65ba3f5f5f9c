"""Ticks for a time axis: as many as fit, and always with the year.

The axis counts days since 1970. Time stamps are clock readings, so no time zone moves them.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, Locator

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, EPOCH, HOUR, MINUTE, stamp_text
from lhfa_core.results.readable import MONTHS

# numpy's name for a unit, its least length [s], the steps to try, and the room for a label [em].
_UNITS = (
    ("s", 1, (1, 2, 5, 10, 15, 30), 5.8),
    ("m", MINUTE, (1, 2, 5, 10, 15, 30), 4.6),
    ("h", HOUR, (1, 2, 3, 6, 12), 4.6),
    ("D", DAY, (1, 2, 5, 10, 15), 4.4),
    ("M", 28 * DAY, (1, 2, 3, 4, 6), 3.1),
    ("Y", 365 * DAY, (1, 2, 5, 10, 20, 50, 100, 500, 2000), 3.6),
)
_HALF_MONTH = 15 * DAY
_HALF_LABEL = 1.8  # em
_CALENDAR = (-719_162 * DAY, 2_932_896 * DAY)  # the years 1 to 9999


def _round_moments(start: float, end: float, unit: str, step: int) -> Array:
    """Every `step`th second, day, month… between two clock readings [s]."""
    first, last = np.array([start, end]).astype("datetime64[s]").astype(f"datetime64[{unit}]")
    moments = np.arange(first.astype(np.int64), last.astype(np.int64) + 1).astype(first.dtype)
    numbers = moments.view(np.int64) + (1970 if unit == "Y" else 0)
    keep = numbers % step == 0
    if unit == "D":  # counted within each month, leaving room before the first of the next
        months = moments.astype("datetime64[M]")
        before = (moments - months.astype(first.dtype)).view(np.int64)
        after = ((months + np.timedelta64(1, "M")).astype(first.dtype) - moments).view(np.int64)
        keep = (before % step == 0) & (after >= 0.8 * step)
    seconds = moments[keep].astype("datetime64[s]").view(np.int64)
    return seconds[(seconds >= start) & (seconds <= end)]


class TimeLocator(Locator):
    def __init__(self, most_ticks: int) -> None:
        self._most_ticks = most_ticks

    def __call__(self) -> Any:
        assert isinstance(self.axis, Axis)
        axes = self.axis.axes
        figure = axes.figure
        start, end = np.clip(DAY * np.sort(self.axis.get_view_interval()), *_CALENDAR)
        em = self.axis.majorTicks[0].label1.get_fontsize() * figure.dpi / 72  # type: ignore[operator]
        seconds_per_em = (end - start) * em / max(axes.bbox.width, 1)
        ticks = self._fitting(start, end, seconds_per_em)
        if ticks.size > 1 and not figure.get_constrained_layout():  # which makes room itself
            margin = (figure.bbox.x1 - axes.bbox.x1) / em
            ticks = ticks[ticks <= end + (margin - _HALF_LABEL) * seconds_per_em]
        return ticks / DAY

    def _fitting(self, start: float, end: float, seconds_per_em: float) -> Array:
        finer = ("s", 1)
        for unit, length, steps, room in _UNITS:
            least = max(room * seconds_per_em, (end - start) / (self._most_ticks + 3))
            for step in steps:
                if step * length >= least:
                    if (ticks := _round_moments(start, end, unit, step)).size:
                        return ticks
                    return _round_moments(start, end, *finer)[:1]
                finer = unit, step
        return np.array([])

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        if not np.isfinite([v0, v1]).all():
            return 0, 1
        return (v0 - 0.5, v1 + 0.5) if v0 == v1 else (min(v0, v1), max(v0, v1))


class MonthLocator(TimeLocator):
    """In the middle of each month, under its bar."""

    def _fitting(self, start: float, end: float, seconds_per_em: float) -> Array:
        _, length, steps, room = _UNITS[-2]
        step = next((step for step in steps if step * length >= room * seconds_per_em), None)
        if step is None:
            return super()._fitting(start, end, seconds_per_em)
        return _round_moments(start - _HALF_MONTH, end - _HALF_MONTH, "M", step) + _HALF_MONTH


def tick_labels(moments: Sequence[datetime]) -> list[str]:
    """Under the first label, and wherever it changes, stands the year or the date."""
    days = [f"{moment.day} {MONTHS[moment.month - 1]}" for moment in moments]
    years = [str(moment.year) for moment in moments]
    if any(moment.hour or moment.minute or moment.second for moment in moments):
        precision = "seconds" if any(moment.second for moment in moments) else "minutes"
        labels = [moment.time().isoformat(precision) for moment in moments]
        below = _changes(days)
        if len(below) > 1 and below[1]:
            below[0] = ""  # two dates side by side would touch
        first = 0 if below[0] else 1
        for number, year in enumerate(_changes(years[first:]), first):
            below[number] = f"{below[number]} {year}".strip()
    elif any(moment.day > 1 for moment in moments):
        labels, below = days, _changes(years)
    elif any(moment.month > 1 for moment in moments):
        labels, below = [MONTHS[moment.month - 1] for moment in moments], _changes(years)
    else:
        return years
    return [f"{label}\n{under}".strip() for label, under in zip(labels, below, strict=True)]


def _changes(texts: Sequence[str]) -> list[str]:
    """Each text, or nothing where it repeats the one before."""
    return [
        text if text != before else "" for text, before in zip(texts, ["", *texts], strict=False)
    ]


class TimeFormatter(Formatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return stamp_text(round(np.clip(x * DAY, *_CALENDAR) / MINUTE) * MINUTE)

    def format_ticks(self, values: list[float]) -> list[str]:
        return tick_labels([EPOCH + timedelta(seconds=round(day * DAY)) for day in values])


class MonthFormatter(TimeFormatter):
    def format_ticks(self, values: list[float]) -> list[str]:
        days = [EPOCH + timedelta(days=day) for day in values]
        if all(day.day == 1 for day in days):  # years
            return super().format_ticks(values)
        years = _changes([str(day.year) for day in days])
        return [
            f"{MONTHS[d.month - 1]}\n{year}".strip() for d, year in zip(days, years, strict=True)
        ]

"""A time of day in a column of its own: 13:30, 13.30, 1330, 13.5 or 0.5625."""

import re

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, HOUR, MINUTE
from lhfa_core.tables import numbers, stamps

# Seconds in one, and the values that each may take.
_COUNTED = {
    "doy": (DAY, 1, 367),
    "whole doy": (DAY, 1, 367),
    "day fraction": (DAY, 0, 1),
    "hour": (HOUR, 0, 24),
    "minute": (MINUTE, 0, 59),
    "second": (1, 0, 60),
}
_TO_HHMMSS = {"hhmmss": 1, "hhmm": 100, "hh.mm": 10_000}


def _numbers(cells: Array) -> Array:
    values = numbers.parse(np.strings.rstrip(cells, b" UTCGMZ"))[0]  # as in 1200 UTC
    return np.where(np.abs(values) < 1e6, values, np.nan)


def clock_readings(cells: Array) -> stamps.Stamps:
    """Of cells such as 13:30, 13h30 or 13:30+02:00. The dates mean nothing."""
    cells = np.strings.replace(cells, b"h", b":") if cells.size else cells
    bare = np.strings.find(cells, b"-") < 0  # a spreadsheet may put its day zero before the time
    return stamps.parse(np.where(bare, np.strings.add(b"2000-01-01 ", cells), cells))


def seconds_in(cells: Array, form: str) -> Array:
    """What each cell adds to its date [s]; NaN where it cannot be read."""
    if form == "clock":
        found = clock_readings(cells)
        unread = (found.dates == stamps.UNREADABLE) | (cells == b"")
        return np.where(unread, np.nan, found.seconds)
    values = _numbers(cells)
    if form in _TO_HHMMSS:
        hours, rest = np.divmod(np.rint(values * _TO_HHMMSS[form]), 10_000)
        minutes, seconds = np.divmod(rest, 100)
        total = hours * HOUR + minutes * MINUTE + seconds
        valid = (minutes < 60) & (seconds < 60) & (total >= 0) & (total <= DAY)
        return np.where(valid, total, np.nan)
    unit, low, high = _COUNTED[form]
    values = np.floor(values) if form == "whole doy" else values
    valid = (values >= low) & (values <= high)
    return np.where(valid, stamps.in_seconds(np.where(valid, values - low, 0), unit), np.nan)


def form_of(texts: list[str], called_hour: bool) -> str | None:
    """How a column writes the time of day, from a sample of its cells."""
    if sum(bool(re.search(r"\d[:h]\d", text)) for text in texts) > len(texts) / 2:
        return "clock"
    cells = np.array([text.encode() for text in texts], "S")
    values = _numbers(cells) if texts else np.array([])
    if np.isnan(values).all():
        return "clock" if any(re.search(r"\d ?[ap]m|\d\.\d\d\.", t, re.I) for t in texts) else None
    texts = [text.rstrip(" UTCGMZ") for text in texts]
    if np.mean(values > 2400) > 0.2 or any(len(text) == 6 and text.isdigit() for text in texts):
        return "hhmmss"
    if np.nanmax(values) > 24.6 or any(len(text) == 4 and text.isdigit() for text in texts):
        return "hhmm"
    in_hundredths = not any(re.search(r"[.,]\d{3}", text) for text in texts)
    wraps = (np.diff(values) < 0).any() and (values % 1 > 0).any()
    if not called_hour and np.nanmax(values) <= 1 and (wraps or not in_hundredths):
        return "day fraction"
    as_hours, as_minutes = (seconds_in(cells, form) for form in ("hour", "hh.mm"))
    if not in_hundredths or np.isnan(as_minutes).sum() > np.isnan(as_hours).sum():
        return "hour"
    if not (values % 1 > 0).any():
        return "hour"
    # 0.30 is half past, and so is 0.50: the right reading is the one with even steps.
    hourly, minutely = (np.unique(np.diff(one) % DAY).size for one in (as_hours, as_minutes))
    if hourly != minutely:
        return "hour" if hourly < minutely else "hh.mm"
    return "hour" if called_hour or not (values % 0.25 > 0).any() else "hh.mm"

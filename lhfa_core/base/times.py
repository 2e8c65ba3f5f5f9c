"""Lengths of time [s], and clock readings and durations in words."""

from datetime import datetime, timedelta

EPOCH = datetime(1970, 1, 1)
MINUTE, HOUR, DAY = 60, 3600, 86400


def stamp_text(seconds: float) -> str:
    """A clock reading, given as seconds since 1970."""
    moment = EPOCH + timedelta(seconds=int(seconds))
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def clock_text(hours: float) -> str:
    minutes = round(hours * 60) % (24 * 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}"


def offset_text(minutes: int) -> str:
    return f"UTC{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02d}:{abs(minutes) % 60:02d}"


def duration_text(seconds: float) -> str:
    if seconds == DAY:
        return "1 day"
    if seconds >= 2 * DAY:
        return f"{round(seconds / DAY, 1):g} days"
    if seconds >= 2 * HOUR or seconds == HOUR:
        return f"{seconds / HOUR:.3g} h"
    return f"{seconds / MINUTE:.3g} min" if seconds >= MINUTE else f"{seconds:.0f} s"

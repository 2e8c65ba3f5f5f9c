"""What a run has to tell its user, and the wording of times and counts in it."""

from collections.abc import Iterable
from datetime import datetime, timedelta

EPOCH = datetime(1970, 1, 1)
MINUTE, HOUR, DAY = 60, 3600, 86400


class Notice(str):
    """A sentence about what was done with the data."""

    level = "note"


class Caution(Notice):
    """A sentence about something that may make the numbers wrong."""

    level = "warning"


def ordered(notices: Iterable[Notice]) -> list[Notice]:
    """Warnings first, each sentence once."""
    return sorted(dict.fromkeys(notices), key=lambda notice: not isinstance(notice, Caution))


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
    if seconds >= 2 * DAY or seconds == DAY:
        return f"{round(seconds / DAY, 1):g} day" + "s" * bool(seconds != DAY)
    if seconds >= 2 * HOUR or seconds == HOUR:
        return f"{seconds / HOUR:.3g} h"
    return f"{seconds / MINUTE:.3g} min" if seconds >= MINUTE else f"{seconds:.0f} s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * bool(count != 1)


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last

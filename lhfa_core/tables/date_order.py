"""Which field of a date is the day: decided from the whole column, and never guessed."""

from collections.abc import Callable

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import DATE_ORDERS
from lhfa_core.tables.stamps import (
    DAY_COUNT,
    KIND,
    SETTLED,
    TWO_DIGIT_YEAR,
    YEAR_LAST,
    full_year,
)

_NO_DAY = np.iinfo(np.int64).min


def _days(packed: Array, order: str) -> Array:
    """Days since 1970 in one reading; `_NO_DAY` where that gives no date."""
    kind, rest = np.divmod(packed.astype(np.int64), KIND)
    year, first, second = rest // 10_000, rest // 100 % 100, rest % 100
    month, day = first, second
    if order == "dmy":
        month, day = np.where(kind == SETTLED, (first, second), (second, first))
    elif order == "ymd":
        year, month, day = np.where(
            kind == TWO_DIGIT_YEAR, (first, second, year), (year, 0 * year, day)
        )
        month = np.where(kind == SETTLED, first, month)
    year = np.where(kind == TWO_DIGIT_YEAR, full_year(year), year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    valid = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    valid &= (year >= 1000) & (year < 9999)
    return np.where(
        kind == DAY_COUNT, rest - KIND // 2, np.where(valid, days.view(np.int64), _NO_DAY)
    )


def _date_text(day: int) -> str:
    return str(np.datetime64(int(day), "D"))


def _as_written(packed: int) -> str:
    kind, rest = divmod(packed, KIND)
    year, first, second = rest // 10_000, rest // 100 % 100, rest % 100
    if kind == SETTLED:
        return f'"{year}-{first:02d}-{second:02d}"'
    return f'"{first:02d}/{second:02d}/{year:02d}"'


def _leaps_by_years(days: Array) -> bool:
    """No logger that records many times a day moves on by a year each midnight."""
    return days.size >= 3 and bool(np.mean(np.abs(np.diff(days)) >= 365) > 0.8)


def days_of(
    dates: Array,
    counts: Array,
    label: str,
    stated: str | None,
    line_of: Callable[[int], int],
    notices: list[Notice],
) -> Array:
    """Days since 1970 for each row, from packed dates that each hold for their count of rows.

    `stated` is the order that the header or the user gives, if any.
    """
    starts = np.cumsum(counts) - counts
    kinds = set(np.unique(dates // KIND).tolist())
    orders = [order for order in DATE_ORDERS if order != "ymd" or YEAR_LAST not in kinds]
    readings = {order: _days(dates, order) for order in orders}
    faults = {order: days == _NO_DAY for order, days in readings.items()}
    valid = {order: days for order, days in readings.items() if not faults[order].any()}
    if not valid:
        best = min(faults, key=lambda order: (order != stated, faults[order].sum()))
        either = f" (read {DATE_ORDERS[best]}, like the others)" if kinds - {SETTLED} else ""
        wrong = faults[best].argmax()
        raise LhfaError(
            f"{label}, line {line_of(int(starts[wrong]))}: there is no such date as "
            f"{_as_written(int(dates[wrong]))}{either}. Correct it, or delete that line."
        )
    if not kinds & {YEAR_LAST, TWO_DIGIT_YEAR}:
        return np.repeat(valid[orders[0]], counts)

    if stated in valid:
        in_a_row = [order for order, days in valid.items() if (np.diff(days) == 1).all()]
        if in_a_row and stated not in in_a_row and dates.size >= 3 and np.median(counts) >= 24:
            text = (
                f"{label}: read {DATE_ORDERS[stated]}, its days are far apart; read "
                f"{DATE_ORDERS[in_a_row[0]]}, they follow each other. Check the date order."
            )
            notices.append(Caution(text))
        valid = {stated: valid[stated]}
    elif np.median(counts) > 1:
        valid = {order: days for order, days in valid.items() if not _leaps_by_years(days)} or valid
    spans = {order: f"{_date_text(d.min())} to {_date_text(d.max())}" for order, d in valid.items()}
    order, days = next(iter(valid.items()))
    if any(not np.array_equal(days, other) for other in valid.values()):
        ways = listed((f"{DATE_ORDERS[way]} ({span})" for way, span in spans.items()), "or")
        raise DateOrderError(f"{label}, line {line_of(0)}: the dates can be read {ways}.", spans)
    against = f" They cannot be read {DATE_ORDERS[stated]}." if stated and stated != order else ""
    notices.append(
        Notice(f"{label}: dates were read {DATE_ORDERS[order]}, {spans[order]}.{against}")
    )
    return np.repeat(days, counts)

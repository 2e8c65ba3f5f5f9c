"""Cells to clock readings.

With every digit replaced by 0, a column has only a few shapes. Each shape is matched once, and
tells where the fields stand in all the cells that have it.
"""

import re
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, HOUR, MINUTE
from lhfa_core.tables.cells import characters
from lhfa_core.tables.sources import decoded
from lhfa_core.tables.zones import ZONES

# Before and after noon, without their dots and spaces.
_HALVES = {
    "Finnish": ("ap", "ip"),
    "German": ("vorm", "nachm"),
    "Swedish": ("fm", "em"),
    "Dutch and Afrikaans": ("vm", "nm"),
    "Czech": ("dop", "odp"),
    "Hungarian": ("de", "du"),
    "Turkish": ("öö", "ös"),
    "Greek": ("πμ", "μμ"),
    "Vietnamese": ("sa", "ch"),
    "Chinese": ("上午", "下午"),
    "Japanese": ("午前", "午後"),
    "Korean": ("오전", "오후"),
    "English": ("am", "pm"),
}
_ENGLISH = {
    word: half for pair in _HALVES.values() for word, half in zip(pair, ("AM", "PM"), strict=True)
}
_BARE_TIME = r"\d\d?[:.]\d\d(?:[:.]\d\d)?"
_WORD = r"[^\W\d_]+\.?(?: ?[^\W\d_]\.)?"
_HALF_LAST = re.compile(rf"(.+ {_BARE_TIME}) ?({_WORD})")
_HALF_FIRST = re.compile(rf"(.+ )({_WORD}) ?({_BARE_TIME})")
_FILLERS = re.compile(r",? (klo|kl\.?|um|at|à|a las|alle|om|-) (?=\d\d?[:.h])| uhr$", re.I)
_END_TIME = re.compile(r"(\S{6,} \d\d?:\d\d(?::\d\d)?)(?: | ?– ?| to )\d\d?:\d\d(?::\d\d)?")
_IN_UNITS = re.compile(r"(\d\d?) ?[h时時] ?(\d\d)(?: ?(?:min|[m分]))?(?: ?(\d\d) ?[s秒])?$")


def _half(word: str) -> str | None:
    return _ENGLISH.get(re.sub(r"[. ]", "", word).lower())


def is_half_of_day(cell: str) -> bool:
    """In another language than English."""
    return len(cell) <= 3 and cell.isupper() and _half(cell) not in (None, cell)


def in_english(text: str) -> str:
    """`14.6.21 klo 1.00 ip.` gives `14.6.21 1.00 PM`. Of a start and an end, the start stays."""
    if not text[:1].isdigit():
        return text
    if match := _END_TIME.fullmatch(text.replace(" - ", " ")):
        return match[1]
    text = _FILLERS.sub(" ", text).strip()
    text = _IN_UNITS.sub(lambda match: ":".join(filter(None, match.groups())), text)
    if (match := _HALF_LAST.fullmatch(text)) and (half := _half(match[2])):
        return f"{match[1]} {half}"
    if (match := _HALF_FIRST.fullmatch(text)) and (half := _half(match[2])):
        return f"{match[1].rstrip('. ')} {match[3]} {half}"
    return text


# A date is packed as kind, year, and the two other fields; their order may be known only later.
KIND = 10**8
UNREADABLE = -1
SETTLED, YEAR_LAST, TWO_DIGIT_YEAR, DAY_COUNT = range(4)
NO_OFFSET = -(2**15)

_MONTHS = {
    name: number
    for number, names in enumerate(
        [
            "jan ene gen",
            "feb fev",
            "mar mrz",
            "apr abr avr",
            "may mai maj mei",
            "jun",
            "jul",
            "aug ago",
            "sep set",
            "oct okt out",
            "nov",
            "dec dez des dic",
        ],
        1,
    )
    for name in names.split()
}

_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
_DATES = (
    (SETTLED, r"(?P<year>\d{4})[-/.](?P<first>\d\d?)[-/.](?P<second>\d\d?)"),
    (YEAR_LAST, r"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?(?P<year>\d{4})\.?"),
    (TWO_DIGIT_YEAR, r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d\d?)"),
    (SETTLED, rf"(?P<second>\d\d?)\.?[-/ ]?{_NAME}[-/ ,]*(?P<year>\d{{4}}|\d\d)"),
    (SETTLED, rf"{_NAME}[-/ ](?P<second>\d\d?)[-/ ,]+(?P<year>\d{{4}}|\d\d)"),
    (SETTLED, rf"(?P<year>\d{{4}})[-/ ]{_NAME}[-/ ](?P<second>\d\d?)"),
)
_ZONE = rf" *(?P<zone>{'|'.join(ZONES)})?(?:(?P<sign>[+-])(?P<zh>\d\d?):?(?P<zm>\d\d)?)?"
_TIME = (
    r"(?:(?:[T_:-]|,? +)(?P<hour>\d\d?)(?=[:.]| ?[ap]|(?<=[T ]\d\d)$)(?:[:.](?P<minute>\d\d?))?"
    r"(?:[:.](?P<seconds>\d\d?)(?:[.,](?P<tenths>\d)\d*)?)?(?: *(?P<half>[ap])(?:\.? ?m\.?)?)?"
    rf"{_ZONE})?"
)
_WRITTEN = [(kind, re.compile(_WEEKDAY + date + _TIME, re.I | re.A)) for kind, date in _DATES]
_COMPACT = re.compile(
    r"(?P<year>\d{4})(?:(?P<first>\d\d)(?P<second>\d\d)"
    rf"(?:[T _]?(?P<hour>\d\d)(?::?(?P<minute>\d\d)(?::?(?P<seconds>\d\d))?)?{_ZONE})?)?",
    re.I | re.A,
)
_DATE_LIKE = re.compile(rf"\d[-/.]\d+[-/.]\d|\d:\d\d|^\d+[-/.\d]*$|\d[-/ ]?{_NAME}", re.I)

# Stamps that are one number: (its usual range, seconds in its unit, its value at 1970).
COUNTS: dict[str, tuple[tuple[float, float], float, float]] = {
    "spreadsheet day numbers": ((10_000, 80_000), DAY, 25_569),
    "MATLAB day numbers": ((700_000, 770_000), DAY, 719_529),
    "seconds since 1970 (UTC)": ((3e8, 1.9e9), 1, 0),
    "milliseconds since 1970 (UTC)": ((3e11, 1.9e12), 1e-3, 0),
}
# Counts that only a header can announce, with the seconds in one. Their start is given apart.
DAYS_FROM_ONE = "days of the year"  # the first is 1, not 0
ELAPSED = {"days": DAY, DAYS_FROM_ONE: DAY, "hours": HOUR, "minutes": MINUTE, "seconds": 1}


@dataclass
class Stamps:
    dates: Array  # packed
    seconds: Array  # since midnight
    offsets: Array  # minutes ahead of UTC

    @classmethod
    def unreadable(cls, size: int) -> "Stamps":
        dates, offsets = np.full(size, UNREADABLE, np.int32), np.full(size, NO_OFFSET, np.int16)
        return cls(dates, np.zeros(size, np.int32), offsets)


def _has_a_known_form(text: str) -> bool:
    return any(pattern.fullmatch(text) for _, pattern in _WRITTEN)


def is_written_stamp(text: str) -> bool:
    return len(text) >= 5 and (_has_a_known_form(text) or _has_a_known_form(in_english(text)))


def is_compact_stamp(text: str) -> bool:
    return len(text) >= 8 and text[:2] in ("19", "20") and bool(_COMPACT.fullmatch(text))


def looks_like_date(text: str) -> bool:
    """Tells a mistyped stamp from a line of words."""
    return bool(_DATE_LIKE.search(text))


def _fill(stamps: Stamps, rows: Array | slice, block: Array, kind: int, match: re.Match) -> None:
    groups = match.groupdict()

    def field(name: str, absent: int = 0) -> Array:
        if groups.get(name) is None:
            return np.full(len(block), absent, np.int32)
        value: Array = np.zeros(len(block), np.int32)
        for place in range(*match.span(name)):
            value = value * 10 + (block[:, place] - np.uint8(ord("0")))
        return value

    year, hour, minute, seconds = map(field, ("year", "hour", "minute", "seconds"))
    first = field("first", _MONTHS.get((groups.get("name") or "").lower(), 1))
    if kind == SETTLED and len(match["year"]) == 2:
        year = full_year(year)
    valid = (minute < 60) & (seconds <= 60)
    if half := groups.get("half"):
        valid &= hour <= 12
        hour = hour % 12 + 12 * (half.lower() == "p")
    of_day = hour * HOUR + minute * MINUTE + seconds + (field("tenths") >= 5)
    date = kind * KIND + year * 10_000 + first * 100 + field("second", 1)
    offset = (field("zh") * 60 + field("zm")) * (-1 if groups["sign"] == "-" else 1)
    # In 10:00-10:30 the second time is the interval's end. No clock has so many offsets.
    has_an_end = groups["sign"] == "-" and np.ptp(offset) and np.unique(offset).size > 3
    if (groups["zone"] or groups["sign"]) and not has_an_end:
        valid &= np.abs(offset) <= 14 * 60
        stamps.offsets[rows] = offset + 60 * ZONES.get((groups["zone"] or "").lower(), 0)
    stamps.dates[rows] = np.where(valid & (of_day <= DAY), date, UNREADABLE)
    stamps.seconds[rows] = of_day


def full_year(two_digits: Array) -> Array:
    return two_digits + np.where(two_digits < 69, 2000, 1900)


def parse(cells: Array, compact: bool = False) -> Stamps:
    """`compact` allows stamps of digits alone, which only a header can tell from numbers."""
    stamps = Stamps.unreadable(cells.size)
    if not cells.size:
        return stamps
    if characters(cells).max() > 127:  # Windows and phones put no-break spaces before AM
        for space in ("\u202f".encode(), "\xa0".encode(), b"\xa0"):
            cells = np.strings.strip(np.strings.replace(cells, space, b" "))
    block = characters(cells)
    digit = block - np.uint8(ord("0"))
    shapes = block - digit * (digit < 10)
    groups: list[tuple[bytes, Array | slice]] = [(shapes[0].tobytes(), slice(None))]
    if not (shapes == shapes[0]).all():
        distinct, places = np.unique(shapes.view(cells.dtype)[:, 0], return_inverse=True)
        members = np.split(np.argsort(places), np.cumsum(np.bincount(places))[:-1])
        groups = list(zip(distinct.tolist(), members, strict=True))
    for shape, rows in groups:
        for kind, pattern in [(SETTLED, _COMPACT)] if compact else _WRITTEN:
            if match := pattern.fullmatch(shape.rstrip(b"\0").decode("latin-1")):
                _fill(stamps, rows, block[rows], kind, match)
                break
        else:
            _fill_translated(stamps, rows, cells[rows])
    return stamps


def _fill_translated(stamps: Stamps, rows: Array | slice, cells: Array) -> None:
    """For cells of one shape, which may be in another language."""
    first = decoded(cells[0])
    if in_english(first) != first and _has_a_known_form(in_english(first)):
        found = parse(np.array([in_english(decoded(cell)).encode() for cell in cells.tolist()]))
        stamps.dates[rows], stamps.seconds[rows] = found.dates, found.seconds
        stamps.offsets[rows] = found.offsets


def moment_in(text: str, pattern: str, year: int | None) -> datetime | None:
    words, codes = text.split(), pattern.split()
    if len(words) == len(codes):  # a logger's 30 is 00:30, where strptime would read 03:00
        widths = ({"%H%M": 4, "%H%M%S": 6}.get(code, 0) for code in codes)
        text = " ".join(map(str.zfill, words, widths))
    if "%y" not in pattern.lower():
        text, pattern = f"{year or 2000} {text}", f"%Y {pattern}"
    try:
        return datetime.strptime(text, pattern)
    except ValueError:
        return None


def from_pattern(cells: Array, pattern: str, year: int | None) -> Stamps:
    """One by one, and so slowly: this is for forms that nothing else reads."""
    stamps = Stamps.unreadable(cells.size)
    for row, cell in enumerate(cells.tolist()):
        if moment := moment_in(decoded(cell), pattern, year):
            stamps.dates[row] = moment.year * 10_000 + moment.month * 100 + moment.day
            seconds = moment.second + (moment.microsecond >= 500_000)
            stamps.seconds[row] = moment.hour * HOUR + moment.minute * MINUTE + seconds
            if (offset := moment.utcoffset()) is not None:
                stamps.offsets[row] = offset.total_seconds() // MINUTE
    return stamps


def in_seconds(counts: Array, unit: float) -> Array:
    """Days with four decimals, or hours with two, are put back on the minute that they meant."""
    time = counts * unit
    if decimals := {DAY: 4, HOUR: 2}.get(int(unit)):
        minutes = np.rint(time / MINUTE) * MINUTE
        rounded = np.abs(counts - counts.round(decimals)) < 1e-9
        slack = np.where(rounded, 0.51 * unit / 10**decimals, 0.5)
        time = np.where(np.abs(time - minutes) <= slack, minutes, time)
    if unit == DAY:  # three decimals can mean no more than five minutes
        fives = np.rint(time / (5 * MINUTE)) * 5 * MINUTE
        coarse = (np.abs(counts - counts.round(3)) < 1e-9) & (np.abs(time - fives) < 44)
        time = np.where(coarse, fives, time)
    return np.rint(time)


def from_counts(counts: Array, name: str) -> Stamps:
    if name in ELAPSED:
        unit, origin = float(ELAPSED[name]), float(name == DAYS_FROM_ONE)
        low, high = -1e5 * DAY / unit, 1e6 * DAY / unit
    else:
        (low, high), unit, origin = COUNTS[name]
    valid = (counts >= low) & (counts <= high)
    time = in_seconds(np.where(valid, counts - origin, 0), unit)
    days, seconds = np.divmod(time.astype(np.int64), DAY)
    stamps = Stamps.unreadable(counts.size)
    stamps.dates[valid] = DAY_COUNT * KIND + KIND // 2 + days[valid]
    stamps.seconds[:] = seconds
    return stamps

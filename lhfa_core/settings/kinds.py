"""The kinds of value that a setting can hold: each checks a value and turns it to and from text."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any, Protocol
from urllib.parse import quote, unquote

from lhfa_core.base.numbers import one_number
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.settings.inputs import INPUTS, input_named, sensor_depth, sensor_name
from lhfa_core.settings.outputs import OUTPUTS


class Kind(Protocol):
    def convert(self, value: Any) -> Any:
        """The checked value for text or a Python value; ValueError gives the reason if none."""

    def text(self, value: Any) -> str: ...

    @property
    def accepts(self) -> str:
        """The allowed values, in words."""


@dataclass(frozen=True)
class Number:
    low: float
    high: float
    above_low: bool = False  # `low` itself is not allowed
    whole: bool = False
    optional: bool = False
    unset: float | None = None  # what an empty optional value stands for
    compass: str = ""  # the letters that may follow it: for positive, and for negative

    @property
    def accepts(self) -> str:
        noun = "a whole number" if self.whole else "a number"
        low, high = self.text(self.low), self.text(self.high)
        if self.above_low:
            return f"{noun} above {low}" + (f", up to {high}" if math.isfinite(self.high) else "")
        if math.isinf(self.low):
            return f"{noun} up to {high}"
        return f"{noun} from {low} to {high}"

    def convert(self, value: Any) -> float | None:
        written = "" if value is None else str(value).strip().replace("−", "-")
        if self.optional and written.lower() in ("", "none", "off"):
            return self.unset
        if self.compass and (bearing := re.fullmatch(r"([\d.,]+) ?°? ?([A-Z])", written.upper())):
            signs = dict(zip(self.compass, "+-", strict=True))
            written = signs.get(bearing[2], bearing[2]) + bearing[1]
        if self.high >= 1000 and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", written):
            raise ValueError(
                f"{written} could mean {written.replace(',', '')} or {written.replace(',', '.')}; "
                "write the one you mean"
            )
        if re.fullmatch(r"[+-]?inf(inity)?", written, re.ASCII | re.IGNORECASE):
            number = float(written)
        elif (found := one_number(written)) and not math.isnan(found[0]):
            number = found[0]
        else:
            text = quoted(str(value)) if written else "empty"
            raise ValueError(f"must be {self.accepts}, not {text}")
        in_range = self.low <= number <= self.high and not (self.above_low and number == self.low)
        if not in_range or (self.whole and not number.is_integer()):
            raise ValueError(f"must be {self.accepts}, not {self.text(number)}")
        return int(number) if self.whole else number

    def text(self, value: float | None) -> str:
        if value is None:
            return ""
        return str(int(value)) if abs(value) < 1e15 and value == math.floor(value) else repr(value)


@dataclass(frozen=True)
class Choice:
    words: tuple[str, ...]
    optional: bool = False
    or_number: Number | None = None

    @property
    def accepts(self) -> str:
        return ", ".join(self.words) + (f", or {self.or_number.accepts}" if self.or_number else "")

    def convert(self, value: Any) -> str | float | None:
        word = "" if value is None else str(value).strip().lower()
        if word in self.words:
            return word
        if self.optional and not word:
            return None
        if self.or_number and not word[:1].isalpha():
            return self.or_number.convert(word)
        raise ValueError(f"must be one of {self.accepts}; not {quoted(word)}")

    def text(self, value: str | float | None) -> str:
        return "" if value is None else str(value)


class YesNo:
    accepts = "Y or N"

    def convert(self, value: Any) -> bool:
        word = str(value).strip().lower()
        if word not in ("y", "yes", "true", "n", "no", "false"):
            raise ValueError(f"must be Y or N, not {quoted(str(value))}")
        return word in ("y", "yes", "true")

    def text(self, value: bool) -> str:
        return "Y" if value else "N"


class Codes:
    accepts = "output codes, separated by commas"

    def convert(self, value: str | Iterable[str]) -> tuple[str, ...]:
        words = re.findall(r"[^\s,;\"']+", value) if isinstance(value, str) else list(value)
        known = {code.lower(): code for code in OUTPUTS}
        words = [word for word in words if word.lower() != "none"]
        for word in words:
            if word.lower() not in known:
                raise ValueError(f"unknown output {quoted(word)}. {suggestion(word, OUTPUTS)}")
        return tuple(dict.fromkeys(known[word.lower()] for word in words))

    def text(self, value: Iterable[str]) -> str:
        return ", ".join(value)


@dataclass(frozen=True)
class Exclusion:
    """A period of one input or one thermistor that is left out, both ends included."""

    ext: str  # or a thermistor's name, such as `wtr_5`
    first: datetime
    last: datetime
    reason: str = ""

    @property
    def depth(self) -> float | None:
        return sensor_depth(self.ext)

    @property
    def wording(self) -> str:
        return self._with(self.reason)

    def __str__(self) -> str:
        """As in a `.hfx`, where these four characters have a meaning of their own."""
        return self._with(re.sub(r'[;#"]|%(?=\w\w)', lambda sign: quote(sign[0]), self.reason))

    def _with(self, reason: str) -> str:
        first, last = (
            moment.isoformat(" ", "seconds" if moment.second else "minutes")
            for moment in (self.first, self.last)
        )
        because = f" ({' '.join(reason.split())})" if reason.strip() else ""
        return f"{self.ext} {first} to {last}{because}"


class Exclusions:
    accepts = (
        "periods such as `wtr 2021-05-21 00:00 to 2021-06-07 12:00`, separated by semicolons; a "
        "reason may follow each, in brackets"
    )
    _STAMP = r"(\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?)"

    def convert(self, value: str | Iterable[Exclusion | str]) -> tuple[Exclusion, ...]:
        periods = value.split(";") if isinstance(value, str) else map(str, value)
        return tuple(dict.fromkeys(self._one(text.strip()) for text in periods if text.strip()))

    def _one(self, text: str) -> Exclusion:
        pattern = rf"\.?([\w.]+)\s+{self._STAMP}\s+to\s+{self._STAMP}(?:\s*\((.*)\))?"
        match = re.fullmatch(pattern, text)
        if not match:
            raise ValueError(f"must be {self.accepts}; not {quoted(text)}")
        depth = sensor_depth(match[1])
        ext = input_named(match[1]) if depth is None else sensor_name(depth)
        if ext is None:
            raise ValueError(f"unknown input {quoted(match[1])}. {suggestion(match[1], INPUTS)}")
        first, last = datetime.fromisoformat(match[2]), datetime.fromisoformat(match[3])
        if ":" not in match[3]:
            last += timedelta(days=1, seconds=-1)
        if last < first:
            raise ValueError(f"{quoted(text)} ends before it starts")
        return Exclusion(ext, first, last, unquote(match[4] or "").strip())

    def text(self, value: Iterable[Exclusion]) -> str:
        return "; ".join(map(str, value))


@dataclass(frozen=True)
class Period:
    """Whole days, both ends included. An end that is None is open."""

    first: date | None
    last: date | None

    def __str__(self) -> str:
        return f"{self.first or ''} to {self.last or ''}".strip()


class Days:
    accepts = "days such as `2009-06-01 to 2009-08-31`, `2009-06-01 to` or `to 2009-08-31`"
    _DAY = r"(\d{4}-\d\d-\d\d)?"

    def convert(self, value: Period | str | None) -> Period | None:
        text = "" if value is None else str(value).strip().lower()
        if text in ("", "to", "all", "none"):
            return None
        match = re.fullmatch(rf"(?:from\s+)?{self._DAY}\s*to\s*{self._DAY}", text, re.ASCII)
        if not match:
            raise ValueError(f"must be {self.accepts}; not {quoted(text)}")
        try:
            first, last = (date.fromisoformat(day) if day else None for day in match.groups())
        except ValueError:
            raise ValueError(f"{quoted(text)} has a day that does not exist") from None
        if first and last and last < first:
            raise ValueError(f"{quoted(text)} ends before it starts")
        return Period(first, last)

    def text(self, value: Period | None) -> str:
        return str(value or "")


class Winters:
    """None says nothing; no periods say that the lake did not freeze."""

    accepts = "`none`, or days such as `2013-11-10 to 2014-04-25`, separated by semicolons"

    def convert(self, value: str | Iterable[Period | str] | None) -> tuple[Period, ...] | None:
        if value is None or (isinstance(value, str) and not value.strip("; \t")):
            return None
        texts = value.split(";") if isinstance(value, str) else map(str, value)
        written = [text for text in texts if text.strip()]
        if [text.strip().lower() for text in written] == ["none"]:
            return ()
        periods = {self._one(text) for text in written}
        return tuple(sorted(periods, key=lambda p: (p.first or date.min, p.last or date.max)))

    def _one(self, text: str) -> Period:
        if not re.search(r"\d", text) or (period := Days().convert(text)) is None:
            raise ValueError(f"must be {self.accepts}; not {quoted(text.strip())}")
        return period

    def text(self, value: Iterable[Period] | None) -> str:
        return "" if value is None else "; ".join(map(str, value)) or "none"


class StationName:
    accepts = "the name of a station's files in the lake's folder, such as `Airport`"

    def convert(self, value: str | None) -> str | None:
        name = "" if value is None else str(value).strip()
        if re.search(r'[/\\:#"\x00-\x1f]', name) or name in (".", ".."):
            raise ValueError(f"must be {self.accepts}, with no path; not {quoted(name)}")
        return None if name.lower() in ("", "none") else name

    def text(self, value: str | None) -> str:
        return value or ""


@dataclass(frozen=True)
class Names:
    words: tuple[str, ...]

    @property
    def accepts(self) -> str:
        return f"`none`, or any of {', '.join(self.words)}"

    def convert(self, value: str | Iterable[str]) -> tuple[str, ...]:
        given = re.findall(r"[^\s,;]+", value.lower()) if isinstance(value, str) else list(value)
        if unknown := [word for word in given if word not in (*self.words, "none")]:
            raise ValueError(f"must be {self.accepts}; not {quoted(unknown[0])}")
        return tuple(word for word in self.words if word in given)

    def text(self, value: Iterable[str]) -> str:
        return ", ".join(value) or "none"


def flag_values(text: str) -> tuple[float, ...]:
    """Quality flags, written as `0, 1`."""
    if not re.fullmatch(r"\s*-?\d+([\s,;]+-?\d+)*\s*", text, re.ASCII):
        raise ValueError("must be whole numbers separated by commas, such as 0, 1")
    return tuple(map(float, re.findall(r"-?\d+", text)))


def wind_sector(text: str) -> tuple[float, float]:
    """Wind directions, written as `105-240`."""
    match = re.fullmatch(r"\s*(\d+\.?\d*)(?:\s*(?:[-–,:]|to)\s*|\s+)(\d+\.?\d*)\s*", text, re.ASCII)
    if not match or max(map(float, match.groups())) > 360:
        raise ValueError("must be two directions from 0 to 360, such as 105-240")
    return float(match[1]), float(match[2])

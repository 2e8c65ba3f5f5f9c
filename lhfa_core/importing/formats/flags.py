"""Quality flags: which column they judge, and what they say where the convention is known."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lhfa_core.headers.names import words_of
from lhfa_core.tables.layout import Layout


class Convention(NamedTuple):
    name: str
    rejected: str  # patterns for the start of a cell
    suspect: str | None = None

    def rejects(self, cell: str) -> bool:
        return bool(re.match(self.rejected, cell))

    def suspects(self, cell: str) -> bool:
        return bool(self.suspect and re.match(self.suspect, cell))


NERR = Convention("NERR", r"<?-[1-5]\b", r"<?1\b")
QARTOD = Convention("QARTOD", r"(?i)[49](\.0*)?$|fail", r"(?i)3(\.0*)?$|suspect")
NEON = Convention("NEON", r"1(\.0*)?$")

_FLAG_WORDS = r"flags?|flg|qc|qf|qa|qaqc|quality|qual|qualifiers?|qartod|cd"
_ABOUT_FLAGS = rf"{_FLAG_WORDS}|agg|aggregate|rollup|primary|final|sci|rvw|tests?|code|result"
_STATISTICS = r"mean|avg|value"


class FlagColumn(NamedTuple):
    column: int
    name: str
    convention: Convention | None
    subject: str  # what it judges, as `_subject` spells it; empty for the whole row


def _subject(name: str) -> str:
    name = re.sub(r"^(sWat|surfWater)(?=Temp)", "surfacewater", name)  # NEON spells it three ways
    words = words_of(re.sub(r"^[Ff]_| *[(\[].*", "", name))
    return re.sub(rf"\b({_ABOUT_FLAGS}|{_STATISTICS})\b| ", "", words)


def _convention(name: str, cells: list[str], usual: Convention | None) -> Convention | None:
    if any(re.match(r"<-?\d>", cell) for cell in cells):
        return NERR
    if re.search(r"qc_agg|qartod(?!.*tests)", name, re.I):
        return QARTOD
    return NEON if re.search(r"finalQF(SciRvw)?$", name, re.I) else usual


def flags_in(layout: Layout, usual: Convention | None) -> list[FlagColumn]:
    """`usual` is the convention of the table's format."""
    names, found = {name.lower() for name in layout.names}, []
    for index in layout.value_columns:
        name = layout.names[index]
        prefixed = name.lower().startswith("f_") and name[2:].lower() in names
        words = words_of(re.sub(r"\bcd/m", "", name))  # candela, not USGS's code
        named = re.search(rf"\b({_FLAG_WORDS})\b", words) or name.endswith("QF")
        if prefixed or (named and name not in ("agency_cd", "tz_cd")):
            convention = _convention(name, layout.cells(index), usual)
            found.append(FlagColumn(index, layout.name(index), convention, _subject(name)))
    return found


def judges(flag: FlagColumn, name: str, others: Iterable[str]) -> bool:
    """Whether the flag is about this column. `others` are all the table's columns of values."""
    own, subjects = _subject(name), set(map(_subject, others))
    if flag.subject in ("", own):
        return True
    if flag.subject in subjects:
        return False
    # A test's name may follow the column's, as in wind_speed_qartod_spike_test.
    longest = max((one for one in subjects if flag.subject.startswith(one)), key=len, default="")
    return bool(own) and own == longest


def is_unattached(flag: FlagColumn, others: Iterable[str]) -> bool:
    names = list(others)
    return not any(judges(flag, name, names) for name in names)

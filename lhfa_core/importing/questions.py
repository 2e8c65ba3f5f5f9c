"""What the files leave open, and the user's answers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.numbers import one_number
from lhfa_core.base.wording import listed, quoted

Columns = tuple[str, ...]
Where = Mapping[str, tuple[str, ...]]  # by column, the values of the rows to take

DEPTH = "depth"  # chosen like an input
REPEATS, FIRST = "repeats", "first"  # in a Where: of rows that nothing tells apart, take the first
_MOST_LISTED = 20


@dataclass
class Answers:
    columns: dict[str, Columns] = field(default_factory=dict)  # by input; () leaves it out
    units: dict[str, str] = field(default_factory=dict)
    where: dict[str, tuple[str, ...]] = field(default_factory=dict)
    sheets: tuple[str, ...] | None = None
    site: dict[str, Any] = field(default_factory=dict)  # by setting
    depths: dict[str, float] = field(default_factory=dict)  # m, by column or by file
    keep_flagged: bool = False
    keep_existing: bool = False  # only what the lake's files lack is added
    station: bool = False  # the files are for a station beside a lake, and need not be complete
    afresh: bool = False  # the records that the lake's files hold are not kept


class Question(NamedTuple):
    kind: str  # "map", "unit", "depth", "where" or "sheet"
    subject: str  # an input; for "where", a column
    text: Notice  # with its needs: a value only where one answer is the best
    options: tuple[str, ...] = ()  # values, sheets or units; for "depth", the columns
    picks: tuple[tuple[str, Columns], ...] = ()  # for "map": each answer's input and columns


class Unanswered(LhfaError):
    def __init__(self, questions: Sequence[Question]) -> None:
        super().__init__(" ".join(question.text for question in questions))
        self.questions = questions


def some_of(words: Iterable[str]) -> str:
    """`a, b or c`; of very many, the first."""
    words = [quoted(word, 200)[1:-1] or "(empty)" for word in words]
    if len(words) > _MOST_LISTED:
        words = [*words[:_MOST_LISTED], f"one of {len(words) - _MOST_LISTED:,} others"]
    return listed(words, "or")


def which_rows(label: str, column: str, values: Iterable[str], problem: str = "") -> Question:
    options = tuple(sorted(values))
    problem = problem or f"there are rows for more than one {column}"
    text = Notice(f"{label}: {problem}. Which {column} is to be imported: {some_of(options)}?")
    value = options[0] if len(options) == 1 else "VALUE"
    return Question("where", column, text.needing(Need("where", f"{column}={value}")), options)


def is_among(cell: str, wanted: Iterable[str]) -> bool:
    """In any letter case; and 0.50 is 0.5."""
    number = one_number(cell)
    return any(
        cell.casefold() == value.strip().casefold()
        or (number is not None and (other := one_number(value)) and number[0] == other[0])
        for value in wanted
    )


def wanted_in(where: Where, name: str) -> tuple[str, ...] | None:
    return next((v for column, v in where.items() if column.casefold() == name.casefold()), None)

"""What a run has to tell its user, and what it needs from them.

A sentence says what is needed. The command line then adds its flag (`cli/hints.py`), and the
window points to its control (`lhfa_gui/pointers.py`).
"""

from collections.abc import Iterable
from typing import NamedTuple, Self


class Need(NamedTuple):
    name: str  # a setting; or an option or a tool, spelled as its flag or command with `_` for `-`
    value: str = ""  # a value that would do, if one is known


class Place(NamedTuple):
    name: str  # of an input or a thermistor, as an exclusion calls it
    start: float  # [s since 1970]
    end: float


class Notice(str):
    """A sentence about what was done with the data."""

    level = "note"
    needs: tuple[Need, ...] = ()  # any one of them would answer it
    places: tuple[Place, ...] = ()  # where in the record, if no exclusion that it needs says so

    def needing(self, *needs: Need) -> Self:
        self.needs = needs
        return self

    def at(self, name: str, start: float, end: float) -> Self:
        self.places = (*self.places, Place(name, start, end))
        return self


class Caution(Notice):
    """A sentence about something that may make the numbers wrong."""

    level = "warning"


def ordered(notices: Iterable[Notice]) -> list[Notice]:
    """Warnings first, each sentence once."""
    return sorted(dict.fromkeys(notices), key=lambda notice: not isinstance(notice, Caution))

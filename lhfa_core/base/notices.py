"""What a run has to tell its user."""

from collections.abc import Iterable
from typing import Self

from lhfa_core.base.needs import Need


class Notice(str):
    """A sentence about what was done with the data."""

    level = "note"
    needs: tuple[Need, ...] = ()  # any one of them would answer it

    def needing(self, *needs: Need) -> Self:
        self.needs = needs
        return self


class Caution(Notice):
    """A sentence about something that may make the numbers wrong."""

    level = "warning"


def ordered(notices: Iterable[Notice]) -> list[Notice]:
    """Warnings first, each sentence once."""
    return sorted(dict.fromkeys(notices), key=lambda notice: not isinstance(notice, Caution))

"""What a run has to tell its user."""

from collections.abc import Iterable


class Notice(str):
    """A sentence about what was done with the data."""

    level = "note"


class Caution(Notice):
    """A sentence about something that may make the numbers wrong."""

    level = "warning"


def ordered(notices: Iterable[Notice]) -> list[Notice]:
    """Warnings first, each sentence once."""
    return sorted(dict.fromkeys(notices), key=lambda notice: not isinstance(notice, Caution))

"""Refusals that a user can act on. Any other exception is a bug."""

from collections.abc import Iterable, Mapping

from lhfa_core.base.notices import Need


class LhfaError(Exception):
    """Bad input, or a place that cannot be written. The message names the cause and the remedy."""

    def __init__(self, *args: object, needs: Iterable[Need] = ()) -> None:
        super().__init__(*args)
        self.needs = tuple(needs)  # any one of them would do


class SettingError(LhfaError):
    """One setting has a value that cannot be used."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__(name, reason)
        self.name = name
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.name}: {self.reason}"


class NoTableError(LhfaError):
    """A file or a sheet holds no rows with a time."""


class DateOrderError(LhfaError):
    """The dates of a file can be read in more than one way; only the user knows which."""

    def __init__(self, problem: str, readings: Mapping[str, str]) -> None:
        super().__init__(problem, readings, needs=(Need("date_order", order) for order in readings))
        self.problem = problem
        self.readings = readings

    def __str__(self) -> str:
        return f"{self.problem} Say which date order is right."


class SaveError(LhfaError):
    """A file could not be written. What was there before is untouched."""


class Cancelled(Exception):
    """The user stopped the work."""


def after_cancelling(stop: BaseException | None) -> str:
    """What state the files are in. Work that had already saved some says so in a note."""
    return " ".join(getattr(stop, "__notes__", ["Earlier results are untouched."]))


class EmptyInputError(LhfaError):
    """Every value of an input is missing."""

    ext = label = ""

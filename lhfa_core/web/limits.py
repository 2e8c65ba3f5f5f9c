"""How much one upload, and all of them together, may ask of the server."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted, suggestion

MEGABYTE = 1024**2
_LARGEST_LIMIT = 10**9


@dataclass(frozen=True)
class Limits:
    """Each default is well above what a year of 1-minute records needs."""

    upload_mb: int = 200
    unpacked_mb: int = 1024
    files: int = 2000  # in one zip
    seconds: int = 600  # for one run, from the start of its process
    memory_mb: int = 2048  # for one run
    run_disk_mb: int = 1024  # for one run's folder
    jobs: int = 2  # runs at once
    queue: int = 30  # runs that wait
    kept_runs: int = 1000
    disk_mb: int = 8192  # for all runs' folders
    arriving_mb: int = 1024  # for all uploads that are still being received
    keep_minutes: int = 60  # from the end of a run

    def __post_init__(self) -> None:
        needed = {
            "run_disk_mb": self.upload_mb,
            "arriving_mb": self.upload_mb,
            "disk_mb": self.run_disk_mb + self.upload_mb,
        }
        for name, least in needed.items():
            if getattr(self, name) < least:
                raise LhfaError(
                    f"The limit {name} leaves no room for the largest upload. "
                    f"Set it to {least} or more."
                )


def limits_from(texts: Mapping[str, str]) -> Limits:
    names = [field.name for field in fields(Limits)]
    numbers = {}
    for name, text in texts.items():
        if name not in names:
            raise LhfaError(f"Unknown limit {quoted(name)}. {suggestion(name, names)}")
        try:
            numbers[name] = int(text)
        except ValueError:
            numbers[name] = 0
        if not 1 <= numbers[name] <= _LARGEST_LIMIT:
            raise LhfaError(
                f"The limit {name} must be a whole number from 1 to {_LARGEST_LIMIT:,}, "
                f"not {quoted(text)}."
            )
    return Limits(**numbers)


class TooLargeError(LhfaError):
    """An upload is past a limit, and would be so again."""


class BusyError(LhfaError):
    """The server has no room now, but will have later."""

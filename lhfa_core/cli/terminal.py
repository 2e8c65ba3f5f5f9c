"""What the command prints."""

import io
import shutil
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from lhfa_core.base.notices import Notice
from lhfa_core.cli.hints import with_flags

_QUIET_FOR = 1.0  # s; work that ends sooner shows no progress


def tolerate_any_text() -> None:
    """A console that lacks a character shows its escape, rather than ending the run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _clear() -> None:
    if sys.stderr.isatty():
        sys.stderr.write("\r" + " " * (shutil.get_terminal_size().columns - 1) + "\r")


class Progress:
    """One line that is rewritten on a terminal; in a log, a line every few seconds."""

    def __enter__(self) -> "Progress":
        self._due, self._stage = time.monotonic() + _QUIET_FOR, ""
        return self

    def __exit__(self, *_: object) -> None:
        _clear()

    def show(self, stage: str | None, share: float | None) -> None:
        self._stage = stage or self._stage
        if (stage is None and share is None) or time.monotonic() < self._due:
            return
        live = sys.stderr.isatty()
        self._due = time.monotonic() + (0.1 if live else 5)
        text = self._stage + ("" if share is None else f" ({100 * share:.0f} %)")
        _clear()
        sys.stderr.write(text[: shutil.get_terminal_size().columns - 1] if live else text + "\n")
        sys.stderr.flush()


def tell(notices: Iterable[Notice]) -> None:
    _clear()
    for notice in notices:
        print(f"{notice.level}: {with_flags(notice)}", file=sys.stderr)


def list_written(paths: Iterable[Path]) -> None:
    _clear()
    for path in paths:
        print(f"Wrote {path}")


def print_table(rows: Sequence[Sequence[str]]) -> None:
    _clear()
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(
            "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        )
    print()

"""Counts, lists and users' text, as they stand in a message."""

from collections.abc import Iterable
from difflib import get_close_matches


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    by_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_case, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean {by_case[nearest[0]]}?"
    return f"Choose from {', '.join(by_case.values())}."


def quoted(text: str, longest: int = 60) -> str:
    """A user's text, made safe and short enough to stand in a message."""
    printable = "".join(c if c.isprintable() else " " for c in text[: longest + 1])
    return f'"{printable[:longest]}…"' if len(text) > longest else f'"{printable}"'

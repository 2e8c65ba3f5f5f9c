"""The one reader of a number as people and loggers write it."""

import math
import re
import unicodedata

_MISSING = re.compile(
    r"|[+-]?(nan|inf|infinity)|na|n/a|n\.a\.|null|none|missing|mm|\.|-+|[–—]|[/*?]+"
    r"|#(value!|name\?|n/a|div/0!|num!|ref!|null!|nv|wert!|na)",
    re.I,
)
_DECIMAL = re.compile(r"[+-]?(\d+(?:([.,])\d*)?|([.,])\d+)(e[+-]?\d+)?", re.I | re.A)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.A)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.A)


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def one_number(cell: str) -> tuple[float, str, bool] | None:
    """A cell's value, its decimal mark, and whether that could instead mark thousands."""
    if not cell.isascii() and any(unicodedata.category(sign) == "No" for sign in cell):
        return None  # a power or a footnote's mark, which would be made a digit: 10³ is not 103
    cell = unicodedata.normalize("NFKC", cell).strip().replace("−", "-")
    if is_missing(cell):
        return math.nan, "", False
    if match := _DECIMAL.fullmatch(cell):
        mark = match[2] or match[3] or ""
        return float(cell.replace(",", ".")), mark, bool(_EITHER.fullmatch(cell))
    if match := _GROUPED.fullmatch(cell):
        mark = match[2] or {",": ".", ".": ","}.get(match[1], "")  # what groups is no decimal mark
        return float(cell.replace(match[1], "").replace(",", ".")), mark, False
    return None


def is_number(cell: str) -> bool:
    return not is_missing(cell) and one_number(cell) is not None

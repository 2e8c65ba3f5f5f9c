"""Numbers and stamps in the results file's format, a block of rows at a time.

A cell is two 8-byte words, looked up in tables and padded with NULs that are dropped at the end.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY

_WHOLE = 10_000  # the tables hold whole parts below this, and four decimals
_SMALL = 4  # decades below 1 that %g writes without an exponent
_SCALES = 10.0 ** np.arange(4, 5 + _SMALL)
_SMALL_HEADS, _NAN_HEAD = _WHOLE, _WHOLE + _SMALL + 1
_HEADS = _NAN_HEAD + 1


def number_text(value: float) -> str:
    """MATLAB's num2str: the definition that the tables reproduce."""
    if not math.isfinite(value):
        return "NaN"
    if value == math.floor(value):
        return str(int(value))
    return f"{value:.{max(5, math.floor(math.log10(abs(value))) + 5)}g}"


def _words(texts: Sequence[str]) -> Array:
    return np.array(texts, "S8").view(np.uint64)


def _digits(count: int, lead: bytes) -> Array:
    """Every run of `count` digits, without its trailing zeros."""
    numbers = np.arange(10**count)
    table = np.zeros((numbers.size, 8), np.uint8)
    table[1:, 0] = ord(lead)
    for place in range(count):
        rest = numbers % 10 ** (count - place)
        table[:, place + 1] = (rest // 10 ** (count - place - 1) + ord("0")) * (rest > 0)
    return table.view(np.uint64)[:, 0]


@cache
def _tables() -> tuple[Array, Array]:
    bodies = [*map(str, range(_WHOLE)), "", *("0." + "0" * zeros for zeros in range(_SMALL))]
    heads = [
        *(f"\t{body}" for body in bodies),
        "\tNaN",
        *(f"\t-{body}" for body in bodies),
        "\tNaN",
    ]
    # Four decimals, then five significant digits; those start at 10,000, so the two do not clash.
    return _words(heads), np.append(_digits(4, b"."), _digits(5, b"\0")[_WHOLE:])


def _cells(values: Array, into: Array) -> bool:
    """Fill two words for each value; False if one does not fit."""
    heads, tails = _tables()
    size = np.abs(values)
    missing = ~np.isfinite(size)
    size[missing] = 0
    decades = sum((size < 10.0**-decade).view(np.uint8) for decade in range(_SMALL)) * (size > 0)
    scaled = np.minimum(size, _WHOLE) * _SCALES.take(decades)
    rounded = np.rint(scaled)
    digits = rounded.astype(np.int32)
    whole = digits // _WHOLE
    small = decades > 0
    # Only the exact decimal expansion can settle a near tie.
    odd = (np.abs(scaled - rounded) > 0.499999) | (whole >= _WHOLE)
    odd |= small & ((scaled < _WHOLE) | (whole > 9))
    head = np.where(small, decades + np.int32(_SMALL_HEADS), whole)
    head[missing] = _NAN_HEAD
    head += (values < 0) * np.int32(_HEADS)
    into[:, 0] = heads.take(head, mode="clip")
    into[:, 1] = tails.take(digits - whole * _WHOLE * ~small, mode="clip")
    if odd.any():
        texts = [f"\t{number_text(value)}" for value in values[odd].tolist()]
        if max(map(len, texts)) > 16:
            return False
        into[odd] = np.array(texts, "S16").view(np.uint64).reshape(-1, 2)
    return True


def stamp_texts(time: Array, with_seconds: bool) -> Array:
    days, places = np.unique(time // DAY, return_inverse=True)
    block = np.zeros((time.size, 24), np.uint8)
    block[:, :10] = (
        days.astype("datetime64[D]").astype("S10").view(np.uint8).reshape(-1, 10)[places]
    )
    of_day = (time % DAY).astype(np.int32)
    fields = ((" ", of_day // 3600), (":", of_day // 60 % 60), (":", of_day % 60))
    for start, (mark, field) in zip((10, 13, 16), fields[: 2 + with_seconds], strict=False):
        block[:, start] = ord(mark)
        block[:, start + 1], block[:, start + 2] = field // 10 + ord("0"), field % 10 + ord("0")
    return block.view("S24")[:, 0]


def rows_text(time: Array, columns: Sequence[Array], with_seconds: bool) -> bytes:
    """Tab-separated rows, each ending in CRLF."""
    stamps = stamp_texts(time, with_seconds)
    words = np.empty((2 * len(columns) + 4, time.size), np.uint64)
    words[:3] = stamps.view(np.uint64).reshape(-1, 3).T
    words[-1] = _words(["\r\n"])
    for index, values in enumerate(columns):
        if not _cells(values.astype(float, copy=False), words[3 + 2 * index : 5 + 2 * index].T):
            rows = zip(stamps.astype(str), *(values.tolist() for values in columns), strict=True)
            return "".join(
                "\t".join([stamp, *map(number_text, row)]) + "\r\n" for stamp, *row in rows
            ).encode()
    text = np.ascontiguousarray(words.T).view(np.uint8).ravel()
    return text[text != 0].tobytes()

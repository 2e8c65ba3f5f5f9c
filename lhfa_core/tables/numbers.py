"""Cells to numbers. Whether a comma is a decimal mark is decided from the whole column."""

import math

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.numbers import one_number
from lhfa_core.tables.cells import characters
from lhfa_core.tables.gathering import Growing
from lhfa_core.tables.sources import decoded

_EXACT_DIGITS = 15  # up to here, digits over a power of ten round just as float() does
_POWERS = 10.0 ** np.arange(_EXACT_DIGITS + 3)


def _plain(cells: Array) -> tuple[Array, Array, Array, Array]:
    """`one_number` for cells of just a minus, digits and one mark; and a mask of those cells."""
    size, block = cells.size, characters(cells)
    value, plain = np.zeros(size), np.ones(size, bool)
    digits, decimals, mark, leading = (np.zeros(size, np.uint8) for _ in range(4))
    negative = block[:, 0] == ord("-")
    longest = _EXACT_DIGITS + 2
    for place, character in enumerate(np.ascontiguousarray(block[:, :longest].T)):
        digit = character - np.uint8(ord("0"))
        is_digit = digit < 10
        is_mark = ((character == ord(".")) | (character == ord(","))) & (mark == 0)
        plain &= is_digit | is_mark | (negative if place == 0 else character == 0)
        digit *= is_digit
        value *= is_digit * np.uint8(9) + np.uint8(1)
        value += digit
        leading += digit * (digits == 0)
        digits += is_digit
        decimals += is_digit & (mark > 0)
        mark += character * is_mark
    plain &= (digits > 0) & (digits <= _EXACT_DIGITS)
    if cells.itemsize > longest:
        plain &= block[:, longest] == 0
    value /= _POWERS[decimals]
    np.negative(value, out=value, where=negative)
    return value, mark, (decimals == 3) & (digits > 3) & (digits <= 6) & (leading > 0), plain


def parse(cells: Array) -> tuple[Array, Array, Array, Array]:
    """The three parts of `one_number` for each cell, and a mask of the unreadable ones."""
    values, marks, either, plain = _plain(cells)
    unreadable = np.zeros(cells.size, bool)
    if not plain.all():
        odd = ~plain
        texts, places = np.unique(cells[odd], return_inverse=True)
        parsed = [one_number(decoded(text)) for text in texts.tolist()]
        unreadable[odd] = np.array([one is None for one in parsed])[places]
        value, mark, unsure = zip(*(one or (math.nan, "", False) for one in parsed), strict=True)
        values[odd], either[odd] = np.array(value)[places], np.array(unsure)[places]
        marks[odd] = np.array([ord(one or "\0") for one in mark])[places]
    return values, marks, either, unreadable


class NumberColumn:
    """Gathers a column chunk by chunk."""

    def __init__(self) -> None:
        self._values = Growing(float)
        self._unsure_marks = Growing(np.uint8)
        self._sure: set[str] = set()
        self._example: dict[str, tuple[int, str]] = {}
        self._bare_hundreds = False

    def add(self, cells: Array, line_numbers: Array) -> Array:
        """Gives a mask of the unreadable cells, which count as missing."""
        values, marks, either, unreadable = parse(cells)
        self._values.add(values)
        self._unsure_marks.add(marks * either)
        self._bare_hundreds |= bool(((marks == 0) & (values >= 100) & (values < 999)).any())
        for mark in ".,":
            marked = marks == ord(mark)
            if (marked & ~either).any():
                self._sure.add(mark)
            if mark not in self._example and (marked & either).any():
                row = (marked & either).argmax()
                self._example[mark] = int(line_numbers[row]), decoded(cells[row])
        return unreadable

    def finished(self, label: str, decimal: str = "", grouping: str = "") -> Array:
        """Marks in `decimal` and `grouping` are taken so, unless the column shows otherwise."""
        values = self._values.finished()
        for mark, (line, text) in self._example.items():
            if mark in (self._sure or decimal):
                continue
            if self._sure or mark in grouping:
                thousands = self._unsure_marks.finished() == ord(mark)
                values[thousands] = np.rint(values[thousands] * 1000)
            elif self._bare_hundreds:
                raise LhfaError(
                    f"{label}, line {line}: {text} could mean {text.replace(mark, '')} or "
                    f"{text.replace(mark, '.')}. Save the file without thousands separators."
                )
        values[np.isinf(values)] = np.nan
        return values


def numbers_in(label: str, cells: dict[int, str], decimal: str = "", grouping: str = "") -> Array:
    """A short column, given by line number."""
    column = NumberColumn()
    column.add(np.array([cell.encode() for cell in cells.values()]), np.array(list(cells)))
    return column.finished(label, decimal, grouping)

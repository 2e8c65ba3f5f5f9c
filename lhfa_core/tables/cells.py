"""Cutting lines into cells: one line by itself, or a chunk of them on arrays."""

import csv
import re
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lhfa_core.base.arrays import Array
from lhfa_core.tables.sources import decoded

_MOST_BREAKS = 30  # in one record
_PART_OF_A_STAMP = re.compile(rb"\d[-/.:]\d|\d{4}")


def _is_one_record(text: bytes, separator: bytes) -> bool:
    """Two stray quotes, such as ditto or inch marks, must not swallow the records between them."""
    parts = text.split(b'"')
    outside = b"".join(parts[::2])
    for before, inside, after in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
        if b"\n" not in inside:
            continue
        edges = before.rstrip(b" ")[-1:], after.lstrip(b" ")[:1]
        if any(edge not in (b"", separator) for edge in edges):
            return False
        if inside.count(separator) >= outside.count(separator) and _PART_OF_A_STAMP.search(inside):
            return False
    return True


def on_single_lines(lines: list[bytes], separator: str) -> list[bytes]:
    """Each record on its first line. Its other lines become empty, so line numbers stay true."""
    lines = list(lines)
    unpaired = [index for index, line in enumerate(lines) if line.count(b'"') % 2]
    done = -1
    for first, last in pairwise(unpaired):
        if first <= done or last - first > _MOST_BREAKS:
            continue
        record = lines[first : last + 1]
        if _is_one_record(b"\n".join(record), separator.encode()):
            lines[first : last + 1] = [b" ".join(record), *[b""] * (last - first)]
            done = last
    return lines


SPACES = " "  # as a separator: any run of spaces and tabs
_WIDEST = 80  # a longer cell is neither a number nor a stamp
_PADDING = b" \t\"'"


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return line.replace('"', " ").split()
    quoting: Any = csv.QUOTE_NONE if line.count('"') % 2 else csv.QUOTE_MINIMAL
    cells = next(
        csv.reader([line], delimiter=separator, quoting=quoting, skipinitialspace=True), []
    )
    return [" ".join(cell.split()).strip("\"' ") for cell in cells]


def header_cells(line: str, separator: str) -> list[str]:
    if separator != SPACES:
        return split(line, separator)
    if "\t" in line.strip():
        return [cell for cell in split(line, "\t") if cell]
    # A unit in brackets belongs to the name before it.
    cells = re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]](?!\S))?', line)
    if all(cell[0] in "([" for cell in cells):
        cells = re.findall(r"[(\[][^)\]]*[)\]]", line)
    return [cell.strip('"') for cell in cells]


def characters(cells: Array) -> Array:
    """The bytes of each cell as a row, padded with zeros."""
    return np.ascontiguousarray(cells).view(np.uint8).reshape(cells.size, cells.itemsize)


class Chunk:
    """Whole lines, of which the empty ones are passed over."""

    def __init__(self, text: bytes, separator: str, first_number: int) -> None:
        if separator == SPACES:
            text = re.sub(rb'[ \t"]+', b" ", b"\n" + text)
            text = text.replace(b"\n ", b"\n").replace(b" \n", b"\n")[1:]
        self._cut(text, separator, first_number)
        if self._has_unpaired_quotes:
            text = b"\n".join(on_single_lines(text.split(b"\n"), separator))
            self._cut(text, separator, first_number)

    def _cut(self, text: bytes, separator: str, first_number: int) -> None:
        self._text, self._has_unpaired_quotes = text, False
        self._bytes = np.frombuffer(text + bytes(_WIDEST), np.uint8)
        ends = np.flatnonzero(self._bytes == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)[: ends.size]
        filled = np.flatnonzero(ends > starts)
        self.next_number = first_number + ends.size
        self.numbers = first_number + filled
        self._starts, self._ends = starts[filled], ends[filled]
        self.lengths = self._ends - self._starts

        cuts = np.flatnonzero(self._bytes == ord(separator))
        if b'"' in text:
            cuts = self._outside_quotes(cuts)
        self._first_cut = np.searchsorted(cuts, self._starts)
        self.widths = np.diff(self._first_cut, append=cuts.size) + 1
        self._cuts = np.append(cuts, len(text))

    def _outside_quotes(self, cuts: Array) -> Array:
        quotes = np.flatnonzero(self._bytes == ord('"'))
        before = np.searchsorted(quotes, self._starts)
        paired = np.diff(before, append=quotes.size) % 2 == 0
        self._has_unpaired_quotes = not paired.all()
        line = np.searchsorted(self._ends, cuts)
        inside = (np.searchsorted(quotes, cuts) - before[line]) % 2 == 1
        return cuts[~(inside & paired[line])]

    def _bounds(self, index: int) -> tuple[Array, Array]:
        starts = self._starts
        if index:
            starts = self._cuts.take(self._first_cut + index - 1, mode="clip") + 1
        ends = np.minimum(self._cuts.take(self._first_cut + index, mode="clip"), self._ends)
        return np.minimum(starts, ends), ends

    def column(self, index: int) -> Array:
        """That cell of each line, trimmed; empty where the line is too short."""
        starts, ends = self._bounds(index)
        lengths = ends - starts
        width = int(np.clip(lengths.max(initial=1), 1, _WIDEST))
        block = sliding_window_view(self._bytes, width)[starts]
        if lengths.min(initial=width) < width:
            block *= (
                np.arange(width, dtype=np.uint8) < lengths.clip(max=width).astype(np.uint8)[:, None]
            )
        block[lengths > width, -1] = ord("?")
        cells = block.view(f"S{width}")[:, 0]
        edges = np.append(block[:, 0], self._bytes[ends - 1][lengths > 0])
        padded = ((edges <= ord("'")) & (edges > 0)).any()
        return np.strings.strip(cells, _PADDING) if padded else cells

    def texts(self, index: int) -> Array:
        """As `column`, but no cell is cut short: a remark may be of any length."""
        cells, (starts, ends) = self.column(index), self._bounds(index)
        if (long := np.flatnonzero(ends - starts > _WIDEST)).size:
            cells = cells.astype(object)
            cells[long] = [self._text[starts[row] : ends[row]].strip(_PADDING) for row in long]
        return cells

    def line(self, row: int) -> str:
        return decoded(self._text[self._starts[row] : self._ends[row]])

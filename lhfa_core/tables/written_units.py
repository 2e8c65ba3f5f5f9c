"""Units that a table writes in a row of their own, or after the number in each cell."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.numbers import is_missing, is_number
from lhfa_core.settings.units import is_unit, unit_spelt
from lhfa_core.tables.clock import Row

_WITH_UNIT = re.compile(r"[+-]?\d*[.,]?\d+( ?[^\d\s.,:+-].{0,14})")


def units_row(above: list[Row], names: int) -> Row:
    """Of the rows above the data, the one that gives the units for row `names`; or none."""
    if names + 1 < len(above) and any(map(is_unit, above[names + 1])):
        return above[names + 1]
    others = [row for row in above if len(row) == len(above[names]) and row is not above[names]]
    counts = [sum(bool(unit_spelt(cell)) for cell in row) for row in others]
    enough = max(counts, default=0) >= max(1, len(above[names]) // 3)
    return others[counts.index(max(counts))] if enough else []


def units_in_cells(sample: list[Row], width: int) -> dict[int, str]:
    """The columns in which most cells end in the same unit, with that ending."""
    found = {}
    for column in range(width):
        cells = [row[column] for row in sample[::7] + sample[:7] if column < len(row)]
        cells = [cell for cell in cells if not is_missing(cell)]
        matches = (_WITH_UNIT.fullmatch(cell) for cell in cells if not is_number(cell))
        for ending, count in Counter(match[1] for match in matches if match).most_common(1):
            if count > len(cells) / 2 and unit_spelt(ending):
                found[column] = ending.strip()
    return found


def without_units(row: Row, endings: Mapping[int, str]) -> Row:
    return [cell.removesuffix(endings.get(i, "")).strip() for i, cell in enumerate(row)]


def without_unit(cells: Array, ending: str | None) -> Array:
    """A cell with another unit keeps it, and so is reported as unreadable."""
    if ending is None or not cells.size:
        return cells
    for written in (ending.encode(), ending.encode("cp1252", "replace")):
        bare = np.strings.strip(np.strings.replace(cells, written, b""))
        cells = np.where(np.strings.endswith(cells, written), bare, cells)
    return cells

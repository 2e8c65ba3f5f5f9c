"""Tables of depth and area: a lake's `.bth`, or a download that will become one."""

import re
from dataclasses import dataclass
from itertools import product

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.numbers import is_number
from lhfa_core.base.wording import counted, quoted
from lhfa_core.headers.names import words_of
from lhfa_core.headers.units import unit_in_name
from lhfa_core.settings.units import UNITS, Unit
from lhfa_core.tables.cells import SPACES, header_cells, split
from lhfa_core.tables.clock import TIME_WORD, Row
from lhfa_core.tables.numbers import numbers_in
from lhfa_core.tables.sources import Source, short_text

_DEPTH, _ELEVATION = r"depths?|tiefe|prof\w*|^z", r"elev\w*|level|altitude|stage|height|^h"
_AREA = r"areas?|fl(ae| )che|superficie|^a"
_OTHER_UNITS = r"(?<![a-z])(ft|feet|cm|ha|hectares?|acres?|km)(?![a-z])"


@dataclass(frozen=True)
class BasinTable:
    source: Source
    sheet: str
    names: Row
    rows: dict[int, Row]  # by line number
    depth: int
    area: int
    separator: str

    def cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows.values()]


def _has(pattern: str, name: str) -> bool:
    return bool(re.search(rf"\b({pattern})\b", words_of(name)))


def _columns(names: Row) -> tuple[int, int] | None:
    areas = [i for i, name in enumerate(names) if _has(_AREA, name)]
    depths = [
        i
        for pattern in (_DEPTH, _ELEVATION)
        for i, name in enumerate(names)
        if i not in areas and _has(pattern, name) and not _has(r"max\w*|mean", name)
    ]
    timed = any(map(TIME_WORD.search, names))
    return (depths[0], areas[0]) if depths and areas and not timed else None


def _starts_as_number(cell: str) -> bool:
    return bool(re.match(r"[-+−]?[.,]?\d", cell)) or is_number(cell)


def _with_units_in_names(basin: BasinTable) -> BasinTable:
    """A unit that follows every number of a column moves into the column's name."""
    for column in (basin.depth, basin.area):
        endings = {cell.lstrip("+-0123456789., ") for cell in basin.cells(column)}
        if len(endings) == 1 and (unit := endings.pop()):
            basin.names[column] += f" ({unit})"
            for row in basin.rows.values():
                row[column] = row[column].removesuffix(unit).strip()
    return basin


def _table_at(
    source: Source, sheet: str, lines: list[str], separator: str, at: int
) -> BasinTable | None:
    """`at` is the place of its header; in a `.bth`, that may be its first row of numbers."""
    names, first = header_cells(lines[at].rstrip(" \t,;"), separator), at + 1
    if len(names) == 2 and all(map(is_number, names)) and source.label.lower().endswith(".bth"):
        if any(re.match(r"[\d.,]+[\s;,]+\d", line.strip()) for line in lines[:at]):
            return None  # the table starts above, with another separator
        if unit := re.search(_OTHER_UNITS, " ".join(lines[:at]).lower()):
            raise LhfaError(
                f"{source.label}: the header says {unit[0]}, but not of what. Name the columns "
                "Depth and Area, each with its unit."
            )
        names, first = ["depth", "area"], at
    columns = _columns(names)
    if columns is None:
        return None
    rows = {n: split(text, separator) for n, text in enumerate(lines[first:], first + 1)}
    rows = {n: row for n, row in rows.items() if any(map(_starts_as_number, row))}
    if not rows or len(row := next(iter(rows.values()))) < len(names) or any(row[len(names) :]):
        return None
    below = header_cells(lines[first], separator)
    if len(below) == len(names) and not any(map(is_number, below)):  # units
        names = [f"{name} {unit}".strip() for name, unit in zip(names, below, strict=True)]
    return _with_units_in_names(BasinTable(source, sheet, names, rows, *columns, separator))


def basin_in(source: Source, sheet: str = "") -> BasinTable | None:
    if len(source.start(limits.SETTINGS_BYTES + 1)) > limits.SETTINGS_BYTES:
        return None
    lines = short_text(source)
    ways = product(("\t", ";", ",", SPACES), range(min(len(lines), 20)))
    return next(filter(None, (_table_at(source, sheet, lines, *way) for way in ways)), None)


def _area_unit(name: str) -> Unit:
    """In `square feet` or `area_km` the length is all that can be recognised."""
    unit = unit_in_name(name, "area") or UNITS["m²"]
    return UNITS.get(f"{unit}²", unit)


def _below_surface(levels: list[float], areas: list[float], elevations: bool) -> list[float]:
    if elevations:
        return [max(levels) - level for level in levels]
    upward = levels[areas.index(min(areas))] < 0  # models count depth as negative
    return [0 - level if upward else level for level in levels]  # -level would give -0.0


def areas_by_depth(basin: BasinTable, notices: list[Notice]) -> dict[float, float]:
    """Square metres at each depth [m], from the surface down."""
    label = basin.source.label
    depth_name, area_name = basin.names[basin.depth], basin.names[basin.area]
    for line, row in basin.rows.items():
        cells = [*row, *[""] * len(basin.names)]
        numbers = is_number(cells[basin.depth]) and is_number(cells[basin.area])
        if not numbers or any(map(is_number, cells[len(basin.names) :])):
            raise LhfaError(
                f"{label}, line {line}: {quoted(' '.join(row))} is not a depth and "
                "an area. Correct or delete that line."
            )
    depth_unit, area_unit = unit_in_name(depth_name, "depth") or UNITS["m"], _area_unit(area_name)

    def numbers_of(column: int, unit: Unit, decimal: str, grouping: str = "") -> list[float]:
        cells = dict(zip(basin.rows, basin.cells(column), strict=True))
        return (numbers_in(label, cells, decimal, grouping) * unit.factor).tolist()

    # Hardly a lake is 1,250 m deep, and nobody gives square metres to a thousandth.
    levels = numbers_of(basin.depth, depth_unit, decimal=".,")
    areas = numbers_of(
        basin.area,
        area_unit,
        decimal="." if basin.separator == "," else "",
        grouping="," if area_unit.factor <= 1 else "",
    )
    depths = _below_surface(levels, areas, not _has(_DEPTH, depth_name))
    pairs = sorted({(round(d, 6), area) for d, area in zip(depths, areas, strict=True) if d >= 0})
    ordered = [area for _, area in pairs]
    if (
        len(dict(pairs)) < max(len(pairs), 2)
        or ordered != sorted(ordered, reverse=True)
        or ordered[-1] < 0
    ):
        raise LhfaError(
            f"{label}: a lake's basin needs two or more depths, each with one area, and the area "
            f"cannot grow with depth. Check {depth_name} and {area_name}."
        )
    if pairs[0][0] > 0:
        raise LhfaError(f"{label} starts at {pairs[0][0]:g} m. Add the lake's area at 0 m.")
    above = sum(depth < 0 for depth in depths)
    notices.append(
        Notice(
            f"{label}: the basin from {depth_name} in {depth_unit} and {area_name} in {area_unit}: "
            f"{pairs[0][1]:,.0f} m² at the surface, and {pairs[-1][0]:g} m deep."
            + (f" {counted(above, 'row')} above the surface left out." if above else "")
        )
    )
    return dict(pairs)

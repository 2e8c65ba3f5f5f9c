"""Tables of depth and area, and the `.bth` that is made from one."""

import re
from dataclasses import dataclass

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.numbers import is_number
from lhfa_core.base.wording import counted, quoted
from lhfa_core.headers.names import words_of
from lhfa_core.importing.questions import Question, Where, is_among, wanted_in, which_rows
from lhfa_core.tables.cells import SPACES
from lhfa_core.tables.clock import TIME_WORD, Row
from lhfa_core.tables.layout import header_cells, split
from lhfa_core.tables.numbers import numbers_in
from lhfa_core.tables.repeats import names_a_site
from lhfa_core.tables.sources import Source, short_text

_DEPTH, _ELEVATION = r"depths?|tiefe|prof\w*|^z", r"elev\w*|level|altitude|stage|height|^h"
_AREA = r"areas?|fl(ae| )che|superficie|^a"
_SQUARE_METRES = {
    r"km|kilomet\w+": ("km²", 1e6),
    r"ha|hectares?": ("ha", 1e4),
    r"acres?|ac": ("acres", 4046.8564224),
    r"ft|feet|sqft": ("ft²", 0.3048**2),
    "": ("m²", 1.0),
}
_METRES = {r"ft|feet": ("ft", 0.3048), "cm": ("cm", 0.01), "": ("m", 1.0)}


@dataclass(frozen=True)
class BasinTable:
    source: Source
    sheet: str
    names: Row
    rows: dict[int, Row]  # by line number
    depth: int
    area: int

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


def basin_in(source: Source, sheet: str) -> BasinTable | None:
    if len(source.start(limits.SETTINGS_BYTES + 1)) > limits.SETTINGS_BYTES:
        return None
    lines = short_text(source)
    for separator in ("\t", ";", ",", SPACES):
        for at, line in enumerate(lines[:20]):
            names, first = header_cells(line, separator), at + 1
            numbers = len(names) == 2 and all(map(is_number, names))
            if numbers and source.label.lower().endswith(".bth"):
                names, first = ["depth", "area"], at
            if columns := _columns(names):
                rows = {
                    n: split(text, separator) for n, text in enumerate(lines[first:], first + 1)
                }
                rows = {n: row for n, row in rows.items() if any(map(_starts_as_number, row))}
                if rows and len(next(iter(rows.values()))) == len(names):
                    below = header_cells(lines[first], separator)
                    if len(below) == len(names) and not any(map(is_number, below)):  # units
                        names = [
                            f"{n} {unit}".strip() for n, unit in zip(names, below, strict=True)
                        ]
                    return _with_units_in_names(BasinTable(source, sheet, names, rows, *columns))
    return None


def _unit(units: dict[str, tuple[str, float]], name: str) -> tuple[str, float]:
    return next(unit for pattern, unit in units.items() if not pattern or _has(pattern, name))


def _chosen_lines(basin: BasinTable, where: Where, questions: list[Question]) -> list[int]:
    lines = list(basin.rows)
    for column, name in enumerate(basin.names):
        cells = dict(zip(basin.rows, basin.cells(column), strict=True))
        wanted, values = wanted_in(where, name), {cells[line] for line in lines}
        if wanted is not None:
            lines = [line for line in lines if is_among(cells[line], wanted)]
        if not lines or (names_a_site(name) and len({cells[line] for line in lines}) > 1):
            questions.append(which_rows(basin.source.label, name, values))
            return []
    return lines


def _below_surface(levels: list[float], areas: list[float], elevations: bool) -> list[float]:
    if elevations:
        return [max(levels) - level for level in levels]
    upward = levels[areas.index(min(areas))] < 0  # models count depth as negative
    return [0 - level if upward else level for level in levels]


def areas_by_depth(
    basin: BasinTable, where: Where, notices: list[Notice], questions: list[Question]
) -> dict[float, float]:
    """Square metres at each depth [m], from the surface down; empty while a question is open."""
    label, lines = basin.source.label, _chosen_lines(basin, where, questions)
    if not lines:
        return {}
    depth_name, area_name = basin.names[basin.depth], basin.names[basin.area]
    for line in lines:
        cells = [*basin.rows[line], *[""] * len(basin.names)]
        if not (is_number(cells[basin.depth]) and is_number(cells[basin.area])):
            raise LhfaError(
                f"{label}, line {line}: {quoted(' '.join(basin.rows[line]))} is not a depth and "
                "an area. Correct or delete that line."
            )
    (depth_unit, metres), (area_unit, size) = (
        _unit(_METRES, depth_name),
        _unit(_SQUARE_METRES, area_name),
    )
    levels, areas = (
        (numbers_in(label, {line: basin.rows[line][column] for line in lines}) * factor).tolist()
        for column, factor in ((basin.depth, metres), (basin.area, size))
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


def bth_bytes(areas: dict[float, float]) -> bytes:
    """As Lake Analyzer writes it."""
    rows = (f"{depth:.12g},{area:.12g}\n" for depth, area in areas.items())
    return "".join(["Bathymetry Depths,Bathymetry Areas\n", *rows]).encode()

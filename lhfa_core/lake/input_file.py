"""One input file of a lake: which column holds the input, in what unit, and in which rows."""

from dataclasses import replace

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import counted
from lhfa_core.headers.conversion import converted, pressure_at, record_lengths
from lhfa_core.headers.depths import (
    column_of_depths,
    deep_rows,
    depth_in,
    in_metres,
    shallow_rows,
    too_deep,
)
from lhfa_core.headers.names import (
    DOUBTFUL,
    at_sea_level,
    clue_in,
    clues_for,
    height_in,
    may_be_fahrenheit,
)
from lhfa_core.headers.units import stated_unit
from lhfa_core.records.series import codes_notice, impossible
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS, Unit
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.reading import Table, read_table
from lhfa_core.tables.repeats import clashing, names_a_site
from lhfa_core.tables.sources import Source


def number_columns(layout: Layout) -> list[int]:
    """Those after the time come first: what stands before it is often a row number."""
    columns = [i for i in layout.value_columns if not layout.holds_text(i)] or layout.value_columns
    used = [i for i in columns if not layout.is_blank(i)]
    before = [i for i in used if i < layout.clock.columns[0]]
    after = [i for i in used if i not in before]
    named = [i for i in before if layout.names[i] not in ("", "#")]
    return after + named or before or columns


def depth_columns(layout: Layout) -> dict[int, float]:
    """The columns of a `.wtr` that name a depth, shallowest first."""
    columns = number_columns(layout)
    thermometers = clues_for("wtr", layout.names)
    named = [i for i in columns if layout.names[i] in thermometers]
    surface = [i for i in columns if layout.names[i].lower() == "surface"]
    found = {i: depth_in(layout.names[i]) for i in (sorted(named + surface) if named else columns)}
    depths = {i: depth for i, depth in found.items() if depth is not None}
    return dict(sorted(depths.items(), key=lambda item: item[1]))


def best_columns(layout: Layout, ext: str) -> tuple[list[int], bool]:
    """The columns that could hold the input, best first; and whether names decided that."""
    columns = number_columns(layout)
    if ext == "wtr" and (by_depth := depth_columns(layout)):
        return list(by_depth), True
    clues = clues_for(ext, layout.names)
    ranks = {i: clues[layout.names[i]].rank for i in columns if layout.names[i] in clues}
    named = sorted(ranks, key=lambda i: ranks[i])
    return named or columns[:1], bool(named)


def _possible_count(ext: str, values: Array) -> int:
    return int(np.count_nonzero(~np.isnan(values) & ~impossible(ext, values)))


def is_convertible(unit: Unit | str, ext: str) -> bool:
    """Without another file, as a dew point is not."""
    return isinstance(unit, Unit) and unit.measures == INPUTS[ext].measures[0]


def from_unit(table: Table, values: Array, unit: Unit | str, ext: str, stamps: str) -> Array:
    """A lake file's values, given the unit in its header. The table's notices say what was done."""
    label, usual = table.label, INPUTS[ext].unit
    if unit in ("", UNITS[usual]):
        return values
    if isinstance(unit, Unit) and is_convertible(unit, ext):
        seconds = record_lengths(label, table.time, stamps) if unit.is_total else 1
        result = converted(values, unit, ext, seconds)
        # Someone may have converted the values, and left the header as it was.
        if _possible_count(ext, result) >= _possible_count(ext, values) / 2:
            table.notices.append(
                Notice(f"{label}: the header says {unit}, so the values were converted to {usual}.")
            )
            if (coded := np.isnan(result) & ~np.isnan(values)).any():
                table.notices.append(codes_notice(label, values[coded]))
            return result
    table.notices.append(
        Caution(
            f"{label}: the header says {unit}, but the values were read as {usual}. Correct the "
            "header, or convert the file with the logger import."
        )
    )
    return values


def in_lake_units(table: Table, layout: Layout, column: int, ext: str, config: Config) -> Array:
    """The column in the input's usual unit. What was done is added to the table's notices."""
    name, values = layout.names[column], table.columns[column]
    unit = stated_unit(name, layout.units[column], ext)
    if not unit and may_be_fahrenheit(name):
        table.notices.append(
            Notice(
                f"{table.label}: the F of {name} was taken to mean gap-filled, as in FLUXNET, and "
                f"the values were read as °C. If they are in °F, name the column {ext} (°F)."
            )
        )
    values = from_unit(table, values, unit, ext, config.stamps)
    if ext == "pres" and at_sea_level(name):
        table.notices.append(
            Notice(
                f"{table.label}: the pressure is reduced to sea level, and was converted to the "
                f"lake's altitude, {config.altitude:g} m."
            )
        )
        return np.where(impossible(ext, values), values, pressure_at(config.altitude, values))
    return values


def header_warnings(
    label: str, layout: Layout, column: int, ext: str, config: Config
) -> list[Notice]:
    name = layout.names[column]
    clue = clue_in(name)
    if clue and clue.rank != DOUBTFUL and (clue.ext != ext or clue.measures):
        return [
            Caution(
                f"{label}: the column is named {name}, but was read as {INPUTS[ext].name}. "
                "Is it the right file?"
            )
        ]
    height = height_in(name) if ext == "wnd" else None
    if height and height != config.wind_height:
        return [
            Caution(
                f"{label}: the column {name} suggests a wind height of {height:g} m, but the "
                f"setting is {config.wind_height:g} m."
            ).needing(Need("wind_height", f"{height:g}"))
        ]
    return too_deep(label, name) if ext == "wtr" else []


def _needs_import(label: str, what: str) -> LhfaError:
    return LhfaError(
        f"{label} has a row for each {what}, not a column. Convert it with the logger import.",
        needs=[Need("import")],
    )


def _at_the_surface(table: Table, layout: Layout, column: int, depths: int) -> Table:
    label, metres = table.label, in_metres(layout, depths, table.columns[depths])
    if np.unique(table.time).size < 0.7 * table.time.size:
        raise _needs_import(label, "depth")
    kept = shallow_rows(table.time, metres)
    notices = deep_rows(label, layout.name(depths), metres[kept])
    if not kept.all():
        rows = counted(int((~kept).sum()), "row")
        notices.append(
            Caution(
                f"{label}: {rows} left out, which {layout.name(depths)} puts below the surface."
            )
        )
    values = {column: table.columns[column][kept]}
    return replace(table, time=table.time[kept], columns=values, notices=table.notices + notices)


def one_series(source: Source, layout: Layout, table: Table, ext: str, order: str | None) -> Table:
    """`table` has one column of the file. `order` is that of its dates."""
    ((column, values),) = table.columns.items()
    sites = [i for i in layout.value_columns if names_a_site(layout.names[i])]
    depths = column_of_depths(layout) if ext == "wtr" else None
    if sites and clashing([table.time], values).any():
        for site, labels in read_table(source, layout, [], order, as_text=sites).texts.items():
            if len(labels.names) > 1:
                raise _needs_import(table.label, layout.name(site))
    if depths is None or depths == column:
        return table
    both = read_table(source, layout, [column, depths], order, strict=False)
    return _at_the_surface(replace(both, notices=table.notices), layout, column, depths)

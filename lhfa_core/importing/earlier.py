"""What a lake's file already holds, so that an import adds to it and loses nothing."""

from dataclasses import replace

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import offset_text
from lhfa_core.files.column_names import at_sea_level
from lhfa_core.files.conversions import SEA_LEVEL_PRESSURE, converted, record_lengths
from lhfa_core.files.depths import depth_name
from lhfa_core.files.lake_columns import best_columns, depth_columns
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import Layout, sniff
from lhfa_core.files.tables.reading import Table, onto_one_clock, read_table
from lhfa_core.files.units import MEASURES, UNITS, stated_unit
from lhfa_core.importing.conversion import Records
from lhfa_core.importing.mapping import ImportMapping
from lhfa_core.importing.merging import added_to
from lhfa_core.settings.inputs import INPUTS


def _titles(layout: Layout, ext: str) -> dict[int, str]:
    """The input's own columns, the one that a run uses first. A second at one depth is not one."""
    titles: dict[str, int] = {}
    for column, depth in depth_columns(layout).items() if ext == "wtr" else ():
        titles.setdefault(depth_name(depth), column)
    if titles:
        return {column: title for title, column in titles.items()}
    column = best_columns(layout, ext)[0][0]
    reduced = ext == "pres" and at_sea_level(layout.names[column])
    return {column: SEA_LEVEL_PRESSURE if reduced else ext}


def _in_usual_unit(
    table: Table, layout: Layout, column: int, ext: str, notices: list[Notice]
) -> Array:
    usual = UNITS[INPUTS[ext].unit]
    unit = stated_unit(layout.names[column], layout.units[column], ext) or usual
    if isinstance(unit, str) or unit.measures != MEASURES[ext][0]:
        raise LhfaError(
            f"The header of {table.label} does not give {usual}, so new records cannot be added "
            "to it. Correct that file, or replace the earlier records.",
            needs=[Need("replace")],
        )
    if unit == usual:
        return table.columns[column]
    notices.append(
        Caution(
            f"{table.label}: its header said {unit}, so its earlier records were converted to "
            f"{usual}."
        )
    )
    seconds = record_lengths(table.label, table.time, "start") if unit.is_total else 1
    return converted(table.columns[column], unit, ext, seconds)


def _other_title(layout: Layout, column: int) -> str:
    """A row of units is not written again, so the name takes the unit."""
    unit = layout.units[column]
    return f"{layout.name(column)} ({unit})" if unit else layout.name(column)


def with_earlier(
    new: Records,
    source: Source,
    ext: str,
    mapping: ImportMapping,
    altitude: float | None,
    notices: list[Notice],
) -> Records:
    layout = sniff(source)
    titles = _titles(layout, ext)
    before = layout.clock.columns[0]  # what stands there with no name is a row number
    others = [
        i
        for i in layout.value_columns
        if i not in titles and not layout.is_blank(i) and (layout.names[i] or i > before)
    ]
    table = read_table(source, layout, list(titles), mapping.date_order, as_text=others)
    states_offset = table.utc_offset is not None
    if states_offset:
        notices += onto_one_clock([table], mapping.utc_offset)[1]
    columns = {title: _in_usual_unit(table, layout, i, ext, notices) for i, title in titles.items()}
    old = Records(table.time, columns)
    for index in others:  # kept as they are written, whatever they hold
        title = _other_title(layout, index)
        columns[title], old.texts[title] = table.texts[index].codes * 1.0, table.texts[index].names
    if states_offset:
        old.time_title = f"dateTime ({offset_text(table.utc_offset or 0)})"
    merged = added_to(old, new, source.label, altitude, notices)

    # The old name stays if it is still true, because it may give a height.
    first = next(iter(titles))
    unchanged = np.array_equal(columns[titles[first]], table.columns[first], equal_nan=True)
    if merged.main_title == titles[first] == ext and unchanged and layout.names[first]:
        renamed = {layout.names[first] if n == ext else n: v for n, v in merged.columns.items()}
        return replace(merged, columns=renamed)
    return merged

"""What a lake's file already holds, so that an import adds to it and loses nothing."""

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import listed
from lhfa_core.files.depths import depth_name
from lhfa_core.files.lake_inputs import best_columns, depth_columns
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import Layout, sniff
from lhfa_core.files.tables.reading import read_table
from lhfa_core.files.units import MEASURES, UNITS, Unit, stated_unit
from lhfa_core.importing.column_units import converted
from lhfa_core.importing.conversion import Records
from lhfa_core.importing.merging import added_to
from lhfa_core.settings.inputs import INPUTS


def _unit(source: Source, layout: Layout, column: int, ext: str) -> Unit:
    unit = stated_unit(layout.names[column], layout.units[column], ext) or UNITS[INPUTS[ext].unit]
    if isinstance(unit, str) or unit.measures != MEASURES[ext][0]:
        raise LhfaError(
            f"The header of {source.label} does not give {INPUTS[ext].unit}, so new records cannot "
            "be added to it. Correct that file, or replace the earlier records.",
            needs=[Need("replace")],
        )
    return unit


def with_earlier(
    new: Records, source: Source, ext: str, date_order: str | None, notices: list[Notice]
) -> Records:
    layout = sniff(source)
    depths = depth_columns(layout) if ext == "wtr" else {}
    used = {i: depth_name(depth) for i, depth in depths.items()}
    used = used or {best_columns(layout, ext)[0][0]: ext}
    unused = [i for i in layout.value_columns if i not in used and layout.names[i]]
    others = [i for i in unused if not layout.holds_text(i)]
    if words := [layout.name(i) for i in unused if i not in others]:
        notices.append(
            Caution(
                f"{source.label}: the text in {listed(words)} is not kept. Copy "
                f"{source.label}.bak before the next import if you need it."
            )
        )
    table = read_table(source, layout, [*used, *others], date_order)
    units = {i: _unit(source, layout, i, ext) for i in used}
    if changed := {unit.name for unit in units.values()} - {INPUTS[ext].unit}:
        notices.append(
            Caution(
                f"{source.label}: its header said {listed(changed)}, so its earlier records were "
                f"converted to {INPUTS[ext].unit}."
            )
        )
    old = Records(
        table.time,
        {name: converted(table.columns[i], units[i], ext) for i, name in reversed(used.items())},
    )
    merged = added_to(old, new, source.label, notices)

    # The old name stays, because it may give a height.
    title = ext if changed else layout.names[next(iter(used))] or ext
    columns = {title if name == ext else name: values for name, values in merged.columns.items()}
    rows = np.searchsorted(merged.time, table.time)
    for column in others:
        values = columns.setdefault(layout.name(column), np.full(merged.time.size, np.nan))
        values[rows] = np.where(np.isnan(values[rows]), table.columns[column], values[rows])
    return Records(merged.time, columns)

"""A lake file holds one series: rows from other depths or sites must not be averaged into it."""

from dataclasses import replace

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution
from lhfa_core.base.wording import counted
from lhfa_core.files.depths import column_of_depths, deep_rows, in_metres, shallow_rows
from lhfa_core.files.repeats import clashing, names_a_site
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import Layout
from lhfa_core.files.tables.reading import Table, read_table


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

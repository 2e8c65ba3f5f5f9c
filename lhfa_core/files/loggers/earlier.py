"""What a lake's file already holds, so that an import adds to it and loses nothing."""

import numpy as np

from lhfa_core.files.depths import depth_name
from lhfa_core.files.lake_inputs import best_columns, depth_columns
from lhfa_core.files.loggers.conversion import Records
from lhfa_core.files.loggers.merging import added_to
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import sniff
from lhfa_core.files.tables.reading import read_table
from lhfa_core.notices import Caution, Notice, listed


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
    old = Records(table.time, {name: table.columns[i] for i, name in reversed(used.items())})
    merged = added_to(old, new, source.label, notices)

    # The old name stays, because it may give a height or a unit.
    title = layout.names[next(iter(used))] or ext
    columns = {title if name == ext else name: values for name, values in merged.columns.items()}
    rows = np.searchsorted(merged.time, table.time)
    for column in others:
        values = columns.setdefault(layout.name(column), np.full(merged.time.size, np.nan))
        values[rows] = np.where(np.isnan(values[rows]), table.columns[column], values[rows])
    return Records(merged.time, columns)

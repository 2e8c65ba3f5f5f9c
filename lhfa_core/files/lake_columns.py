"""Which columns of a lake file hold its input."""

from lhfa_core.files.column_names import clues_for
from lhfa_core.files.depths import depth_in
from lhfa_core.files.tables.layout import Layout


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

"""A download of depths and areas: which of its rows are this lake's, and the `.bth` they make."""

from contextlib import suppress
from dataclasses import replace

from lhfa_core.base.errors import LhfaError
from lhfa_core.importing.questions import Question, Where, is_among, wanted_in, which_rows
from lhfa_core.lake.bathymetry import BasinTable, areas_by_depth, basin_in
from lhfa_core.tables.repeats import names_a_site
from lhfa_core.tables.sources import Source


def chosen_rows(basin: BasinTable, where: Where) -> BasinTable | Question:
    lines = list(basin.rows)
    for column, name in enumerate(basin.names):
        cells = dict(zip(basin.rows, basin.cells(column), strict=True))
        wanted, values = wanted_in(where, name), {cells[line] for line in lines}
        if wanted is not None:
            lines = [line for line in lines if is_among(cells[line], wanted)]
        if not lines or (names_a_site(name) and len({cells[line] for line in lines}) > 1):
            return which_rows(basin.source.label, name, values)
    return replace(basin, rows={line: basin.rows[line] for line in lines})


def holds(bth: Source, areas: dict[float, float]) -> bool:
    with suppress(LhfaError):
        if basin := basin_in(bth):
            return bth_bytes(areas_by_depth(basin, [])) == bth_bytes(areas)
    return False


def bth_bytes(areas: dict[float, float]) -> bytes:
    """As Lake Analyzer writes it."""
    rows = (f"{depth:.12g},{area:.12g}\n" for depth, area in areas.items())
    return "".join(["Bathymetry Depths,Bathymetry Areas\n", *rows]).encode()

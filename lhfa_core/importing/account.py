"""What became of every column and row, and what a heat budget still lacks."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.headers.depths import too_deep
from lhfa_core.importing.choosing.proposal import Proposal
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.converting import LakeTable
from lhfa_core.lake.bathymetry import BasinTable
from lhfa_core.records.series import Series
from lhfa_core.records.unit_clues import wrong_unit
from lhfa_core.settings.inputs import INPUTS, sensor_depth

UNUSED = "not used"
_BUDGET = (("wtr",), ("wnd",), ("airT",), ("rh",), ("sw", "par"))  # any one of each


class Use(NamedTuple):
    table: str
    column: str
    use: str


def _uses_of_keys(selection: Selection, proposal: Proposal, index: int) -> dict[int, str]:
    """The file's columns that say when, where or how good a value is."""
    download, chosen = selection.download, proposal.chosen(index)
    uses = dict.fromkeys(download.layout.clock.columns, "time stamp")
    uses |= {i: name for name, i in download.positions.items()}
    uses |= dict.fromkeys(download.sites, "site")
    if "wtr" in chosen and len(chosen["wtr"][0]) == 1 and selection.depths is not None:
        uses[selection.depths] = "depth of the water temperature"
    uses |= {i: f"unit of {download.layout.name(of)}" for of, i in download.unit_columns.items()}
    if long := download.long:
        uses |= {long.variable: "name of each row's variable", long.value: "value of each row"}
        uses |= {} if long.unit is None else {long.unit: "unit of each row"}
    used = [column for columns, _ in chosen.values() for column in columns]
    for column in [*used, *(c for c in download.plain_columns.values() if c.index in uses)]:
        for flag in selection.flags_for(column):
            if flag.convention:
                uses[flag.column] = f"{flag.convention.name} quality flag"
    return uses | {i: f"only rows with {listed(v, 'or')}" for i, v in selection.filters.items()}


def uses_in(selection: Selection, proposal: Proposal, index: int) -> list[Use]:
    download, layout = selection.download, selection.download.layout
    by_name = {
        name: f"{UNUSED}: {reason}"
        for (table, name), reason in proposal.candidates.misfits.items()
        if table == index
    }
    for ext, names in proposal.columns.items():
        unit = proposal.units.get((ext, index))
        use = f"{INPUTS[ext].name}, {f'in {unit}' if unit else 'unit not known'}"
        by_name |= {name: use for name in names if name in selection.columns}
    keys = _uses_of_keys(selection, proposal, index)
    names_at = {column.index: name for name, column in download.plain_columns.items()}
    uses = []
    for i in range(len(layout.names)):
        name = names_at.get(i, layout.name(i))
        if layout.names[i] or not (layout.is_blank(i) or i in layout.clock.columns):
            uses.append(Use(selection.label, name, by_name.get(name) or keys.get(i, UNUSED)))
    variables = [name for name in download.variables if name in selection.columns]
    alone = by_name.get(layout.name(download.long.value)) if download.long else None
    return uses + [Use(selection.label, n, by_name.get(n) or alone or UNUSED) for n in variables]


def uses_in_basin(basin: BasinTable) -> list[Use]:
    uses = {basin.depth: "depth in the basin", basin.area: "area at that depth"}
    return [Use(basin.source.label, n, uses.get(i, UNUSED)) for i, n in enumerate(basin.names)]


def table_notices(selection: Selection, uses: list[Use], supplies: bool) -> Iterator[Notice]:
    table, label, known = selection.table(), selection.label, selection.download.format.name
    chosen = int(selection.chosen(table).sum())
    rows = counted(table.time.size, "row") + (f", read as {known}" if known else "")
    taken = f"; {chosen:,} of them were chosen" if selection.filters else ""
    yield Notice(f"{label}: {rows}{taken}.")
    if unused := [use.column for use in uses if use.use.startswith(UNUSED)]:
        yield Notice(f"{label}: not used: {'; '.join(unused)}.")
    if not supplies:
        yield Caution(
            f"{label}: none of its columns was imported. If it holds an input under another "
            "name, import it by itself."
        )


def lacking(present: Collection[str], has_unknown_columns: bool) -> list[Notice]:
    absent = [
        listed((INPUTS[ext].name for ext in group), "or")
        for group in _BUDGET
        if not any(ext in present for ext in group)
    ]
    text = f"A heat budget still lacks: {'; '.join(absent)}."
    if absent and has_unknown_columns:
        remedy = "If a column that is not used holds one of these, choose it."
        return [Notice(f"{text} {remedy}").needing(Need("map", "EXT=COLUMN"))]
    return [Notice(text)] if absent else []


def file_notices(labels: Mapping[str, str], files: Mapping[str, LakeTable]) -> Iterator[Notice]:
    """On each lake file as it will be; both mappings are by input."""
    for ext, records in files.items():
        label, values = labels[ext], records.main_values
        known = np.isfinite(values)
        if not known.any():
            yield Caution(f"{label}: {records.main_title} has no values.")
            continue
        time = records.time[known]
        span = f"{stamp_text(time[0])} to {stamp_text(time[-1])}"
        yield Notice(f"{label}: {counted(time.size, 'value')}, {span}.")
        if clue := wrong_unit(Series(ext, label, time, values[known])):
            yield Caution(f"{label}: {clue}")
        if ext == "wtr":
            yield from too_deep(label, records.main_title)
            yield from _units_down_the_chain(label, records)


def _units_down_the_chain(label: str, records: LakeTable) -> Iterator[Notice]:
    for title, values in records.columns.items():
        known = np.isfinite(values)
        is_deeper = title != records.main_title and sensor_depth(title) is not None
        sensor = Series("wtr", label, records.time[known], values[known])
        if is_deeper and known.any() and (clue := wrong_unit(sensor)):
            yield Caution(f"{label}, {title}: {clue}")

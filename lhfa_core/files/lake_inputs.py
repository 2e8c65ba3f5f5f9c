"""A lake's input files as series."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.threads import in_order
from lhfa_core.files.column_names import clues_for
from lhfa_core.files.depths import depth_in
from lhfa_core.files.lake_headers import header_warnings, in_lake_units
from lhfa_core.files.lake_rows import one_series
from lhfa_core.files.lakes import Lake
from lhfa_core.files.site_facts import disagreements
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import Layout
from lhfa_core.files.tables.reading import Table, onto_one_clock, read_table
from lhfa_core.files.tables.workbooks import tables_in
from lhfa_core.records.screening import without_empty_inputs
from lhfa_core.records.series import Inputs, missing_codes, tidy
from lhfa_core.settings.config import Config, inputs_to_read
from lhfa_core.settings.inputs import INPUTS


@dataclass(frozen=True)
class LakeData:
    inputs: Inputs
    notices: list[Notice]
    sha256: dict[str, str]  # by file name


def _number_columns(layout: Layout) -> list[int]:
    """Those after the time come first: what stands before it is often a row number."""
    columns = [i for i in layout.value_columns if not layout.holds_text(i)] or layout.value_columns
    used = [i for i in columns if not layout.is_blank(i)]
    before = [i for i in used if i < layout.clock.columns[0]]
    after = [i for i in used if i not in before]
    named = [i for i in before if layout.names[i] not in ("", "#")]
    return after + named or before or columns


def depth_columns(layout: Layout) -> dict[int, float]:
    """The columns of a `.wtr` that name a depth, shallowest first."""
    columns = _number_columns(layout)
    thermometers = clues_for("wtr", layout.names)
    named = [i for i in columns if layout.names[i] in thermometers]
    surface = [i for i in columns if layout.names[i].lower() == "surface"]
    found = {i: depth_in(layout.names[i]) for i in (sorted(named + surface) if named else columns)}
    depths = {i: depth for i, depth in found.items() if depth is not None}
    return dict(sorted(depths.items(), key=lambda item: item[1]))


def best_columns(layout: Layout, ext: str) -> tuple[list[int], bool]:
    """The columns that could hold the input, best first; and whether names decided that."""
    columns = _number_columns(layout)
    if ext == "wtr" and (by_depth := depth_columns(layout)):
        return list(by_depth), True
    clues = clues_for(ext, layout.names)
    ranks = {i: clues[layout.names[i]].rank for i in columns if layout.names[i] in clues}
    named = sorted(ranks, key=lambda i: ranks[i])
    return named or columns[:1], bool(named)


def _read(source: Source, ext: str, config: Config) -> Table:
    """The file's one column for this input."""
    source, layout = tables_in(source)[0]
    candidates, by_name = best_columns(layout, ext)
    if not candidates:
        raise LhfaError(f"{source.label} has time stamps but no column of values. Export it again.")
    for column in candidates if ext == "wtr" else candidates[:1]:
        table = read_table(source, layout, [column], config.date_order)
        values = table.columns[column]
        share = np.mean(~np.isnan(values) & ~missing_codes(ext, values))
        if share:
            break
    label, name = source.label, layout.name(column)
    if column != candidates[0]:
        table.notices.append(
            Caution(
                f"{label}: {layout.name(candidates[0])} is empty, so {name} was taken "
                "as the surface."
            )
        )
    elif len(_number_columns(layout)) > 1:
        what = "surface temperature" if ext == "wtr" else INPUTS[ext].name
        how = "" if by_name else ", the first; no name in the header says which it is"
        kind = Notice if by_name or (ext == "wtr" and any(layout.names)) else Caution
        table.notices.append(kind(f"{label}: the {what} is taken from {name}{how}."))
        if share < 0.5:
            table.notices.append(
                Caution(
                    f"{label}: {name} has a value in only {100 * share:.2g} % of the rows. "
                    "To use another column, import the file and choose it."
                )
            )
    table = one_series(source, layout, table, ext, config.date_order)
    table.columns[column] = in_lake_units(table, layout, column, ext, config)
    table.notices += header_warnings(label, layout, column, ext, config)
    return table


def read_inputs(lake: Lake, exts: Iterable[str], config: Config) -> LakeData:
    sources = {ext: source for ext in exts if (source := lake.file(ext))}
    tables = dict(
        zip(sources, in_order(lambda ext: _read(sources[ext], ext, config), sources), strict=True)
    )
    _, notices = onto_one_clock(list(tables.values()))
    series = []
    for ext, table in tables.items():
        notices += table.notices
        (values,) = table.columns.values()
        series.append(tidy(ext, table.label, table.time, values, notices))
    hashes = {table.label: table.sha256 for table in tables.values()}
    return LakeData(Inputs(series, lake.inputs), notices, hashes)


def data_for(lake: Lake, config: Config) -> LakeData:
    """The files that the configuration's outputs need, and no others."""
    owner, notices = f"{lake.name} (in {lake.home})", list[Notice]()

    def read(present: list[str]) -> LakeData:
        return read_inputs(lake, inputs_to_read(config, present, owner, f"{lake.name}."), config)

    data = without_empty_inputs(read, lake.inputs, config, notices)
    data.notices.extend([*notices, *disagreements(lake, config)])
    return data

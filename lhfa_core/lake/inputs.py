"""A lake's input files as series."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.threads import in_order
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.input_file import (
    best_columns,
    depth_columns,
    header_warnings,
    in_lake_units,
    number_columns,
    one_series,
)
from lhfa_core.lake.site import disagreements
from lhfa_core.lake.water_column import read_chain, read_facts
from lhfa_core.records.screening import without_empty_inputs, without_excluded
from lhfa_core.records.series import Inputs, missing_codes, no_common_stamps, tidy
from lhfa_core.results.period import days_between
from lhfa_core.settings.availability import require_water_side
from lhfa_core.settings.config import Config, inputs_to_read, result_codes
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.kinds import Period
from lhfa_core.settings.outputs import needed_inputs
from lhfa_core.settings.water_side import CHAIN, requirements
from lhfa_core.tables.fingerprints import source_sha256
from lhfa_core.tables.reading import Table, onto_one_clock, read_table
from lhfa_core.tables.sources import Source
from lhfa_core.tables.workbooks import tables_in


@dataclass(frozen=True)
class LakeData:
    inputs: Inputs
    notices: list[Notice]
    sha256: dict[str, str]  # by file name


def _read(source: Source, ext: str, config: Config) -> tuple[Table, float | None]:
    """The file's one column for this input, and its depth if it names one."""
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
    elif len(number_columns(layout)) > 1:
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
    return table, depth_columns(layout).get(column) if ext == "wtr" else None


def read_inputs(lake: Lake, exts: Iterable[str], config: Config) -> LakeData:
    sources = {ext: source for ext in exts if (source := lake.file(ext))}
    read = dict(
        zip(sources, in_order(lambda ext: _read(sources[ext], ext, config), sources), strict=True)
    )
    tables = {ext: table for ext, (table, _) in read.items()}
    _, notices = onto_one_clock(list(tables.values()))
    series = []
    for ext, (table, depth) in read.items():
        notices += table.notices
        (values,) = table.columns.values()
        one = tidy(ext, table.label, table.time, values, notices)
        series.append(one if depth is None else replace(one, depth=round(depth, 3)))
    hashes = {table.label: table.sha256 for table in tables.values()}
    return LakeData(Inputs(series, lake.inputs), notices, hashes)


def _add_water_column(data: LakeData, lake: Lake, config: Config, owner: str) -> None:
    needed, inputs = requirements(result_codes(config), config.gas_model), data.inputs
    inputs.facts, files = read_facts(lake, config, needed, data.notices)
    data.sha256.update({source.label: source_sha256(source) for source in files})
    if CHAIN in needed:
        inputs.chain = read_chain(lake, config, data.notices)
    supplied = inputs.facts.supplied
    require_water_side(config, {*supplied, CHAIN} if inputs.chain else supplied, owner)


def data_for(lake: Lake, config: Config) -> LakeData:
    """The files that the configuration's outputs need, and no others."""
    owner, notices = f"{lake.name} (in {lake.home})", list[Notice]()

    def read(present: list[str]) -> LakeData:
        return read_inputs(lake, inputs_to_read(config, present, owner, f"{lake.name}."), config)

    data = without_empty_inputs(read, lake.inputs, config, notices)
    _add_water_column(data, lake, config, owner)
    data.notices.extend([*notices, *disagreements(lake, config)])
    return data


_OPTIONAL = ("pres", "lw", "lwnet")  # a run goes on where these end


def inputs_overlap(lake: Lake, config: Config) -> Period:
    """From the day that the last input starts to the day that the first one ends."""
    of_budget = needed_inputs(["Qtot"], config.method, lake.inputs) or lake.inputs
    inputs = read_inputs(
        lake, [e for e in of_budget if e not in _OPTIONAL] or lake.inputs, config
    ).inputs
    stamped_at_end = config.method == "revised" and config.stamps == "end"
    if config.method == "revised":
        inputs = without_excluded(inputs, config, notices=[])
    first = max(series.time[0] for series in inputs.values())
    last = min(series.time[-1] for series in inputs.values())
    if last < first:
        raise no_common_stamps(list(inputs.values()))
    return days_between(first, last if stamped_at_end else last + 1)

"""A lake's input files as series."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from lhfa_core.base.errors import EmptyInputError, LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.threads import in_order
from lhfa_core.base.times import HOUR, MINUTE
from lhfa_core.lake.finding import Lake, borrowed_inputs, station_files, station_of
from lhfa_core.lake.input_file import (
    best_columns,
    depth_columns,
    header_warnings,
    in_lake_units,
    number_columns,
    one_series,
)
from lhfa_core.lake.site import disagreements, known_site, lake_config
from lhfa_core.lake.water_column import read_chain, read_facts
from lhfa_core.records.screening import station_from, without_empty_inputs, without_excluded
from lhfa_core.records.series import (
    Chain,
    Depths,
    Inputs,
    Series,
    missing_codes,
    no_common_stamps,
    tidy,
)
from lhfa_core.results.period import days_between
from lhfa_core.settings.availability import require_water_side
from lhfa_core.settings.config import Config, result_codes, with_settings
from lhfa_core.settings.filling import (
    WEATHER,
    one_sunlight,
    own_inputs_to_read,
    station_name,
    weather_codes,
)
from lhfa_core.settings.inputs import HEIGHTS, INPUTS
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
    utc_offset: int | None = None  # [min], if the time stamps state one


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
    read = list(in_order(lambda ext: _read(sources[ext], ext, config), sources))
    tables = [table for table, _ in read]
    offset, notices = onto_one_clock(tables)
    series = []
    for ext, (table, depth) in zip(sources, read, strict=True):
        notices += table.notices
        (values,) = table.columns.values()
        one = tidy(ext, table.label, table.time, values, notices)
        series.append(one if depth is None else replace(one, depth=round(depth, 3)))
    hashes = {table.label: table.sha256 for table in tables}
    return LakeData(Inputs(series, lake.inputs), notices, hashes, offset)


def _add_water_column(data: LakeData, lake: Lake, config: Config, owner: str) -> None:
    needed, inputs = requirements(result_codes(config), config.gas_model), data.inputs
    unread_lines: list[Notice] = []
    inputs.facts, files = read_facts(lake, config, needed, unread_lines)
    data.notices.extend(unread_lines)
    data.sha256.update({source.label: source_sha256(source) for source in files})
    if CHAIN in needed:
        inputs.chain = read_chain(lake, config, data.notices)
    supplied = inputs.facts.supplied
    try:
        require_water_side(config, {*supplied, CHAIN} if inputs.chain else supplied, owner)
    except LhfaError as error:  # what is lacking may stand in a line of the .meta that is faulty
        raise LhfaError(" ".join([str(error), *unread_lines]), needs=error.needs) from None


@dataclass(frozen=True)
class StationData:
    """A station's files as they were read, on its own clock."""

    name: str
    data: LakeData
    config: Config  # its own heights, clock and exclusions


def read_station(lake: Lake, config: Config) -> StationData | None:
    """The one that the settings name, if any."""
    name = station_name(config)
    if name is None:
        return None
    station = station_of(lake, name)
    own, _ = lake_config(station, {})
    own = replace(own, date_order=own.date_order or config.date_order)
    offered = [ext for ext in WEATHER if ext in station.inputs]
    while True:
        try:
            data = read_inputs(station, one_sunlight(offered), own)
            break
        except EmptyInputError as error:
            offered.remove(error.ext)
            if not offered:
                raise
    # A height in a header is the station's own. No remedy here is for the lake's settings.
    unknown = set(own.assumed) & set(HEIGHTS.values())
    needs = [need for notice in data.notices for need in notice.needs]
    stated = {need.name: need.value for need in needs if need.name in unknown}
    warnings: list[Notice] = [
        Caution(notice)
        for notice in data.notices
        if isinstance(notice, Caution) and not any(need.name in stated for need in notice.needs)
    ]
    hashes = {source.label: source_sha256(source) for source in station_files(station)}
    data = replace(data, notices=warnings, sha256=hashes | data.sha256)
    return StationData(station.name, data, with_settings(own, stated))


def add_season(data: LakeData, lake: Lake, config: Config, station: StationData | None) -> None:
    """Give the inputs their station, and the means to read what the rule for ice may ask for."""

    def chain(pick: Depths) -> Chain:
        with suppress(LhfaError):  # the data check says why
            return read_chain(lake, config, [], pick)
        return {}

    def unused(ext: str) -> Series | None:
        with suppress(LhfaError):
            return read_inputs(lake, [ext], config).inputs.get(ext)
        return None

    data.inputs.read_chain, data.inputs.read_unused = chain, unused
    if station is None:
        return
    lake_offset = config.utc_offset
    if lake_offset is None:
        lake_offset = known_site(lake).get("utc_offset")
    here, there = _clock(data, lake_offset), _clock(station.data, station.config.utc_offset)
    ahead = 0 if here is None or there is None else here - there
    data.inputs.station = station_from(
        station.name, station.data.inputs, station.config, config, ahead
    )
    data.notices.extend(station.data.notices)
    data.sha256.update(station.data.sha256)


def _clock(data: LakeData, setting: float | None) -> int | None:
    """Seconds ahead of UTC: as the time stamps state, or else as the setting does."""
    if data.utc_offset is not None:
        return data.utc_offset * MINUTE
    return None if setting is None else round(setting * HOUR)


def data_for(lake: Lake, config: Config) -> LakeData:
    """The files that the configuration's outputs need, and those that help to fill their gaps."""
    owner, notices = f"{lake.name} (in {lake.home})", list[Notice]()
    station = read_station(lake, config)
    offered = list(station.data.inputs) if station else []

    def read(present: list[str]) -> LakeData:
        exts = own_inputs_to_read(config, present, offered, owner, f"{lake.name}.")
        return read_inputs(lake, exts, config)

    data = without_empty_inputs(read, lake.inputs, config, notices, offered)
    _add_water_column(data, lake, config, owner)
    add_season(data, lake, config, station)
    data.notices.extend([*notices, *disagreements(lake, config)])
    return data


def weather_data(lake: Lake, config: Config) -> LakeData:
    """All of the weather that the lake and its station have, whatever outputs are selected."""
    config = replace(config, method="revised", fill_from=station_name(config), extra_outputs=())
    present = [*lake.inputs, *borrowed_inputs(lake, config.fill_from)]
    while True:
        codes = weather_codes(present, config)
        try:
            return data_for(lake, replace(config, outputs=codes or ("wTemp",)))
        except EmptyInputError as error:
            if error.ext not in present:
                raise
            present.remove(error.ext)
            files = {ext: found for ext, found in lake.candidates.items() if ext != error.ext}
            lake = replace(lake, candidates=files)


def inputs_overlap(lake: Lake, config: Config) -> Period:
    """From the day that the last input starts to the day that the first one ends."""
    of_budget = needed_inputs(["Qtot"], config.method, lake.inputs) or lake.inputs
    inputs = read_inputs(
        lake, [e for e in of_budget if not INPUTS[e].is_optional] or lake.inputs, config
    ).inputs
    stamped_at_end = config.method == "revised" and config.stamps == "end"
    if config.method == "revised":
        inputs = without_excluded(inputs, config, notices=[])
    first = max(series.time[0] for series in inputs.values())
    last = min(series.time[-1] for series in inputs.values())
    if last < first:
        raise no_common_stamps(list(inputs.values()))
    return days_between(first, last if stamped_at_end else last + 1)

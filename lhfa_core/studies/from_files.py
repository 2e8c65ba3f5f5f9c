"""The studies, run on a user's files."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.headers.conversion import converted
from lhfa_core.headers.units import stated_unit
from lhfa_core.lake.contents import supplied_by
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import data_for
from lhfa_core.lake.water_column import read_chain, read_facts
from lhfa_core.settings.availability import what_is_lacking
from lhfa_core.settings.config import Config, setting_texts
from lhfa_core.settings.units import UNITS
from lhfa_core.settings.water_side import BASIN
from lhfa_core.studies.energy_balance import Storage
from lhfa_core.studies.flux_columns import FluxFilter, roles, wind_heights
from lhfa_core.studies.flux_comparison import comparison_config, comparison_study
from lhfa_core.studies.flux_files import flux_table, usual_stamps
from lhfa_core.studies.heat_calibration import heat_calibration_study, heat_config
from lhfa_core.studies.measured_flux import Measured, selected
from lhfa_core.studies.one_profile import FitOptions
from lhfa_core.studies.profiles import COLUMNS, profile_study
from lhfa_core.studies.scheme_spread import flux_config, schemes_study
from lhfa_core.studies.study import Study
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.reading import Table, onto_one_clock, read_table
from lhfa_core.tables.sources import Source
from lhfa_core.tables.workbooks import tables_in

# For each column of a profile: the input whose units it may have, and the one that the fit needs.
_PROFILE_UNITS = {
    "height": ("depth", "m"),
    "wnd": ("wnd", "m/s"),
    "airT": ("airT", "°C"),
    "q": ("rh", "kg/kg"),
    "rh": ("rh", "%"),
}


def _named(
    source: Source, layout: Layout, names: Iterable[str], date_order: str | None
) -> tuple[Table, dict[str, Array]]:
    places = {name: layout.names.index(name) for name in names}
    table = read_table(source, layout, list(places.values()), date_order)
    return table, {name: table.columns[place] for name, place in places.items()}


def schemes_of_lake(lake: Lake, config: Config, earlier_notices: Iterable[Notice] = ()) -> Study:
    data = data_for(lake, flux_config(config))
    return replace(
        schemes_study(data.inputs, config, [*earlier_notices, *data.notices]), subject=lake.name
    )


def calibration_of_lake(
    lake: Lake, config: Config, earlier_notices: Iterable[Notice] = ()
) -> Study:
    supplied, texts = supplied_by(lake, config.fill_from), setting_texts(heat_config(config))
    if lacking := what_is_lacking("Qres", texts, supplied):
        only_basin = not what_is_lacking("Qres", texts, {*supplied, BASIN})
        raise LhfaError(
            f"A calibration to stored heat needs {lacking}, which {lake.name} lacks.",
            needs=[Need("mean_depth" if only_basin else "import")],
        )
    data = data_for(lake, heat_config(config))
    study = heat_calibration_study(data.inputs, config, [*earlier_notices, *data.notices])
    return replace(study, subject=lake.name)


def _in_profile_units(
    source: Source, layout: Layout, name: str, quantity: str, values: Array, notices: list[Notice]
) -> Array:
    ext, usual = _PROFILE_UNITS[quantity]
    unit = stated_unit(name, layout.units[layout.names.index(name)], ext)
    if unit in ("", UNITS[usual]):
        return values
    if isinstance(unit, str) or unit.measures != UNITS[usual].measures:
        raise LhfaError(
            f"{source.label}: the header gives {quantity} in {unit}. Give it in {usual}."
        )
    notices.append(Notice(f"{source.label}: {quantity} was converted from {unit.name} to {usual}."))
    return values * unit.factor if quantity == "height" else converted(values, unit, ext)


def profiles_in_file(path: Path, options: FitOptions, date_order: str | None = None) -> Study:
    source, layout = tables_in(Source.at(path))[0]
    by_case = {name.lower(): name for name in COLUMNS}
    known = {
        name: by_case[word]
        for name in layout.names
        if (word := re.split(r"[ (\[]", name.lower())[0]) in by_case
    }
    table, columns = _named(source, layout, known, date_order)
    given = {
        known[name]: _in_profile_units(source, layout, name, known[name], values, table.notices)
        for name, values in columns.items()
    }
    return replace(
        profile_study(table.time, given, options, source.label, table.notices), subject=path.stem
    )


def _lake_offset(lake: Lake, exts: Iterable[str], config: Config) -> int | None:
    """Minutes by which the lake's clock is ahead of UTC, if its files or its settings say."""
    for file in filter(None, map(lake.file, exts)):
        offset = read_table(*tables_in(file)[0], [], config.date_order).utc_offset
        if offset is not None:
            return offset
    return None if config.utc_offset is None else round(config.utc_offset * 60)


def _station(
    path: Path,
    selection: FluxFilter,
    config: Config,
    lake_offset: Callable[[], int | None],
    notices: list[Notice],
) -> Measured:
    source, layout = flux_table(path, notices)
    names = layout.names
    used = [*roles(names, selection, source.label).values(), *wind_heights(names)]
    table, columns = _named(source, layout, used, config.date_order)
    notices += table.notices
    stamps = usual_stamps(layout, table.time) or config.stamps
    if table.utc_offset is not None:
        notices += onto_one_clock([table], lake_offset())[1]
    return selected(source.label, table.time, columns, names, selection, stamps, notices)


def _buoy_winds(
    lake: Lake, config: Config, lake_offset: Callable[[], int | None]
) -> Measured | None:
    """The lake's `.wnd`, if it has a column for each of several heights."""
    file = lake.file("wnd")
    if file is None:
        return None
    source, layout = tables_in(file)[0]
    if len(heights := wind_heights(layout.names)) < 2:
        return None
    table, columns = _named(source, layout, heights, config.date_order)
    if table.utc_offset is not None:
        onto_one_clock([table], lake_offset())  # reading the lake's inputs has told the user
    winds = {heights[name]: values for name, values in columns.items()}
    return Measured.stamped(source.label, table.time, config.stamps, {}, winds)


def _storage(lake: Lake, config: Config, notices: list[Notice]) -> Storage | None:
    facts, _ = read_facts(lake, config, [BASIN], notices)
    if not (facts.basin or "mean_depth" in facts.with_settings(config).values):
        return None
    return Storage(read_chain(lake, config, notices), facts)


def comparison_of_lake(
    lake: Lake,
    config: Config,
    measured: Path,
    selection: FluxFilter,
    earlier_notices: Iterable[Notice] = (),
) -> Study:
    data = data_for(lake, comparison_config(config, lake.inputs))
    notices = [*earlier_notices, *data.notices]
    lake_offset = partial(_lake_offset, lake, data.inputs, config)
    station = _station(measured, selection, config, lake_offset, notices)
    storage = _storage(lake, config, notices)
    study = comparison_study(
        data.inputs, config, station, notices, _buoy_winds(lake, config, lake_offset), storage
    )
    return replace(study, subject=lake.name)

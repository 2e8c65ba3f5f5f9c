"""From a user's DataFrame to series."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import EmptyInputError, LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import HOUR
from lhfa_core.base.wording import listed
from lhfa_core.records.basin import LakeFacts, basin_of
from lhfa_core.records.screening import station_from, without_empty_inputs
from lhfa_core.records.series import (
    DEEPEST_SURFACE,
    Chain,
    Depths,
    Inputs,
    Series,
    Station,
    chain_of,
    tidy,
)
from lhfa_core.settings.availability import require_water_side
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.filling import WEATHER, one_sunlight, own_inputs_to_read, station_name
from lhfa_core.settings.inputs import input_named, sensor_depth
from lhfa_core.settings.water_side import CHAIN, requirements

if TYPE_CHECKING:
    import pandas as pd


def _index(frame: "pd.DataFrame") -> "pd.DatetimeIndex":
    import pandas as pd

    index = getattr(frame, "index", None)
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans or index.empty:
        raise LhfaError(
            "The frame needs a DatetimeIndex with at least one time stamp and no NaT. "
            "Use frame.set_index(pd.to_datetime(...))."
        )
    return index


def standard_offset(frame: "pd.DataFrame") -> int | None:
    """Seconds by which standard time in the index's zone is ahead of UTC; None with no zone."""
    import pandas as pd

    index = _index(frame)
    if index.tz is None:
        return None
    no_shift = timedelta(0)
    first, last = index.min(), index.max()
    offsets = [
        moment.utcoffset() - max(moment.dst() or no_shift, no_shift)
        for moment in (first, *index[:: 1 + index.size // 50], last)
    ]
    # Ireland calls its summer time standard, and shifts back in winter. Winter time is meant.
    coming_year = pd.date_range(first, periods=26, freq="336h")
    offsets += [
        moment.utcoffset() for moment in coming_year if (moment.dst() or no_shift) < no_shift
    ]
    return int(min(offsets).total_seconds())


def clock_offset(frame: "pd.DataFrame", config: Config) -> int | None:
    """Seconds ahead of UTC at which a run reads the index; None with no zone.

    The sun is placed by `utc_offset`, so that is the clock, whatever zone the index is in.
    """
    if _index(frame).tz is None or config.utc_offset is None or config.method != "revised":
        return standard_offset(frame)
    return round(config.utc_offset * HOUR)


def clock_readings(frame: "pd.DataFrame", offset: int | None = None) -> Array:
    """The index as seconds since 1970.

    An index with a zone is read at `offset` seconds ahead of UTC, or else in its standard time.
    """
    index = _index(frame)
    if index.tz is None:
        return np.asarray(index.to_numpy().astype("datetime64[s]")).view(np.int64)
    universal = np.asarray(index.tz_convert(None).to_numpy().astype("datetime64[s]"))
    if offset is None:
        offset = standard_offset(frame) or 0
    return universal.view(np.int64) + offset


def time_indexed(frame: "pd.DataFrame") -> "pd.DataFrame":
    """The frame, indexed by its `dateTime` column if it has one."""
    import pandas as pd

    if "dateTime" not in getattr(frame, "columns", ()):
        _index(frame)
        return frame
    try:
        return frame.set_index(pd.to_datetime(frame["dateTime"], format="ISO8601"))
    except (TypeError, ValueError):
        raise LhfaError("Column dateTime is not yyyy-mm-dd HH:MM. Use pd.to_datetime.") from None


def _chain_columns(frame: "pd.DataFrame") -> dict[float, Any]:
    """The frame's column for each depth, shallowest first."""
    columns: dict[float, Any] = {}
    for column in getattr(frame, "columns", ()):
        if (depth := sensor_depth(str(column))) is not None:
            if depth in columns:
                raise LhfaError(f"The frame has two columns for a depth of {depth:g} m. Keep one.")
            columns[depth] = column
    return dict(sorted(columns.items()))


def chain_in(frame: "pd.DataFrame", notices: list[Notice], offset: int | None = None) -> Chain:
    columns = (
        (depth, f"Column {column}", numbers(frame, column))
        for depth, column in _chain_columns(frame).items()
    )
    return chain_of(clock_readings(frame, offset), columns, notices)


def facts_given(bathymetry: Mapping[float, float] | None) -> LakeFacts:
    if bathymetry is None or (isinstance(bathymetry, Mapping) and not bathymetry):
        return LakeFacts()
    return LakeFacts().with_basin(basin_of(bathymetry, "bathymetry"))


def numbers(frame: "pd.DataFrame", column: Any) -> Array:
    try:
        return np.asarray(frame[column].to_numpy(dtype=float, na_value=np.nan))
    except (TypeError, ValueError) as error:
        raise LhfaError(f"Column {column} is not numeric ({error}). Use pd.to_numeric.") from None


def input_columns(frame: "pd.DataFrame") -> dict[str, Any]:
    """The frame's column for each input that it has."""
    columns: dict[str, Any] = {}
    for column in getattr(frame, "columns", ()):
        if ext := input_named(str(column)):
            if ext in columns:
                raise LhfaError(f"The frame has two columns named {ext}. Keep one.")
            columns[ext] = column
    if "wtr" not in columns and (chain := _chain_columns(frame)):
        working = (column for column in chain.values() if frame[column].notna().any())
        columns["wtr"] = next(working, chain[min(chain)])
    return columns


def _surface_notice(column: Any, depth: float) -> Notice:
    text = f"The surface temperature is taken from the column {column}."
    if depth <= DEEPEST_SURFACE:
        return Notice(text)
    return Caution(f"{text} In a stratified lake that is too cold, and the fluxes are wrong.")


def _station_in(frame: "pd.DataFrame", config: Config, offset: int | None) -> Station:
    """`offset` is that of the lake's clock, if its index has a zone."""
    name = config.fill_from or ""
    try:
        time = clock_readings(frame, clock_offset(frame, config) if offset is None else offset)
        columns = {e: numbers(frame, c) for e, c in input_columns(frame).items() if e in WEATHER}
    except LhfaError as error:
        raise LhfaError(f"The station: {error}") from None
    series = {}
    for ext, values in columns.items():
        with suppress(EmptyInputError):
            series[ext] = tidy(ext, f"The station's column {ext}", time, values, notices=[])
    if not series:
        raise LhfaError(f"The station has no values in any column named {listed(WEATHER, 'or')}.")
    own = Config(stamps=config.stamps, resolution=HOUR)
    inputs = Inputs(series[ext] for ext in one_sunlight(series))
    return station_from(name, inputs, own, config, ahead=0)


def supplied_by(frame: "pd.DataFrame", inputs: Inputs) -> set[str]:
    """The inputs, and the requirements of the water side that the frame and its facts meet."""
    chain = [CHAIN] if len(_chain_columns(frame)) > 1 else []
    return {*inputs.present, *inputs.facts.supplied, *chain}


def series_of(
    frame: "pd.DataFrame",
    config: Config,
    notices: list[Notice],
    bathymetry: Mapping[float, float] | None = None,
    station: "pd.DataFrame | None" = None,
) -> Inputs:
    """The columns that the configuration's outputs need, and those that help to fill their gaps."""
    offset = clock_offset(frame, config)
    time, columns = clock_readings(frame, offset), input_columns(frame)
    second = None
    if station is not None and station_name(config):
        second = _station_in(station, config, offset)
    offered = list(second.series) if second else []

    def one_series(ext: str, notices: list[Notice] = notices) -> Series:
        series = tidy(ext, f"Column {ext}", time, numbers(frame, columns[ext]), notices)
        depth = sensor_depth(str(columns[ext]))
        if depth is None:
            return series
        notices.append(_surface_notice(columns[ext], depth))
        return replace(series, label=f"Column {columns[ext]}", depth=depth)

    def read(present: list[str]) -> Inputs:
        exts = own_inputs_to_read(config, present, offered, "The frame", "the column ")
        return Inputs(map(one_series, exts), present)

    def read_chain(_pick: Depths) -> Chain:
        with suppress(LhfaError):
            return chain_in(frame, [], offset)
        return {}

    def read_unused(ext: str) -> Series | None:
        with suppress(LhfaError):
            return one_series(ext, []) if ext in columns else None
        return None

    inputs = without_empty_inputs(read, columns, config, notices, offered)
    inputs.station, inputs.read_chain, inputs.read_unused = second, read_chain, read_unused
    inputs.facts = facts_given(bathymetry)
    supplied = inputs.facts.supplied
    if CHAIN in requirements(result_codes(config), config.gas_model):
        inputs.chain = chain_in(frame, notices, offset)
    require_water_side(config, {*supplied, CHAIN} if inputs.chain else supplied, "The frame")
    return inputs

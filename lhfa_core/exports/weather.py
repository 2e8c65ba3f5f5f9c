"""The weather that a run used, as a file to drive lake models through LakeEnsemblR."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from lhfa_core import check
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import duration_text, offset_text
from lhfa_core.base.wording import listed
from lhfa_core.exports.plain import table_text
from lhfa_core.lake.finding import file_sets_at, files_of_station
from lhfa_core.lake.inputs import LakeData, weather_data
from lhfa_core.records.grid import Grid
from lhfa_core.records.spans import Spans
from lhfa_core.results.period import inputs_behind, rows_span, span_text
from lhfa_core.results.result import Result
from lhfa_core.revised import weather_used
from lhfa_core.revised.station import prepared_inputs
from lhfa_core.settings.config import Config, settings_in_force
from lhfa_core.settings.filling import weather_codes
from lhfa_core.storage.file_names import folded
from lhfa_core.tables.fingerprints import source_sha256


class _Variable(NamedTuple):
    heading: str  # from LakeEnsemblR's dictionary; it refuses a file with any other
    name: str
    scale: float = 1


_VARIABLES = {
    "u10": _Variable("Ten_Meter_Elevation_Wind_Speed_meterPerSecond", "wind"),
    "airT": _Variable("Air_Temperature_celsius", "air temperature"),
    "rh": _Variable("Relative_Humidity_percent", "humidity"),
    "sw": _Variable("Shortwave_Radiation_Downwelling_wattPerMeterSquared", "short-wave"),
    "Qlin": _Variable("Longwave_Radiation_Downwelling_wattPerMeterSquared", "long-wave"),
    "pres": _Variable("Surface_Level_Barometric_Pressure_pascal", "pressure", 100),
}


def _data_behind(result: Result, config: Config) -> LakeData:
    """A result keeps no inputs, so they are read again. They must be the same."""
    sets = file_sets_at(result.home) if result.home else []
    problem = f"the files of {result.lake} are not beside these results"
    for lake in (lake for lake in sets if folded(lake.name) == folded(result.lake) and lake.inputs):
        sources = [*chain(*lake.candidates.values()), *files_of_station(lake, config.fill_from)]
        now = {one.label: source_sha256(one) for one in sources if one.label in result.files}
        changed = [name for name, sha256 in result.files.items() if now.get(name) != sha256]
        if not changed:
            return weather_data(lake, config)
        problem = f"{listed(changed)} changed after the run"
    raise LhfaError(f"The weather cannot be exported, because {problem}. Run the lake again.")


def _doubts(result: Result, data: LakeData, config: Config) -> list[Notice]:
    """The run has checked only the inputs that its outputs need."""
    if set(data.inputs) <= set(result.inputs):
        return []
    config = replace(config, outputs=weather_codes(data.inputs, config), extra_outputs=())
    found = [*data.notices, *check.findings(inputs_behind(result, data.inputs), config)]
    new = (one for one in found if isinstance(one, Caution) and one not in result.notices)
    return [notice for notice in new if Need("station") not in notice.needs]  # gaps are told below


def _gaps(grid: Grid, weather: Mapping[str, Array]) -> Iterator[Notice]:
    if absent := [variable.name for key, variable in _VARIABLES.items() if key not in weather]:
        yield Caution(
            f"The weather file has no {listed(absent, 'or')}. Add what your model needs from "
            "another record."
        ).needing(Need("station"))
    empty = {_VARIABLES[key].name: np.isnan(values) for key, values in weather.items()}
    if counts := [f"{name} in {rows.sum():,}" for name, rows in empty.items() if rows.any()]:
        start, end = max(Spans.of_steps(grid, np.any(list(empty.values()), axis=0)), key=np.ptp)
        yield Caution(
            f"The weather file has gaps, written as NA, which a lake model cannot use. Of "
            f"{grid.size:,} rows, it lacks {listed(counts)}. The longest gap is "
            f"{span_text(start, end)}. Fill them, or choose a period without them."
        ).needing(Need("station"), Need("period"))


def _origins(data: LakeData, config: Config, weather: Mapping[str, Array], step: int) -> Notice:
    clock = "the logger's clock"
    if config.utc_offset is not None:
        clock += f" ({offset_text(round(60 * config.utc_offset))})"
    parts = [f"The weather file has means over {duration_text(step)} from each time, on {clock}."]
    if config.fill_from:  # the run has told only of the inputs that its outputs need
        filling = prepared_inputs(data.inputs, config, [], every_input=True).filling
        if filling and (description := filling.description()):
            parts.append(description)
    if "Qlin" in weather:
        measured = "measured, and in any gaps " if {"lw", "lwnet"} & set(data.inputs) else ""
        parts.append(f"Long-wave is {measured}estimated ({config.longwave}).")
    if "pres" not in data.inputs:
        parts.append(f"Pressure is the standard one at {config.altitude:g} m.")
    parts.append("It has no precipitation, which LakeEnsemblR then takes as zero.")
    return Notice(" ".join(parts))


def weather_text(result: Result) -> tuple[Iterator[bytes], list[Notice]]:
    """The file, and what its user must know."""
    if result.config is None:
        raise LhfaError(
            "The weather cannot be exported, because these results have no run record. Run the "
            "lake again."
        )
    # After a run by the original method, the settings that it ignored stay ignored.
    config = replace(Config(**settings_in_force(result.config)), method="revised")
    data, (start, end) = _data_behind(result, config), rows_span(result)
    grid = Grid(start, result.step, -((start - end) // result.step))
    used = weather_used(data.inputs, config, grid)
    weather = {key: used[key] for key in _VARIABLES if key in used and np.isfinite(used[key]).any()}
    notices = [*_doubts(result, data, config), *_gaps(grid, weather)]
    notices.append(_origins(data, config, weather, grid.step))
    if result.config.method == "original":
        notices.append(Notice("The weather file was made by the revised method."))
    columns = {"datetime": grid.starts.astype("datetime64[s]")}
    columns |= {_VARIABLES[key].heading: weather[key] * _VARIABLES[key].scale for key in weather}
    return table_text(columns, ",", 7, "NA", always_seconds=True), notices

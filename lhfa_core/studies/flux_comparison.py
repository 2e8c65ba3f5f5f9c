"""The schemes against measured flux."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lhfa_core import revised
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice, ordered
from lhfa_core.base.times import HOUR, MINUTE, offset_text, stamp_text
from lhfa_core.records import frames
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Inputs
from lhfa_core.results.result import Result
from lhfa_core.revised.averaging import Averager
from lhfa_core.settings.config import Config, checked
from lhfa_core.settings.outputs import lacking_inputs, needed_inputs
from lhfa_core.studies.calibration import MISSED_FLUX, Calibrated, calibrate, calibration_text
from lhfa_core.studies.coefficient_fit import COEFFICIENTS, weather_on
from lhfa_core.studies.energy_balance import Storage, closure_study
from lhfa_core.studies.flux_columns import FluxFilter, roles, wind_heights
from lhfa_core.studies.heat_calibration import heat_calibration_study, heat_config
from lhfa_core.studies.implied_roughness import roughness_study
from lhfa_core.studies.measured_flux import Measured, selected
from lhfa_core.studies.scheme_spread import SPREAD_SCHEMES, STRESS_SCHEMES, by_scheme, flux_config
from lhfa_core.studies.scores import SCORE_COLUMNS, mismatch, score_rows
from lhfa_core.studies.study import Columns, Study, from_rows

if TYPE_CHECKING:
    import pandas as pd

COMPARED = {"H": "Qh", "LE": "Qe"}
_RADIATION = ("Qsin", "Qlnet")


def comparison_config(config: Config, present: Collection[str]) -> Config:
    """Asks for net radiation too, where the inputs allow. Filled weather is no test of a scheme."""
    possible = not any(
        lacking_inputs(code, "revised", present, config.longwave) for code in _RADIATION
    )
    radiation = _RADIATION if possible else ()
    return replace(flux_config(config), outputs=(*COMPARED.values(), *radiation), fill_from=None)


def _only(inputs: Inputs, codes: Collection[str], config: Config) -> Inputs:
    needed = needed_inputs(codes, "revised", inputs, config.longwave)
    return Inputs((inputs[ext] for ext in needed), inputs.present)


def _net_radiation(inputs: Inputs, config: Config, grid: Grid, notices: list[Notice]) -> Array:
    result = revised.compute(
        _only(inputs, _RADIATION, config),
        replace(config, method="revised", outputs=_RADIATION, extra_outputs=()),
    )
    notices += result.notices
    rows = Grid(int(result.time[0]), result.step, result.time.size)
    return Averager(rows, grid, config.min_coverage).mean(
        result.columns["Qsin"] + result.columns["Qlnet"]
    )


def _refuse_without_overlap(
    station: Measured, grid: Grid, measured: Mapping[str, Array], result: Result, config: Config
) -> None:
    fluxes = (flux for flux in COMPARED if flux in measured)
    if all(np.isnan(measured[flux] + result.columns[COMPARED[flux]]).all() for flux in fluxes):
        raise LhfaError(
            f"There is no time with both a usable flux in {station.label} "
            f"({stamp_text(station.middles.min())} to {stamp_text(station.middles.max())}) and "
            f"the lake's weather ({stamp_text(grid.start)} to {stamp_text(grid.end)}). "
            "Check the dates, the quality flags and the wind sector.",
            needs=[Need("period")] if config.period else [],
        )


def _modelled(
    flux: str, results: Mapping[str, Result], neutral_latent: Array, calibrated: Calibrated
) -> dict[str, Array]:
    """Every estimate of one measured flux, by the name of its scheme."""
    code = COEFFICIENTS[flux].output
    schemes = STRESS_SCHEMES if flux == "ustar" else SPREAD_SCHEMES
    modelled = {scheme: results[scheme].columns[code] for scheme in schemes}
    if flux == "LE":
        modelled["neutral"] = neutral_latent
    modelled["lake"] = results["lake"].columns[code]
    if flux in calibrated.predicted:
        modelled["calibrated"] = calibrated.predicted[flux]
    return modelled


def comparison_study(
    inputs: Inputs,
    config: Config,
    station: Measured,
    earlier_notices: Iterable[Notice] = (),
    buoy_winds: Measured | None = None,
    storage: Storage | None = None,
) -> Study:
    notices = list(earlier_notices)
    if config.fill_from:
        notices.append(Notice("Only the lake's own weather is scored, so no gap was filled."))
    config = replace(config, resolution=station.step, fill_from=None)
    turbulent = _only(inputs, COMPARED.values(), config)
    results = by_scheme(turbulent, config, notices)
    zeng = results["zeng"]
    grid = Grid(int(zeng.time[0]), zeng.step, zeng.time.size)
    measured = {
        name: station.on(grid, values, config.min_coverage)
        for name, values in station.values.items()
    }
    _refuse_without_overlap(station, grid, measured, zeng, config)
    winds = {
        height: source.on(grid, values, config.min_coverage)
        for source in filter(None, (buoy_winds, station))
        for height, values in source.winds.items()
    }
    weather = weather_on(grid, turbulent, flux_config(config))
    if len(winds) == 1:
        winds.setdefault(config.wind_height, weather.wind)
    with np.errstate(all="ignore"):
        lengths, by_row = roughness_study(weather, measured, winds, config, notices)
    calibrated = calibrate(turbulent, flux_config(config), grid, measured, notices)

    series: Columns = {"dateTime": grid.starts.astype("datetime64[s]")}
    scored = {}
    for flux in (flux for flux in (*COMPARED, "ustar") if flux in measured):
        modelled = _modelled(flux, results, by_row["LE_neutral"], calibrated)
        series[flux] = measured[flux]
        series |= {f"{flux}_{scheme}": values for scheme, values in modelled.items()}
        scored[flux] = score_rows(flux, measured[flux], modelled)
        if flux in COMPARED:
            notices += mismatch(flux, measured[flux], modelled["zeng"], grid.step)
    series |= {"Ri": by_row["Ri"], "z0": by_row["z0"]}
    tables = {
        "scores": from_rows([*scored.get("H", ()), *scored.get("LE", ())], SCORE_COLUMNS),
        "roughness": lengths,
        "series": series,
    }
    if COMPARED.keys() <= measured.keys() and "Qsin" in comparison_config(config, inputs).outputs:
        net = series["Rn"] = _net_radiation(inputs, config, grid, notices)
        tables |= closure_study(grid, net, measured["H"], measured["LE"], storage, config, notices)
    else:
        notices.append(
            Notice("There is no energy balance: it needs H, LE and the lake's sunlight.")
        )
    tables["series"] = dict(sorted(series.items(), key=lambda column: _is_added(column[0])))
    if "ustar" in scored:
        tables["ustar"] = from_rows(scored["ustar"], SCORE_COLUMNS)
    tables["coefficients"] = calibrated.table
    notices = [notice for notice in notices if Need("station") not in notice.needs]  # unused here
    text = calibration_text(calibrated.settings, [MISSED_FLUX])
    texts = {"calibration.txt": text} if calibrated.settings else {}
    return Study("compare", tables, ordered(notices), settings=calibrated.settings, texts=texts)


def _is_added(column: str) -> bool:
    """These come last in `series`, because programs may read its other columns by position."""
    return column.startswith("ustar") or column.endswith(("_lake", "_calibrated"))


def _on_the_lakes_clock(
    measured: "pd.DataFrame", lake_offset: int | None, config: Config, notices: list[Notice]
) -> Array:
    measured_offset = frames.standard_offset(measured)
    if lake_offset is None and measured_offset is not None and config.utc_offset is not None:
        lake_offset = round(config.utc_offset * HOUR)
    if (lake_offset is None) != (measured_offset is None):
        clock = offset_text((lake_offset or measured_offset or 0) // MINUTE)
        notices.append(
            Caution(
                f"Only one of the two frames has a time zone, so both were taken to be in {clock}. "
                "If that is wrong, give the other frame its zone with tz_localize."
            )
        )
    return frames.clock_readings(measured, lake_offset)


def compare_fluxes(
    frame: "pd.DataFrame",
    measured: "pd.DataFrame | None",
    config: Config,
    *,
    flags: Collection[float] | None = None,
    flag_column: str | None = None,
    sector: tuple[float, float] | None = None,
    stamps: str | None = None,
    bathymetry: dict[float, float] | None = None,
) -> Study:
    """Score every scheme against measured flux, and fit the lake scheme's coefficients.

    The tables are `scores`, `coefficients`, `roughness` and `series`; and, where the data allow,
    `ustar`, `closure` and `balance`.

    Parameters
    ----------
    frame, config
        As for `analyze`. Columns such as `wtr_2.5` are a thermistor chain.
    measured
        Has a DatetimeIndex, `H` or `LE` [W/m², upward], and optionally `ustar`, `wind_dir`,
        quality flags, and winds such as `wnd_2` and `wnd_10`. With None, `turbulent_factor` is
        fitted to the stored heat instead; the tables are then `factor`, `evaporation` and `days`.
    flags, flag_column
        The flag values to keep, and their column if its name is not a usual one.
    sector
        The wind directions to keep, clockwise from the first to the second [°].
    stamps
        Where the measured stamps lie in their period; by default as in `config`.
    bathymetry
        The lake's area by depth [m], from 0, for the heat stored.
    """
    notices: list[Notice] = []
    if measured is None:
        inputs = frames.series_of(frame, heat_config(config), notices, bathymetry)
        return heat_calibration_study(inputs, config, notices)
    selection = FluxFilter(flags, flag_column, sector, stamps and checked("stamps", stamps))
    settings = comparison_config(config, frames.input_columns(frame))
    inputs = frames.series_of(frame, settings, notices)
    offset = frames.clock_offset(frame, settings)
    measured, label = frames.time_indexed(measured).rename(columns=str), "The measured frame"
    names = list(measured.columns)
    used = [*roles(names, selection, label).values(), *wind_heights(names)]
    columns = {name: frames.numbers(measured, name) for name in used}
    time = _on_the_lakes_clock(measured, offset, config, notices)
    station = selected(label, time, columns, names, selection, config.stamps, notices)
    storage = None
    if bathymetry or config.mean_depth:
        storage = Storage(frames.chain_in(frame, notices, offset), frames.facts_given(bathymetry))
    return comparison_study(inputs, config, station, notices, storage=storage)

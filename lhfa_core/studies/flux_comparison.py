"""The schemes against measured flux."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lhfa_core import revised
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.times import HOUR, MINUTE, duration_text, offset_text, stamp_text
from lhfa_core.physics.surface_layer import Weather
from lhfa_core.records import frames
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Inputs
from lhfa_core.revised.averaging import Averager
from lhfa_core.settings.config import Config, checked
from lhfa_core.settings.outputs import Group, lacking_inputs, needed_inputs
from lhfa_core.studies.closure import Storage, closure_study, storage_of
from lhfa_core.studies.flux_columns import Selection, roles, wind_heights
from lhfa_core.studies.implied_roughness import roughness_study
from lhfa_core.studies.measured_flux import Measured, selected
from lhfa_core.studies.scheme_spread import by_scheme, flux_config
from lhfa_core.studies.study import Columns, Study, from_rows

if TYPE_CHECKING:
    import pandas as pd

COMPARED = {"H": "Qh", "LE": "Qe"}
_RADIATION = ("Qsin", "Qlnet")
_SCORES = ("flux", "scheme", "n", "measured", "modelled", "bias", "rmse", "slope", "r2")


def comparison_config(config: Config, present: Collection[str]) -> Config:
    """Asks for net radiation too, where the inputs allow."""
    possible = not any(lacking_inputs(code, "revised", present) for code in _RADIATION)
    return replace(flux_config(config), outputs=(*COMPARED.values(), *_RADIATION * possible))


def _correlation(x: Array, y: Array) -> float:
    both = ~np.isnan(x + y)
    if both.sum() < 3 or not (np.ptp(x[both]) and np.ptp(y[both])):
        return np.nan
    return float(np.corrcoef(x[both], y[both])[0, 1])


def scores(measured: Array, modelled: Array) -> dict[str, float]:
    """The slope is of modelled on measured, through the origin."""
    both = ~np.isnan(measured + modelled)
    x, y = measured[both], modelled[both]
    if not x.size:
        return {"n": 0}
    return {
        "n": x.size,
        "measured": x.mean(),
        "modelled": y.mean(),
        "bias": (y - x).mean(),
        "rmse": np.sqrt(np.mean((y - x) ** 2)),
        "slope": x @ y / (x @ x or np.nan),
        "r2": _correlation(x, y) ** 2,
    }


def _mismatch(flux: str, measured: Array, modelled: Array, step: int) -> list[Notice]:
    """Signs that the two records have different clocks, or the flux the other sign."""
    own = _correlation(measured, modelled)
    reach = min(14 * HOUR // step, 60)
    lagged = {
        lag: _correlation(np.roll(measured, -lag), modelled) for lag in range(-reach, reach + 1)
    }
    best = max(lagged, key=lambda lag: np.nan_to_num(lagged[lag], nan=-1))
    if own < -0.5 and -own > lagged[best]:
        return [
            Caution(
                f"Measured {flux} runs opposite to the computed one. It must be upward positive."
            )
        ]
    if lagged[best] > max(own + 0.05, 0.5) and np.sum(~np.isnan(measured + modelled)) > 48:
        return [
            Caution(
                f"Measured {flux} fits better {duration_text(abs(best) * step)} "
                f"{'earlier' if best > 0 else 'later'} "
                f"(r = {lagged[best]:.2f} against {own:.2f}). Check that both records have the "
                "same clock and stamps."
            )
        ]
    return []


def _only(inputs: Inputs, codes: Collection[str]) -> Inputs:
    return Inputs((inputs[ext] for ext in needed_inputs(codes, "revised", inputs)), inputs.present)


def _net_radiation(inputs: Inputs, config: Config, grid: Grid, notices: list[Notice]) -> Array:
    result = revised.compute(
        _only(inputs, _RADIATION),
        replace(config, method="revised", outputs=_RADIATION, extra_outputs=()),
    )
    notices += result.notices
    own = Grid(int(result.time[0]), result.step, result.time.size)
    return Averager(own, grid, config.min_coverage).mean(
        result.columns["Qsin"] + result.columns["Qlnet"]
    )


def comparison_study(
    inputs: Inputs,
    config: Config,
    station: Measured,
    said: Iterable[Notice] = (),
    buoy_winds: Measured | None = None,
    storage: Storage | None = None,
) -> Study:
    notices, config = list(said), replace(config, resolution=station.step)
    turbulent = _only(inputs, COMPARED.values())
    results = by_scheme(turbulent, config, notices)
    grid = Grid(int(results["zeng"].time[0]), results["zeng"].step, results["zeng"].time.size)
    measured = {
        name: station.on(grid, values, config.min_coverage)
        for name, values in station.values.items()
    }
    fluxes = [flux for flux in COMPARED if flux in measured]
    if all(
        np.isnan(measured[flux] + results["zeng"].columns[COMPARED[flux]]).all() for flux in fluxes
    ):
        raise LhfaError(
            f"There is no time with both a usable flux in {station.label} "
            f"({stamp_text(station.middles.min())} to {stamp_text(station.middles.max())}) and "
            f"the lake's weather ({stamp_text(grid.start)} to {stamp_text(grid.end)}). "
            "Check the dates, the quality flags and the wind sector."
        )
    winds = {
        height: source.on(grid, values, config.min_coverage)
        for source in filter(None, (buoy_winds, station))
        for height, values in source.winds.items()
    }
    means = revised.input_means(turbulent, flux_config(config), grid)
    weather = Weather(*(means[ext] for ext in (*Group.TURBULENT.inputs, "pres")))
    if len(winds) == 1:
        winds.setdefault(config.wind_height, weather.wind)
    with np.errstate(all="ignore"):
        lengths, by_row = roughness_study(weather, measured, winds, config, notices)

    series: Columns = {"dateTime": grid.starts.astype("datetime64[s]")}
    rows = []
    for flux in fluxes:
        modelled = {scheme: result.columns[COMPARED[flux]] for scheme, result in results.items()}
        if flux == "LE":
            modelled["neutral"] = by_row["LE_neutral"]
        series |= {
            flux: measured[flux],
            **{f"{flux}_{name}": own for name, own in modelled.items()},
        }
        rows += [
            {"flux": flux, "scheme": name, **scores(measured[flux], own)}
            for name, own in modelled.items()
        ]
        notices += _mismatch(flux, measured[flux], modelled["zeng"], grid.step)
    tables = {
        "scores": from_rows(rows, _SCORES),
        "roughness": lengths,
        "series": series | {"Ri": by_row["Ri"], "z0": by_row["z0"]},
    }
    if len(fluxes) == 2 and "Qsin" in comparison_config(config, inputs).outputs:
        net = tables["series"]["Rn"] = _net_radiation(inputs, config, grid, notices)
        tables |= closure_study(
            grid, net, measured["H"], measured["LE"], storage, config.min_coverage, notices
        )
    else:
        notices.append(
            Notice("There is no energy balance: it needs H, LE and the lake's sunlight.")
        )
    return Study("compare", tables, ordered(notices))


def _on_the_lakes_clock(
    measured: "pd.DataFrame", lake: "pd.DataFrame", config: Config, notices: list[Notice]
) -> Array:
    lake_offset, measured_offset = frames.standard_offset(lake), frames.standard_offset(measured)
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
    measured: "pd.DataFrame",
    config: Config,
    *,
    flags: Collection[float] | None = None,
    flag_column: str | None = None,
    sector: tuple[float, float] | None = None,
    stamps: str | None = None,
    bathymetry: dict[float, float] | None = None,
) -> Study:
    """Score every scheme against measured flux; find the roughness length and the energy balance.

    Parameters
    ----------
    frame, config
        As for `analyze`. Columns such as `wtr_2.5` are a thermistor chain.
    measured
        Has a DatetimeIndex, `H` or `LE` [W/m², upward], and optionally `ustar`, `wind_dir`,
        quality flags, and winds such as `wnd_2` and `wnd_10`.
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
    selection = Selection(flags, flag_column, sector, stamps and checked("stamps", stamps))
    inputs = frames.series_of(
        frame, comparison_config(config, frames.input_columns(frame)), notices
    )
    measured, label = frames.time_indexed(measured).rename(columns=str), "The measured frame"
    names = list(measured.columns)
    used = [*roles(names, selection, label).values(), *wind_heights(names)]
    columns = {name: frames.numbers(measured, name) for name in used}
    time = _on_the_lakes_clock(measured, frame, config, notices)
    station = selected(label, time, columns, names, selection, config.stamps, notices)
    storage = (
        storage_of(
            frames.clock_readings(frame), frames.thermistor_chain(frame), bathymetry, "bathymetry"
        )
        if bathymetry
        else None
    )
    return comparison_study(inputs, config, station, notices, storage=storage)

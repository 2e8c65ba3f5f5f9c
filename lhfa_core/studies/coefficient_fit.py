"""Fitting the lake scheme's three neutral coefficients to measured flux."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from lhfa_core import revised
from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.times import HOUR
from lhfa_core.physics.layer_state import Weather
from lhfa_core.records.grid import Grid
from lhfa_core.records.ice import stated_ice
from lhfa_core.records.series import Inputs
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.turbulence import turbulent_outputs
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.kinds import Number
from lhfa_core.settings.outputs import Group


class Coefficient(NamedTuple):
    setting: str
    output: str  # the computed counterpart of the measured flux
    power: int  # the coefficient goes as this power of the flux
    usual: tuple[float, float]  # a value outside this is doubted [1e-3]

    @property
    def limits(self) -> tuple[float, float]:
        kind = cast(Number, SETTINGS[self.setting].kind)
        return kind.low, kind.high


# By the measured flux that each is fitted to.
COEFFICIENTS = {
    "ustar": Coefficient("neutral_drag", "uSt_a", 2, (0.8, 4.0)),
    "H": Coefficient("neutral_heat", "Qh", 1, (0.6, 2.5)),
    "LE": Coefficient("neutral_vapour", "Qe", 1, (0.6, 2.5)),
}
_MOST_PASSES = 40
_SETTLED = 2e-4  # relative change in a pass


def weather_on(grid: Grid, inputs: Inputs, config: Config) -> Weather:
    """Over open water. Under ice the wind is NaN, so that nothing is fitted or scored there."""
    means = revised.input_means(inputs, config, grid)
    wtr, wnd, air, rh, pres = (means[ext] for ext in (*Group.TURBULENT.inputs, "pres"))
    wnd = np.where(stated_ice(config).shares(grid) > 0, np.nan, wnd)
    return Weather(wtr, wnd, air, rh, pres, water_activity=config.water_activity)


class LakeModel:
    """The lake scheme on given rows, for any coefficients. Both are keyed by measured flux."""

    def __init__(self, inputs: Inputs, config: Config, rows: Grid) -> None:
        self._config = replace(config, method="revised", scheme="lake", turbulent_factor=1)
        # As in a run, the fluxes of a long row are the mean of those of its working steps.
        finest = min(inputs[ext].step for ext in ("wnd", "airT", "rh"))
        steps = Grid.covering(rows.start, rows.end, min(max(finest, HOUR), rows.step))
        self._weather = weather_on(steps, inputs, self._config)
        self._averager = Averager(steps, rows, config.min_coverage)
        self.configured: dict[str, float] = {
            flux: getattr(config, coefficient.setting) for flux, coefficient in COEFFICIENTS.items()
        }

    def fluxes(self, coefficients: Mapping[str, float]) -> dict[str, Array]:
        report("Fitting the coefficients")
        settings: dict = {COEFFICIENTS[flux].setting: value for flux, value in coefficients.items()}
        codes = {flux: coefficient.output for flux, coefficient in COEFFICIENTS.items()}
        with np.errstate(all="ignore"):
            outputs = turbulent_outputs(
                self._weather, replace(self._config, **settings), codes.values()
            )
        return {flux: self._averager.mean(outputs[code]) for flux, code in codes.items()}


def slope_through_origin(measured: Array, computed: Array) -> float:
    """Of measured on computed; 0 where there is nothing to go by."""
    both = ~np.isnan(measured + computed)
    x, y = computed[both], measured[both]
    return float(x @ y / (x @ x)) if x.any() else 0.0


class Fit(NamedTuple):
    coefficients: dict[str, float]
    settled: bool


def fit(model: LakeModel, measured: Mapping[str, Array]) -> Fit:
    """Scale each measured flux's coefficient until the slope of measured on computed is 1.

    The coefficients act on each other through the stability, so they are fitted together.
    """
    coefficients = {flux: model.configured[flux] for flux in measured}
    for _ in range(_MOST_PASSES):
        computed, before = model.fluxes(coefficients), dict(coefficients)
        for flux, values in measured.items():
            slope = max(slope_through_origin(values, computed[flux]), 0)
            scaled = before[flux] * slope ** COEFFICIENTS[flux].power
            coefficients[flux] = float(np.clip(scaled, *COEFFICIENTS[flux].limits))
        if all(abs(coefficients[flux] / before[flux] - 1) < _SETTLED for flux in measured):
            return Fit(coefficients, True)
    return Fit(coefficients, False)


def first_half(values: Array) -> Array:
    """Marks the rows before the middle one of those that have a value."""
    rows = np.flatnonzero(~np.isnan(values))
    return np.arange(values.size) < rows[rows.size // 2]


def cross_validated(
    model: LakeModel, measured: Mapping[str, Array]
) -> tuple[dict[str, Array], tuple[Fit, Fit]]:
    """Each half of each flux's record as predicted by the fit to the other half; and those fits."""
    early = {flux: first_half(values) for flux, values in measured.items()}
    first = fit(model, {flux: np.where(early[flux], measured[flux], np.nan) for flux in measured})
    second = fit(model, {flux: np.where(early[flux], np.nan, measured[flux]) for flux in measured})
    by_first, by_second = model.fluxes(first.coefficients), model.fluxes(second.coefficients)
    predicted = {flux: np.where(early[flux], by_second[flux], by_first[flux]) for flux in measured}
    return predicted, (first, second)

"""A lake's calibration: the fitted coefficients as settings, and how far to trust them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import DAY, EPOCH, duration_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Inputs
from lhfa_core.settings.calibration import FACTOR, Calibration
from lhfa_core.settings.config import Config
from lhfa_core.studies.coefficient_fit import (
    COEFFICIENTS,
    LakeModel,
    cross_validated,
    fit,
    slope_through_origin,
)
from lhfa_core.studies.study import Columns, from_rows

MISSED_FLUX = (
    "Eddy covariance can miss up to 30 % of the heat fluxes. Coefficients that are fitted to it "
    "are then too low in the same proportion."
)
_TABLE = ("coefficient", "fitted_to", "n", "value", "first_half", "second_half")
_FEWEST_RECORDS = 10  # to fit at all
_ENOUGH_RECORDS, _ENOUGH_TIME = 200, 7 * DAY  # to fit without a warning
_ENOUGH_DAILY_RECORDS = 30
_HALVES_DIFFER = 1.3


@dataclass(frozen=True)
class Calibrated:
    table: Columns
    predicted: dict[str, Array]  # by flux: each half of its record from the fit to the other
    settings: dict[str, str]  # empty if nothing could be fitted


def _fittable(
    model: LakeModel, measured: Mapping[str, Array], notices: list[Notice]
) -> dict[str, Array]:
    """The fluxes that can be fitted to, on the rows that also have weather."""
    computed, usable = model.fluxes({}), {}
    for flux in (flux for flux in COEFFICIENTS if flux in measured):
        values = np.where(np.isnan(computed[flux]), np.nan, measured[flux])
        count = int(np.sum(~np.isnan(values)))
        if count < _FEWEST_RECORDS:
            reason = f"there are too few records of {flux} ({count})"
        elif slope_through_origin(values, computed[flux]) <= 0:
            reason = f"measured {flux} does not have the sign of the computed one"
        else:
            usable[flux] = values
            continue
        notices.append(Caution(f"{COEFFICIENTS[flux].setting} was not fitted: {reason}."))
    return usable


def _too_few(flux: str, values: Array, step: int) -> Iterator[Notice]:
    rows = np.flatnonzero(~np.isnan(values))
    span = (rows[-1] - rows[0] + 1) * step
    enough = _ENOUGH_DAILY_RECORDS if step >= DAY else _ENOUGH_RECORDS
    if rows.size < enough or span < _ENOUGH_TIME:
        yield Caution(
            f"{COEFFICIENTS[flux].setting} is based on too few records or days of {flux}: "
            f"{counted(rows.size, 'record')} over {duration_text(span)}. It may not hold in other "
            f"weather. Use at least {enough} records, over a week or more."
        )


def _doubts(flux: str, value: float, halves: list[float]) -> Iterator[Notice]:
    coefficient = COEFFICIENTS[flux]
    low, high = coefficient.usual
    if not low <= value <= high:
        at_limit = ", and is the limit of that setting" if value in coefficient.limits else ""
        yield Caution(
            f"{coefficient.setting} = {value:g} is implausible for a lake (usually {low:g} to "
            f"{high:g}){at_limit}. Check the unit of {flux}, the sensor heights, and that the wind "
            "sector is over water."
        )
    yield from unequal_halves(coefficient.setting, halves)


def unequal_halves(setting: str, halves: Sequence[float]) -> Iterator[Notice]:
    if max(halves) > _HALVES_DIFFER * min(halves):
        yield Caution(
            f"{setting} is {halves[0]:.3g} in the first half of the record and "
            f"{halves[1]:.3g} in the second, so one value may not hold in all seasons."
        )


def record_of(fitted: Mapping[str, float], starts: Array) -> Calibration:
    """`starts` are those of the rows in the fit."""
    first, last = ((EPOCH + timedelta(seconds=int(start))).date() for start in starts[[0, -1]])
    return Calibration(fitted, first, last)


def _settings(values: Mapping[str, float], measured: Mapping[str, Array], grid: Grid) -> dict:
    """`values` has every coefficient: one that was not fitted still shaped the others' fit."""
    starts = grid.starts[~np.isnan(list(measured.values())).all(axis=0)]
    fitted = {COEFFICIENTS[flux].setting: values[flux] for flux in measured}
    return {
        "method": "revised",
        "scheme": "lake",
        **{COEFFICIENTS[flux].setting: f"{value:g}" for flux, value in values.items()},
        "calibration": str(record_of(fitted, starts)),
    }


def calibrate(
    inputs: Inputs, config: Config, grid: Grid, measured: Mapping[str, Array], notices: list[Notice]
) -> Calibrated:
    """`measured` holds any of H, LE and ustar, on the rows of `grid`."""
    model = LakeModel(inputs, config, grid)
    usable = _fittable(model, measured, notices)
    whole = fit(model, usable)
    predicted, halves = cross_validated(model, usable)
    values = model.configured | {
        flux: float(f"{value:.3g}") for flux, value in whole.coefficients.items()
    }
    rows = []
    for flux, coefficient in COEFFICIENTS.items():
        row = {"coefficient": coefficient.setting, "fitted_to": "none", "n": 0}
        if flux in usable:
            first, second = (half.coefficients[flux] for half in halves)
            count = np.sum(~np.isnan(usable[flux]))
            row |= {"fitted_to": flux, "n": count, "first_half": first, "second_half": second}
            notices += _too_few(flux, usable[flux], grid.step)
            notices += _doubts(flux, values[flux], [first, second])
        rows.append(row | {"value": values[flux]})
    if usable:
        notices += _general_notices(usable, whole.settled, config)
    settings = _settings(values, usable, grid) if usable else {}
    if usable and config.turbulent_factor != 1:
        settings[FACTOR] = "1"  # the coefficients were fitted without it
    return Calibrated(from_rows(rows, _TABLE), predicted, settings)


def _general_notices(
    fitted: Mapping[str, Array], settled: bool, config: Config
) -> Iterator[Notice]:
    if fitted.keys() & {"H", "LE"}:
        yield Caution(MISSED_FLUX)
    if not settled:
        yield Caution("The fit did not converge, so do not rely on its coefficients.")
    if config.calibration and FACTOR not in config.calibration.coefficients:
        yield Notice(
            "The lake scheme's coefficients come from an earlier calibration. If that used these "
            "records, its score is too good; the calibrated score is the fair one."
        )
    yield Notice(
        f"The lake scheme was fitted to {listed(fitted)}. Its calibrated score is for records that "
        "were not in the fit: each half of the record is predicted from the other half."
    )


def calibration_text(settings: Mapping[str, str], remarks: Iterable[str]) -> str:
    """Lines for a `.hfx`."""
    comments = (
        "Put these lines at the end of the lake's .hfx, in place of any with the same names.",
        *remarks,
    )
    lines = [f"{name} = {text}" for name, text in settings.items()]
    return "\n".join([*lines, *(f"# {comment}" for comment in comments)]) + "\n"

"""Calibration to stored heat: the factor on Qe and Qh that closes the budget.

This is the mass-transfer calibration of Harbeck (1962). Over the open-water days with every term,

    turbulent_factor = Σ (Qsin + Qlnet − Qstore) / Σ (Qe + Qh)
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lhfa_core.analysis import analyze_series
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Caution, Need, Notice, ordered
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import counted
from lhfa_core.records.series import Inputs
from lhfa_core.results.closure import USUAL_CAUSES
from lhfa_core.results.factor import fingerprints
from lhfa_core.settings.calibration import FACTOR, with_factor
from lhfa_core.settings.config import Config, checked, setting_texts
from lhfa_core.studies.calibration import calibration_text, record_of, unequal_halves
from lhfa_core.studies.coefficient_fit import first_half
from lhfa_core.studies.study import Study, from_rows

BY_CONSTRUCTION = (
    "The factor closes the budget by construction. It takes up every error, those of the "
    "radiation and of the stored heat too, so it does not prove the evaporation."
)
_FEWEST_DAYS = 10  # to fit at all
_ENOUGH_DAYS = 60  # to fit without a warning
_USUAL = (0.6, 2.3)  # the span at the lakes of docs/validation.md
# The factor holds only with these as they were in the fit, so they are written beside it.
_FITTED_WITH = ("method", "scheme", "longwave", "longwave_reflection")


def heat_config(config: Config) -> Config:
    """Daily terms, with no earlier factor."""
    return replace(
        config,
        method="revised",
        resolution=DAY,
        outputs=("Qsin", "Qlnet", "Qe", "Qh", "Evap"),
        extra_outputs=("Qstore",),
        turbulent_factor=1,
    )


def _factor(available: Array, turbulent: Array) -> float:
    """NaN unless the lake gives heat to the air: a ratio of gains would calibrate condensation."""
    return float(available.sum() / turbulent.sum()) if turbulent.sum() > 0 else np.nan


def _part(
    name: str, starts: Array, available: Array, turbulent: Array, applied: Array
) -> dict[str, Any]:
    """`applied` is each day's factor from the other half."""
    first, last = starts[[0, -1]].astype("datetime64[s]").astype("datetime64[D]")
    return {
        "part": name,
        "first": str(first),
        "last": str(last),
        "days": starts.size,
        "factor": _factor(available, turbulent),
        "residual": np.mean(available - turbulent),
        "residual_unfitted": np.mean(available - applied * turbulent),
    }


def doubts(study: Study) -> Iterator[Notice]:
    """About the fit itself, not about its data."""
    halves, days = study.columns["factor"]["factor"][:2], study.columns["factor"]["days"][-1]
    factor = float(study.settings[FACTOR])
    if days < _ENOUGH_DAYS:
        yield Caution(
            f"The factor is based on only {days} open-water days, and may not hold in other "
            f"weather. Use at least {_ENOUGH_DAYS}."
        )
    if np.isnan(halves).any():
        yield Caution(
            "In one half of the record the air gives heat to the lake, so that half has no factor "
            "and the fit cannot be tested. Use a period with more evaporation."
        ).needing(Need("period"))
    else:
        yield from unequal_halves(FACTOR, halves.tolist())
    low, high = _USUAL
    if not low <= factor <= high:
        yield Caution(
            f"{FACTOR} = {factor:g} is implausible for a lake (usually {low:g} to {high:g}). "
            f"Look for the cause before you use it. The usual ones are {USUAL_CAUSES}."
        )


def _usable(factor: float) -> float:
    try:
        return checked(FACTOR, float(f"{factor:.3g}"))
    except SettingError:
        found = "the air heats the lake" if np.isnan(factor) else f"it would be {factor:.2g}"
        raise LhfaError(
            f"No usable factor closes this budget: {found}. Check the sunlight, the wind, the "
            "chain's depths and the basin, or choose a period with more evaporation."
        ) from None


def _evaporation_text(study: Study) -> str:
    table = study.columns["evaporation"]
    (computed, calibrated), days = table["total_mm"], table["days"][0]
    low, high = sorted((computed, calibrated))
    return (
        f"Evaporation over {days:,} open-water days is {low:,.0f} to {high:,.0f} mm: "
        f"{computed:,.0f} as computed, and {calibrated:,.0f} with the factor."
    )


def heat_calibration_study(
    inputs: Inputs, config: Config, earlier_notices: Iterable[Notice] = ()
) -> Study:
    """`inputs` are those that `heat_config` needs."""
    result = analyze_series(inputs, heat_config(config), earlier_notices)
    notices = [notice for notice in result.notices if Need("calibrate") not in notice.needs]
    if config.method != "revised":
        notices.append(Notice("Calibration belongs to the revised method, so that was used."))
    terms, is_open = result.columns, result.open_water
    available = terms["Qsin"] + terms["Qlnet"] - terms["Qstore"]
    turbulent = terms["Qe"] + terms["Qh"]
    used = is_open & ~np.isnan(available + turbulent)
    starts, available, turbulent = result.time[used], available[used], turbulent[used]
    if starts.size < _FEWEST_DAYS:
        raise LhfaError(
            f"The record has {counted(starts.size, 'open-water day')} with every term of the "
            f"budget and the stored heat. A calibration needs {_FEWEST_DAYS}, and is better with "
            f"{_ENOUGH_DAYS} or more. Look for gaps in the data check.",
            needs=[Need("period")] if config.period else [],
        )

    factor, early = _usable(_factor(available, turbulent)), first_half(available)
    halves = [_factor(available[half], turbulent[half]) for half in (early, ~early)]
    applied = np.where(early, halves[1], halves[0])
    parts = {"first half": early, "second half": ~early, "all": np.ones(starts.size, bool)}
    rows = [
        _part(name, starts[days], available[days], turbulent[days], applied[days])
        for name, days in parts.items()
    ]
    evaporation = terms["Evap"][is_open & ~np.isnan(terms["Evap"])]
    totals = [
        {"basis": basis, "factor": by, "days": evaporation.size, "total_mm": by * evaporation.sum()}
        for basis, by in (("as computed", 1.0), ("calibrated", factor))
    ]
    tables = {
        "factor": from_rows(rows, rows[0]),
        "evaporation": from_rows(totals, totals[0]),
        "days": {
            "dateTime": starts.astype("datetime64[s]"),
            "available": available,
            "turbulent": turbulent,
            "turbulent_unfitted": applied * turbulent,
        },
    }
    texts = setting_texts(heat_config(config))
    of_settings, of_basin = fingerprints(result)
    fit = replace(record_of({FACTOR: factor}, starts), settings=of_settings, basin=of_basin)
    record = with_factor(config.calibration, fit)
    settings = {name: texts[name] for name in _FITTED_WITH}
    settings |= {FACTOR: f"{factor:g}", "calibration": str(record)}
    study = Study("calibration", tables, notices, settings=settings)
    remarks = [
        *doubts(study),
        Notice(BY_CONSTRUCTION),
        Notice(_halves_text(rows[0], rows[1])),
        Notice(_evaporation_text(study)),
    ]
    study.notices = ordered([*remarks, *notices])
    study.texts = {"calibration.txt": calibration_text(settings, remarks)}
    return study


def _halves_text(first: dict[str, Any], second: dict[str, Any]) -> str:
    def both(name: str, form: str) -> str:
        values = (half[name] for half in (first, second))
        return " and ".join("unknown" if np.isnan(x) else format(x, form) for x in values)

    return (
        f"The two halves of the record give factors of {both('factor', '.2f')}. Their residuals "
        f"are {both('residual', '+.0f')} W/m² with no factor, and "
        f"{both('residual_unfitted', '+.0f')} with the factor of the other half."
    )

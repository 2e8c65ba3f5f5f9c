"""Every bulk scheme on the same record, and their spread."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lhfa_core import revised
from lhfa_core.analysis import analyze_series
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice, ordered
from lhfa_core.records import frames
from lhfa_core.records.series import Inputs
from lhfa_core.results.period import within
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from lhfa_core.studies.study import Columns, Study, from_rows

if TYPE_CHECKING:
    import pandas as pd

FLUXES = ("Qh", "Qe", "Evap")
# The spread is of the formulae with no coefficients to set: the lake scheme is shown beside it.
SPREAD_SCHEMES = ("zeng", "coare", "panin", "foken")
STRESS_SCHEMES = ("zeng", "lake")  # the others take their stress from Zeng's solution
STRESSES = ("tau", "uSt_a")


def flux_config(config: Config) -> Config:
    return replace(config, method="revised", outputs=(*FLUXES, *STRESSES), extra_outputs=())


def by_scheme(inputs: Inputs, config: Config, notices: list[Notice]) -> dict[str, Result]:
    """The fluxes by each scheme, all on the same rows."""
    if config.method != "revised":
        notices.append(Notice("The schemes belong to the revised method, so that was used."))
    if config.turbulent_factor != 1:
        notices.append(
            Caution(
                f"Every scheme's heat fluxes are multiplied by {config.turbulent_factor:g}, the "
                "turbulent factor. To see the schemes as published, set it to 1."
            ).needing(Need("turbulent_factor", "1"))
        )
    results = {}
    for scheme in SCHEME_NAMES:
        # Trying another scheme must not put the calibration out of date.
        settings = replace(flux_config(config), scheme=scheme, calibration=None)
        if scheme == "lake":  # the data are checked once, in the run that uses every setting
            results[scheme] = analyze_series(inputs, settings)
        else:
            results[scheme] = within(revised.compute(inputs, settings), config.period)
        notices += results[scheme].notices
    return results


def _series_of(results: Mapping[str, Result], code: str, schemes: Iterable[str]) -> Columns:
    return {f"{code}_{scheme}": results[scheme].columns[code] for scheme in schemes}


def _means(results: Mapping[str, Result], code: str, schemes: Sequence[str]) -> dict[str, Any]:
    """Over the open water of the rows that all of the schemes have."""
    values = np.array([results[scheme].columns[code] for scheme in schemes])
    shared = ~np.isnan(values).any(axis=0)
    if not shared.any():
        raise LhfaError(
            "No row has a flux to compare. Look for gaps in the data check, or shorten the "
            "output resolution.",
            needs=[Need("resolution")],
        )
    seconds = results["zeng"].open_durations[shared]
    means = np.average(values[:, shared], axis=1, weights=seconds)
    return {"flux": code, "n": shared.sum(), **dict(zip(schemes, means, strict=True))}


def _with_spread(row: dict[str, Any]) -> dict[str, Any]:
    means = np.array([row[scheme] for scheme in SPREAD_SCHEMES])
    percent = 100 * np.ptp(means) / (abs(means.mean()) or np.nan)
    return row | {"spread": np.ptp(means), "spread_percent": percent}


def schemes_study(inputs: Inputs, config: Config, earlier_notices: Iterable[Notice] = ()) -> Study:
    notices = list(earlier_notices)
    results = by_scheme(inputs, config, notices)
    series = {"dateTime": results["zeng"].time.astype("datetime64[s]")}
    for flux in FLUXES:
        compared = _series_of(results, flux, SPREAD_SCHEMES)
        series |= compared | {f"{flux}_spread": np.ptp(list(compared.values()), axis=0)}
    for flux in FLUXES:
        series |= _series_of(results, flux, ["lake"])
    for stress in STRESSES:
        series |= _series_of(results, stress, STRESS_SCHEMES)
    means = [_with_spread(_means(results, flux, list(results))) for flux in FLUXES]
    stresses = [_means(results, stress, STRESS_SCHEMES) for stress in STRESSES]
    tables = {
        "means": from_rows(
            means, ("flux", "n", *SPREAD_SCHEMES, "spread", "spread_percent", "lake")
        ),
        "series": series,
        "stress": from_rows(stresses, stresses[0]),
    }
    return Study("schemes", tables, ordered(notices), result=results["lake"])


def compare_schemes(frame: "pd.DataFrame", config: Config) -> Study:
    """Qh, Qe, Evap and stress by every scheme, in the tables `means`, `series` and `stress`.

    The arguments are those of `analyze`. The revised method is used, whatever `config` says.
    The spread leaves out the lake scheme, whose coefficients are the user's.
    """
    notices: list[Notice] = []
    return schemes_study(frames.series_of(frame, flux_config(config), notices), config, notices)

"""Every bulk scheme on the same record, and their spread."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lhfa_core import revised
from lhfa_core.analysis import analyze_series
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice, ordered
from lhfa_core.records import frames
from lhfa_core.records.series import Inputs
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config
from lhfa_core.studies.study import Study, from_rows

if TYPE_CHECKING:
    import pandas as pd

FLUXES = ("Qh", "Qe", "Evap")
SPREAD_SCHEMES = ("zeng", "coare", "panin", "foken")


def flux_config(config: Config) -> Config:
    return replace(config, method="revised", outputs=FLUXES, extra_outputs=())


def by_scheme(inputs: Inputs, config: Config, notices: list[Notice]) -> dict[str, Result]:
    """The fluxes by each scheme, all on the same rows."""
    if config.method != "revised":
        notices.append(Notice("The schemes belong to the revised method, so that was used."))
    first, *others = (replace(flux_config(config), scheme=scheme) for scheme in SPREAD_SCHEMES)
    results = [analyze_series(inputs, first), *(revised.compute(inputs, one) for one in others)]
    notices += [notice for result in results for notice in result.notices]
    return dict(zip(SPREAD_SCHEMES, results, strict=True))


def schemes_study(inputs: Inputs, config: Config, said: Iterable[Notice] = ()) -> Study:
    notices = list(said)
    results = by_scheme(inputs, config, notices)
    series = {"dateTime": results["zeng"].time.astype("datetime64[s]")}
    means = []
    for flux in FLUXES:
        values = np.array([result.columns[flux] for result in results.values()])
        series |= {f"{flux}_{scheme}": own for scheme, own in zip(results, values, strict=True)}
        series[f"{flux}_spread"] = np.ptp(values, axis=0)
        shared = ~np.isnan(series[f"{flux}_spread"])
        if not shared.any():
            raise LhfaError(
                "No row has a flux to compare. Look for gaps in the data check, or shorten the "
                "output resolution."
            )
        mean = values[:, shared].mean(axis=1)
        spread = {
            "spread": np.ptp(mean),
            "spread_percent": 100 * np.ptp(mean) / (abs(mean.mean()) or np.nan),
        }
        means.append(
            {"flux": flux, "n": shared.sum(), **dict(zip(results, mean, strict=True)), **spread}
        )
    return Study(
        "schemes", {"means": from_rows(means, means[0]), "series": series}, ordered(notices)
    )


def compare_schemes(frame: "pd.DataFrame", config: Config) -> Study:
    """Qh, Qe and Evap by all four schemes, in the tables `series` and `means`.

    The arguments are those of `analyze`. The revised method is used, whatever `config` says.
    """
    notices: list[Notice] = []
    return schemes_study(frames.series_of(frame, flux_config(config), notices), config, notices)

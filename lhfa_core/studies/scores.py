"""How well a computed flux agrees with a measured one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import HOUR, duration_text

SCORE_COLUMNS = ("flux", "scheme", "n", "measured", "modelled", "bias", "rmse", "slope", "r2")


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


def score_rows(flux: str, measured: Array, by_scheme: Mapping[str, Array]) -> list[dict[str, Any]]:
    return [
        {"flux": flux, "scheme": scheme, **scores(measured, modelled)}
        for scheme, modelled in by_scheme.items()
    ]


def mismatch(flux: str, measured: Array, modelled: Array, step: int) -> list[Notice]:
    """Signs that the two records have different clocks, or the flux the other sign."""
    unlagged = _correlation(measured, modelled)
    reach = min(14 * HOUR // step, 60)
    lagged = {
        lag: _correlation(np.roll(measured, -lag), modelled) for lag in range(-reach, reach + 1)
    }
    best = max(lagged, key=lambda lag: np.nan_to_num(lagged[lag], nan=-1))
    if unlagged < -0.5 and -unlagged > lagged[best]:
        return [
            Caution(
                f"Measured {flux} has the opposite sign to the computed one. It must be upward "
                "positive."
            )
        ]
    if lagged[best] > max(unlagged + 0.05, 0.5) and np.sum(~np.isnan(measured + modelled)) > 48:
        return [
            Caution(
                f"Measured {flux} fits better {duration_text(abs(best) * step)} "
                f"{'earlier' if best > 0 else 'later'} (r = {lagged[best]:.2f} against "
                f"{unlagged:.2f}). Check that both records have the same clock, and whether a time "
                "stamp marks the start or the end of its period."
            ).needing(Need("measured_stamps"))
        ]
    return []

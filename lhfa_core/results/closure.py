"""Does the budget close? Qtot against the change in the heat that the lake stores."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import counted
from lhfa_core.results.factor import factor_of
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import between
from lhfa_core.results.totals import rates
from lhfa_core.settings.availability import what_is_lacking
from lhfa_core.settings.config import Config, result_codes, setting_texts
from lhfa_core.settings.water_side import CHAIN

FEWEST_DAYS = 30  # of open water; over less, the chain's noise can pass for a residual
USUAL_ERROR = 24.0  # W/m²: the median of Qtot_sd at the lakes of docs/validation.md
USUAL_CAUSES = (
    "wind measured in shelter or away from the lake, a wrong sensor height, a shaded or dim "
    "sunlight sensor, a wrong basin, and inflows"
)


class Closure(NamedTuple):
    residual: float  # the mean of Qtot − Qstore [W/m²]
    error: float  # of the mean Qtot, or the usual error if the result lacks Qtot_sd [W/m²]
    days: float  # of open water, with both terms
    calibrated: bool  # with a turbulent factor, so that closing proves nothing

    @property
    def closes(self) -> bool | None:
        """None if the record is too short to tell."""
        return abs(self.residual) <= self.error if self.days >= FEWEST_DAYS else None

    @property
    def verdict(self) -> str:
        if self.closes is None:
            return "Too short to test"
        if not self.closes:
            return "Does not close"
        return "Closed by calibration" if self.calibrated else "Closes"

    @property
    def size(self) -> str:
        residual = f"{round(self.residual):+d}".replace("-", "−").replace("+0", "0")
        return f"{residual} W/m² over {counted(round(self.days), 'day')} (error ± {self.error:.0f})"


def budget_and_storage(result: Result) -> tuple[Array, Array] | None:
    """Qtot and Qstore in the open-water rows that have both. Any two of them and Qres will do."""
    total, stored = rates(result).get("Qtot"), result.columns.get("Qstore")
    residual = result.columns.get("Qres")
    if total is None and stored is not None and residual is not None:
        total = stored + residual
    if stored is None and total is not None and residual is not None:
        stored = total - residual
    if total is None or stored is None:
        return None
    used = ~np.isnan(total + stored) & result.open_water
    return np.where(used, total, np.nan), np.where(used, stored, np.nan)


def closure_of(result: Result, span: tuple[float, float] | None = None) -> Closure | None:
    """Over all rows, or between two clock readings; None if no row there has a residual."""
    if terms := budget_and_storage(result):
        residual = terms[0] - terms[1]
    elif "Qres" in result.columns:
        residual = np.where(result.open_water, result.columns["Qres"], np.nan)
    else:
        return None
    period, known = between(result, *(span or rows_span(result))), ~np.isnan(residual)
    if not (seconds := period.seconds_in(known)[0]):
        return None
    # The errors are biases, so they do not shrink in a mean.
    error = period.mean(np.where(known, result.columns.get("Qtot_sd", np.nan), np.nan))[0]
    error = np.hypot(error, period.fill_error("Qtot", known)[0] / seconds)
    return Closure(
        float(period.mean(residual)[0]),
        USUAL_ERROR if np.isnan(error) else float(error),
        float(seconds / DAY),
        factor_of(result) != 1,
    )


def closure_notices(result: Result) -> list[Notice]:
    closure = closure_of(result)
    if closure is None or closure.closes is not False:
        return []
    error = "its error" if "Qtot_sd" in result.columns else "a budget's usual error"
    size = abs(closure.residual)
    digits = 1 if size < closure.error + 1 else 0  # so that the two do not look equal
    return [
        Caution(
            f"The budget does not close: over {closure.days:,.0f} open-water days, Qtot is "
            f"{size:.{digits}f} W/m² {'above' if closure.residual > 0 else 'below'} the "
            f"change in stored heat, and {error} is {closure.error:.{digits}f} W/m². Evaporation "
            f"may be too {'low' if closure.residual > 0 else 'high'}. The usual causes are "
            f"{USUAL_CAUSES}. Check those first; then you can calibrate to the stored heat."
        ).needing(Need("calibrate"))
    ]


def untested_notices(config: Config, supplied: Collection[str]) -> list[Notice]:
    """For a run that gives Qtot, at a lake whose chain could test it but does not.

    `supplied` are the lake's inputs, and the requirements that its files meet.
    """
    codes = result_codes(config)
    if config.method != "revised" or CHAIN not in supplied or "Qtot" not in codes:
        return []
    if "Qstore" in codes or "Qres" in codes:
        return []
    untested = "The thermistor chain can test this budget against the heat that the lake stores"
    if what_is_lacking("Qstore", setting_texts(config), supplied):
        text = f"{untested}. For that, give the lake's mean depth, or import its depths and areas."
        return [Notice(text).needing(Need("mean_depth"))]
    return [
        Notice(f"{untested}. For that, add the outputs Qstore and Qres.").needing(
            Need("outputs", "Qstore, Qres")
        )
    ]

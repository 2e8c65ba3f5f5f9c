"""From series to a result."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lhfa_core import check, original, revised
from lhfa_core.base.notices import Caution, Need, Notice, ordered
from lhfa_core.base.wording import listed
from lhfa_core.records import frames
from lhfa_core.records.ice import UNDER_ICE
from lhfa_core.records.series import Inputs
from lhfa_core.results.closure import closure_notices, untested_notices
from lhfa_core.results.factor import stale_factor_notices
from lhfa_core.results.period import inputs_behind, within
from lhfa_core.results.result import Result
from lhfa_core.settings.calibration import COEFFICIENTS
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.recommendation import recommendation_note

if TYPE_CHECKING:
    import pandas as pd


def analyze(
    frame: "pd.DataFrame",
    config: Config,
    *,
    bathymetry: Mapping[float, float] | None = None,
    station: "pd.DataFrame | None" = None,
) -> Result:
    """Compute the outputs that `config` selects.

    Parameters
    ----------
    frame
        Has a DatetimeIndex, and columns named as the lake files' extensions (`wtr`, `wnd`,
        `airT`, `rh`, `sw`, `par`, `lw`, `lwnet`, `pres`). NaN is missing. It is not changed.
        Columns such as `wtr_2.5` are a thermistor chain; with no `wtr`, the shallowest of them is
        the surface. An index with a time zone is read on the clock of `config.utc_offset`, or
        else in the zone's standard time.
    config
        From `read_config`, or `Config(...)`.
    bathymetry
        The lake's area [m²] by depth [m], from 0: for the stored heat, and the lake's area.
    station
        A second weather record, from which the gaps in `frame` are filled. It has any of `wnd`,
        `airT`, `rh`, `sw` and `par`. With no time zone it is taken to be on the lake's clock. An
        input that only the station has is used as it is, at the height that `config` gives.

    Raises
    ------
    LhfaError
        If a needed column is absent or the data cannot be used.
    """
    notices: list[Notice] = []
    if station is not None:
        config = replace(config, fill_from=config.fill_from or "the station")
    inputs = frames.series_of(frame, config, notices, bathymetry, station)
    notices += untested_notices(config, frames.supplied_by(frame, inputs))
    result = analyze_series(inputs, config, notices)
    if (clock := frames.clock_offset(frame, config)) is not None:
        result.zone, result.clock = getattr(frame.index, "tz", None), clock
    # An output that repeats an input must not be a view of the caller's frame.
    for code, values in result.columns.items():
        if any(np.may_share_memory(values, series.values) for series in inputs.values()):
            result.columns[code] = values.copy()
    return result


def analyze_series(inputs: Inputs, config: Config, notices: Iterable[Notice] = ()) -> Result:
    method = original if config.method == "original" else revised
    if config.period:
        result = within(method.compute(inputs, config), config.period)
        findings = check.findings(inputs_behind(result, inputs), config)
    else:
        findings = check.findings(inputs, config)  # before the results take up the memory
        result = method.compute(inputs, config)
    findings += check.clock_findings(inputs, config)  # one solar noon serves the whole record
    result.inputs = tuple(inputs)
    result.notices = ordered(
        [
            *stale_factor_notices(result),  # what bears on the totals leads
            *notices,
            *closure_notices(result),
            *result.notices,
            *findings,
            *recommendation_note(config, result.estimated),
            *_unused_coefficients(config),
            *_empty_outputs(result),
        ]
    )
    return result


def _unused_coefficients(config: Config) -> list[Notice]:
    changed = [name for name in COEFFICIENTS if getattr(config, name) != SETTINGS[name].default]
    if not changed or config.method != "revised" or config.scheme == "lake":
        return []
    text = f"Only the lake scheme uses {listed(changed)}, and this run's scheme is {config.scheme}."
    return [Caution(text).needing(Need("scheme", "lake"))]


def _empty_outputs(result: Result) -> list[Notice]:
    empty = [code for code, values in result.columns.items() if np.isnan(values).all()]
    if not empty:
        return []
    if (result.frozen > 0).all() and UNDER_ICE.isdisjoint(empty):
        text = f"Every value of {listed(empty)} is empty, because the lake is frozen throughout."
        return [Caution(text).needing(Need("ice"))]
    return [
        Caution(
            f"Every value of {listed(empty)} is missing. Look for gaps in the data check; "
            "a shorter output resolution or a lower min_coverage may help."
        ).needing(Need("min_coverage"))
    ]

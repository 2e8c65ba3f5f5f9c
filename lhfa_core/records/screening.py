"""What the revised method leaves out of its inputs before it starts."""

from dataclasses import replace

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.exclusions import without_excluded
from lhfa_core.records.series import Inputs, Series, impossible
from lhfa_core.records.unit_clues import wrong_unit
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS


def screened(inputs: Inputs, config: Config, notices: list[Notice]) -> Inputs:
    """The inputs without excluded periods and impossible values; the data check counts those."""
    kept = without_excluded(inputs, config, notices)
    return Inputs((_possible(series, config) for series in kept.values()), inputs.present)


def _possible(series: Series, config: Config) -> Series:
    keep = ~impossible(series.ext, series.values)
    if not keep.any():
        quantity = INPUTS[series.ext]
        remedy = wrong_unit(series) or "Check the file and its unit."
        raise LhfaError(
            f"{series.label}: no value is a possible {quantity.name} ({quantity.lowest:g} to "
            f"{quantity.highest:g} {quantity.unit}). {remedy}"
        )
    series = series.only(keep)
    lone = series.time.size == 1 and not series.known_step
    return replace(series, known_step=config.resolution) if lone else series

"""Leaving out the periods that the user has excluded."""

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import EPOCH, Caution, Notice, counted
from lhfa_core.records.series import Inputs, Series
from lhfa_core.settings.config import Config


def without_excluded(inputs: Inputs, config: Config, notices: list[Notice]) -> Inputs:
    return Inputs((_kept(series, config, notices) for series in inputs.values()), inputs.present)


def _kept(series: Series, config: Config, notices: list[Notice]) -> Series:
    periods = [period for period in config.exclude if period.ext == series.ext]
    if not periods:
        return series
    keep = np.ones(series.time.size, bool)
    for period in periods:
        first, last = ((moment - EPOCH).total_seconds() for moment in (period.first, period.last))
        inside = (series.time >= first) & (series.time <= last)
        keep &= ~inside
        count = int(inside.sum())
        kind = Notice if count else Caution
        notices.append(kind(f"{series.label}: {counted(count, 'record')} excluded ({period})."))
    if not keep.any():
        raise LhfaError(
            f"Every record of {series.label} is excluded. Shorten the excluded periods."
        )
    return series.only(keep)

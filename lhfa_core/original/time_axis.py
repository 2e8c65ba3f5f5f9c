"""Version 1.1.2's time axis: average each input, then keep the stamps that all of them have."""

from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.records.grid import period_start
from lhfa_core.records.screening import clipped
from lhfa_core.records.series import Inputs, Series, no_common_stamps
from lhfa_core.records.spacing import usual_step
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import PAR_TO_SHORTWAVE


@dataclass(frozen=True)
class Records:
    time: Array
    step: int
    values: dict[str, Array]  # PAR stands here as short-wave, under `sw`
    averaged: set[str]  # the inputs that were averaged
    most: int  # records in the longest input, after averaging


def _is_averaged(series: Series, resolution: int) -> bool:
    return series.time.size > 1 and resolution > np.diff(series.time[:50]).min()


def _averaged(time: Array, values: Array, resolution: int) -> tuple[Array, Array]:
    periods = period_start(time, resolution)
    starts = np.flatnonzero(np.append(True, periods[1:] != periods[:-1]))
    return periods[starts], np.add.reduceat(values, starts) / np.diff(starts, append=time.size)


def common_records(inputs: Inputs, config: Config) -> Records:
    averaged = {ext for ext, series in inputs.items() if _is_averaged(series, config.resolution)}
    axes = {}
    for ext, series in inputs.items():
        report("Aligning the inputs")
        values = clipped(ext, series.values, config.min_wind, config.max_wind)
        axis = series.time, values * PAR_TO_SHORTWAVE if ext == "par" else values
        axes["sw" if ext == "par" else ext] = (
            _averaged(*axis, config.resolution) if ext in averaged else axis
        )

    common = next(iter(axes.values()))[0]
    for time, _ in axes.values():
        report()
        if not np.array_equal(time, common):
            common = common[time[np.searchsorted(time, common).clip(max=time.size - 1)] == common]
    if not common.size:
        raise no_common_stamps(list(inputs.values()))
    aligned = {
        ext: values if time.size == common.size else values[np.searchsorted(time, common)]
        for ext, (time, values) in axes.items()
    }
    own_step = len(averaged) < len(inputs) and common.size > 1
    step = usual_step(np.diff(common)) if own_step else config.resolution
    return Records(common, step, aligned, averaged, max(time.size for time, _ in axes.values()))

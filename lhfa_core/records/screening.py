"""What is left out of the inputs, or clipped, before anything is computed."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import EmptyInputError, LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import EPOCH
from lhfa_core.base.wording import counted
from lhfa_core.records.series import Inputs, Series, Station, impossible
from lhfa_core.records.sparse import with_step
from lhfa_core.records.unit_clues import wrong_unit
from lhfa_core.settings.config import Config, computed_codes
from lhfa_core.settings.inputs import HEIGHTS, INPUTS
from lhfa_core.settings.kinds import Exclusion
from lhfa_core.settings.outputs import lacking_inputs


def screened(inputs: Inputs, config: Config, notices: list[Notice]) -> Inputs:
    """The inputs without excluded periods and impossible values; the data check counts those."""
    kept = without_excluded(inputs, config, notices)
    timed = (with_step(_possible(series), config, notices) for series in kept.values())
    return Inputs(timed, inputs.present)


def station_from(name: str, inputs: Inputs, own: Config, lake: Config, ahead: int) -> Station:
    """`own` are the station's settings. The lake's clock is `ahead` of its clock [s]."""

    def restamped(series: Series) -> Series:
        starts, lengths = series.intervals(own.stamps)
        into = {"start": 0, "middle": lengths // 2, "end": lengths}[lake.stamps]
        return replace(series, time=starts + into + ahead, known_step=series.step)

    heights = {ext: getattr(own, name) for ext, name in HEIGHTS.items() if name not in own.assumed}
    usable = screened(inputs, own, notices=[])
    return Station(name, {ext: restamped(series) for ext, series in usable.items()}, heights)


def _possible(series: Series) -> Series:
    keep = ~impossible(series.ext, series.values)
    if not keep.any():
        quantity = INPUTS[series.ext]
        remedy = wrong_unit(series) or "Check the file and its unit."
        raise LhfaError(
            f"{series.label}: no value is a possible {quantity.name} ({quantity.lowest:g} to "
            f"{quantity.highest:g} {quantity.unit}). {remedy}"
        )
    return series.only(keep)


def clipped(ext: str, values: Array, min_wind: float, max_wind: float) -> Array:
    low, high = (min_wind, max_wind) if ext == "wnd" else INPUTS[ext].clip
    within_bounds = values.size and low <= values.min() and values.max() <= high
    return values if within_bounds else np.clip(values, low, high)


def without_excluded(inputs: Inputs, config: Config, notices: list[Notice]) -> Inputs:
    return Inputs((_kept(series, config, notices) for series in inputs.values()), inputs.present)


def exclusions_of(series: Series, periods: Iterable[Exclusion]) -> list[Exclusion]:
    """Those of its input, and for a thermistor those of its depth."""
    return [
        period
        for period in periods
        if period.ext == series.ext or (series.depth is not None and period.depth == series.depth)
    ]


def excluded(series: Series, periods: Iterable[Exclusion]) -> Array:
    """A mask of the records that any of these periods leaves out."""
    marked = np.zeros(series.time.size, bool)
    for period in exclusions_of(series, periods):
        first, last = ((moment - EPOCH).total_seconds() for moment in (period.first, period.last))
        marked |= (series.time >= first) & (series.time <= last)
    return marked


def _kept(series: Series, config: Config, notices: list[Notice]) -> Series:
    periods = exclusions_of(series, config.exclude)
    if not periods:
        return series
    keep = np.ones(series.time.size, bool)
    for period in periods:
        inside = excluded(series, [period])
        keep &= ~inside
        text = (
            f"{series.label}: {counted(int(inside.sum()), 'record')} excluded ({period.wording})."
        )
        if inside.any():
            notices.append(Notice(text))
        else:
            remedy = f"The record runs from {series.span_text}. Correct the excluded period."
            notices.append(Caution(f"{text} {remedy}").needing(Need("exclude")))
    if not keep.any():
        raise LhfaError(
            f"Every record of {series.label} is excluded. Shorten the excluded periods.",
            needs=[Need("exclude")],
        )
    return series.only(keep)


Read = TypeVar("Read")


def without_empty_inputs(
    read: Callable[[list[str]], Read],
    present: Collection[str],
    config: Config,
    notices: list[Notice],
    offered: Collection[str] = (),
) -> Read:
    """`read` is given the inputs that it may use. A station has `offered` others."""
    try:
        return read(list(present))
    except EmptyInputError as error:
        others = [ext for ext in present if ext != error.ext]
        if any(
            lacking_inputs(code, config.method, [*others, *offered], config.longwave)
            for code in computed_codes(config)
        ):
            raise
        notices.append(Caution(f"Every value in {error.label} is missing, so it was not used."))
        return without_empty_inputs(read, others, config, notices, offered)

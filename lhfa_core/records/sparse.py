"""Records too far apart to show what happened between them, and what the user is told of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, HOUR, clock_text, duration_text, stamp_text
from lhfa_core.records.grid import period_start
from lhfa_core.records.series import Series
from lhfa_core.records.spacing import SLOWEST_LOGGER_STEP, STEPS_IN_A_ROW
from lhfa_core.records.spans import marked_runs
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS


def with_step(series: Series, config: Config, notices: list[Notice]) -> Series:
    """The series, with a step even if it has one record. Doubts about its step are noted."""
    if series.time.size == 1 and not series.known_step:
        return _lone_record(series, config, notices)
    notices += _once_a_day(series, config)
    if series.time.size <= STEPS_IN_A_ROW or series.is_unbroken:
        return series
    if np.ptp(intervals := np.diff(series.time)):
        notices += _stray_readings(series, intervals)
        notices += _slow_part(series)
    return series


def _lone_record(series: Series, config: Config, notices: list[Notice]) -> Series:
    """It stands for a row of over an hour only if it is stamped as that row's mean would be."""
    if config.resolution <= HOUR:
        return replace(series, known_step=config.resolution)
    start = series.time - config.resolution // 2 if config.stamps == "middle" else series.time
    fills_a_row = (period_start(start, config.resolution) == start).all()
    step = config.resolution if fills_a_row else HOUR
    notices.append(
        Caution(
            f"{series.label} has only one record ({stamp_text(series.time[0])}), which cannot "
            f"show the logger's step. It was taken as the mean of {duration_text(step)}."
        )
    )
    return replace(series, known_step=step)


def _once_a_day(series: Series, config: Config) -> Iterator[Notice]:
    if series.step < DAY or INPUTS[series.ext].is_slow or config.stamps == "middle":
        return
    time_of_day = int(np.median(series.time % DAY))
    if HOUR < time_of_day < DAY - HOUR:
        yield Caution(
            f"{series.label}: the records are {duration_text(series.step)} apart, at about "
            f"{clock_text(time_of_day / HOUR)}, and each was taken as the mean of that period. "
            "If they are single readings, the results are wrong: one reading is not a day's mean. "
            "If they are means, say where in its period a time stamp lies."
        ).needing(Need("stamps", "middle"))


def _stray_readings(series: Series, intervals: Array) -> Iterator[Notice]:
    """The longest row of readings that each have a gap on both sides."""
    gap_follows = (intervals > series.durations[:-1]) & (intervals > 3 * HOUR)
    starts, stops = marked_runs(gap_follows)
    if not starts.size or (stops - starts).max() < STEPS_IN_A_ROW:
        return
    longest = (stops - starts).argmax()
    first, last = starts[longest], stops[longest]
    apart = duration_text(np.median(intervals[first:last]))
    yield Caution(
        f"{series.label}: from {stamp_text(series.time[first])} to "
        f"{stamp_text(series.time[last])} there are only single readings, about {apart} apart, in "
        f"a record with a step of {duration_text(series.step)}. The time between them is a gap."
    )


def _slow_part(series: Series) -> Iterator[Notice]:
    slow = series.durations > SLOWEST_LOGGER_STEP
    finer = series.durations <= SLOWEST_LOGGER_STEP / 2
    if INPUTS[series.ext].is_slow or not slow.any() or finer.sum() < STEPS_IN_A_ROW:
        return
    first, last = (stamp_text(moment) for moment in series.time[slow][[0, -1]])
    yield Caution(
        f"{series.label}: between {first} and {last} records are "
        f"{duration_text(np.median(series.durations[slow]))} apart, and others are much closer. "
        "Each was taken as the mean of its period. If they are single readings, exclude them."
    ).needing(Need("exclude", f"{series.ext} {first} to {last}"))

"""The record of sunlight against where the sun was.

A latitude that nobody gave is no evidence. Without one, a polar day or night is possible, and only
light above what any latitude gets is suspect; `wrong_units` tells of that.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, clock_text, stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.check.spans import exclusion_of_days
from lhfa_core.physics import sun
from lhfa_core.records.series import Series
from lhfa_core.records.solar_noon import DISAGREEMENT, LONGEST_STEP, mean_noon
from lhfa_core.settings.config import Config

_DEEP_NIGHT = -0.1  # cos Z at the end of civil twilight
_LIGHT = 20.0  # W/m², well above a radiometer's offset
_MOST_RECORDS = 50_000  # a longer record is judged on a sample of its days
_MONTH = 30 * DAY
_LOPSIDED = 0.1  # error in the mean of the light at the top of the atmosphere
_WHOLE_DAY = 0.8 * DAY
# W/m², as a day's mean at the top of the atmosphere. A day with less than the first is not judged.
_SUN_UP, _SUNNY_SEASON = 50.0, 200.0
_ENOUGH_DAYS = 60  # of that season, for some to have been clear
# The brightest twentieth of those days get 0.56 to 0.80 of it at 16 lakes, and 0.47 at one whose
# sensor reads a third low.
_DIM = 0.51


class _Sample(NamedTuple):
    series: Series
    is_whole: bool
    watts: Array  # short-wave [W/m²]
    middles: Array  # of the records [s since 1970]
    lengths: Array  # [s]
    latitude: float
    cos_zenith: Array  # a row for each sub-step
    above_air: Array  # the light at the top of the atmosphere [W/m²]


class _Month(NamedTuple):
    noon: float  # clock hour
    start: float  # s since 1970


def _knows_latitude(config: Config) -> bool:
    return "latitude" not in config.assumed


def _daily_sunshine(noons: Array, latitude: float) -> Array:
    """The mean light at the top of the atmosphere [W/m²] in the days about these times."""
    if not noons.size:
        return np.empty(0)
    cos_zenith = sun.cos_zenith_through(noons, DAY, latitude, 12)
    return sun.top_of_atmosphere(cos_zenith, sun.calendar(noons)[0]).mean(axis=0)


def _some_days(series: Series) -> Series:
    every = math.ceil(series.time.size / _MOST_RECORDS)
    if every == 1 or series.step > LONGEST_STEP:
        return series
    day_starts = np.searchsorted(series.time, np.arange(series.time[0], series.time[-1] + 1, DAY))
    chosen = np.arange(day_starts.size) % every == 0
    return series.only(np.repeat(chosen, np.diff(day_starts, append=series.time.size)))


def _watts_per_unit(series: Series, config: Config) -> float:
    return config.par_factor if series.ext == "par" else 1


def _sample(whole: Series, config: Config) -> _Sample:
    series = _some_days(whole)
    watts = series.values * _watts_per_unit(series, config)
    starts, lengths = series.intervals(config.stamps)
    middles = starts + lengths / 2
    noon, _ = mean_noon(series, config)
    latitude = config.latitude if _knows_latitude(config) else 0  # a day of average length
    cos_zenith = sun.cos_zenith_through(middles, min(series.step, DAY), latitude, noon)
    above_air = sun.top_of_atmosphere(cos_zenith, sun.calendar(middles)[0]).mean(axis=0)
    return _Sample(
        series, series is whole, watts, middles, lengths, latitude, cos_zenith, above_air
    )


def findings(series: Series, config: Config) -> Iterator[Notice]:
    sample = _sample(series, config)
    if _knows_latitude(config):
        days, means = _whole_days(series, config)
        sunshine = _daily_sunshine(days + DAY / 2, config.latitude)
        yield from _dark_days(series, days, means, sunshine)
        yield from _too_dim(series, means, sunshine, config)
        yield from _too_bright(sample, config)
        yield from _sun_at_night(sample)
    if series.step <= LONGEST_STEP:
        yield from _lopsided_days(sample, config)


def _whole_days(series: Series, config: Config) -> tuple[Array, Array]:
    """The start and the mean short-wave of every whole day, not of a sample."""
    days = np.arange(series.time[0] // DAY, series.time[-1] // DAY + 1) * DAY
    edges = np.searchsorted(series.time, np.append(days, days[-1] + DAY))
    whole = np.diff(edges) * series.step >= _WHOLE_DAY
    sums = np.add.reduceat(np.maximum(series.values, 0), edges[:-1])
    return days[whole], _watts_per_unit(series, config) * sums[whole] / np.diff(edges)[whole]


def _sun_at_night(sample: _Sample) -> Iterator[Notice]:
    series = sample.series
    at_night = (sample.cos_zenith.max(axis=0) < _DEEP_NIGHT) & (sample.watts > _LIGHT)
    if at_night.any():
        first = int(at_night.argmax())
        yield Caution(
            f"{series.label}: sun at night in {'' if sample.is_whole else 'at least '}"
            f"{counted(int(at_night.sum()), 'record')} (such as {series.values[first]:g} at "
            f"{stamp_text(series.time[first])}). Check the logger's clock, the latitude and the "
            "sensor's offset."
        )


def _lopsided_days(sample: _Sample, config: Config) -> Iterator[Notice]:
    """A gap at midday makes a day's mean too dark, and one at night too bright."""
    series, lengths, above_air = sample.series, sample.lengths, sample.above_air
    days, day = np.unique(sample.middles // DAY, return_inverse=True)
    whole = _daily_sunshine((days + 0.5) * DAY, sample.latitude)
    blurred = np.bincount(day, lengths > LONGEST_STEP) > 0  # the step may change along the record
    seconds, sampled = np.bincount(day, lengths), np.bincount(day, lengths * above_air)
    sampled[blurred] = (seconds * whole)[blurred]
    inner = slice(1, -1)  # a record may begin and end at any hour
    expected = seconds[inner] @ whole[inner]
    if expected > _LIGHT * DAY and abs(bias := sampled[inner].sum() / expected - 1) > _LOPSIDED:
        yield Caution(
            f"{series.label}: the gaps fall mostly {'at night' if bias > 0 else 'by day'}, so any "
            f"mean of short-wave is about {100 * abs(bias):.0f} % too "
            f"{'high' if bias > 0 else 'low'}, and a mean of Qtot is off with it."
            + (" If the logger skips the dark hours, fill those with 0." if bias > 0 else "")
        )
    elif config.resolution >= DAY:
        revised = config.method == "revised"
        least = config.min_coverage if revised else 0
        kept = (seconds >= least * DAY) & (seconds < DAY) & (whole > _LIGHT)
        errors = np.abs(sampled / seconds / np.maximum(whole, _LIGHT) - 1) * kept
        if count := int(np.sum(errors > _LOPSIDED)):
            yield Caution(
                f"{series.label}: on {counted(count, 'day')} the missing hours bias the mean of "
                f"short-wave, and so Qtot: by about {100 * errors.max():.0f} % on "
                f"{stamp_text(days[errors.argmax()] * DAY)[:10]}. With the revised method, "
                "min_coverage = 1 leaves such days empty."
            ).needing(Need("min_coverage", "1") if revised else Need("method", "revised"))


def _too_bright(sample: _Sample, config: Config) -> Iterator[Notice]:
    series = sample.series
    day = (series.time // DAY - series.time[0] // DAY).astype(np.int64)
    seconds = np.bincount(day) * series.step
    possible = np.bincount(day, sample.above_air)
    received = np.bincount(day, np.maximum(sample.watts, 0))
    judged = (seconds >= _WHOLE_DAY) & (possible * series.step > _SUN_UP * DAY)
    if judged.any() and (bright := np.quantile(received[judged] / possible[judged], 0.9)) > 0.95:
        guess = "Is it PAR? Then name it .par. If not, check" if series.ext == "sw" else "Check"
        yield Caution(
            f"{series.label}: bright days have {100 * bright:.0f} % of the light at the top of the "
            f"atmosphere; a clear day has about 75 %. {guess} the unit and the latitude "
            f"({config.latitude:g}°N)."
        )


def _too_dim(series: Series, means: Array, sunshine: Array, config: Config) -> Iterator[Notice]:
    judged = sunshine > _SUN_UP
    clearness = means[judged] / sunshine[judged]
    in_season = clearness[sunshine[judged] > _SUNNY_SEASON]
    share = 0.95 if in_season.size >= 2 * _ENOUGH_DAYS else 1  # two dull months have few clear days
    if clearness.size >= 20 and clearness.max() < 0.42:
        guess = "Is it short-wave in W/m²? Then name it .sw. If not, check"
        yield Caution(
            f"{series.label}: the brightest day has only {100 * clearness.max():.0f} % of the "
            f"light at the top of the atmosphere. {guess if series.ext == 'par' else 'Check'} the "
            f"unit, the sensor and the latitude ({config.latitude:g}°N)."
        )
    elif in_season.size >= _ENOUGH_DAYS and (bright := np.quantile(in_season, share)) < _DIM:
        yield Caution(
            f"{series.label}: the sunlight sensor seems to read low. The brightest days have only "
            f"{100 * bright:.0f} % of the light at the top of the atmosphere; at other lakes they "
            "have 56 to 80 %. Unless the whole season was dull, Qtot is too low. Check the sensor "
            f"for dirt, shade and calibration, and the latitude ({config.latitude:g}°N)."
        )


def _dark_days(series: Series, days: Array, means: Array, sunshine: Array) -> Iterator[Notice]:
    dark = days[(sunshine > _SUN_UP) & (means < 0.003 * sunshine)]
    if dark.size:
        yield Caution(
            f"{series.label}: no light on {counted(dark.size, 'day')} when the sun was up (the "
            f"first is {stamp_text(dark[0])[:10]}). The sensor may be stuck or covered; if so, "
            "exclude those days."
        ).needing(*exclusion_of_days(series.ext, dark))


def clock_findings(series: Series, config: Config) -> Iterator[Notice]:
    """One noon serves the whole record, so a clock that was reset misplaces the sun."""
    if series.step > LONGEST_STEP:
        return
    series = _some_days(series)
    starts, lengths = series.intervals(config.stamps)
    middles, watts = starts + lengths / 2, series.values * _watts_per_unit(series, config)
    cuts = np.searchsorted(middles, np.arange(middles[0], middles[-1], _MONTH)[1:])
    months = [
        _Month(sun.mean_noon_from_light(time, light), time[0])
        for time, light in zip(np.split(middles, cuts), np.split(watts, cuts), strict=True)
        if time.size * series.step >= _MONTH / 2 and light.mean() > _LIGHT
    ]
    moves = [
        (sun.hours_apart(earlier.noon, later.noon), earlier, later)
        for apart in (1, 2)  # a change in the middle of a month shows only between its neighbours
        for earlier, later in zip(months, months[apart:], strict=False)
    ]
    if not moves:
        return
    hours, earlier, later = max(moves)
    if hours > DISAGREEMENT:
        yield Caution(
            f"{series.label}: solar noon moves from {clock_text(earlier.noon)} in the month from "
            f"{stamp_text(earlier.start)[:10]} to {clock_text(later.noon)} in the month from "
            f"{stamp_text(later.start)[:10]}. If the clock was changed, as for summer time, the "
            "sun is misplaced in part of the record: correct the time stamps, or run the parts "
            "separately."
        )

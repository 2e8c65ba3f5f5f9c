"""The record of sunlight against where the sun was."""

import itertools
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


class _Sample(NamedTuple):
    series: Series
    is_whole: bool
    watts: Array
    middles: Array
    lengths: Array
    noon: float
    cos_zenith: Array
    above_air: Array


def _sample(series: Series, config: Config) -> _Sample:
    every = -(-series.time.size // _MOST_RECORDS)
    if every > 1 and series.step <= LONGEST_STEP:
        day_starts = np.searchsorted(
            series.time, np.arange(series.time[0], series.time[-1] + 1, DAY)
        )
        chosen = np.arange(day_starts.size) % every == 0
        series = series.only(np.repeat(chosen, np.diff(day_starts, append=series.time.size)))
    watts = series.values * (config.par_factor if series.ext == "par" else 1)
    starts, lengths = series.intervals(config.stamps)
    middles = starts + lengths / 2
    noon, _ = mean_noon(series, config)
    cos_zenith = sun.cos_zenith_through(middles, min(series.step, DAY), config.latitude, noon)
    above_air = sun.top_of_atmosphere(cos_zenith, sun.calendar(middles)[0]).mean(axis=0)
    return _Sample(series, every == 1, watts, middles, lengths, noon, cos_zenith, above_air)


def clock_findings(series: Series, config: Config) -> Iterator[Notice]:
    if series.step <= LONGEST_STEP:
        sample = _sample(series, config)
        yield from _clock_changes(sample.series, sample.middles, sample.watts, sample.above_air)


def findings(series: Series, config: Config) -> Iterator[Notice]:
    yield from _dark_days(series, config)
    series, is_whole, watts, middles, lengths, noon, cos_zenith, above_air = _sample(series, config)
    yield from _brightness(series, watts, above_air, config)
    at_night = (cos_zenith.max(axis=0) < _DEEP_NIGHT) & (watts > _LIGHT)
    if at_night.any():
        first = int(at_night.argmax())
        yield Caution(
            f"{series.label}: sun at night in {'' if is_whole else 'at least '}"
            f"{counted(int(at_night.sum()), 'record')} (such as {series.values[first]:g} at "
            f"{stamp_text(series.time[first])}). Check the logger's clock, the latitude and the "
            "sensor's offset."
        )
    if series.step <= LONGEST_STEP:
        yield from _clock_changes(series, middles, watts, above_air)
        yield from _lopsided_days(series, middles, lengths, above_air, noon, config)


def _lopsided_days(
    series: Series, middles: Array, lengths: Array, above_air: Array, noon: float, config: Config
) -> Iterator[Notice]:
    """A gap at midday makes a day's mean too dark, and one at night too bright."""
    days, day = np.unique(middles // DAY, return_inverse=True)
    noons = (days + 0.5) * DAY
    cos_zenith = sun.cos_zenith_through(noons, DAY, config.latitude, noon)
    whole = sun.top_of_atmosphere(cos_zenith, sun.calendar(noons)[0]).mean(axis=0)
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


def _brightness(series: Series, watts: Array, above_air: Array, config: Config) -> Iterator[Notice]:
    day = (series.time // DAY - series.time[0] // DAY).astype(np.int64)
    seconds = np.bincount(day) * series.step
    possible, received = np.bincount(day, above_air), np.bincount(day, np.maximum(watts, 0))
    judged = (seconds >= 0.8 * DAY) & (possible * series.step > 50 * DAY)
    if not judged.any():
        return
    clearness = received[judged] / possible[judged]
    brightest = float(np.quantile(clearness, 0.9))
    if brightest > 0.95:
        guess = "Is it PAR? Then name it .par. If not, check" if series.ext == "sw" else "Check"
        yield Caution(
            f"{series.label}: bright days have {100 * brightest:.0f} % of the light at the top of "
            f"the atmosphere; a clear day has about 75 %. {guess} the unit and the latitude "
            f"({config.latitude:g}°N)."
        )
    elif clearness.size >= 20 and clearness.max() < 0.42:
        guess = "Is it short-wave in W/m²? Then name it .sw. If not, check"
        yield Caution(
            f"{series.label}: the brightest day has only {100 * clearness.max():.0f} % of the "
            f"light at the top of the atmosphere. {guess if series.ext == 'par' else 'Check'} the "
            f"unit, the sensor and the latitude ({config.latitude:g}°N)."
        )


def _dark_days(series: Series, config: Config) -> Iterator[Notice]:
    """Every day is judged, not a sample, so that excluding those found removes them all."""
    days = np.arange(series.time[0] // DAY, series.time[-1] // DAY + 1) * DAY
    edges = np.searchsorted(series.time, np.append(days, days[-1] + DAY))
    whole = np.diff(edges) * series.step >= 0.8 * DAY
    factor = config.par_factor if series.ext == "par" else 1
    sums = np.add.reduceat(np.maximum(series.values, 0), edges[:-1])
    days, means = days[whole], factor * sums[whole] / np.diff(edges)[whole]
    dim = means < _LIGHT
    if not dim.any():
        return
    noons = days[dim] + DAY / 2
    cos_zenith = sun.cos_zenith_through(noons, DAY, config.latitude, 12)
    above_air = sun.top_of_atmosphere(cos_zenith, sun.calendar(noons)[0]).mean(axis=0)
    dark = days[dim][(above_air > 50) & (means[dim] < 0.003 * above_air)]
    if dark.size:
        yield Caution(
            f"{series.label}: no light on {counted(dark.size, 'day')} when the sun was up (the "
            f"first is {stamp_text(dark[0])[:10]}). The sensor may be stuck or covered; if so, "
            "exclude those days."
        ).needing(*exclusion_of_days(series.ext, dark))


def _clock_changes(
    series: Series, middles: Array, watts: Array, above_air: Array
) -> Iterator[Notice]:
    """One noon serves the whole record, so a clock that was reset misplaces the sun."""
    cuts = np.searchsorted(middles, np.arange(middles[0], middles[-1], _MONTH)[1:])
    noons = [
        (sun.mean_noon_from_light(time, light), time[0])
        for time, light, sunshine in zip(
            *(np.split(a, cuts) for a in (middles, watts, above_air)), strict=True
        )
        if time.size * series.step >= _MONTH / 2 and sunshine.mean() > 50
    ]
    noons = [month for month in noons if not math.isnan(month[0])]
    pairs = [(sun.hours_apart(a[0], b[0]), a, b) for a, b in itertools.pairwise(noons)]
    pairs += [(sun.hours_apart(a[0], b[0]), a, b) for a, b in zip(noons, noons[2:], strict=False)]
    if pairs and max(pairs)[0] > DISAGREEMENT:
        _, earlier, later = max(pairs)
        yield Caution(
            f"{series.label}: solar noon moves from {clock_text(earlier[0])} in the month from "
            f"{stamp_text(earlier[1])[:10]} to {clock_text(later[0])} in the month from "
            f"{stamp_text(later[1])[:10]}. If the clock was changed, as for summer time, the sun "
            "is misplaced in part of the record: correct the time stamps, or run the parts "
            "separately."
        )

"""Values that a working sensor would not give: impossible ones, spikes, and a stuck reading."""

from collections.abc import Iterator

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, HOUR, duration_text, stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.check.spans import exclusion_of, exclusion_of_days
from lhfa_core.records.series import Series
from lhfa_core.records.spans import marked_runs
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS

_SPIKE_REACH = 3 * HOUR  # with neighbours farther off, a jump may be weather
_STUCK_RECORDS, _STUCK_SOONEST = 6, 6 * HOUR
_WATER_DAILY_RANGE = 8.0  # K
_CALM_DAYS = 4  # out of the water, a sensor swings less on a few cloudy days

_USED = "Such values are used as they are; exclude or correct them if they are wrong."


def impossible_values(series: Series, wrong: Array, config: Config) -> Iterator[Notice]:
    if not wrong.any():
        return
    quantity, first = INPUTS[series.ext], int(wrong.argmax())
    if config.method == "revised":
        fate, needs = "The revised method leaves them out.", []
    else:
        fate = "The original method uses them; the revised method leaves them out."
        needs = [Need("method", "revised")]
    yield Caution(
        f"{series.label}: {counted(int(wrong.sum()), 'impossible value')}, outside "
        f"{quantity.lowest:g} to {quantity.highest:g} {quantity.unit} (the first is "
        f"{series.values[first]:g} at {stamp_text(series.time[first])}). {fate}"
    ).needing(*needs)


def findings(series: Series, as_read: Series) -> list[Notice]:
    """`as_read` still has its excluded and its impossible values."""
    return [*_spikes(series), *_stuck(series, as_read), *_out_of_water(series)]


def _spikes(series: Series) -> Iterator[Notice]:
    change, limit = np.diff(series.values), INPUTS[series.ext].spike
    jumps = np.flatnonzero((change > limit) | (change < -limit))
    peaks = jumps[1:][np.diff(jumps) == 1]
    peaks = peaks[change[peaks - 1] * change[peaks] < 0]
    peaks = peaks[series.time[peaks + 1] - series.time[peaks - 1] <= 2 * _SPIKE_REACH]
    if peaks.size:
        first = peaks[0]
        yield Caution(
            f"{series.label}: {counted(peaks.size, 'spike')} (the first is "
            f"{series.values[first]:g} {INPUTS[series.ext].unit} at "
            f"{stamp_text(series.time[first])}, after {series.values[first - 1]:g}). {_USED}"
        ).needing(*exclusion_of(series.ext, series.time[peaks], series.time[peaks]))


def _longest_natural(ext: str, value: Array) -> Array:
    """How long [s] a working sensor may hold each of these values."""
    rest = INPUTS[ext].rest
    resting = (value >= rest.low) & (value < rest.high)
    return np.where(resting, rest.seconds, INPUTS[ext].stuck_after)


def _stuck(series: Series, as_read: Series) -> Iterator[Notice]:
    """Judged before exclusions: what is left of a stuck period may be too short to show itself."""
    firsts, lasts = marked_runs(as_read.values[1:] == as_read.values[:-1])
    # Rounded readings repeat briefly all the time, so those runs are dropped first.
    lasting = lasts - firsts + 1 >= max(_STUCK_RECORDS, _STUCK_SOONEST // as_read.step)
    firsts, lasts = firsts[lasting], lasts[lasting]
    counts, readings = lasts - firsts + 1, as_read.values[firsts]
    starts, ends = as_read.time[firsts], as_read.time[lasts]
    left = np.searchsorted(series.time, ends, "right") - np.searchsorted(series.time, starts)
    too_long = counts * as_read.step >= _longest_natural(series.ext, readings)
    stuck = too_long & (left > 0)
    if not stuck.any():
        return
    worst = int((counts * stuck).argmax())
    details = duration_text(ends[worst] - starts[worst] + as_read.step)
    if stuck.sum() > 1:
        details += f", the longest of {stuck.sum():,} such periods"
    if left[worst] < counts[worst]:
        details += f"; not yet excluded: {counted(int(left[worst]), 'record')}"
    yield Caution(
        f"{series.label}: the sensor may be stuck: it reads {readings[worst]:g} "
        f"{INPUTS[series.ext].unit} from {stamp_text(starts[worst])} to "
        f"{stamp_text(ends[worst])} ({details}). {_USED}"
    ).needing(*exclusion_of(series.ext, starts[stuck], ends[stuck]))


def _out_of_water(series: Series) -> Iterator[Notice]:
    if series.ext != "wtr":
        return
    midnights = np.arange(series.time[0] // DAY, series.time[-1] // DAY + 1) * DAY
    starts = np.unique(np.searchsorted(series.time, midnights))
    swing = np.maximum.reduceat(series.values, starts) - np.minimum.reduceat(series.values, starts)
    days = series.time[starts[swing > _WATER_DAILY_RANGE]]
    if days.size:
        yield Caution(
            f"{series.label}: the temperature swings by up to {swing.max():.1f} K within a day, on "
            f"{counted(days.size, 'day')} from {stamp_text(days[0])[:10]} to "
            f"{stamp_text(days[-1])[:10]}. If the sensor was out of the water, exclude that period."
        ).needing(*exclusion_of_days(series.ext, days, _CALM_DAYS))

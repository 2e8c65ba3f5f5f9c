"""Which records of a thermistor chain are not the water's temperature. Each gives a mask."""

from itertools import pairwise

import numpy as np

from lhfa_core.base import arrays
from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.physics.water import DENSEST
from lhfa_core.records.series import Chain, Series
from lhfa_core.records.spans import marked_runs

_JUMP = 4.0  # K from one record to the next
_STUCK_TIME, _STUCK_RECORDS, _STUCK_STEP = 6 * HOUR, 6, 0.5  # the last is in K
_SHALLOW, _SHALLOW_DAILY_RANGE = 2.0, 8.0  # m and K
_COLDEST_WATER = -0.5  # °C
_MOST_DAILY_WARMING = 15.0  # K m; twice what the sun of a summer day can do
_LEAST_RANGE_OF_AIR = 2.0  # K in a day
_INVERSION = 1.5  # K
_LONGEST_STORAGE = 14  # days
_CALM_DAYS = 3  # between two doubtful days, these many are doubtful too


def spikes(sensor: Series) -> Array:
    """Single records that jump away and straight back."""
    change = np.diff(sensor.values)
    jumps = (np.abs(change) > _JUMP) & (np.diff(sensor.time) <= 3 * HOUR)
    marked = np.zeros(sensor.time.size, bool)
    marked[1:-1] = jumps[:-1] & jumps[1:] & (change[:-1] * change[1:] < 0)
    return marked


def stuck(sensor: Series, neighbours: list[Series]) -> Array:
    """Readings held for hours that begin or end with a jump, or that the neighbours leave behind.

    A steady reading alone is no fault: deep water can keep its temperature for weeks.
    """
    values, time = sensor.values, sensor.time
    change = np.abs(np.diff(values))
    firsts, lasts = marked_runs(change == 0)
    counts = lasts - firsts + 1
    long = (counts >= _STUCK_RECORDS) & (counts * sensor.step >= _STUCK_TIME)
    firsts, lasts = firsts[long], lasts[long]
    marked = np.zeros(time.size, bool)
    if not firsts.size:
        return marked
    resolution = (
        min(change[change > 0].min(initial=np.inf), 1) if np.count_nonzero(change) > 2 else 0
    )
    least_step = max(_STUCK_STEP, 2.5 * resolution)
    jump_before = np.pad(np.where(np.diff(time) <= 2 * sensor.step, change, 0), 1)
    faulty = np.maximum(jump_before[firsts], jump_before[lasts + 1]) > least_step
    if neighbours:
        at_ends = (np.interp(time[[firsts, lasts]], one.time, one.values) for one in neighbours)
        drifts = [np.abs(at_last - at_first) for at_first, at_last in at_ends]
        faulty |= np.min(drifts, axis=0) > 2 * least_step
    for first, last in zip(firsts[faulty], lasts[faulty], strict=True):
        marked[first : last + 1] = True
    return marked


def _firsts(periods: Array) -> Array:
    return np.append(0, np.flatnonzero(periods[1:] != periods[:-1]) + 1)


def _periods_with_data(chain: Chain, length: int) -> Array:
    numbers = (sensor.time // length for sensor in chain.values())
    return np.unique(np.concatenate([number[_firsts(number)] for number in numbers]))


def _daily_extremes(chain: Chain, days: Array) -> tuple[Array, Array]:
    """The lowest reading and the range: a row for each day and a column for each sensor."""
    lowest, highest = np.full((2, days.size, len(chain)), np.nan)
    for column, sensor in enumerate(chain.values()):
        starts = _firsts(sensor.time // DAY)
        rows = np.searchsorted(days, sensor.time[starts] // DAY)
        lowest[rows, column] = np.minimum.reduceat(sensor.values, starts)
        highest[rows, column] = np.maximum.reduceat(sensor.values, starts)
    return lowest, highest - lowest


def _most_at_odds(temperatures: Array, ranges: Array) -> Array:
    """The sensors without which no dense water lies on light water. A row for each hour."""
    lightness = np.abs(temperatures - DENSEST)
    inverted = np.triu(lightness[:, :, np.newaxis] < lightness[:, np.newaxis, :] - _INVERSION)
    at_odds = inverted | inverted.transpose(0, 2, 1)
    blamed = np.zeros(temperatures.shape, bool)
    tie_break = np.nan_to_num(ranges) / 100  # of two sensors, the more restless one
    while (rows := np.flatnonzero(at_odds.any(axis=(1, 2)))).size:
        worst = (at_odds[rows].sum(axis=2) + tie_break[rows]).argmax(axis=1)
        blamed[rows, worst] = True
        at_odds[rows, worst, :] = at_odds[rows, :, worst] = False
    return blamed


def _inversions(chain: Chain, days: Array, ranges: Array, doubtful: Array) -> Array:
    hours = _periods_with_data(chain, HOUR)
    day_of_hour = np.searchsorted(days, hours * HOUR // DAY)
    hourly = np.column_stack(
        [
            arrays.means(np.searchsorted(hours, sensor.time // HOUR), sensor.values, hours.size)
            for sensor in chain.values()
        ]
    )
    hourly[doubtful[day_of_hour]] = np.nan
    inverted = np.zeros(doubtful.shape, bool)
    for block in slices(hours.size, max(1, 2_000_000 // len(chain) ** 2)):
        report()
        rows, columns = np.nonzero(_most_at_odds(hourly[block], ranges[day_of_hour[block]]))
        inverted[day_of_hour[block][rows], columns] = True
    return inverted


def _jump_days(sensor: Series) -> Array:
    jumps = (np.abs(np.diff(sensor.values)) > _JUMP) & (np.diff(sensor.time) <= HOUR)
    return sensor.time[1:][jumps] // DAY


def _on_or_beside(sensor: Series, doubtful_days: Array) -> Array:
    """A sensor that is out only late or early in a day may be 4 K off, yet not mark that day."""
    if not doubtful_days.size:
        return np.zeros(sensor.time.size, bool)
    day, bounds = sensor.time // DAY, np.concatenate([[-np.inf], doubtful_days, [np.inf]])
    following = np.searchsorted(bounds, day)
    since, until = day - bounds[following - 1], bounds[following] - day
    margin = 1 if sensor.step < DAY else 0
    return (np.minimum(since, until) <= margin) | (since + until <= _CALM_DAYS + 1)


def _stored_between(days: Array, moved: Array, lowest: Array) -> Array:
    """Days between two on which the chain seems to have been moved, if it showed no layers.

    Indoors the sensors agree and change slowly, just as in a mixed lake.
    """
    layered = np.nanmax(lowest, axis=1) - np.nanmin(lowest, axis=1) > _INVERSION
    stored = np.zeros(days.size, bool)
    for first, last in pairwise(np.flatnonzero(moved)):
        between = layered[first + 1 : last]
        if days[last] - days[first] <= _LONGEST_STORAGE and between.size and not between.any():
            stored[first : last + 1] = True
    return stored


def out_of_water(chain: Chain) -> dict[float, Array]:
    """Days on which a sensor behaves as no water would."""
    depths, days = np.array(list(chain)), _periods_with_data(chain, DAY)
    lowest, ranges = _daily_extremes(chain, days)
    doubtful = (lowest < _COLDEST_WATER) | ((ranges > _SHALLOW_DAILY_RANGE) & (depths <= _SHALLOW))
    # Internal waves swing the sensors of the thermocline, but not all sensors at once.
    deepest_working = np.where(np.isnan(ranges), 0, depths).max(axis=1)
    least_range = np.nanmin(ranges, axis=1)
    all_swing = (least_range > _LEAST_RANGE_OF_AIR) & (
        least_range * deepest_working > _MOST_DAILY_WARMING
    )
    all_swing &= np.sum(~np.isnan(ranges), axis=1) > 1
    top_jumps, bottom_jumps = (np.isin(days, _jump_days(chain[depth])) for depth in depths[[0, -1]])
    doubtful[top_jumps, 0] = doubtful[bottom_jumps, -1] = True
    doubtful[all_swing | _stored_between(days, all_swing | bottom_jumps, lowest)] = True
    doubtful |= _inversions(chain, days, ranges, doubtful)
    return {
        depth: _on_or_beside(sensor, days[doubtful[:, column]])
        for column, (depth, sensor) in enumerate(chain.items())
    }

"""How long each record of a series lasts, told from the stamps: steps change, and gaps intrude."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.threads import BLOCK, slices
from lhfa_core.base.times import DAY, HOUR

STEPS_IN_A_ROW = 6  # equal intervals that show a new step, rather than chance gaps
_SLOW_STEPS_IN_A_ROW = 12  # the same for a slower step of over an hour
SLOWEST_LOGGER_STEP = 6 * HOUR  # readings further apart miss the daily cycle
_JITTER = 1.5  # an interval up to this many steps long is a late stamp, not a gap


def _classes(intervals: Array, unit: float) -> Array:
    """Intervals within about 9 % of each other get the same small number."""
    return np.rint(4 * np.log2(intervals / unit)).astype(np.int16)


def even_step(time: Array) -> int | None:
    """The interval between the time stamps [s], if there is only one."""
    if time.size < 2:
        return None
    step = int(time[1] - time[0])
    if time[-1] - time[0] != step * (time.size - 1):
        return None
    blocks = (time[block.start : block.stop + 1] for block in slices(time.size, 2 * BLOCK))
    return step if all((np.diff(block) == step).all() for block in blocks) else None


def usual_step(intervals: Array) -> int:
    """The commonest interval [s]; the shortest of equally common ones."""
    if intervals.min() == intervals.max():
        return int(intervals[0])
    sample = intervals[:: max(1, intervals.size // 100_003)]
    classes = _classes(sample, np.sort(sample)[(sample.size - 1) // 2])
    commonest = np.bincount(classes - classes.min()).argmax() + classes.min()
    step = float(np.median(sample[classes == commonest]))
    whole_minutes = 60 * round(step / 60)
    return whole_minutes if abs(whole_minutes - step) <= 0.02 * step else round(step)


def _is_logger_step(run_step: Array, counts: Array, usual: Array, at_midnight: Array) -> Array:
    """Which runs of slower records are a new step, and not stray readings in an outage.

    Daily means are told from daily readings by their time stamps at midnight, and by coming
    before or after the finer record, not inside it.
    """
    finer = np.cumsum(usual & (counts >= STEPS_IN_A_ROW))
    outside = (finer == 0) | (finer == finer[-1])
    daily_means = (run_step == DAY) & at_midnight & outside
    lasting = counts >= _SLOW_STEPS_IN_A_ROW
    return (run_step <= HOUR) | (lasting & ((run_step <= SLOWEST_LOGGER_STEP) | daily_means))


def durations(intervals: Array, step: int, time: Array | None = None) -> Array:
    """Seconds from each record's stamp to the end of what it covers; one more than `intervals`.

    `time` holds the time stamps, in the order of `intervals`. Without it, daily records are
    taken to be stamped at midnight.
    """
    odd = np.flatnonzero(intervals != step)
    if not odd.size:
        return np.broadcast_to(np.int64(step), intervals.size + 1)
    classes = np.zeros(intervals.size, np.int16)
    classes[odd] = _classes(intervals[odd], step)
    starts = np.append(0, np.flatnonzero(np.diff(classes)) + 1)
    counts = np.diff(starts, append=intervals.size)
    usual = classes[starts] == 0
    run_step = np.where(usual, step, np.add.reduceat(intervals, starts) // counts)
    at_midnight = np.ones(starts.size, bool) if time is None else time[starts] % DAY == 0
    plausible = (run_step < step) | _is_logger_step(run_step, counts, usual, at_midnight)
    established = usual | (plausible & (counts >= STEPS_IN_A_ROW))
    # A run that shows no step of its own keeps the step before it.
    latest = np.maximum.accumulate(np.where(established, np.arange(starts.size), -1))
    local = np.repeat(np.where(latest < 0, step, run_step[latest]), counts)
    return np.append(np.where(intervals <= _JITTER * local, intervals, local), local[-1])

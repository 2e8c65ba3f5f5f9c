"""How long each record of a series lasts, told from the stamps: steps change, and gaps intrude."""

import numpy as np

from lhfa_core.base.arrays import Array

_STEPS_IN_A_ROW = 6  # equal intervals that show a new step, rather than chance gaps
_JITTER = 1.5  # an interval up to this many steps long is a late stamp, not a gap


def _classes(intervals: Array, unit: float) -> Array:
    """Intervals within about 9 % of each other get the same small number."""
    return np.rint(4 * np.log2(intervals / unit)).astype(np.int16)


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


def durations(intervals: Array, step: int) -> Array:
    """Seconds from each record's stamp to the end of what it covers; one more than `intervals`."""
    odd = np.flatnonzero(intervals != step)
    if not odd.size:
        return np.broadcast_to(np.int64(step), intervals.size + 1)
    classes = np.zeros(intervals.size, np.int16)
    classes[odd] = _classes(intervals[odd], step)
    starts = np.append(0, np.flatnonzero(np.diff(classes)) + 1)
    counts = np.diff(starts, append=intervals.size)
    usual = classes[starts] == 0
    run_step = np.where(usual, step, np.add.reduceat(intervals, starts) // counts)
    established = usual | (counts >= _STEPS_IN_A_ROW)
    # A run too short to show a step of its own keeps the step before it.
    latest = np.maximum.accumulate(np.where(established, np.arange(starts.size), -1))
    local = np.repeat(np.where(latest < 0, step, run_step[latest]), counts)
    return np.append(np.where(intervals <= _JITTER * local, intervals, local), local[-1])

"""Make `time.time` tick 64 times a second, as it does on Windows.

Wine's clock is much finer. Dask waits for one reading to repeat, and so would never start.
"""

import functools
import time


def _in_ticks(clock):
    return int(clock() * 64) / 64


time.time = functools.partial(_in_ticks, time.time)

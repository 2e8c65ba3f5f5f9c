"""The short cuts for evenly spaced records give what the general rules give."""

from unittest import mock

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from lhfa_core.check.timing import coverage
from lhfa_core.records import spacing
from lhfa_core.records.series import Series


def all_about(time, known_step):
    series = Series("wnd", "Mere.wnd", time, np.ones(time.size), known_step)
    covered = coverage(series)
    intervals = [part for at in ("start", "middle", "end") for part in series.intervals(at)]
    return [series.step, *(part.tolist() for part in (covered.starts, covered.ends, *intervals))]


@example(step=60, size=9, shifts={4: 0.5}, known_step=None)
@given(
    step=st.sampled_from([1, 7, 60, 3600, 86400]),
    size=st.integers(1, 30),
    shifts=st.dictionaries(st.integers(0, 30), st.sampled_from([-0.4, 0.5]), max_size=2),
    known_step=st.sampled_from([None, None, 60, 600]),
)
def test_step_intervals_and_coverage(step, size, shifts, known_step):
    time = np.array([86400 + step * n + int(step * shifts.get(n, 0)) for n in range(size)])
    with mock.patch.object(spacing, "BLOCK", 2):
        found = all_about(time, known_step)
    with mock.patch.object(spacing, "even_step", return_value=None):
        assert found == all_about(time, known_step)


def test_an_odd_interval_between_two_blocks_is_seen():
    time = 60 * np.arange(12)
    with mock.patch.object(spacing, "BLOCK", 2):
        assert spacing.even_step(time) == 60
        time[4:8] += 20
        assert spacing.even_step(time) is None

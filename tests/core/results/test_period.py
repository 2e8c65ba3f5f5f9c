import pandas as pd
import pytest

from lhfa_core import analyze
from tests.support import config, weather


@pytest.mark.parametrize("method", ["original", "revised"])
@pytest.mark.parametrize(
    "first, last", [("2021-06-02", "2021-06-03"), ("", "2021-06-03"), ("2021-06-02", "")]
)
def test_a_period_gives_the_same_rows_as_the_whole_run(method, first, last):
    whole = analyze(weather(), config(method=method)).table
    part = analyze(weather(), config(method=method, period=f"{first} to {last}")).table
    pd.testing.assert_frame_equal(part, whole.loc[first or None : last or None], check_exact=True)

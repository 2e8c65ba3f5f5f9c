from dataclasses import replace

import numpy as np
import pytest

from lhfa_core import Config
from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.records.season import FillError, Filling
from lhfa_core.results.closure import closure_notices, closure_of, untested_notices
from lhfa_core.results.result import Result


def daily(days=40, config=None, **values):
    """From 1 January 1970."""
    columns = {code: np.resize(np.asarray(x, float), days) for code, x in values.items()}
    return Result(np.arange(days) * DAY, DAY, columns, [], config or Config())


@pytest.mark.parametrize(
    ("result", "verdict"),
    [
        (daily(Qtot=50, Qstore=20, Qtot_sd=31), "Closes"),
        (daily(Qtot=50, Qstore=20, Qtot_sd=29), "Does not close"),
        (daily(Qtot=-10, Qres=-30, Qtot_sd=29), "Does not close"),
        (daily(30, Qres=60), "Does not close"),
        (daily(29, Qres=60), "Too short to test"),
        (daily(Qres=[60, np.nan]), "Too short to test"),
        (daily(Qres=15), "Closes"),
        (daily(Qres=0, config=Config(turbulent_factor=1.4)), "Closed by calibration"),
    ],
)
def test_the_warning_follows_the_verdict(result, verdict):
    assert closure_of(result).verdict == verdict
    assert bool(closure_notices(result)) == (verdict == "Does not close")


def test_the_warning_gives_the_size_the_causes_and_the_remedy():
    (warning,) = closure_notices(daily(Qtot=20, Qstore=58, Qtot_sd=19))
    assert "40 open-water days, Qtot is 38 W/m² below" in warning
    assert "its error is 19 W/m²" in warning and "sensor height" in warning
    assert warning.needs == (Need("calibrate"),)


def test_the_error_includes_that_of_the_gaps_in_the_tested_rows():
    """Half of the 40 days that have a residual are filled: hypot(15, 40 / 2) = 25."""
    filling = Filling("S", errors=(FillError(20 * DAY, 50 * DAY, {"Qtot": 40}),))
    result = replace(daily(50, Qres=[20] * 40 + [np.nan] * 10, Qtot_sd=15), filling=filling)
    assert closure_of(result).error == pytest.approx(25) and not closure_notices(result)


def test_a_span_and_ice_select_the_rows():
    result = daily(Qres=[100] * 10 + [4] * 30, Qtot_sd=[50] * 10 + [7] * 30)
    assert closure_of(result)[:3] == pytest.approx((28, 17.75, 40))
    assert closure_of(result, (10 * DAY, 20 * DAY))[:3] == pytest.approx((4, 7, 10))
    frozen = replace(result, config=Config(ice="1970-01-01 to 1970-01-10"))
    assert closure_of(frozen)[:3] == pytest.approx((4, 7, 30))
    assert closure_of(result, (50 * DAY, 60 * DAY)) is None
    assert closure_of(daily(Qtot=5)) is None


@pytest.mark.parametrize(
    ("settings", "files", "needs"),
    [
        ({}, {"chain"}, ["mean_depth"]),
        ({"mean_depth": 4}, {"chain"}, ["outputs"]),
        ({}, {"chain", "basin"}, ["outputs"]),
        ({"extra_outputs": "Qres"}, {"chain", "basin"}, []),
        ({"method": "original"}, {"chain"}, []),
        ({}, {"basin"}, []),
    ],
)
def test_a_chain_that_is_not_used_prompts_for_what_it_lacks(settings, files, needs):
    supplied = {"wtr", "wnd", "airT", "rh", "sw", *files}
    notices = untested_notices(Config(outputs="Qtot", **settings), supplied)
    assert [need.name for notice in notices for need in notice.needs] == needs

import numpy as np
import pytest

from lhfa_core import analyze, check
from lhfa_core.lake.check import check_lake
from lhfa_core.lake.finding import one_lake
from lhfa_core.records.frames import clock_readings
from lhfa_core.records.series import Inputs, tidy
from lhfa_core.run import run_lake
from tests.support import config, said, weather


def exclusion(notices, words):
    (notice,) = (notice for notice in notices if words in notice)
    return dict(notice.needs)["exclude"]


@pytest.mark.parametrize(
    ("ext", "rows", "value", "words"),
    [
        ("wtr", slice(30, 100), 14.0, "stuck"),
        ("airT", [20, 90], 45.0, "spike"),
        ("wtr", slice(35, 41), 30.0, "swings"),
        ("sw", slice(48, 96), 0.0, "no light"),
        ("rh", slice(50, 60), 0.7, "1 % or less"),
    ],
)
def test_the_exclusion_that_a_finding_offers_removes_all_of_it(ext, rows, value, words):
    frame = weather(8)
    frame.iloc[rows, frame.columns.get_loc(ext)] = value
    periods = exclusion(analyze(frame, config()).notices, words)
    result = analyze(frame, config(exclude=periods))
    assert not said(result, words)
    assert result.table["Qtot"].iloc[rows].isna().all() and result.table["Qtot"].count() > 90


def test_a_stuck_period_is_told_until_all_of_it_is_excluded():
    frame = weather(8)
    frame.loc["2021-06-02":"2021-06-06", "wtr"] = 14.0
    frame.loc["2021-06-03", "wtr"] = np.nan
    assert said(analyze(frame, config()), "2021-06-02 00:00 to 2021-06-06 23:00 (5 days)")
    partly = analyze(frame, config(exclude="wtr 2021-06-02 to 2021-06-06 20:00"))
    assert said(partly, "stuck", "not yet excluded: 3 records")


def test_esthwaites_stuck_thermistor_lasts_to_30_march(field):
    found = check_lake(one_lake(field / "esthwaite"), config())
    assert exclusion(found.notices, "stuck") == "wtr 2009-03-22 00:00 to 2009-03-30 23:00"


@pytest.mark.parametrize(("method", "share"), [("revised", 0.8), ("original", 1)])
def test_coverage_is_that_of_the_records_that_the_method_uses(lake, method, share):
    settings = config(method=method, exclude="wtr 2021-06-29 to 2021-06-29")
    found = check_lake(one_lake(lake), settings)
    assert (
        found.coverages[0].share == run_lake(one_lake(lake), settings).coverages[0].share == share
    )
    assert said(found, "not left out", level="warning") == (method == "original")


def test_excluding_everything_is_a_refusal_and_the_series_is_still_there(lake):
    found = check_lake(one_lake(lake), config(exclude="wtr 2021-01-01 to 2022-01-01"))
    assert "Every record" in str(found.refusals[0]) and len(found.series) == 5


@pytest.mark.parametrize("method", ["original", "revised"])
def test_an_unlikely_height_is_a_warning(method):
    result = analyze(weather(2), config(method=method, wind_height=200, humidity_height=0.02))
    assert said(result, "anemometer", "200 m", level="warning")
    assert said(result, "humidity sensor", "low") and not said(result, "air thermometer")


@pytest.mark.parametrize(
    ("ext", "fill_gaps", "is_lost"),
    [("wnd", 0, True), ("wnd", 4 * 86400, False), ("sw", 4 * 86400, True), ("par", 0, False)],
)
def test_a_dead_sensor_is_told_only_if_the_totals_lose_its_days(ext, fill_gaps, is_lost):
    frame = weather().eval("par = 2 * sw")
    frame.loc["2021-06-02":"2021-06-05", ext] = np.nan
    settings, time = config(outputs="Qtot", fill_gaps=fill_gaps), clock_readings(frame)
    inputs = Inputs(tidy(name, name, time, frame[name].to_numpy(), []) for name in frame)
    assert any("Totals leave" in one for one in check.findings(inputs, settings)) == is_lost
    assert analyze(frame, settings).table["Qtot"].isna().any() == is_lost

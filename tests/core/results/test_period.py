import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, compare_schemes
from tests.support import config, said, weather


@pytest.mark.parametrize("method", ["original", "revised"])
@pytest.mark.parametrize(
    "first, last", [("2021-06-02", "2021-06-03"), ("", "2021-06-03"), ("2021-06-02", "")]
)
def test_a_period_gives_the_same_rows_as_the_whole_run(method, first, last):
    whole = analyze(weather(), config(method=method)).table
    part = analyze(weather(), config(method=method, period=f"{first} to {last}")).table
    pd.testing.assert_frame_equal(part, whole.loc[first or None : last or None], check_exact=True)


def test_weeks_that_do_not_fit_the_period_say_which_days_they_cover():
    weekly = config(outputs="Qe", resolution=7 * 86400, period="2021-06-08 to 2021-06-21")
    result = analyze(weather(days=40), weekly)
    first, last = result.table.index[[0, -1]]
    covered = f"cover {first:%Y-%m-%d} to {last + pd.Timedelta(days=6):%Y-%m-%d}"
    assert len(result.table) == 2 and said(result, covered, level="warning")


@pytest.mark.parametrize("resolution", [3600, 86400])
def test_rows_that_fit_draw_no_remark(resolution):
    result = analyze(weather(), config(resolution=resolution, period="2021-06-02 to 2021-06-03"))
    assert not said(result, "period 2021")


def test_a_period_beyond_the_record():
    assert said(analyze(weather(), config(period="2021-06-05 to 2021-07-01")), "to 2021-06-06.")
    with pytest.raises(LhfaError, match="cover 2021-06-01 to 2021-06-06"):
        analyze(weather(), config(period="2022-01-01 to"))


@pytest.mark.parametrize(
    ("period", "warned"), [("2021-06-12 to", False), ("2021-06-05 to 2021-06-05", True)]
)
def test_warnings_are_about_the_period(period, warned):
    """The water is frozen and its sensor stuck until noon on 5 June."""
    frame = weather(days=20, start="2021-05-25")
    frame.loc[:"2021-06-05 12:00", "wtr"] = 0.3
    result = analyze(frame, config(outputs="Qe", period=period))
    assert said(result, "stuck") == warned
    assert said(result, "open water") == warned


def test_the_schemes_keep_to_the_period():
    study = compare_schemes(weather(), config(period="2021-06-02 to 2021-06-03"))
    assert len(study.tables["series"]) == 48


def test_an_optional_input_may_be_excluded_for_all_of_the_period():
    frame, days = weather().assign(lw=320.0), "2021-06-02 to 2021-06-03"
    settings = {"outputs": "Qlin", "exclude": f"lw {days}"}
    whole = analyze(frame, config(**settings)).table
    part = analyze(frame, config(**settings, period=days)).table
    assert part.equals(whole.loc["2021-06-02":"2021-06-03"]) and (part["Qlin"] != 320).all()


@pytest.mark.parametrize(("period", "warned"), [("to 2021-06-03", True), ("2021-06-03 to", False)])
def test_data_newer_than_the_period_draw_a_warning(period, warned):
    result = analyze(weather(), config(outputs="Qe", period=period))
    assert said(result, "The data go on to 2021-06-06", level="warning") == warned

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lhfa_core import analyze
from lhfa_core.base.notices import Need
from lhfa_core.lake.check import check_lake
from lhfa_core.lake.finding import one_lake
from lhfa_core.records.ice import UNDER_ICE
from lhfa_core.records.spans import Spans
from lhfa_core.results.summaries import summary, summary_notes
from lhfa_core.results.totals import Accumulation, ice_remark, total_name
from lhfa_core.run import run_lake
from tests.support import config, said, weather

CASE = Path(__file__).parents[2] / "cases" / "lake" / "under-ice-no-warning"
ICE = "2021-01-10 to 2021-02-28"
FROZEN = slice("2021-01-10", "2021-02-28")


def winter(start="2021-01-01"):
    """Simulated: inversely stratified from its tenth day to its 59th."""
    frame = weather(70, start=start).drop(columns="wtr")
    cold = (np.arange(len(frame)) >= 9 * 24) & (np.arange(len(frame)) < 59 * 24)
    ripple = 0.05 * np.sin(np.arange(len(frame)) / 50)
    frame["airT"] -= 12 * cold
    return frame.assign(wtr_0=np.where(cold, 1.5, 4.2) + ripple, wtr_9=4 + ripple)


WINTER = winter()


def table_of(result):
    return pd.DataFrame(summary(result)).set_index("period")


def test_the_rule_on_observed_ice(field):
    """The counts come from a separate implementation of the rule."""
    missed = false = 0
    for _, days in pd.read_csv(field / "budgets" / "ice.csv", parse_dates=["date"]).groupby("lake"):
        frame = days.set_index("date").rename(columns={"top": "wtr_0", "bottom": "wtr_9"})
        proposed = analyze(frame, config(outputs="Qlout", resolution=86400)).proposed_ice
        frozen = Spans.of_days(proposed).holds(frame.index.as_unit("s").asi8)
        missed += np.sum(~frozen & (frame["ice"] == 1))
        false += np.sum(frozen & (frame["ice"] == 0))
    assert (missed, false) == (204, 83)


def test_the_run_and_the_check_propose_ice_though_the_water_is_above_half_a_degree():
    lake, settings = one_lake(CASE), config(outputs="Qe, Qh, Evap")
    for found in (run_lake(lake, settings), check_lake(lake, settings)):
        (warning,) = (notice for notice in found.notices if "Possible ice" in notice)
        assert warning.needs == (Need("ice", str(found.proposed_ice[0])),)
        assert str(found.proposed_ice[0].first) == "2031-01-20"


def test_a_proposal_changes_no_number_but_every_total_says_so():
    settings = {"outputs": "Evap, Qtot", "extra_outputs": "flags"}
    unsaid, none = (analyze(WINTER, config(**settings, ice=ice)) for ice in ("", "none"))
    pd.testing.assert_frame_equal(unsaid.table, none.table)
    assert any(Need("ice", ICE) in notice.needs for notice in unsaid.notices)
    assert table_of(unsaid)["possible_ice_days"].tolist() == [22, 28, 0, 50, 50]
    assert ice_remark(unsaid) == "includes 50 days of possible ice"
    assert unsaid.open_water.sum() == 20 * 24
    assert not said(none, "ice") and "possible_ice_days" not in summary(none)


def test_days_with_no_fluxes_are_in_no_total():
    lake = WINTER.copy()
    lake.loc["2021-02", "wnd"] = np.nan
    assert (
        ice_remark(analyze(lake, config(outputs="Evap")))
        == "includes 22 of the 50 days of possible ice"
    )


@pytest.mark.parametrize("change", [{"wtr_9": 1.6}, {"airT": 1.0}])
def test_mixed_water_or_mild_air_is_not_ice(change):
    assert not analyze(WINTER.assign(**change), config(outputs="Qe")).proposed_ice


def test_given_dates_settle_their_winter_but_not_the_next():
    assert not said(analyze(WINTER, config(outputs="Qe", ice="2021-01-20 to 2021-02-01")), "ice")
    two = pd.concat([WINTER, winter("2022-01-01")])
    notices = analyze(two, config(outputs="Qe", ice=ICE)).notices
    assert any(Need("ice", f"{ICE}; 2022-01-10 to 2022-02-28") in n.needs for n in notices)
    assert not said(analyze(two, config(outputs="Qe", ice="2022-01-10 to 2022-02-28")), "ice")


def test_under_ice_the_surface_fluxes_are_empty_and_the_rest_remains():
    extra = "Qstore, Qres, zmix, uSt_w, k600, buoy, Evap_sd, Qtot_sd, flags, coverage"
    settings = {"extra_outputs": extra, "mean_depth": 4, "light_extinction": 1}
    result, thawed = (analyze(WINTER, config(**settings, ice=ice)) for ice in (ICE, "none"))
    table, expected = result.table.drop(columns="flags"), thawed.table.drop(columns="flags")
    expected.loc[FROZEN, [code for code in table if code not in UNDER_ICE]] = np.nan
    pd.testing.assert_frame_equal(table, expected)
    assert list(table.index[result.table["flags"] & 2048 > 0]) == list(WINTER[FROZEN].index)


@pytest.mark.parametrize("resolution", [3600, 86400, 7 * 86400])
def test_ice_is_not_a_gap(resolution):
    lake = WINTER.copy()
    lake.loc["2021-01-15":"2021-02-20", "wnd"] = np.nan
    settings = config(outputs="Evap, wTemp, Qs, Qsr, Qsin", ice=ICE, resolution=resolution)
    result = analyze(lake[:"2021-03-04"], settings)  # nine whole weeks
    table, hourly = table_of(result), analyze(WINTER, config(outputs="Evap")).table["Evap"]
    open_water = (
        hourly[:"2021-01-09"].sum() / 24,
        hourly["2021-03-01":"2021-03-04"].sum() / 24,
    )
    np.testing.assert_allclose(table["Evap_total (mm)"].iloc[[0, 2]], open_water, rtol=1e-4)
    assert Accumulation(result, result.columns["Evap"] / 86400).at(np.inf) == pytest.approx(
        sum(open_water), rel=1e-4
    )
    assert table["ice_days"].tolist() == [22, 28, 0, 50, 50]
    assert table.loc["all", "coverage"] == 1 and np.isnan(table.loc["2021-02", "coverage"])
    assert table.loc["2021-02", ["wTemp", "Qs"]].notna().all()
    assert table.loc["all", "wTemp"] == pytest.approx(lake[:"2021-03-04"].wtr_0.mean())
    assert table.eval("Qs - Qsr")["all"] == pytest.approx(table.loc["all", "Qsin"])
    assert total_name(result, "Evap") == "Water evaporated, open water"
    assert any("open water only" in note for note in summary_notes(result))
    assert not said(result, "gap") and not said(result, "wnd")


def test_ice_is_not_filled():
    lake = WINTER.copy()
    lake.loc["2021-02-25":"2021-03-02", "sw"] = np.nan
    result = analyze(lake, config(outputs="Qs", ice=ICE), station=WINTER[["airT", "sw"]])
    assert list(result.table.index[result.filled > 0]) == list(
        WINTER["2021-03-01":"2021-03-02"].index
    )
    assert result.table["Qs"]["2021-02-25":"2021-02-28"].isna().all()


def test_net_long_wave_says_nothing_of_the_sky_under_ice():
    measured, estimated = (
        analyze(frame, config(outputs="Qlin", ice=ICE)).table["Qlin"]
        for frame in (WINTER.assign(lwnet=-40.0), WINTER)
    )
    np.testing.assert_allclose(measured[FROZEN], estimated[FROZEN])


def test_the_original_method_says_that_it_ignores_ice():
    result = analyze(WINTER[:240], config(outputs="Qe", method="original", ice=ICE))
    assert result.table["Qe"].notna().all() and "ice_days" not in summary(result)
    assert said(result, "computed as open water", level="warning")

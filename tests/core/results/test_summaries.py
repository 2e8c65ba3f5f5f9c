import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhfa_core import analyze
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import summary, summary_notes, whole_record
from lhfa_core.results.totals import Accumulation
from tests.support import config, results, weather

DAY = 86400
JUNE = int(np.datetime64("2021-06-01", "s").view(np.int64))


def rows_of(step, start=JUNE, **columns):
    columns = {code: np.array(values, float) for code, values in columns.items()}
    time = start + step * np.arange(len(next(iter(columns.values()))))
    return Result(time, step, columns, [], None)


def table_of(result):
    return pd.DataFrame(summary(result)).set_index("period")


@pytest.fixture(scope="module")
def summer_water():
    """Sunlight from May, but water temperature only from 11 June."""
    frame = weather(days=75, start="2021-05-01")
    frame.loc[:"2021-06-10", "wtr"] = np.nan
    return analyze(frame, config())


def test_the_budget_closes_in_every_row_of_the_summary(summer_water):
    table = table_of(summer_water).drop("2021-05")
    np.testing.assert_allclose(table.eval("Qsin + Qlnet - Qe - Qh"), table["Qtot"])
    np.testing.assert_allclose(table.eval("Qs - Qsr"), table["Qsin"])
    np.testing.assert_allclose(table.eval("Qlin - Qlout"), table["Qlnet"])
    shared = summer_water.table.loc["2021-06-11":, "Qsin"].mean()
    assert table.loc["all", "Qsin"] == pytest.approx(shared)
    assert whole_record(summer_water).typical("Qsin") == pytest.approx(shared)  # the batch's


def test_the_summary_says_which_rows_the_budget_has(summer_water):
    table = table_of(summer_water)
    assert table["budget_first"].tolist()[:3] == ["", "2021-06-11 00:00", "2021-07-01 00:00"]
    assert table.loc["all", "budget_last"] == "2021-07-14 23:00"
    assert table.loc["2021-06", "budget_coverage"] == pytest.approx(20 / 30)
    assert "816 of 1,800, 2021-06-11 to 2021-07-14" in summary_notes(summer_water)[1]


def test_a_partial_total_is_not_scaled_up():
    evaporation = [2.0] * 10 + [np.nan] * 51 + [3.0]
    table = table_of(rows_of(DAY, Evap=evaporation, Qtot=[100.0] * 62))
    np.testing.assert_allclose(table["Evap_total (mm)"], [20, np.nan, 3, 23, 23])
    np.testing.assert_allclose(table["Evap_coverage"], [1 / 3, 0, 1 / 31, 11 / 365, 11 / 62])
    assert table.loc["2021-06", "Qtot_total (MJ/m2)"] == pytest.approx(259.2)  # 8.64 a day


def test_a_week_that_crosses_a_month_is_shared_out():
    table = table_of(rows_of(7 * DAY, Evap=[1, 1, 1, 1, 2]))
    np.testing.assert_allclose(table["Evap_total (mm)"], [28 + 2 * 2, 5 * 2, 42, 42])
    np.testing.assert_allclose(table["Evap_coverage"][:2], [1, 5 / 31])


def test_heat_is_totalled_from_its_terms():
    result = rows_of(3600, Qsin=[300], Qlnet=[-50], Qe=[100], Qh=[50])
    assert table_of(result).loc["all", "Qtot_total (MJ/m2)"] == pytest.approx(0.36)


@given(
    st.sampled_from([3600, 25_200, DAY, 7 * DAY, 28 * DAY]),
    st.lists(st.floats(-5, 9) | st.just(np.nan), min_size=1, max_size=60),
)
def test_months_years_and_the_curve_all_reach_the_same_total(step, values):
    result = rows_of(step, JUNE - 155 * DAY, Evap=values)
    totals = table_of(result)["Evap_total (mm)"].fillna(0)
    expected = pytest.approx(np.nansum(values) * step / DAY, abs=1e-9)
    for length in (len("2021-06"), len("2021"), len("all")):
        assert totals[totals.index.str.len() == length].sum() == expected
    assert Accumulation(result, result.columns["Evap"] / DAY).at(np.inf) == expected


def test_a_sum_starts_at_zero_and_arrives_at_the_end_of_its_row():
    result = rows_of(DAY, Evap=[2, 3, np.nan, 4])
    curve = Accumulation(result, result.columns["Evap"] / DAY)
    assert ((curve.time - JUNE) / DAY).tolist() == [0, 1, 2, 3, 4]
    np.testing.assert_allclose(curve.amounts, [0, 2, 5, 5, 9])
    assert curve.between(JUNE + DAY, JUNE + 3.5 * DAY) == pytest.approx((5, 1.5 * DAY))


def test_coverage_is_of_the_period_that_was_asked_for():
    result = analyze(weather(), config(outputs="Evap", period="2021-06-04 to 2021-06-13"))
    assert table_of(result).loc["all", "Evap_coverage"] == pytest.approx(0.3)


def test_the_csv_the_workbook_and_the_report_agree(lake, lhfa):
    lhfa("run", lake, "--set", "outputs=Evap,Qtot,obu", "--format", "summary,xlsx,html")
    table = pd.read_csv(lake / "Temperate_summary.csv", dtype={"period": str})
    assert table["period"].tolist() == ["2021-06", "2021-07", "2021", "all"]
    assert "obu (median)" in table and "obu" not in table
    evaporated = results(lake)["Evap"].sum() / 24
    assert table["Evap_total (mm)"].iloc[-1] == pytest.approx(evaporated, rel=1e-4)
    heading, *rows = openpyxl.load_workbook(lake / "Temperate_results.xlsx")["Summary"].values
    sheet = pd.DataFrame(rows, columns=heading)[list(table)]
    pd.testing.assert_frame_equal(sheet, table, check_dtype=False)
    report = (lake / "Temperate_report.html").read_text("utf-8")
    assert f"<td>Whole run</td><td>{evaporated:.3g}</td>" in report


def test_a_gap_in_the_chain_leaves_the_means_of_the_surface_fluxes_whole():
    frame = weather()
    warming = np.linspace(0, 1, len(frame))
    frame = frame.drop(columns="wtr").assign(wtr_0=15 + warming, wtr_9=9 + warming)
    frame.loc["2021-06-03":, "wtr_9"] = np.nan
    settings = {"outputs": "Qtot, Qe", "mean_depth": 3}
    alone, with_storage = (
        analyze(frame, config(**settings, extra_outputs=extra)) for extra in ("", "Qstore")
    )
    assert summary(with_storage)["Qe"][-1] == summary(alone)["Qe"][-1]
    assert any("that have the thermistor chain" in note for note in summary_notes(with_storage))


def test_coverage_is_that_of_the_output_with_the_fewest_values():
    result = rows_of(DAY, wTemp=[9, 9, 9, 9], Evap=[1, np.nan, np.nan, np.nan])
    assert table_of(result).loc["all", "coverage"] == 0.25


@pytest.mark.parametrize(("stamps", "june"), [("start", 1), ("end", 2)])
def test_a_record_stamped_at_its_end_counts_in_the_month_that_it_covers(stamps, june):
    frame = weather(days=2, start="2021-06-30")["2021-06-30 23:00":"2021-07-01 03:00"]
    result = analyze(frame, config(outputs="Evap", stamps=stamps))
    total = table_of(result).loc["2021-06", "Evap_total (mm)"]
    assert total == pytest.approx(result.columns["Evap"][:june].sum() / 24)

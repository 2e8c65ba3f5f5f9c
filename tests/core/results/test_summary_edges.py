"""Summaries and totals of small results that are worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from lhfa_core.base.times import DAY
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.exports.saving import save_run
from lhfa_core.figures.views import VIEWS
from lhfa_core.records.season import FillError, Filling
from lhfa_core.records.spans import Spans
from lhfa_core.results.headline import headline
from lhfa_core.results.readable import readable_notes, readable_summary
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import periods_of, summary, summary_notes
from lhfa_core.results.totals import Accumulation, ice_remark
from lhfa_core.settings.outputs import Flag
from tests.support import config

JUNE_29 = int(np.datetime64("2021-06-29", "s").astype(int))


def result_of(columns, step=DAY, start=JUNE_29, **more):
    columns = {code: np.array(values, float) for code, values in columns.items()}
    time = start + step * np.arange(len(next(iter(columns.values()))))
    return Result(time, step, columns, [], config(), **more)


def test_biases_add_up_in_a_total_and_each_filled_gap_adds_in_quadrature():
    """June: 2 days of 1.5 mm, and one filled day of 4. July: 3 mm, and two gaps of 4 and 12."""
    gaps = (
        FillError(JUNE_29 + DAY, JUNE_29 + 3 * DAY, {"Evap": 4}),
        FillError(JUNE_29 + 3 * DAY, JUNE_29 + 4 * DAY, {"Evap": 12}),
    )
    result = result_of({"Evap": [3] * 4, "Evap_sd": [1.5] * 4}, filling=Filling("S", errors=gaps))
    assert periods_of(result, "month").amount_error("Evap") == pytest.approx([5, 13])


def test_a_gap_adds_no_error_where_its_rows_are_empty():
    filling = Filling("S", errors=(FillError(JUNE_29, JUNE_29 + 4 * DAY, {"Evap": 4}),))
    result = result_of({"Evap": [3] + [np.nan] * 3, "Evap_sd": [3] + [np.nan] * 3}, filling=filling)
    assert summary(result)["Evap_total_sd (mm)"][-1] == pytest.approx(5)


def test_interpolated_rows_are_not_called_measured():
    result = result_of({"Evap": [3] * 4}, flags={"Evap": np.array([0, Flag.FILLED, 0, 0])})
    result = replace(result, config=config(fill_gaps=DAY))
    assert headline(result)[2][1:3] == ("100 % covered", "interpolation in 25 % of the rows")
    for notes in (summary_notes, readable_notes):
        assert "up to 1 day were interpolated" in " ".join(notes(result))


def test_the_methods_give_only_the_possible_ice_that_is_in_the_results():
    proposed = config(ice="2020-01-01 to 2020-02-01; 2021-06-30 to 2021-07-10").ice
    text, _ = methods_paragraph(result_of({"Evap": [1] * 3}, proposed_ice=proposed))
    assert "periods: 2021-06-30 to 2021-07-01; they were computed" in text


def test_the_notes_explain_only_what_the_summary_has():
    def notes(*codes):
        return " ".join(summary_notes(result_of(dict.fromkeys(codes, (1, 2)))))

    assert "error (sd)" in notes("Evap", "Qtot", "Evap_sd")
    assert "error (sd)" not in notes("Evap", "Qtot")
    assert "over the same rows" in notes("Qe", "Qh")
    assert "over the same rows" not in notes("Qe")


def test_the_last_second_of_a_record_has_its_period_and_its_mean():
    result = result_of({"wTemp": [10, 20]}, step=1, start=JUNE_29 + 2 * DAY - 1)
    table = summary(result)
    assert table["period"].tolist() == ["2021-06", "2021-07", "2021", "all"]
    assert table["wTemp"].tolist() == [10, 20, 15, 15]


def test_rows_longer_than_a_year_have_no_yearly_summary():
    assert summary(result_of({"wTemp": [1, 2]}, step=366 * DAY))["period"].tolist() == ["all"]


def test_possible_ice_counts_the_days_that_are_in_a_total():
    proposed = config(ice="2021-06-30 to 2021-07-10").ice
    columns = {"Evap": [1, 1, np.nan, 1, 1], "wTemp": [1] * 5}
    result = result_of(columns | {"Qtot": [1, 1] + [np.nan] * 3}, proposed_ice=proposed)
    assert ice_remark(result) == "includes 3 of the 4 days of possible ice"
    evaporation, heat = headline(result)[:2]
    assert "includes 3 of the 4" in evaporation.detail and "includes 1 of the 4" in heat.detail
    assert ice_remark(result, "Qtot", (JUNE_29 + 2 * DAY, JUNE_29 + 5 * DAY)) == ""


def test_part_of_a_day_of_possible_ice_counts_as_one_everywhere():
    proposed = config(ice="2021-06-29 to 2021-06-30").ice
    result = result_of({"Evap": [1] * 5}, step=DAY // 4, proposed_ice=proposed)
    assert headline(result)[0].detail == "includes 2 days of possible ice"
    assert readable_summary(result)["Possible ice, counted\ndays"][0] == "2"


def test_the_curve_and_the_headline_agree_within_a_partly_frozen_row():
    """Of the week, the last four days are open water."""
    result = replace(
        result_of({"Evap": [2, 1]}, step=7 * DAY), config=config(ice="2021-06-29 to 2021-07-01")
    )
    span = JUNE_29 + 4 * DAY, JUNE_29 + 9 * DAY
    assert headline(result, span)[0].value == "8.00 mm"
    curve = Accumulation(result, result.columns["Evap"] / DAY)
    assert curve.between(*span) == pytest.approx((8, 5 * DAY))


def test_the_filled_share_is_of_the_rows_with_data_in_the_headline_and_both_summaries():
    """Ten days of open water: two filled in a partly frozen week, and two in an empty one."""
    filled = Spans.joining([(JUNE_29 + 5 * DAY, JUNE_29 + 9 * DAY)])
    result = result_of({"Evap": [2, np.nan]}, step=7 * DAY, filling=Filling("S", spans=filled))
    result = replace(result, config=config(ice="2021-06-29 to 2021-07-02"))
    assert headline(result)[2].detail.startswith("20 % filled, 70 % missing")
    assert readable_summary(result)["Filled\nof open water"][0] == "20 %"
    assert summary(result)["filled"][-1] == pytest.approx(0.2)


def test_a_month_whose_rows_are_all_frozen_keeps_its_sunlight():
    result = replace(result_of({"Qs": [80, 100]}), config=config(ice="2021-06-29 to 2021-06-30"))
    assert summary(result)["Qs"].tolist() == [90, 90, 90]


def test_views_left_from_an_earlier_run_are_named(tmp_path):
    save_run(result_of({"Evap": [3, 4]}, lake="L"), tmp_path, True, None)
    for view in VIEWS:
        (tmp_path / f"L_{view}.png").touch()
    (notice,) = save_run(result_of({"Evap": [1, 2]}, lake="L"), tmp_path, True, None).notices
    assert f"L_heatmap.png and {len(VIEWS) - 3} other files" in notice


def test_a_saved_summary_tells_of_the_factor(tmp_path):
    result = replace(result_of({"Evap": [1, 2]}, lake="L"), config=config(turbulent_factor=1.3))
    notices = save_run(result, tmp_path, False, None, ["summary"]).notices
    assert "turbulent factor, 1.3" in notices[0] and not any("medians" in one for one in notices)

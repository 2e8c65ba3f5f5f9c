"""Summaries and totals of small results that are worked by hand."""

import numpy as np
import pytest

from lhfa_core.base.times import DAY
from lhfa_core.records.season import FillError, Filling
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import periods_of, summary, summary_notes
from lhfa_core.results.totals import ice_remark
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
    assert (
        ice_remark(result_of(columns, proposed_ice=proposed))
        == "includes 3 of the 11 days of possible ice"
    )

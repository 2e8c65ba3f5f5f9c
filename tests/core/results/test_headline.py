from dataclasses import replace

import numpy as np
import pytest

from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.records.season import Filling
from lhfa_core.records.spans import Spans
from lhfa_core.results.headline import headline
from lhfa_core.results.readable import decimals_for, percent, readable_summary, with_error
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import summary, summary_notes
from lhfa_core.results.totals import total_name
from lhfa_core.settings.config import checked
from tests.support import config

JUNE = 18_779 * DAY  # 2021-06-01


def steady(days=50, **settings):
    """Daily rows whose sums can be worked by hand."""
    values = {"Evap": 2.0, "Evap_sd": 0.5, "Qtot": 40.0, "Qtot_sd": 15.0, "Qstore": 30.0}
    columns = {code: np.full(days, value) for code, value in values.items()}
    return Result(JUNE + DAY * np.arange(days), DAY, columns, [], config(**settings))


def without(result, days):
    for values in result.columns.values():
        values[days] = np.nan
    return result


def test_the_figures_of_a_whole_run_and_of_a_part():
    values = [figure.value for figure in headline(steady())]
    assert values == ["100 ± 25 mm", "+40 ± 15 W/m²", "100 % measured", "Closes"]
    part = headline(steady(), (JUNE - 5 * DAY, JUNE + 10 * DAY))
    assert (part[0].value, part[3].value) == ("20.0 ± 5.0 mm", "Too short to test")
    assert headline(steady(), (0, DAY)) == []


def test_ice_is_no_gap_and_the_shares_add_up():
    result = without(steady(ice="2021-06-01 to 2021-06-10"), slice(0, 10))
    evaporation = headline(result)[0]
    assert (evaporation.title, evaporation.tone) == ("Evaporation, open water", "plain")
    filled = Spans.joining([(JUNE + 20 * DAY, JUNE + 25 * DAY)])
    result = replace(without(result, slice(48, 50)), filling=Filling("Shore", spans=filled))
    evaporation, _, data, _ = headline(result)
    assert (evaporation.detail, evaporation.tone) == ("only 95 % of the open water", "doubtful")
    assert (data.value, data.detail) == (
        "82 % measured",
        "12 % filled, 5 % missing; frozen for 10 days",
    )
    assert readable_summary(result)["With data\nof open water"][0] == "95 %"
    assert headline(result, (JUNE, JUNE + DAY))[0].detail == "frozen throughout"


def test_a_total_says_that_it_includes_possible_ice():
    result = replace(steady(), proposed_ice=checked("ice", "2021-06-01 to 2021-06-12"))
    assert [figure.detail for figure in headline(result)[:2]] == [
        "includes 12 days of possible ice"
    ] * 2
    assert readable_summary(result)["Possible ice, counted\ndays"] == ["12", "12", "12", "0"]


def test_a_figure_that_is_lacking_says_what_would_give_it():
    result = steady()
    del result.columns["Evap_sd"], result.columns["Qtot"]
    evaporation, heat, _, budget = headline(result)
    assert (evaporation.value, evaporation.needs) == ("100 mm", (Need("outputs", "Evap_sd"),))
    assert (heat.needs, budget.value) == ((Need("outputs", "Qtot"),), "Not tested")


def test_the_summary_is_in_words_and_marks_partial_months():
    result = without(steady(days=32), slice(3, 6))
    table = readable_summary(result)
    assert table["Period"] == [
        "Whole run (gaps)",
        "2021 (from 1 Jun to 2 Jul, gaps)",
        "Jun 2021 (gaps)",
        "Jul 2021 (to 2 Jul)",
    ]
    assert table["Evaporation\nmm"][2:] == ["54 ± 14", "4.0 ± 1.0"]
    assert table["With data\nof the time"] == ["91 %", "91 %", "90 %", "100 %"]
    assert summary(result)["Evap_coverage"][1] == pytest.approx(2 / 31)  # of the calendar month
    assert not any("_" in heading for heading in table)


@pytest.mark.parametrize(
    ("values", "decimals"),
    [([0.0037671, 0.0011], 5), ([152.3, -40], 0), ([999.7, 998.2], 1), ([0, np.nan], 0)],
)
def test_digits_suit_the_column(values, decimals):
    assert decimals_for(values) == decimals


def test_a_share_is_not_rounded_to_all_or_nothing():
    assert [percent(share) for share in (0, 0.001, 0.999, 1)] == ["0 %", "<1 %", "99 %", "100 %"]


def test_a_span_without_gaps_tells_of_those_outside_it():
    data = headline(without(steady(), slice(0, 46)), (JUNE + 46 * DAY, JUNE + 50 * DAY))[2]
    assert (data.value, data.detail) == (
        "100 % measured",
        "no gaps here; data cover 8 % of the whole run",
    )


def test_evaporation_names_its_factor_and_is_also_given_without_it():
    result = steady(turbulent_factor=2)
    evaporation = headline(result)[0]
    assert (evaporation.title, evaporation.value) == ("Evaporation × 2", "100 ± 25 mm")
    assert evaporation.detail == "50 to 100 mm, without and with the factor"
    table = readable_summary(result)
    assert table["Evaporation × 2\nmm"][0] == "100 ± 25"
    assert table["Without\nthe factor\nmm"][0] == "50.0"
    assert summary(result)["Evap_total_without_factor (mm)"][-1] == pytest.approx(50)
    assert "× 2" in total_name(result, "Evap") and "factor, 2" in summary_notes(result)[0]
    assert "without and with" in headline(without(result, slice(0, 9)))[0].detail
    assert headline(steady(turbulent_factor=2, method="original"))[0].title == "Evaporation"


def test_an_error_has_one_or_two_digits():
    assert with_error(20.6, 829.4, 1) == "21 ± 829"
    assert with_error(1.24, 0.31, 0) == "1.2 ± 0.3"

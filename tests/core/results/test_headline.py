from dataclasses import replace

import numpy as np
import pytest

from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.records.season import Filling
from lhfa_core.records.spans import Spans
from lhfa_core.results.headline import headline
from lhfa_core.results.readable import decimals_for, percent, readable_summary
from lhfa_core.results.result import Result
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
    assert (evaporation.detail, evaporation.tone) == ("only 95 % of the time", "doubtful")
    assert (data.value, data.detail) == ("66 % measured", "10 % filled, 20 % frozen, 4 % missing")
    assert headline(result, (JUNE, JUNE + DAY))[0].detail == "frozen throughout"


def test_a_total_says_that_it_includes_possible_ice():
    result = replace(steady(), proposed_ice=checked("ice", "2021-06-01 to 2021-06-12"))
    assert [figure.detail for figure in headline(result)[:2]] == [
        "includes 12 days of possible ice"
    ] * 2
    assert readable_summary(result)["Possible ice, counted\ndays"] == ["12", "0", "12", "12"]


def test_a_figure_that_is_lacking_says_what_would_give_it():
    result = steady()
    del result.columns["Evap_sd"], result.columns["Qtot"]
    evaporation, heat, _, budget = headline(result)
    assert (evaporation.value, evaporation.needs) == ("100 mm", (Need("outputs", "Evap_sd"),))
    assert (heat.needs, budget.value) == ((Need("outputs", "Qtot"),), "Not tested")


def test_the_summary_is_in_words_and_marks_partial_months():
    table = readable_summary(steady(days=32))
    assert table["Period"] == ["Jun 2021", "Jul 2021 (partial)", "2021 (partial)", "Whole run"]
    assert table["Evaporation\nmm"][:2] == ["60.0 ± 15.0", "4.0 ± 1.0"]
    assert table["With data\nof the period"][:2] == ["100 %", "6 %"]
    assert not any("_" in heading for heading in table)


@pytest.mark.parametrize(
    ("values", "decimals"),
    [([0.0037671, 0.0011], 5), ([152.3, -40], 0), ([999.7, 998.2], 1), ([0, np.nan], 0)],
)
def test_digits_suit_the_column(values, decimals):
    assert decimals_for(values) == decimals


def test_a_share_is_not_rounded_to_all_or_nothing():
    assert [percent(share) for share in (0, 0.001, 0.999, 1)] == ["0 %", "<1 %", "99 %", "100 %"]

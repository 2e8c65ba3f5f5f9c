from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze
from lhfa_core.results.comparison import compare_runs
from lhfa_core.storage.number_text import number_text
from lhfa_core.storage.results_file import read_results
from tests.support import config, weather


def run(frame=None, **changes):
    outputs = {"outputs": "Qe, Qsin, obu, wTemp"}
    return analyze(weather() if frame is None else frame, config(**outputs | changes))


def means_of(comparison):
    return pd.DataFrame(comparison.means()).set_index("output")


def test_means_are_over_the_rows_that_both_have():
    current, other = run(wind_height=3), run(period="2021-06-03 to")
    comparison = compare_runs(current, other, "previous run")
    means = means_of(comparison)
    difference = (current.table - other.table)["Qe"].mean()
    assert means.loc["Qe (W/m²)", "difference"] == pytest.approx(difference) and abs(difference) > 1
    assert means.loc["Qe (W/m²)", "rows"] == 96
    assert means.loc["obu (–), median", "other run"] == other.table["obu"].median()
    assert comparison.changes() == [
        ("wind height (m)", "3", "2"),
        ("period", "not set", "2021-06-03 to"),
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_a_day_is_compared_with_its_hours_not_with_midnight(order):
    hourly, daily = run(), run(resolution=86400)
    comparison = compare_runs(*[hourly, daily][::order], "other")
    for code in ("Qsin", "obu"):
        np.testing.assert_allclose(comparison.difference(code), np.zeros(6), atol=1e-9)
    assert "1 h were averaged to the rows of 1 day" in comparison.notices()[0]


def test_half_a_day_does_not_stand_for_the_day():
    gappy = weather()
    gappy.iloc[24:36] = np.nan
    difference = compare_runs(run(gappy), run(resolution=86400), "other").difference("Qsin")
    assert np.isnan(difference).tolist() == [False, True, False, False, False, False]


def test_the_other_method_names_only_the_settings_that_matter():
    comparison = compare_runs(run(method="original"), run(fill_gaps=60), "revised method")
    assert [change[1:] for change in comparison.changes()] == [
        ("original", "revised"),
        ("not used", "60"),
    ]


def test_changed_inputs_and_another_lake_are_named():
    current = replace(run(), lake="A", files={"A.wnd": "1", "A.rh": "2"})
    other = replace(run(outputs="Qe"), lake="B", files={"A.wnd": "3", "A.rh": "2"})
    comparison = compare_runs(current, other, "other")
    assert [change[0] for change in comparison.changes()] == ["A.wnd"]
    warning, note = comparison.notices()
    assert warning.level == "warning" and "of B" in warning and "Qsin" in note


def test_runs_with_nothing_in_common_are_refused():
    with pytest.raises(LhfaError, match="no output in common"):
        compare_runs(run(), run(outputs="tau"), "other")
    with pytest.raises(LhfaError, match="2021-06-01 to 2021-06-02, and the other 2021-06-04"):
        compare_runs(run(period="to 2021-06-02"), run(period="2021-06-04 to"), "other")


def test_matlabs_own_results_differ_from_the_original_method_by_rounding(field, lhfa, tmp_path):
    lhfa("run", field / "esthwaite" / "Esthwaite.hfx", "--out", tmp_path, "--set", "outputs=Qe,obu")
    ours = read_results(tmp_path / "Esthwaite_results.txt")
    matlab = read_results(field / "esthwaite" / "matlab" / "Esthwaite_results.txt")
    comparison = compare_runs(ours, matlab, "MATLAB")
    assert np.abs(comparison.means()["difference"]).max() < 1e-3
    assert any("Other run: No run record" in notice for notice in comparison.notices())


def test_only_the_rounding_of_a_file_counts_as_identical():
    exact = run(outputs="Qe, C_D")
    written = {
        code: np.array([float(number_text(value)) for value in values])
        for code, values in exact.columns.items()
    }
    comparison = compare_runs(exact, replace(exact, columns=written), "the file")
    assert comparison.difference("Qe").any() and not comparison.means()["difference"].any()
    assert comparison.verdict() == "In all rows, the results are identical, to the file's rounding."
    written["C_D"][5] *= 1.001
    comparison = compare_runs(exact, replace(exact, columns=written), "the file")
    assert comparison.verdict().startswith("Outputs that differ: 1 of 2.")
    part = compare_runs(exact, run(outputs="Qe, C_D", period="2021-06-03 to"), "a part")
    assert "rows that both have" in part.verdict()

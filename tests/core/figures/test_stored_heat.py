import io
from dataclasses import replace

import numpy as np
import pytest

from lhfa_core import LhfaError, analyze
from lhfa_core.figures.look import LIGHT, save_figure
from lhfa_core.figures.stored_heat import stored_heat_figure
from tests.support import config, weather


@pytest.fixture(scope="module")
def result():
    """Ten days across the end of May, with Qtot set to 100 W/m² and Qstore to 60."""
    frame = weather(days=10, start="2021-05-27").assign(wtr_1=12.0, wtr_9=8.0)
    settings = config(outputs="Qtot Qstore", resolution=86400, mean_depth=5, accuracy_scheme=20)
    computed = analyze(frame, settings)
    columns = {
        "Qtot": np.full(10, 100.0),
        "Qstore": np.full(10, 60.0),
        "Qtot_sd": np.full(10, 10.0),
    }
    columns["Qstore"][3] = np.nan
    return replace(computed, columns=columns)


def test_both_curves_are_summed_over_the_same_rows(result):
    figure = stored_heat_figure(result, LIGHT)
    sums, residuals, chain = figure.axes
    budget, stored = (line.get_ydata() for line in sums.lines)
    assert [budget[-1], stored[-1]] == pytest.approx([77.76, 46.656])  # nine days
    assert np.isnan(budget).sum() == 1
    assert sums.collections[0].get_paths()[-1].vertices[:, 1].max() == pytest.approx(85.536)
    assert [bar.get_height() for bar in residuals.patches] == pytest.approx([40, 40])
    assert residuals.get_ylim()[0] < -10
    assert np.unique(chain.images[0].get_array()).tolist() == [8, 12]
    legend = " ".join(text.get_text() for text in figure.legends[0].texts)
    assert "approximate" in legend and "scheme (20 %)" in legend
    save_figure(figure, io.BytesIO(), "png", dpi=30)


def test_saved_results_and_any_two_of_the_terms_will_do(result):
    columns = {"Qtot": result.columns["Qtot"], "Qres": np.full(10, 40.0)}
    figure = stored_heat_figure(
        replace(result, columns=columns, chain_map=None, config=None), LIGHT
    )
    assert figure.axes[0].lines[1].get_ydata()[-1] == pytest.approx(51.84)
    assert "Run again" in figure.axes[2].texts[0].get_text()


def test_it_says_what_it_needs(result):
    with pytest.raises(LhfaError, match="Qtot and Qstore"):
        stored_heat_figure(replace(result, columns={"Qtot": result.columns["Qtot"]}), LIGHT)


def test_ice_is_shaded_and_left_out_of_the_sums(result):
    frozen = replace(result, config=replace(result.config, ice="2021-05-27 to 2021-05-28"))
    figure = stored_heat_figure(frozen, LIGHT)
    assert figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(60.48)  # seven days
    assert "ice" in [text.get_text() for text in figure.legends[0].texts]

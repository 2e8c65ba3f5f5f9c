import io
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhfa_core import LhfaError, analyze
from lhfa_core.figures.look import DARK, LIGHT, save_figure
from lhfa_core.figures.thinning import Track
from lhfa_core.figures.views import VIEWS, Choices, all_views
from lhfa_core.results.readout import readout
from lhfa_core.results.summaries import summary
from tests.support import AWKWARD_NAME, config, records, weather

SURFACE_VIEWS = {name: view for name, view in VIEWS.items() if name != "stored_heat"}


@pytest.fixture(scope="module")
def result():
    frame = weather(days=45)
    frame.iloc[240:288] = frame.iloc[500:502] = np.nan
    found = analyze(frame, config(extra_outputs="Qe_sd", fill_gaps=7200))
    found.lake = AWKWARD_NAME
    return found


@given(st.integers(0, 999), st.integers(50, 400))
def test_thinning_keeps_the_extremes_and_the_gaps(seed, pixels):
    values = np.random.default_rng(seed).normal(size=50_000)
    values[20_000:23_000] = np.nan
    track = Track(np.arange(values.size) * 60, np.full(values.size, 60), values)
    x, y, _ = track.line(track.x[0], track.x[-1], pixels)
    assert x.size <= 2 * pixels + 6
    assert (np.nanmin(y), np.nanmax(y), np.isnan(y).sum()) == (
        np.nanmin(values),
        np.nanmax(values),
        1,
    )
    np.testing.assert_array_equal(track.line(track.x[100], track.x[140], pixels)[1], values[99:142])


def test_a_lone_value_gets_a_marker():
    values = np.array([1, 2, np.nan, 5, np.nan, 3, 4])
    _, y, marked = Track(np.arange(7) * 60, np.full(7, 60), values).line(0, 1, 100)
    assert y[marked].tolist() == [5]


@pytest.mark.parametrize(
    ("name", "period"),
    [(name, period) for name, view in SURFACE_VIEWS.items() for period in view.periods or [""]],
)
def test_every_view_has_units_and_keeps_the_name_as_text(result, name, period):
    figure = VIEWS[name].draw(result, DARK, Choices(("Qe", "obu"), period))
    picture = io.BytesIO()
    save_figure(figure, picture, "svg")
    texts = list(ElementTree.fromstring(picture.getvalue()).itertext())
    assert any(text.startswith(AWKWARD_NAME) for text in texts)
    assert any(unit in figure.axes[0].get_ylabel() for unit in ("(W/m²)", "(h)", "(%)", "(mm)"))


def test_series_marks_bands_and_flags(result):
    figure = VIEWS["series"].draw(result, LIGHT, Choices(("Qe",)))
    keys = {text.get_text() for text in figure.legends[0].texts}
    assert keys >= {"± 1 standard error: sensors, not the scheme", "flagged rows"}


def test_the_budget_sums_only_what_is_known(result):
    titles = [
        axes.get_title("left")
        for axes in VIEWS["budget"].draw(result, LIGHT, Choices((), "day")).axes
    ]
    assert f"{result.table['Evap'].sum() / 24:.4g} mm in the 95.5 % of the time" in titles[2]
    assert f"{result.table['Qtot'].sum() * 3600 / 1e6:.4g} MJ/m²" in titles[1]


def test_a_view_says_what_it_lacks():
    daily = analyze(weather(), config(outputs="wTemp", resolution=86400))
    for name, words in {
        "budget": "Qsin",
        "cycle": "3600",
        "heatmap": "3600",
        "stability": "obu",
    }.items():
        with pytest.raises(LhfaError, match=words):
            VIEWS[name].draw(daily, LIGHT, Choices(("wTemp",), "month"))


@pytest.mark.parametrize("coverage", [0.8, 1])
def test_one_row_or_none_can_be_drawn(coverage):
    frame = records(wtr=15, wnd=3, airT=14, rh=70, sw=[0])
    found = analyze(frame, config(resolution=3600 if coverage < 1 else 7200, min_coverage=coverage))
    for _, figure in (views := list(all_views(found))):
        save_figure(figure, io.BytesIO(), "png", 30)
    assert len(views) == len(SURFACE_VIEWS)


def test_summary_equals_pandas(result):
    table, expected = summary(result, ["Qe", "obu"]), result.table.resample("MS")
    assert table["period"].tolist() == ["2021-06", "2021-07", "2021", "all"]
    np.testing.assert_allclose(table["Qe"][:2], expected["Qe"].mean())
    np.testing.assert_allclose(table["obu (median)"][:2], expected["obu"].median())
    np.testing.assert_allclose(table["coverage"], [28 / 30, 15 / 31, 43 / 365, 43 / 45])


def test_readout(result):
    text = readout(result, ["Qe"], result.time[500] + 600)
    assert text.startswith("2021-06-21 20:00") and "±" in text and "interpolated" in text

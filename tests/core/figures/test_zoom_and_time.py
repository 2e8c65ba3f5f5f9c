import io
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from PIL import Image

from lhfa_core import analyze
from lhfa_core.figures.budget import budget_figure
from lhfa_core.figures.look import LIGHT, save_figure, time_axis
from lhfa_core.figures.many_lakes import lakes_figure
from lhfa_core.figures.output_figures import output_figures, output_files
from lhfa_core.figures.two_runs import comparison_figure, panels_for
from lhfa_core.figures.views import VIEWS, Choices, opening_period
from lhfa_core.lake.plt import FigureStyle
from lhfa_core.results.comparison import compare_runs
from tests.support import config, weather


def day(text):
    return (pd.Timestamp(text) - pd.Timestamp(0)) / pd.Timedelta(days=1)


def labels_between(left, right, inches=6):
    axes = Figure((inches, 2)).subplots()
    time_axis(axes)
    axes.set_xlim(left, right)
    return axes.get_xticklabels()


def test_a_daily_sum_starts_at_zero_and_follows_the_zoom():
    result = analyze(weather(days=70), config(outputs="Evap", resolution=86400))
    evaporation = result.table["Evap"]
    figure = budget_figure(result, LIGHT)
    (axes,) = figure.axes
    figure.draw_without_rendering()
    start = [[day("2021-06-01"), 0], [day("2021-06-02"), evaporation.iloc[0]]]
    np.testing.assert_allclose(axes.lines[0].get_xydata()[:2], start, rtol=1e-12)

    axes.set(xlim=(day("2021-07-01"), day("2021-08-01")), ylim=(500, 600))
    figure.draw_without_rendering()
    july = evaporation["2021-07"].sum()
    assert axes.get_title("left") == f"Water evaporated, 2021-07-01 to 2021-07-31: {july:.4g} mm"
    ends = np.interp(axes.get_xlim(), *axes.lines[0].get_data())
    assert ends == pytest.approx([0, july])
    assert axes.get_ylim()[0] < ends.min() and ends.max() < axes.get_ylim()[1]


@pytest.fixture(scope="module")
def two_days_of_weather():
    frame = weather(days=25)
    frame.loc[(frame.index < "2021-06-18") | (frame.index >= "2021-06-20"), "wnd"] = np.nan
    return analyze(frame, config())


@pytest.mark.parametrize("view", ["series", "budget", "heatmap", "stability"])
def test_views_open_on_the_span_that_has_data(two_days_of_weather, view):
    figure = VIEWS[view].draw(two_days_of_weather, LIGHT, Choices(("Qe", "wTemp")))
    assert figure.axes[0].get_xlim() == (day("2021-06-18"), day("2021-06-20"))


def test_only_a_long_record_opens_by_month(two_days_of_weather):
    assert opening_period(two_days_of_weather, "budget") == "day"
    year = analyze(weather(days=365, step=86400), config(outputs="Qe", resolution=86400))
    assert opening_period(year, "budget") == "month"


def test_a_record_that_ends_at_new_year_has_its_own_year():
    labels = [label.get_text() for label in labels_between(day("2013-05-24"), day("2014-01-02"))]
    assert labels[0] == "Jun\n2013" and labels[-1] == "Jan\n2014"


@settings(max_examples=25)
@given(st.floats(-20_000, 30_000), st.floats(-3.5, 4.5), st.floats(1.5, 12))
def test_every_time_axis_has_the_year_and_no_labels_touch(left, decades, inches):
    labels = labels_between(left, left + 10**decades, inches)
    years = [
        str(pd.Timestamp(label.get_position()[0], unit="D").round("s").year) for label in labels
    ]
    assert any(year in label.get_text() for year, label in zip(years, labels, strict=True))
    if not any(":" in label.get_text() for label in labels):  # a date is wider than its time
        boxes = [label.get_window_extent() for label in labels]
        assert all(a.x1 < b.x0 for a, b in pairwise(boxes))


def test_two_runs_show_both_series_and_the_difference_in_view():
    current, other = (analyze(weather(), config(outputs="Qe", wind_height=h)) for h in (2, 5))
    figure = comparison_figure(compare_runs(current, other, "a$b$.txt"), LIGHT, panels_for("Qe"))
    both, below = figure.axes
    both.set_xlim(day("2021-06-02"), day("2021-06-03"))
    figure.draw_without_rendering()
    difference = (current.table - other.table).loc["2021-06-02", "Qe"]
    assert len(both.lines) == 2 and f"mean {difference.mean():.3g} W/m²" in below.get_title("left")
    np.testing.assert_allclose(below.lines[-1].get_ydata()[1:25], difference)


def test_an_output_figure_keeps_nothing_of_the_one_before(two_days_of_weather):
    for code, figure in output_figures(two_days_of_weather, FigureStyle()):
        values = two_days_of_weather.table[code]
        low, high = figure.axes[0].get_ylim()
        assert low <= values.min() and values.max() <= high
        assert high - low < 1.5 * (values.max() - values.min())


@pytest.mark.parametrize("file_type", ["png", "bmp"])
def test_the_quick_pictures_equal_those_drawn_whole(two_days_of_weather, file_type):
    columns = {code: two_days_of_weather.columns[code] for code in ("Qe", "wTemp", "Qh")}
    result = replace(two_days_of_weather, columns=columns)
    style = FigureStyle(file_type=file_type, resolution=60)
    pictures = dict(output_files(result, style))
    for code, figure in output_figures(result, style):
        save_figure(figure, whole := io.BytesIO(), "png", style.resolution)
        quick = Image.open(io.BytesIO(pictures[code]))
        assert quick.format.lower() == file_type
        np.testing.assert_array_equal(quick, Image.open(whole).convert("RGB"))


def test_many_lakes_say_which_way_is_positive():
    means = {code: np.array([1.0]) for code in ("Qsin", "Qe", "Qtot")}
    figure = lakes_figure({"status": np.array(["ok"]), "folder": np.array(["A"]), **means}, LIGHT)
    directions = [axes.get_xlabel().partition("positive ")[2] for axes in figure.axes]
    assert directions == ["into the lake", "out of the lake", "into the lake"]

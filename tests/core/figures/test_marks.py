import io

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb

from lhfa_core import analyze
from lhfa_core.figures.journal import journal_figure
from lhfa_core.figures.look import LIGHT, dress, new_figure, one_to_one, save_figure
from lhfa_core.figures.marks import FILLED_COLOUR
from lhfa_core.figures.views import VIEWS, Choices
from lhfa_core.storage.figure_choices import FigureChoices
from tests.support import config, weather


@pytest.fixture(scope="module")
def season():
    station = weather(days=40)
    frame = station.copy()
    frame.loc["2021-06-10":"2021-06-13", "wnd"] = np.nan
    settings = config(ice="2021-07-01 to 2021-07-05", fill_from="Shore")
    return analyze(frame, settings, station=station[["wnd", "airT", "rh"]])


def keys(figure):
    return {text.get_text() for legend in figure.legends for text in legend.texts}


@pytest.mark.parametrize("name", ["series", "monthly", "budget", "heatmap", "stability"])
def test_every_view_on_a_time_axis_marks_the_filled_days_and_the_ice(season, name):
    figure = VIEWS[name].draw(season, LIGHT, Choices(("Qe",), "month"))
    assert {"ice", "filled rows"} <= {key.removesuffix(" (strip above)") for key in keys(figure)}
    assert "gap" not in keys(figure)
    canvas, axes = FigureCanvasAgg(figure), figure.axes[0]
    canvas.draw()
    top = canvas.get_width_height()[1] - round(axes.bbox.y1)
    pixels = np.asarray(canvas.buffer_rgba())[top - 8 : top + 4, :, :3] / 255
    columns = np.flatnonzero((abs(pixels - to_rgb(FILLED_COLOUR)).max(2) < 0.02).any(0))
    days = axes.transData.inverted().transform([(x, 0) for x in columns[[0, -1]]])[:, 0]
    assert days - season.time[0] / 86400 == pytest.approx([9, 13], abs=0.3)


def test_print_marks_the_filled_rows_even_without_flags(season):
    figure = journal_figure(season, FigureChoices(panels=("Qe",), flags=False))
    assert keys(figure) == {"ice", "filled rows"}


def test_a_daily_cycle_is_drawn_again_without_the_filled_rows(season):
    with_fills, without = VIEWS["cycle"].draw(season, LIGHT, Choices(("Qe",))).axes[0].lines
    measured = season.table["Qe"].drop(season.table.loc["2021-06-10":"2021-06-13"].index)
    np.testing.assert_allclose(without.get_ydata(), measured.groupby(measured.index.hour).mean())
    assert (with_fills.get_ydata() != without.get_ydata()).all()


def test_a_calm_hour_does_not_flag_a_day():
    frame = weather()
    frame.iloc[3::24, frame.columns.get_loc("wnd")] = 0
    for resolution, marked in ((3600, True), (86400, False)):
        result = analyze(frame, config(outputs="Qe", resolution=resolution))
        figure = VIEWS["series"].draw(result, LIGHT, Choices(("Qe",)))
        assert ("flagged rows" in keys(figure)) == marked


@pytest.mark.parametrize("size", [4e-8, 5e-5, 3e-3, 7, 2e7])
def test_each_tick_is_the_whole_number_and_one_to_one_holds_every_point(size):
    figure = new_figure(LIGHT, "")
    axes = dress(figure.subplots(), LIGHT)
    one_to_one(axes, LIGHT, np.array([-size, np.nan]), np.array([size / 2]))
    save_figure(figure, io.BytesIO(), "png", 10)
    assert axes.get_xlim() == axes.get_ylim() == pytest.approx((-1.075 * size, 0.575 * size))
    shown = [float(tick.get_text().replace("−", "-")) for tick in axes.get_yticklabels()]
    assert shown == pytest.approx(axes.get_yticks(), abs=1e-6 * size)

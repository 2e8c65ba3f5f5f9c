import numpy as np
import pytest
from matplotlib.backend_bases import MouseEvent
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from lhfa_gui.self_test import Failure, SelfTest
from lhfa_gui.theme import apply_theme


def test_the_self_test_drives_everything(qapp, tmp_path):
    test = SelfTest(tmp_path)
    try:
        steps = list(test.steps())
    finally:
        test.close()
    assert {"every scheme", "every view", "every export", "the batch page"} <= set(steps)


def test_the_self_test_can_fail(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr("lhfa_core.run.run_lake", lambda *_: 1 / 0)
    test = SelfTest(tmp_path)
    with pytest.raises(Failure, match="ZeroDivisionError"):
        list(test.steps())
    test.close()


def test_readout_zoom_and_panels(user, lake, qtbot, tmp_path):
    user.open(lake / "Temperate.hfx")
    page = user.publish(outputs="wTemp, Qe", write="N")
    plot = page.viewer.plot
    x, y = plot.figure.axes[1].transData.transform((page.result.time[1] / 86400, 15.77))
    MouseEvent("motion_notify_event", plot.canvas, x, y)._process()
    assert "2021-06-28 01:00" in plot.readout.text() and "wTemp 15.77 °C" in plot.readout.text()
    whole = plot.limits[0][0]
    qtbot.keyClick(plot.canvas, Qt.Key.Key_Plus)
    user.settle()
    zoomed = plot.limits[1][0]
    assert whole[0] < zoomed[0] < zoomed[1] < whole[1]
    limits = plot.limits
    plot.zoom(0.05)
    user.settle()
    assert np.ptp(plot.limits[1][1]) < np.ptp(limits[1][1])
    plot.toolbar.back()
    user.settle()
    assert plot.limits == limits
    page.panels.menu().actions()[0].trigger()
    user.settle()
    assert [x for x, _ in page.viewer.plot.limits] == [zoomed]


def test_earlier_results_open_without_a_run(user, lake, lhfa):
    lhfa("run", lake)
    user.open(lake / "Temperate_results.txt")
    page = user.window.page("results")
    user.pick(page.view, "Table")
    model = page.viewer.table.model()
    assert (model.rowCount(), model.columnCount(), model.index(1, 0).data()) == (
        120,
        35,
        "2021-06-28 01:00",
    )
    assert not page.save.isVisible()


def test_a_tool_says_what_it_needs(user):
    for name, words in {
        "schemes": "Open a lake",
        "profile": "table of profiles",
        "batch": "Add a folder",
    }.items():
        user.click(user.turn_to(name).run)
        assert words in user.told.pop()


def test_the_figure_follows_the_theme(user, lake):
    user.open(lake / "Temperate.hfx")
    viewer = user.publish(write="N").viewer
    papers = []
    for name in ("Dark", "Light", "System"):
        apply_theme(name)
        user.settle()
        papers.append(viewer.plot.figure.get_facecolor()[0])
    assert papers[0] < 0.2 and papers[1] == 1


def test_input_during_a_frame_is_acted_on_after_it(user, lake, qtbot):
    user.open(lake / "Temperate.hfx")
    plot = user.publish(write="N").viewer.plot
    whole = plot.limits[0][0]
    plot.canvas.draw()
    qtbot.keyClick(plot.canvas, Qt.Key.Key_Plus)
    assert plot.limits[0][0] == whole
    user.settle()
    assert plot.limits[0][0][0] > whole[0]


def test_zoom_follows_the_size_of_the_scroll(user, lake):
    user.open(lake)
    plot = user.publish(write="N").viewer.plot
    whole, centre = np.ptp(plot.limits[0][0]), QPointF(plot.canvas.width() / 2, 90)
    for _ in range(30):  # a trackpad's small steps, one notch in all
        buttons, keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        step = (QPoint(0, 2), QPoint(0, 4), buttons, keys, Qt.ScrollPhase.ScrollUpdate, False)
        QApplication.sendEvent(plot.canvas, QWheelEvent(centre, centre, *step))
    user.settle()
    assert whole / np.ptp(plot.limits[0][0]) == pytest.approx(1.4)


def test_the_headline_follows_the_zoom_and_a_view_adds_what_it_lacks(user, lake):
    user.open(lake)
    page = user.publish(outputs="Evap", write="N")
    evaporation = page.result.table["Evap"]
    assert page.headline.figures[0].value == f"{evaporation.sum() / 24:#.3g} mm"
    page.viewer.plot.show_span(page.result.time[[24, 48]] / 86400)
    user.settle()
    assert page.headline.figures[0].value == f"{evaporation.iloc[24:48].mean():#.3g} mm"
    user.pick(page.view, "Stability")
    user.click(*page.viewer.words.remedies.buttons)
    assert page.viewer.plot and "obu" in page.result.columns

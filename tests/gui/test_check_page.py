import pandas as pd
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication

from lhfa_core.base.times import DAY
from tests.support import weather


def day(text):
    return pd.Timestamp(text).timestamp() / DAY


def write(folder, name, frame):
    for ext in frame:
        frame[[ext]].rename_axis("dateTime").dropna().to_csv(folder / f"{name}.{ext}", sep="\t")


def drag(user, plot, panel, *days):
    """With the mouse, across a panel."""
    (axes,) = (axes for axes in plot.figure.axes if axes.get_label() == panel)
    y = plot.canvas.height() - int(axes.bbox.y0 + axes.bbox.height / 2)
    start, end = (QPoint(round(axes.transData.transform((x, 0))[0]), y) for x in days)
    user.qtbot.mousePress(plot.canvas, Qt.MouseButton.LeftButton, pos=start)
    user.qtbot.mouseRelease(plot.canvas, Qt.MouseButton.LeftButton, pos=end)
    user.settle()


def answer(**texts):
    def fill_in():
        if (dialog := QApplication.activeModalWidget()) is None:
            QTimer.singleShot(10, fill_in)
            return
        for name, text in texts.items():
            getattr(dialog, name).setText(text)
        dialog.ok.click()

    QTimer.singleShot(0, fill_in)


def keys(page):
    return {text.get_text() for one in page.viewer.plot.figure.legends for text in one.texts}


def test_remove_takes_the_exclusion_just_added_and_nothing_moves(user, lake):
    user.open(lake)
    user.context.change(method="revised", exclude="wtr 2021-06-28 03:00 to 2021-06-28 05:00")
    page, earlier = user.turn_to("check"), user.context.draft.exclusions
    remove = page.exclusions.remove
    place = remove.mapTo(user.window, QPoint())
    answer(reason="iced; #2 <b>")
    drag(user, page.viewer.plot, "wnd", day("2021-06-30"), day("2021-07-01"))
    added = user.context.draft.config.exclude[1]
    assert (added.ext, added.reason) == ("wnd", "iced; #2 <b>")
    assert "excluded: iced; #2 <b>" in page.inputs.readout(day("2021-06-30 12:00") * DAY, "wnd")
    remove.click()
    assert remove.mapTo(user.window, QPoint()) == place
    user.settle()
    assert user.context.draft.exclusions == earlier
    assert not remove.isEnabled() and remove.mapTo(user.window, QPoint()) == place


def test_a_dead_sensor_is_found_excluded_and_filled(user, tmp_path):
    frame = weather(days=30)
    write(tmp_path, "Shore", frame[["wnd", "airT", "rh"]] * [1.3, 1, 1])
    frame.loc["2021-06-10":"2021-06-13", "wnd"] = 0.0
    write(tmp_path, "Mere", frame)
    user.open(tmp_path / "Mere.wtr")
    page = user.turn_to("check")
    notices = page.viewer.notices
    (stuck,) = (notice for notice in notices.notices if "stuck" in notice)
    assert notices.can_show(stuck) and "warning" in keys(page)
    notices.chosen.emit(stuck)
    user.settle()
    assert page.viewer.plot.limits[0][0] == pytest.approx(
        (day("2021-06-06"), day("2021-06-18")), abs=0.2
    )
    user.context.wanted.emit(stuck.needs[0])
    user.settle()
    user.pick(page.station.choice, "Shore")
    assert keys(page) >= {"excluded", "filled", "the station, uncorrected"}
    assert "1 of 1 gap filled" in page.station.facts.text()
    user.click(page.station.agreement)
    assert all(x == y for x, y in page.viewer.plot.limits)
    user.click(page.station.gaps)
    assert page.viewer.table.model().index(0, 3).data() == "filled from Shore"
    user.context.change(write="N")
    user.click(page.run)
    results = user.window.page("results")
    assert results.headline.figures[2].detail == "13 % filled" and "filled rows" in keys(results)


def test_proposed_ice_is_accepted_and_its_edge_is_dragged(user, tmp_path):
    frame = weather(days=20, start="2021-11-01")
    frame.loc["2021-11-06":"2021-11-15", ["wtr", "airT"]] = 0.8, -6.0
    frame.loc[frame["wtr"] != 0.8, "wtr"] = 6.0
    write(tmp_path, "Mere", frame)
    user.open(tmp_path / "Mere.wtr")
    page = user.turn_to("check")
    assert "possible ice" in keys(page)
    user.click(page.ice.accept)
    assert user.context.draft.texts["ice"] == "2021-11-06 to 2021-11-15" and "ice" in keys(page)
    drag(user, page.viewer.plot, "airT", day("2021-11-16"), day("2021-11-18"))
    assert user.context.draft.texts["ice"] == "2021-11-06 to 2021-11-17"
    user.click(page.ice.remove)
    assert user.context.draft.config.ice == ()
    user.context.document.undo()
    assert user.context.draft.texts["ice"] == "2021-11-06 to 2021-11-17"


def test_an_exclusion_of_all_inputs_is_edited_and_needs_the_revised_method(user, lake):
    user.open(lake)
    user.context.change(method="revised")
    page = user.turn_to("check")
    answer(first="2021-06-28", last="2021-06-29")
    user.click(page.exclusions.add)
    assert page.exclusions.list.item(0).text().startswith("all inputs\n2021-06-28")
    answer(first="2021-06-29", last="2021-06-29")
    user.click(page.exclusions.edit)
    assert {covered.share for covered in page.found.coverages} == {0.8} and "excluded" in keys(page)
    user.context.change(method="original")
    user.settle()
    assert "excluded" not in keys(page) and "original" in page.exclusions.remark.text()

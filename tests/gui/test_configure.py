import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDropEvent
from PySide6.QtWidgets import QLabel, QMenu

from lhfa_core import read_config
from tests.support import AWKWARD_NAME, rename_lake, set_line


def item(box, code):
    return box.findItems(f"({code})", Qt.MatchFlag.MatchContains)[0]


def test_the_window_opens_without_the_heavy_imports():
    code = "import sys, lhfa_gui.app, lhfa_gui.application, lhfa_gui.window; print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], cwd=Path(__file__).parents[2], text=True
    ).split()
    assert not {"numpy", "matplotlib", "pandas"} & set(loaded)


def test_with_no_lake_it_offers_the_example(user, tmp_path):
    assert user.window.welcome.example.isVisible() and not user.page.isVisible()
    user.window.open_example(tmp_path / "example")
    user.settle()
    assert "simulated" in user.window.status.text.text()
    assert user.page.load.isChecked() and user.page.publish.isEnabled()
    assert user.window.bar.span.text() == "2023-04-01 to 2023-10-31, every 30 min"


def test_adding_and_removing_by_button_double_click_and_keyboard(user, lake, qtbot):
    user.open(lake)
    user.context.change(outputs="wTemp")
    lists = user.page.lists
    for code in ("Qe", "Qh"):
        item(lists.options, code).setSelected(True)
    user.click(lists.add)
    place = lists.options.visualItemRect(item(lists.options, "rhoa")).center()
    qtbot.mouseClick(lists.options.viewport(), Qt.MouseButton.LeftButton, pos=place)
    qtbot.mouseDClick(lists.options.viewport(), Qt.MouseButton.LeftButton, pos=place)
    lists.options.setCurrentItem(item(lists.options, "tau"))
    qtbot.keyClick(lists.options, Qt.Key.Key_Return)
    lists.selections.setCurrentItem(item(lists.selections, "wTemp"))
    qtbot.keyClick(lists.selections, Qt.Key.Key_Delete)
    assert user.page.preview.toPlainText().splitlines()[2].startswith("Qe, Qh, rhoa, tau\t")


def test_an_output_that_lacks_a_file_says_which(user, lake):
    (lake / "Temperate.airT").unlink()
    user.open(lake)
    assert user.window.bar.marks["wnd"].found and not user.window.bar.marks["airT"].found
    assert ".airT" in user.page.obstacle.text() and not user.page.publish.isEnabled()
    user.click(user.page.drop_lacking)
    lacking = item(user.page.lists.options, "Qe")
    assert "needs .airT" in lacking.text() and not lacking.flags() & Qt.ItemFlag.ItemIsEnabled
    assert user.page.publish.isEnabled()


def test_a_bad_value_is_marked_and_publish_waits(user, lake):
    set_line(lake / "Temperate.hfx", 5, "0")
    user.open(lake / "Temperate.hfx")
    fields = user.page.parameters
    assert "above 0" in fields.faults["wind_height"].text() and not user.page.publish.isEnabled()
    user.type(fields.fields["wind_height"], "3,5")
    assert not fields.faults["wind_height"].isVisible() and user.page.publish.isEnabled()


def test_the_preview_is_the_text_that_is_written(user, lake):
    (lake / "Temperate.hfx").unlink()
    user.open(lake)
    user.click(user.page.fold)
    fields = user.page.method.fields
    user.type(fields["longitude"], "-3")
    user.type(fields["fill_gaps"], "7200")
    fields["scheme"].setCurrentText("foken")
    item(user.page.lists.options, "flags").setSelected(True)
    user.click(user.page.lists.add)
    user.publish(plot="N")
    assert (lake / "Temperate.hfx").read_text("utf-8") == user.page.preview.toPlainText()
    written = read_config(lake / "Temperate.hfx")
    assert (written.method, written.longitude, written.scheme, written.extra_outputs) == (
        "revised",
        -3,
        "foken",
        ("Evap_sd", "Qtot_sd", "flags"),
    )


def test_a_new_lake_starts_with_the_budget_which_also_leads_the_list(user, lake):
    (lake / "Temperate.hfx").unlink()
    user.open(lake)
    assert {"Qsin", "Qlnet", "Qe", "Qh", "Qtot"} <= set(user.context.draft.config.outputs)
    user.context.change(outputs="tau")
    options = user.page.lists.options
    assert options.item(0).text() == "Heat budget" and "(Qsin)" in options.item(1).text()


def test_the_resolution_by_name_or_in_seconds(user, lake):
    user.open(lake)
    field = user.page.parameters.fields["resolution"]
    assert field.currentText() == "hourly (3600)"
    user.pick(field, "daily")
    assert user.context.draft.config.resolution == 86400
    user.type(field.lineEdit(), "36000")
    assert user.context.draft.config.resolution == 36000


def test_an_unlikely_height_is_marked_but_can_be_run(user, lake):
    user.open(lake)
    user.type(user.page.parameters.fields["wind_height"], "200")
    assert "Unusually high" in user.page.parameters.faults["wind_height"].text()
    notices = user.publish(write="N").viewer.notices
    (change,) = (button for button in notices.buttons if button.text() == "Change wind height…")
    user.click(change)
    assert user.window.focusWidget() is user.page.parameters.fields["wind_height"]


def test_no_menu_entry_is_left_for_macos_to_move(user):
    # Not QAction.menu(): in PySide 6.9 the menu is then deleted with Python's name for the action.
    menus = [menu for menu in user.window.menuBar().findChildren(QMenu) if menu.title()]
    roles = {action.text(): action.menuRole() for menu in menus for action in menu.actions()}
    assert roles["Configure"] == QAction.MenuRole.NoRole
    assert QAction.MenuRole.TextHeuristicRole not in roles.values()


def test_a_dropped_folder_with_two_lakes_and_the_recent_list(user, lake):
    (lake / "Another.wnd").write_text("2020-01-01 00:00\t4\n")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(lake))])
    user.window.dropEvent(
        QDropEvent(
            QPointF(5, 5),
            Qt.DropAction.CopyAction,
            dropped,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.settle()
    assert user.context.lake.name == "Temperate"  # the other may be a station
    user.pick(user.window.bar.lakes, "Another")
    assert user.page.preview_box.title() == "Another.hfx preview"
    assert user.context.memory.recent == [lake]


@pytest.mark.skipif(os.name == "nt", reason="not a possible file name on Windows")
def test_a_name_stays_text(user, lake):
    rename_lake(lake, AWKWARD_NAME)
    user.open(lake / f"{AWKWARD_NAME}.hfx")
    page = user.publish(outputs="Qe", plot="Y")
    assert user.window.bar.lakes.currentText() == AWKWARD_NAME
    assert page.viewer.plot.figure.get_suptitle().startswith(AWKWARD_NAME)
    showing = [label for label in user.window.findChildren(QLabel) if AWKWARD_NAME in label.text()]
    assert showing and all(label.textFormat() == Qt.TextFormat.PlainText for label in showing)
    assert (lake / f"{AWKWARD_NAME}_Qe.png").exists()


def test_every_page_fits_a_small_screen(user, lake):
    user.open(lake / "Temperate.hfx")
    user.publish(write="N")
    for name in ("check", "schemes", "profile", "measured", "batch"):
        user.turn_to(name)
    least = user.window.minimumSizeHint()
    assert least.width() <= 910 and least.height() <= 450  # 1366×768 at 150 %
    user.window.resize(1280, 680)
    for name, slot in user.window.tabs.slots.items():
        user.turn_to(name)
        assert not slot.horizontalScrollBar().maximum() and not slot.verticalScrollBar().maximum()

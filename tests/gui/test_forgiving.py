"""A slip can be taken back, and nothing goes without a word."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from lhfa_core import read_config
from tests.support import set_line

EXCLUSION = "wnd 2021-06-29 00:00 to 2021-06-29 06:00"


def test_undo_takes_back_a_whole_entry_also_with_the_cursor_in_its_field(user, lake, qtbot):
    user.open(lake)
    user.window.activateWindow()
    start, bar, field = user.context.draft, user.window.bar, user.page.parameters.fields["altitude"]
    assert not bar.undo.isEnabled()
    user.context.document.exclude(add=EXCLUSION)
    field.setFocus()
    user.type(field, "1250")
    qtbot.waitUntil(field.hasFocus)
    assert "altitude" in user.window.menus.undo.text()
    for exclusions in ([EXCLUSION], []):
        qtbot.keyClick(field, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
        assert field.text() == start.texts["altitude"]
        assert user.context.draft.exclusions == exclusions
    assert not user.window.isWindowModified()
    user.click(bar.redo)
    user.click(bar.redo)
    assert field.text() == "1250" and not bar.redo.isEnabled()


def test_undo_leaves_what_another_program_changed(user, lake):
    user.open(lake)
    document = user.context.document
    user.context.change(wind_height="7", altitude="70")
    document.save_settings()
    set_line(lake / "Temperate.hfx", 5, "9")
    user.notice_changes()
    document.undo()
    assert document.draft.config.wind_height == 9 and document.draft.config.altitude != 70


def test_unticking_says_what_will_go_and_can_be_undone(user, lake):
    user.open(lake)
    user.context.change(method="revised", exclude=EXCLUSION, turbulent_factor="1.4")
    user.context.document.save_settings()
    saved = user.context.draft
    user.click(user.page.load)
    assert "1 excluded period" in user.told[0] and "turbulent factor: 1.4" in user.told[0]
    assert user.page.load.isChecked() and user.context.draft == saved
    user.answers = ["Start from new settings"]
    user.click(user.page.load)
    assert not user.context.draft.exclusions
    user.click(user.window.bar.undo)
    assert user.page.load.isChecked() and user.context.draft == saved
    assert not user.context.document.unsaved()


def test_a_renamed_folder_is_found_again_with_nothing_lost(user, lake, monkeypatch):
    user.open(lake)
    user.publish(write="N", outputs="Qe")
    user.context.change(latitude="41")
    moved = lake.rename(lake.with_name("moved"))
    user.notice_changes()
    assert "no longer there" in user.window.gone.text()
    user.window.menus.save.trigger()
    assert "no longer there" in user.told[0] and not list(lake.parent.glob("Temperate*"))
    assert not lake.exists()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(moved))
    user.click(user.window.gone.button)
    user.window.menus.save.trigger()
    user.settle()
    assert read_config(moved / "Temperate.hfx").latitude == 41
    assert (moved / "Temperate_results.txt").exists() and not user.window.gone.isVisible()

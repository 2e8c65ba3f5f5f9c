import pytest
from PySide6.QtCore import QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from lhfa_gui.dialogs.crash import CrashDialog
from lhfa_gui.theme import STYLE_ARGUMENTS
from lhfa_gui.widgets.notices import NoticesPane
from lhfa_gui.window import MainWindow


class User:
    """Drives the window, and answers its messages with the buttons named in `answers`."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.page, self.context = (
            qtbot,
            window,
            window.configure,
            window.context,
        )
        self.answers, self.told = [], []
        self._timer = QTimer(window, interval=10)
        self._timer.timeout.connect(self._answer)
        self._timer.start()

    def _answer(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, CrashDialog):
            box.copy.click()
            self.told.append(QApplication.clipboard().text())
            box.reject()
        elif isinstance(box, QMessageBox):
            self.told.append(box.text())
            wanted = self.answers.pop(0) if self.answers else None
            next(
                (button for button in box.buttons() if button.text() == wanted), box.defaultButton()
            ).click()

    def settle(self):
        for _ in range(3):
            self.qtbot.waitUntil(lambda: self.context.jobs.idle, timeout=60_000)
            self.qtbot.wait(10)

    def click(self, widget):
        for pane in self.window.findChildren(NoticesPane):
            if pane.isAncestorOf(widget) and widget is not pane.fold and not pane.is_open:
                pane.fold.click()
        assert widget.isVisible() and widget.isEnabled()
        widget.click()
        self.settle()

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)

    def pick(self, choice, text):
        index = choice.findText(text, Qt.MatchFlag.MatchContains)
        assert index >= 0
        choice.setCurrentIndex(index)
        choice.activated.emit(index)
        self.settle()

    def open(self, path):
        self.window.open_paths([path])
        self.settle()

    def publish(self, **settings):
        self.context.change(**settings)
        self.window.turn_to("configure")
        self.click(self.page.publish)
        return self.window.page("results")

    def notice_changes(self):
        """What the window's timer does each second."""
        self.context.look_if_changed()
        self.settle()

    def turn_to(self, name):
        self.window.turn_to(name)
        self.settle()
        return self.window.page(name)


@pytest.fixture(scope="session")
def qapp_args():
    return ["lhfa-gui", *STYLE_ARGUMENTS]


@pytest.fixture
def user(qtbot, tmp_path):
    QStandardPaths.setTestModeEnabled(True)
    window = MainWindow(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
    window.resize(1280, 700)
    window.show()
    driver = User(qtbot, window)
    yield driver
    window.close_without_asking()
    driver.settle()
    window.deleteLater()
    assert not [text for text in driver.told if "Traceback" in text]

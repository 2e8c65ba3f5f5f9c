"""The lake's history: open or restore what was replaced."""

from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.limits import size_text
from lhfa_core.base.wording import counted
from lhfa_core.storage.file_names import extension_of
from lhfa_core.storage.history import OWN_KEPT, Entry
from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import STRETCH, button, column, fit_to_screen, label, row, tip

_MOST_NAMES = 3
_CHANGES = 1  # the column


def _contents(entry: Entry) -> str:
    names = sorted(entry.sizes, key=lambda name: entry.folder / name != entry.results)
    others = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {others} more" if others > 0 else "")


def _keeping(entry: Entry) -> str:
    if len(entry.for_good) == len(entry.sizes):
        return "always"
    if entry.for_good:
        return f"{counted(len(entry.for_good), 'file')} always"
    return f"last {OWN_KEPT}"


def _is_settings(entry: Entry) -> bool:
    return [extension_of(name) for name in entry.sizes] == ["hfx"]


def _repeats(settings: Entry, results: Entry) -> bool:
    """Publish replaces the `.hfx`, and then the results, which bring the same settings along."""
    from lhfa_core.lake.hfx import read_config
    from lhfa_core.lake.restoring import record_of

    if not (_is_settings(settings) and results.results) or settings.for_good:
        return False  # one that is kept for good may have the user's own comments
    try:
        (name,) = settings.sizes
        return read_config(settings.folder / name) == record_of(results.results).config
    except (LhfaError, OSError):
        return False


def _descriptions(entries: list[Entry], home: Path) -> list[str]:
    """What each entry holds; nothing for one that only repeats the entry above it."""
    from lhfa_core.lake.history_changes import what_differed

    texts = []
    for entry, change in zip(entries, what_differed(entries, home), strict=True):
        # An entry holds what a change replaced, not what it led to.
        held = "Results" if entry.results else "Settings" if _is_settings(entry) else "Files"
        texts.append(f"{held} before “{change}”" if change else f"Earlier {held.lower()}")
    for number, (newer, older) in enumerate(pairwise(entries), 1):
        if _repeats(older, newer):
            texts[number] = ""
    return texts


class HistoryDialog(QDialog):
    results_chosen = Signal(object)  # a Path
    restore_chosen = Signal(object)  # an Entry

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        history = context.document.history
        assert history
        self.setWindowTitle(f"History of {history.lake}")
        self.entries = history.entries()
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(["Replaced on", "What it holds", "Kept", "Size", "Files"])
        for entry in self.entries:
            size = size_text(sum(entry.sizes.values()))
            replaced = f"{entry.replaced:%Y-%m-%d %H:%M:%S}"
            cells = [replaced, "…", _keeping(entry), size, _contents(entry)]
            QTreeWidgetItem(self.list, cells).setToolTip(4, tip(", ".join(entry.sizes)))
        for number in range(self.list.columnCount()):
            self.list.resizeColumnToContents(number)
        self.list.setColumnWidth(_CHANGES, 460)
        total = size_text(sum(sum(entry.sizes.values()) for entry in self.entries))
        self.total = label(
            f"{total} in {history.folder}" if self.entries else "Nothing has been replaced yet.",
            wrap=True,
        )
        explanation = label(
            f"Whatever a save or an import replaces is kept here: the last {OWN_KEPT} of this "
            "program's own saves. Files that it did not write are always kept.",
            wrap=True,
        )
        self.view = button("&Open results", self._open, "Show them, and change no file")
        self.restore = button(
            "&Restore", self._restore, "Put these files back. The present ones go into the history"
        )
        self.reveal = button("Show the &folder", self._reveal)
        buttons = row(self.view, self.restore, self.reveal, STRETCH, button("Close", self.reject))
        self.setLayout(column(explanation, self.list, self.total, buttons, grow=self.list))
        self.list.currentItemChanged.connect(self._refresh)
        self.list.activated.connect(self.view.click)
        if first := self.list.topLevelItem(0):
            self.list.setCurrentItem(first)
        self._refresh()
        fit_to_screen(self, 1000, 420)
        context.jobs.quietly(
            self, partial(_descriptions, self.entries, history.home), self._show_changes
        )
        self.finished.connect(lambda: context.jobs.drop(self))

    def _show_changes(self, texts: list[str]) -> None:
        for number, text in enumerate(texts):
            if item := self.list.topLevelItem(number):
                item.setHidden(not text)
                item.setText(_CHANGES, text)
                item.setToolTip(_CHANGES, tip(text))

    @property
    def _chosen(self) -> Entry:
        return self.entries[self.list.currentIndex().row()]

    def _refresh(self) -> None:
        self.view.setEnabled(bool(self.entries and self._chosen.results))
        self.restore.setEnabled(bool(self.entries))
        self.reveal.setEnabled(bool(self.entries))

    def _open(self) -> None:
        self.accept()
        self.results_chosen.emit(self._chosen.results)

    def _restore(self) -> None:
        self.accept()
        self.restore_chosen.emit(self._chosen)

    def _reveal(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._chosen.folder))

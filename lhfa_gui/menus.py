"""The window's menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.actions.opening import Opener
from lhfa_gui.actions.publishing import publish
from lhfa_gui.actions.saving import save_all
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.memory import RESULTS
from lhfa_gui.theme import THEMES, apply_theme, icon
from lhfa_gui.widgets.basic import literal
from lhfa_gui.widgets.tabs import PAGES

_LAKE_FILES = f"Lakes (*.hfx *.zip {' '.join(f'*.{ext}' for ext in INPUTS)});;All files (*)"
_Key, _Role = QKeySequence.StandardKey, QAction.MenuRole


class Menus:
    """The window connects `importing`, `station`, `history` and `manual`."""

    def __init__(
        self, window: QMainWindow, context: Context, opener: Opener, turn_to: Callable[[str], None]
    ) -> None:
        self._window, self._context, self._opener = window, context, opener
        self.opening = QMenu(window)
        self._fill_opening()
        titles = ("&File", "&Edit", "&Window", "&Help")
        file, edit, view, help = map(window.menuBar().addMenu, titles)
        file.addActions(self.opening.actions())
        file.addSeparator()
        self.publish = file.addAction(
            "&Publish", QKeySequence("Ctrl+Return"), partial(publish, context)
        )
        self.save = file.addAction("&Save", _Key.Save, self._save)
        self.history = file.addAction("His&tory…")
        self.history.setShortcut("Ctrl+Shift+H")
        file.addSeparator()
        quitting = file.addAction("&Quit", QKeySequence("Ctrl+Q"), window.close)
        self.undo = edit.addAction(icon("undo"), "&Undo", self._undo)
        self.redo = edit.addAction(icon("redo"), "&Redo", self._redo)
        self.undo.setShortcuts(_Key.Undo)
        self.redo.setShortcuts(_Key.Redo)
        for number, (name, page) in enumerate(PAGES.items(), 1):
            view.addAction(page.title, QKeySequence(f"Ctrl+{number}"), partial(turn_to, name))
        view.addSeparator()
        self._add_themes(view)
        self.manual = help.addAction("&Manual")
        self.manual.setShortcut("F1")
        about = help.addAction("&About", partial(messages.about, window))
        # Left to guess from the words, macOS would move "Configure" to Preferences.
        roles = {quitting: _Role.QuitRole, about: _Role.AboutRole}
        for action in (*file.actions(), *edit.actions(), *view.actions(), *help.actions()):
            action.setMenuRole(roles.get(action, _Role.NoRole))
        context.jobs.changed.connect(self._refresh)
        context.draft_changed.connect(self._refresh)
        self._refresh()

    def _fill_opening(self) -> None:
        menu = self.opening
        self.folder = menu.addAction(
            icon("open"), "Open a lake's &folder…", _Key.Open, self._open_folder
        )
        menu.addAction(
            "Open a .&hfx or zip…",
            QKeySequence("Ctrl+Shift+O"),
            partial(self._open_file, "A lake's file", _LAKE_FILES),
        )
        menu.addAction(
            "Open earlier &results…", partial(self._open_file, "Earlier results", RESULTS)
        )
        self._recent = menu.addMenu("Open re&cent")
        self._recent.aboutToShow.connect(self._list_recent)
        self.example = menu.addAction(
            icon("lake"), "Open the simulated &example lake", lambda: self._opener.open_example()
        )
        menu.addSeparator()
        self.importing = menu.addAction(icon("import"), "&Import logger files…")
        self.importing.setShortcut("Ctrl+I")
        self.station = menu.addAction(icon("add"), "Add a st&ation…")

    def _open_folder(self) -> None:
        if folder := self._context.memory.choose_folder(self._window, "A lake's folder", "lake"):
            self._opener.open_paths([folder])

    def _open_file(self, title: str, kinds: str) -> None:
        paths = self._context.memory.choose_files(self._window, title, "lake", kinds)
        self._opener.open_paths(paths)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in self._context.memory.recent:
            self._recent.addAction(literal(str(path)), partial(self._opener.open_paths, [path]))
        if self._recent.isEmpty():
            self._recent.addAction("Nothing yet").setEnabled(False)

    def _save(self) -> None:
        context = self._context
        if context.document.unsaved(closing=True):
            save_all(context)
        else:
            context.say("There are no unsaved changes.")

    def _undo(self) -> None:
        document = self._context.document
        self._context.say(f"Undid the change of {document.steps.done[-1].title}.")
        document.undo()

    def _redo(self) -> None:
        document = self._context.document
        self._context.say(f"Redid the change of {document.steps.undone[-1].title}.")
        document.redo()

    def _add_themes(self, menu: QMenu) -> None:
        memory, group = self._context.memory, QActionGroup(menu)

        def apply(name: str) -> None:
            memory.settings.setValue("theme", name)
            apply_theme(name)

        for name in THEMES:
            action = group.addAction(menu.addAction(f"{name} theme", partial(apply, name)))
            action.setCheckable(True)
            action.setChecked(name == memory.theme)

    def _refresh(self) -> None:
        free = not self._context.jobs.busy
        for action in (*self.opening.actions(), self.save):
            action.setEnabled(free)
        for action in (self.publish, self.history, self.station):
            action.setEnabled(free and self._context.lake is not None)
        steps = self._context.document.steps
        for action, verb, stack in (
            (self.undo, "&Undo", steps.done),
            (self.redo, "&Redo", steps.undone),
        ):
            action.setEnabled(bool(stack))
            action.setText(f"{verb} the change of {stack[-1].title}" if stack else verb)

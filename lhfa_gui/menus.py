"""The window's menus."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.dialogs import messages
from lhfa_gui.theme import THEMES, apply_theme
from lhfa_gui.widgets.basic import literal

if TYPE_CHECKING:
    from lhfa_gui.window import MainWindow

_LAKE_FILES = f"Lakes (*.hfx *.zip {' '.join(f'*.{ext}' for ext in INPUTS)});;All files (*)"


def open_menu(window: "MainWindow") -> QMenu:
    menu, memory = QMenu(window), window.context.memory

    def folder() -> None:
        window.open_paths(
            list(filter(None, [memory.choose_folder(window, "A lake's folder", "lake")]))
        )

    def file(title: str, kinds: str) -> None:
        window.open_paths(memory.choose_files(window, title, "lake", kinds))

    def list_recent() -> None:
        recent.clear()
        for path in memory.recent:
            recent.addAction(literal(str(path)), partial(window.open_paths, [path]))
        if recent.isEmpty():
            recent.addAction("Nothing yet").setEnabled(False)

    menu.addAction("Open a lake's &folder…", QKeySequence.StandardKey.Open, folder)
    menu.addAction(
        "Open a .&hfx or zip…",
        QKeySequence("Ctrl+Shift+O"),
        partial(file, "A lake's file", _LAKE_FILES),
    )
    menu.addAction(
        "Open earlier &results…",
        partial(file, "Earlier results", "Results (*_results.txt *_results.txt.bak)"),
    )
    recent = menu.addMenu("Open re&cent")
    recent.aboutToShow.connect(list_recent)
    menu.addAction("Open the simulated &example lake", window.open_example)
    menu.addSeparator()
    menu.addAction(
        "&Import logger files…", QKeySequence("Ctrl+I"), partial(window.import_files, [])
    )
    return menu


def _theme_menu(window: "MainWindow", menu: QMenu) -> None:
    settings, group = window.context.memory.settings, QActionGroup(menu)

    def apply(name: str) -> None:
        settings.setValue("theme", name)
        apply_theme(name)

    chosen = str(settings.value("theme", "System"))
    for name in THEMES:
        action = group.addAction(menu.addAction(f"{name} theme", partial(apply, name)))
        action.setCheckable(True)
        action.setChecked(name == chosen)
    if chosen in ("Light", "Dark"):
        apply(chosen)


def fill_menu_bar(window: "MainWindow", opening: QMenu) -> None:
    bar = window.menuBar()
    file = bar.addMenu("&File")
    file.addActions(opening.actions())
    file.addSeparator()
    file.addAction("&Publish", QKeySequence("Ctrl+Return"), window.configure.publish.click)
    file.addAction("&Quit", QKeySequence("Ctrl+Q"), window.close)
    view = bar.addMenu("&Window")
    for index in range(window.tabs.count()):
        view.addAction(
            window.tabs.tabText(index),
            QKeySequence(f"Ctrl+{index + 1}"),
            partial(window.tabs.setCurrentIndex, index),
        )
    view.addSeparator()
    _theme_menu(window, view)
    help = bar.addMenu("&Help")
    help.addAction("&Manual", QKeySequence.StandardKey.HelpContents, window.show_manual)
    help.addAction("&About", partial(messages.about, window))

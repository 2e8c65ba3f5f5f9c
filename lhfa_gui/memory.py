"""What the window remembers between runs, and the file dialogs that use it."""

import os
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from lhfa_gui.theme import THEMES

_MOST_RECENT = 8
RESULTS = "Results (*_results.txt *_results.txt.bak)"
TABLES = "Tables (*.csv *.txt *.dat *.tsv *.xlsx *.xls *.ods);;All files (*)"


class Memory:
    def __init__(self, settings: QSettings) -> None:
        self.settings = settings

    @property
    def theme(self) -> str:
        name = str(self.settings.value("theme"))
        return name if name in THEMES else "System"

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in str(self.settings.value("recent", "")).split("\n") if line]

    def opened(self, path: Path, replacing: Path | None = None) -> None:
        others = [old for old in self.recent if old not in (path, replacing)]
        paths = [path, *others][:_MOST_RECENT]
        self.settings.setValue("recent", "\n".join(map(str, paths)))
        self.settings.setValue("folders/lake", str(path if path.is_dir() else path.parent))

    def _page_key(self, lake: Path) -> str:
        return f"pages/{sha256(os.fsencode(lake)).hexdigest()[:16]}"

    def left_at(self, lake: Path, page: str) -> None:
        self.settings.setValue(self._page_key(lake), page)

    def page_of(self, lake: Path) -> str:
        return str(self.settings.value(self._page_key(lake), ""))

    def _start(self, purpose: str) -> str:
        fallback = self.settings.value("folders/lake", str(Path.home()))
        return str(self.settings.value(f"folders/{purpose}", fallback))

    def _keep(self, purpose: str, folder: Path) -> None:
        self.settings.setValue(f"folders/{purpose}", str(folder))

    def choose_folder(self, parent: QWidget, title: str, purpose: str) -> Path | None:
        chosen = QFileDialog.getExistingDirectory(parent, title, self._start(purpose))
        if chosen:
            self._keep(purpose, Path(chosen))
        return Path(chosen) if chosen else None

    def choose_files(
        self, parent: QWidget, title: str, purpose: str, kinds: str, many: bool = False
    ) -> list[Path]:
        if many:
            chosen = QFileDialog.getOpenFileNames(parent, title, self._start(purpose), kinds)[0]
        else:
            chosen = [QFileDialog.getOpenFileName(parent, title, self._start(purpose), kinds)[0]]
        paths = [Path(name) for name in chosen if name]
        if paths:
            self._keep(purpose, paths[0].parent)
        return paths

    def choose_target(
        self, parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]
    ) -> Path | None:
        """`kinds` gives a title for each file ending. The path always has one of those endings."""
        endings = {f"{name} (*{ending})": ending for ending, name in kinds.items()}
        dialog = QFileDialog(parent, title, self._start("export"), ";;".join(endings))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(kinds))[1:])
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(endings[kind][1:]))
        dialog.selectFile(stem + next(iter(kinds)))
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        path = Path(dialog.selectedFiles()[0])
        self._keep("export", path.parent)
        if path.suffix.lower() in kinds:
            return path
        path = path.with_name(path.name + endings[dialog.selectedNameFilter()])
        # The dialog asks about replacing only for the name that it was given.
        return self.choose_target(parent, title, path.stem, kinds) if path.exists() else path

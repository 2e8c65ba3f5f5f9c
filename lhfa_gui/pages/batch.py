"""The page that runs many lakes."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QListWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted
from lhfa_core.batch.finding import find_lakes
from lhfa_core.batch.running import batch
from lhfa_core.figures.many_lakes import lakes_figure
from lhfa_core.settings.config import RECOMMENDED
from lhfa_core.studies.study import Study
from lhfa_gui.context import Context
from lhfa_gui.pages.study import StudyPage, path_in
from lhfa_gui.widgets.basic import button, column, named, row, styled
from lhfa_gui.widgets.viewer import Drawing

_METHODS: dict[str, Mapping[str, str]] = {
    "each lake's own": {},
    "recommended": RECOMMENDED,
    "revised": {"method": "revised"},
    "original": {"method": "original"},
}


class BatchPage(StudyPage):
    introduction = (
        "Add folders or zips to the list above, or drop them here. Every lake under them is run "
        "by its own .hfx.\n\n"
        "Each lake gets a folder of results, and summary.csv has a row for each."
    )
    needs_lake, saves_itself = False, True

    def __init__(self, context: Context) -> None:
        super().__init__(context, "&Run all")
        self.paths = QListWidget()
        self.paths.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.paths.setAccessibleName("Folders and zips")
        self.paths.setFixedHeight(56)
        self.out, self.method = QLineEdit(), QComboBox()
        self.method.addItems(list(_METHODS))
        self.settings = QLineEdit(placeholderText="none; or resolution = 3600; outputs = Qh, Qe")
        adding = row(button("&Add folder…", self._add_folder), button("Add &zips…", self._add_zips))
        self.save.hide()  # the run itself writes everything
        self.lay_out(
            row(self.paths, column(adding, button("Re&move", self._remove)), grow=self.paths),
            row(
                named("Results in:", self.out),
                self.out,
                button("Choose…", self._choose_out),
                named("method", self.method),
                self.method,
                named("common settings", self.settings),
                self.settings,
                styled(self.run, "primary"),
            ),
        )

    def add_paths(self, paths: Iterable[Path]) -> None:
        self.paths.addItems([str(path) for path in paths])

    def _add_folder(self) -> None:
        memory = self.context.memory
        if folder := memory.choose_folder(self, "A folder with lakes under it", "batch"):
            self.add_paths([folder])

    def _add_zips(self) -> None:
        self.add_paths(
            self.context.memory.choose_files(
                self, "Zips of lakes", "batch", "Zips (*.zip)", many=True
            )
        )

    def _remove(self) -> None:
        for item in self.paths.selectedItems():
            self.paths.takeItem(self.paths.row(item))

    def _choose_out(self) -> None:
        if folder := self.context.memory.choose_folder(self, "Folder for the results", "export"):
            self.out.setText(str(folder))

    def _common(self) -> dict[str, str]:
        settings = dict(_METHODS[self.method.currentText()])
        for pair in filter(str.strip, re.split(r";(?=[^;]*=|\s*$)", self.settings.text())):
            name, equals, value = pair.partition("=")
            if not equals:
                raise LhfaError(f"Write each common setting as name = value, not {quoted(pair)}.")
            settings[name.strip()] = value.strip()
        return settings

    def _paths(self) -> list[str]:
        return [self.paths.item(number).text() for number in range(self.paths.count())]

    def own_files(self) -> Callable[[], Iterable[Path]]:
        paths = self._paths()
        return lambda: [
            source.path
            for lake in find_lakes(paths)[0]
            for sources in lake.candidates.values()
            for source in sources
        ]

    def work(self) -> Callable[[], Study]:
        if not (paths := self._paths()):
            raise LhfaError("Add a folder or a zip with lakes first.")
        return partial(
            batch, paths, path_in(self.out, "a folder for the results"), self._common(), None
        )

    def views(self, study: Study) -> dict[str, Drawing | str]:
        summary = study.columns["summary"]
        ran = int((summary["status"] == "ok").sum())
        figure = Drawing(partial(lakes_figure, summary), "summary", least_height=1.2 + 0.16 * ran)
        return ({"Figure: lakes": figure} if ran else {}) | {"Table: summary": "summary"}

"""`lhfa-gui --self-test`: the real window, driven through all that a frozen build can break."""

import shutil
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QPlainTextEdit
from xlsxwriter import Workbook

from lhfa_core.base.shipped import shipped_folder
from lhfa_core.example import example_lake
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.exports.saving import stage_figure
from lhfa_core.results.summaries import whole_record
from lhfa_core.settings.outputs import MATLAB_CODES
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from lhfa_core.storage.atomic import staging
from lhfa_gui.actions.exporting import save_figure
from lhfa_gui.actions.saving import save_all
from lhfa_gui.dialogs.figure import FigureDialog
from lhfa_gui.theme import icon
from lhfa_gui.window import MainWindow

_PATIENCE = 180  # s for one step
_SIGNATURES = {
    "png": b"\x89PNG",
    "pdf": b"%PDF",
    "svg": b"<?xml",
    "csv": b"DateTime",
    "_summary.csv": b"period",
    "_weather.csv": b"datetime",
    "xlsx": b"PK",
    "nc": b"CDF",
    "html": b"<!DOCTYPE",
}


class Failure(Exception):
    pass


def _require(condition: object, what: str) -> None:
    if not condition:
        raise Failure(f"expected {what}")


class SelfTest:
    def __init__(self, folder: Path) -> None:
        self.folder, self.lake = folder, folder / "Lac d'été" / "example"
        self.window = MainWindow(
            QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)
        )
        self._dialogs: list[str] = []
        self._watch = QTimer(self.window, interval=50)
        self._watch.timeout.connect(self._dismiss_dialog)
        self._watch.start()

    def _dismiss_dialog(self) -> None:
        """No step expects a message or an error, so any that appears fails the test."""
        dialog = QApplication.activeModalWidget()
        expected = dialog is self.window.importer or isinstance(dialog, FigureDialog)
        if isinstance(dialog, QDialog) and not expected:
            texts = [label.text() for label in dialog.findChildren(QLabel)]
            self._dialogs += texts + [
                box.toPlainText() for box in dialog.findChildren(QPlainTextEdit)
            ]
            dialog.reject()

    def settle(self) -> None:
        deadline, quiet = time.monotonic() + _PATIENCE, 0
        while quiet < 4:
            loop = QEventLoop()
            QTimer.singleShot(15, loop.quit)
            loop.exec()
            quiet = quiet + 1 if self.window.context.jobs.idle else 0
            _require(time.monotonic() < deadline, f"the work to end within {_PATIENCE} s")
        _require(not self._dialogs, f"no dialog, but one said: {' '.join(self._dialogs)}")

    def _written(self, path: Path) -> None:
        self.settle()
        start = _SIGNATURES.get(path.name) or _SIGNATURES.get(path.suffix[1:], b"")
        _require(
            path.is_file() and path.stat().st_size > 100 and path.read_bytes().startswith(start),
            f"a sound {path.name}",
        )

    def _every_view(self, page: Any, most: int = 99) -> None:
        viewer, choice = page.viewer, page.view
        self.settle()
        _require(choice.count(), "views to choose from")
        for index in range(min(choice.count(), most)):
            choice.setCurrentIndex(index)
            choice.activated.emit(index)
            self.settle()
            shown = viewer.body.currentWidget()
            _require(
                shown is not viewer.words,
                f"the view {choice.currentText()}, not: {viewer.words.text()}",
            )
            _require(
                viewer.plot or viewer.table.model().rowCount(), f"rows in {choice.currentText()}"
            )
            _require(not (viewer.plot and viewer.plot.canvas.frame.isNull()), "a picture")

    def _publish(self, **settings: str) -> float:
        """Gives the mean latent heat flux."""
        window = self.window
        window.context.change(**settings)
        window.configure.publish.click()
        self.settle()
        result = window.page("results").result
        _require(
            result and result.config == window.context.draft.config, "a result for these settings"
        )
        return float(whole_record(result).typical("Qe")[0])

    def _figure(self, page: Any) -> None:
        dialog = save_figure(self.window.context, page.viewer)
        assert dialog
        self.settle()
        _require(dialog.printed, f"a preview, not: {dialog.faults.text()}")
        assert dialog.printed
        with staging() as files:
            for kind in ("svg", "tiff"):
                stage_figure(files, dialog.printed.figure, self.folder / f"figure.{kind}", dpi=60)
        dialog.save_as(self.folder / "figure.pdf", remember=False)
        for kind in ("pdf", "svg", "tiff"):
            self._written(self.folder / f"figure.{kind}")

    def _results(self) -> Iterator[str]:
        window = self.window
        window.show()
        window.open_example(self.lake)
        self.settle()
        means = {self._publish(write="N", scheme=scheme) for scheme in SCHEME_NAMES}
        _require(
            len(means) == len(SCHEME_NAMES) and all(20 < mean < 150 for mean in means),
            f"a believable flux for each scheme, not {means}",
        )
        yield "every scheme"
        page = window.page("results")
        self._publish(method="original", outputs=", ".join(MATLAB_CODES))
        page.comparing.fill_menu()
        next(one for one in page.comparing.menu.actions() if "revised" in one.text()).trigger()
        self.settle()
        _require(page.comparing.comparison, "a comparison with the revised method")
        yield "the original method, and its comparison"
        self._publish(
            method="revised",
            scheme="zeng",
            outputs="Qh, Qe, Qsin, Qlnet, Qtot, Evap, obu, u10, C_D",
            extra_outputs="Qe_sd, Qstore, flags",
            write="Y",
            plot="Y",
        )
        for name in ("results.txt", "run.json", "Qe.png"):
            self._written(self.lake / f"{page.result.lake}_{name}")
        yield "saving"
        self._figure(page)
        for form, export in EXPORTS.items():
            if form == "weather":  # a gap in it would be a warning
                self._publish(period="2023-05-01 to 2023-06-30", plot="N")
            page.export_as(form, self.folder / export.ending)
            self._written(self.folder / export.ending)
        yield "every export"
        self._every_view(page)
        yield "every view"

    def _tools(self) -> Iterator[str]:
        window = self.window
        window.turn_to("check")
        self._every_view(window.page("check"), most=2)
        yield "the data check"
        shutil.copytree(self.lake, self.lake.with_name("twin"))
        window.page("profile").file.setText(str(self.lake / example_lake.PROFILES))
        window.page("measured").file.setText(str(self.lake / example_lake.MEASURED))
        window.page("batch").add_paths([self.lake.parent])
        window.page("batch").out.setText(str(self.folder / "batch"))
        window.page("batch").settings.setText("plot = N")
        for name in ("schemes", "profile", "measured", "batch"):
            window.turn_to(name)
            page = window.page(name)
            page.run.click()
            self._every_view(page, most=5)
            yield f"the {name} page"
        statuses = window.page("batch").study.columns["summary"]["status"].tolist()
        _require(
            statuses == ["ok", "ok"],
            f"two lakes to run in the batch: {window.page('batch').study.notices}",
        )

    def _saving_and_history(self) -> Iterator[str]:
        window = self.window
        save_all(window.context, closing=False)
        self.settle()
        _require(not window.context.document.unsaved(), "the comparisons to be saved")
        window.show_history()
        assert window.history
        _require(window.history.entries, "the replaced .hfx in the history")
        window.history.reject()
        yield "the history"

    def _import_and_help(self) -> Iterator[str]:
        window, download = self.window, self.folder / "download.xlsx"
        with Workbook(download) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["Time", "Wind speed (m/s)"])
            for hour in range(24):
                sheet.write_row(1 + hour, 0, [f"2021-06-01 {hour:02d}:00", 2.5 + hour % 5])
        window.import_files([download])
        self.settle()
        dialog = window.importer
        dialog.place.name.setText("Imported")
        self.settle()
        dialog.run.click()
        self._written(self.folder / "Imported.wnd")
        yield "importing a workbook"
        window.show_manual()
        assert window.manual
        for index in range(window.manual.contents.count()):
            window.manual.contents.setCurrentRow(index)
            _require(
                len(window.manual.browser.toPlainText()) > 200,
                f"text on page {index} of the manual",
            )
        _require(not QImage(str(shipped_folder("resources") / "icon.png")).isNull(), "the icon")
        _require(not icon("warning").pixmap(16).isNull(), "Qt to draw the SVG icons")
        _require(not QImage("icons:down.svg").isNull(), "the style sheet to find its pictures")
        yield "the manual"

    def steps(self) -> Iterator[str]:
        yield from self._results()
        yield from self._tools()
        yield from self._saving_and_history()
        yield from self._import_and_help()

    def close(self) -> None:
        self._watch.stop()
        self.window.close_without_asking()
        while not self.window.context.jobs.idle:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def self_test() -> int:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        test = SelfTest(Path(folder))
        try:
            for step in test.steps():
                print(f"ok: {step}", flush=True)
        except Exception:
            print(
                f"The self-test failed.\n{traceback.format_exc()}".encode(
                    "ascii", "replace"
                ).decode(),
                file=sys.stderr,
            )
            return 1
        finally:
            test.close()
    print("The self-test passed.")
    return 0

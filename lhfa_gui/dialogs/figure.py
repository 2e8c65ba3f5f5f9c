"""Saving a figure for print, with a preview of the very file."""

import io
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPalette, QPixmap
from PySide6.QtWidgets import QCheckBox, QDialog, QPlainTextEdit, QScrollArea
from shiboken6 import isValid

from lhfa_core.base.errors import LhfaError, SaveError
from lhfa_core.base.notices import Notice
from lhfa_core.exports.saving import stage_printed
from lhfa_core.figures.look import save_figure
from lhfa_core.figures.printing import Limits, Printed, set_for_print
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.figure_choices import (
    MM_PER_INCH,
    MOST_PANELS,
    TYPES,
    FigureChoices,
    remember_choices,
    remembered_choices,
)
from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, fit_to_screen, label, row
from lhfa_gui.widgets.figure_form import FigureForm, Printable

_PAUSE = 150  # ms after the last change, before the preview is drawn again


def _opening_choices(remembered: FigureChoices, printable: Printable) -> FigureChoices:
    """The last figure's panels are kept, unless the user has since put others on screen."""
    fitting = remembered.panels and printable.offered.keys() >= set(remembered.panels)
    keep = fitting and printable.usual_panels and remembered.view == printable.view
    panels = remembered.panels if keep else printable.panels
    return replace(remembered, view=printable.view, by=printable.by, panels=panels)


class FigureDialog(QDialog):
    def __init__(
        self, context: Context, printable: Printable, name: str, zoom: Limits | None
    ) -> None:
        """`name` is for the file."""
        super().__init__(context.window)
        self.setWindowTitle("Save the figure")
        self._context, self._printable, self._name, self._zoom = context, printable, name, zoom
        self._notices: list[Notice] = []
        self._remembered = remembered_choices(self._notices)
        self._image = QImage()
        self.printed: Printed | None = None
        self.form = FigureForm(_opening_choices(self._remembered, printable), printable.offered)
        self.preview, self.measure, self.faults = label("Drawing…"), label(), label(wrap=True)
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setAccessibleName("Preview")
        self.grey, self.enlarged = QCheckBox("Preview in &grey"), QCheckBox("&Enlarged")
        self.caption = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.caption.setAccessibleName("Words for the caption")
        self.caption.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 12)
        self.save = button("&Save…", self.save_as)
        paper = QScrollArea(widgetResizable=True)
        paper.setBackgroundRole(QPalette.ColorRole.Dark)
        paper.setWidget(self.preview)
        right = column(
            row(self.measure, STRETCH, self.grey, self.enlarged),
            paper,
            self.faults,
            self.caption,
            row(STRETCH, self.save, button("Cancel", self.reject)),
            grow=paper,
        )
        self.setLayout(row(self.form, right, grow=right))
        fit_to_screen(self, 1120, 680)

        self._timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self._timer.timeout.connect(self._draw)
        self.form.changed.connect(self._timer.start)
        self.enlarged.toggled.connect(self._draw)
        self.grey.toggled.connect(self._show_image)
        self.form.panels.as_on_screen.clicked.connect(
            lambda: self.form.panels.show_chosen(printable.panels)
        )
        self._draw()

    def done(self, code: int) -> None:
        self._timer.stop()
        self._context.jobs.drop(self)
        super().done(code)
        self.deleteLater()

    def _set(self, choices: FigureChoices) -> Printed:
        if self._printable.offered and not 0 < len(choices.panels) <= MOST_PANELS:
            raise LhfaError(f"Tick from 1 to {MOST_PANELS} panels.")
        return set_for_print(self._printable.draw(choices), choices, self._zoom)

    def _draw(self) -> None:
        self._timer.stop()
        choices, ratio = self.form.choices, self.devicePixelRatioF()
        physical = self.screen().physicalDotsPerInch()
        dpi = (physical if 70 <= physical <= 200 else 96) * ratio  # some screens misreport it
        dpi *= 2 if self.enlarged.isChecked() else 1

        def work() -> tuple[Printed, QImage]:
            printed, picture = self._set(choices), io.BytesIO()
            # Drawn finely and then reduced, because type that is fitted to few pixels is wider.
            fine = 2 * dpi if choices.type in ("pdf", "svg") else min(2 * dpi, choices.dpi)
            save_figure(printed.figure, picture, "png", fine)
            image = QImage.fromData(picture.getvalue()).scaledToWidth(
                round(choices.width / MM_PER_INCH * dpi), Qt.TransformationMode.SmoothTransformation
            )
            image.setDevicePixelRatio(ratio)
            return printed, image

        self._context.jobs.quietly(self, work, self._drawn, self._cannot)

    def _drawn(self, outcome: tuple[Printed, QImage]) -> None:
        self.printed, self._image = outcome
        width, height = self.printed.figure.get_size_inches() * MM_PER_INCH
        scale = "twice its size" if self.enlarged.isChecked() else "about its size on paper"
        self.measure.setText(f"{width:.4g} × {height:.4g} mm, shown at {scale}")
        self.caption.setPlainText(f"For the caption: {self.printed.caption}")
        alert(self.faults, "\n".join([*self._notices, *self.printed.faults]))
        self.save.setEnabled(True)
        self._show_image()

    def _show_image(self) -> None:
        if self.printed:
            grey = self._image.convertToFormat(QImage.Format.Format_Grayscale8)
            self.preview.setPixmap(
                QPixmap.fromImage(grey if self.grey.isChecked() else self._image)
            )

    def _cannot(self, error: Exception) -> None:
        self.printed = None
        self.save.setEnabled(False)
        for widget in (self.preview, self.measure, self.caption):
            widget.clear()
        alert(self.faults, str(error))
        if not isinstance(error, LhfaError):
            self._context.failed(error)

    def _remember(self, choices: FigureChoices) -> str:
        """Gives what there is to add to the news of the saved figure."""
        if not self._printable.view:
            last = self._remembered
            choices = replace(choices, view=last.view, by=last.by, panels=last.panels)
        try:
            remember_choices(choices)
        except SaveError as error:
            return f" Its choices are not remembered: {error}"
        return ""

    def save_as(self, target: Path | None = None, remember: bool = True) -> None:
        context, choices = self._context, self.form.choices
        kinds = {f".{kind}": kind.upper() for kind in dict.fromkeys([choices.type, *TYPES])}
        stem = f"{self._name}_{choices.width:g}mm"
        path = target or context.memory.choose_target(self, "Save the figure", stem, kinds)
        if path is None:
            return
        choices = replace(choices, type=path.suffix[1:].lower())

        history = context.document.history_for(path)

        def write() -> str:
            with staging(history) as files:
                stage_printed(files, self._set(choices).figure, path, choices.dpi)
            return f"Saved {path}.{self._remember(choices) if remember else ''}"

        def saved(news: str) -> None:
            context.say(news)
            if isValid(self):  # it may have been closed meanwhile
                self.accept()

        context.jobs.start("Saving the figure", write, saved, writes=True)

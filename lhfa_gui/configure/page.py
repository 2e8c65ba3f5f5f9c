"""The configuration page."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QCheckBox,
    QGroupBox,
    QPlainTextEdit,
    QPushButton,
    QToolButton,
    QWidget,
)

from lhfa_core.base.errors import LhfaError
from lhfa_core.files.hfx import POSITIONAL
from lhfa_core.settings.config import SETTINGS
from lhfa_gui.configure.fields import Fields
from lhfa_gui.configure.output_lists import OutputLists
from lhfa_gui.context import Context
from lhfa_gui.model.draft import Draft
from lhfa_gui.widgets.basic import STRETCH, alert, column, holding, label, literal, row, scrolling

_PARAMETERS = [name for name in POSITIONAL if name != "outputs"]
_LISTS = ("extra_outputs", "exclude")
_METHOD = [*(name for name in SETTINGS if name not in POSITIONAL and name not in _LISTS), *_LISTS]


class ConfigurePage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._unloaded = context, context.draft
        self.example, self.importing = (
            QPushButton("Open the simulated example lake"),
            QPushButton("Import logger files…"),
        )
        self.welcome = holding(
            row(
                label("No lake is open. Open one, drop its folder on this window, or:"),
                self.example,
                self.importing,
                STRETCH,
            )
        )
        self.lists, self.parameters, self.method = (
            OutputLists(),
            Fields(_PARAMETERS),
            Fields(_METHOD),
        )
        self.fold = QToolButton(autoRaise=True)
        self.fold.setText("&Method and site")
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.gist = label()
        self.preview = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(0.92 * self.font().pointSizeF())
        self.preview.setFont(font)
        self.preview.setTabStopDistance(self.preview.fontMetrics().horizontalAdvance("000"))
        self.preview_box, self.hint, self.obstacle = QGroupBox(), label(wrap=True), label(wrap=True)
        self.load, self.publish = QCheckBox("&load from existing?"), QPushButton("&Publish")
        self.publish.setToolTip("Write the .hfx and compute the outputs (Ctrl+Enter)")
        self.publish.setMinimumWidth(140)
        self._lay_out()

        self.lists.edited.connect(lambda text: context.change(outputs=text))
        for fields in (self.parameters, self.method):
            fields.edited.connect(lambda name, text: context.change(**{name: text}))
        self.fold.toggled.connect(self._unfold)
        self.load.toggled.connect(self._load)
        context.lake_changed.connect(self._lake_changed)
        context.draft_changed.connect(self.refresh)
        context.jobs.changed.connect(self._refresh_publish)
        self._unfold(False)
        self.refresh()

    def _lay_out(self) -> None:
        parameters = QGroupBox("User parameters")
        parameters.setLayout(column(self.parameters))
        folded = row(self.fold, self.gist, STRETCH)
        left = column(self.lists, parameters, folded, self.method, grow=self.lists)
        self._scroll = scrolling(holding(left))
        self.preview_box.setLayout(column(self.preview))
        right = column(
            self.preview_box,
            self.hint,
            self.obstacle,
            row(self.load, STRETCH, self.publish),
            grow=self.preview_box,
        )
        both = row(self._scroll, right)
        both.setStretch(0, 8)
        both.setStretch(1, 5)
        self.setLayout(column(self.welcome, both, grow=both))

    def _unfold(self, shown: bool) -> None:
        self.method.setVisible(shown)
        self.fold.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        bar = self._scroll.verticalScrollBar()
        QTimer.singleShot(30, bar, lambda: bar.setValue(bar.maximum()))

    def mark_loaded(self, loaded: bool) -> None:
        """Set the tick without loading anything."""
        self.load.blockSignals(True)
        self.load.setChecked(loaded)
        self.load.blockSignals(False)
        self.refresh()

    def _lake_changed(self) -> None:
        self.mark_loaded(False)
        try:
            self._unloaded = Draft.new(self._context.lake)
        except LhfaError as error:
            self._unloaded = Draft.new()
            self._context.failed(error)
        self._context.set_draft(self._unloaded)

    def _load(self, ticked: bool) -> None:
        context = self._context
        if not ticked or context.lake is None:
            context.set_draft(self._unloaded)
            return
        try:
            self._unloaded, loaded = context.draft, Draft.existing(context.lake)
        except LhfaError as error:
            self.mark_loaded(False)
            context.failed(error)
            return
        context.set_draft(loaded)

    def _hint(self) -> str:
        lake = self._context.lake
        if lake is None or self.load.isChecked():
            return ""
        if "hfx" in lake.candidates:
            return f"{lake.name} already has a configuration: tick the box to load it."
        return (
            "This lake has no configuration yet. Check the latitude, the altitude and the heights."
        )

    def refresh(self) -> None:
        lake, draft = self._context.lake, self._context.draft
        name, method = lake.name if lake else "Lake", draft.texts["method"]
        self.welcome.setVisible(lake is None)
        self.lists.show_outputs(draft.texts["outputs"], method, lake.inputs if lake else None)
        self.parameters.show_texts(draft.texts, draft.faults)
        self.method.show_texts(draft.texts, draft.faults)
        if draft.faults.keys() & set(_METHOD):
            self.fold.setChecked(True)
        self.gist.setText(
            "original method: MATLAB's numbers" if method == "original" else f"{method} method"
        )
        self.preview_box.setTitle(literal(f"{name}.hfx preview"))
        self.preview.setPlainText(draft.text(name))
        self.load.setEnabled(lake is not None and "hfx" in lake.candidates)
        self.hint.setText(self._hint())
        self.hint.setVisible(bool(self.hint.text()))
        alert(self.obstacle, draft.obstacle(lake) if lake else "")
        self._refresh_publish()

    def _refresh_publish(self) -> None:
        context = self._context
        self.publish.setEnabled(not context.jobs.busy and not context.draft.obstacle(context.lake))

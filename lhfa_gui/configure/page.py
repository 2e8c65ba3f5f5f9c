"""The configuration page."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QCheckBox,
    QGroupBox,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QToolButton,
    QWidget,
)

from lhfa_core.lake.hfx import POSITIONAL
from lhfa_core.settings.config import SETTINGS
from lhfa_gui.actions.period import find_overlap
from lhfa_gui.actions.publishing import publish
from lhfa_gui.actions.settings_file import load_existing
from lhfa_gui.configure.fields import Fields
from lhfa_gui.configure.output_lists import OutputLists
from lhfa_gui.context import Context
from lhfa_gui.model.output_choice import lacks
from lhfa_gui.widgets.basic import (
    STRETCH,
    alert,
    column,
    holding,
    label,
    literal,
    row,
    scrolling,
    shrinking,
    styled,
)
from lhfa_gui.widgets.period import PeriodField

_PARAMETERS = [name for name in POSITIONAL if name != "outputs"]
_METHOD = sorted(
    (
        name
        for name in SETTINGS
        if name not in POSITIONAL and name not in ("extra_outputs", "assumed")
    ),
    key=lambda name: name in ("exclude", "period"),  # each takes a whole line
)


class ConfigurePage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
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
        self.load, self.publish = (
            QCheckBox("&load from existing?"),
            styled(QPushButton("&Publish"), "primary"),
        )
        self.publish.setToolTip("Write the .hfx and compute the outputs (Ctrl+Enter)")
        self.publish.setMinimumWidth(140)
        self._lay_out()

        self.lists.edited.connect(context.document.change)
        for fields in (self.parameters, self.method):
            fields.edited.connect(lambda name, text: context.document.change({name: text}, True))
        period = self.method.fields["period"]
        assert isinstance(period, PeriodField)
        period.overlap_wanted.connect(lambda: find_overlap(context, period.setText))
        self.fold.toggled.connect(self._unfold)
        self.load.clicked.connect(self._load)
        self.publish.clicked.connect(lambda: publish(context))
        context.changed.connect(self.refresh)
        context.jobs.changed.connect(self._refresh_publish)
        self._unfold(False)
        self.refresh()

    def _lay_out(self) -> None:
        parameters = QGroupBox("User parameters")
        parameters.setLayout(column(self.parameters))
        folded = row(self.fold, self.gist, STRETCH)
        left = column(self.lists, parameters, folded, self.method, grow=self.lists)
        self._scroll = scrolling(shrinking(holding(left)))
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
        self.setLayout(both)

    def _unfold(self, shown: bool) -> None:
        self.method.setVisible(shown)
        self.fold.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        bar = self._scroll.verticalScrollBar()
        QTimer.singleShot(30, bar, lambda: bar.setValue(bar.maximum()))

    def point_to(self, name: str) -> None:
        """Put the cursor in a setting's field."""
        if name in _METHOD:
            self.fold.setChecked(True)
        field = (self.parameters.fields | self.method.fields).get(name, self.lists.options)
        field.setFocus()
        if isinstance(field, QLineEdit):
            field.selectAll()
        QTimer.singleShot(60, field, lambda: self._scroll.ensureWidgetVisible(field))

    def _load(self, ticked: bool) -> None:
        load_existing(self._context, ticked)
        self.refresh()  # if the user cancelled, the tick goes back

    def _hint(self) -> str:
        lake, settings = self._context.lake, self._context.document.settings
        if lake is None or settings.loaded:
            return ""
        if settings.fault:
            return settings.fault
        if settings.on_disk:
            return (
                f"These are new settings. Publish replaces {lake.hfx_path.name}, which then stays "
                "in the history."
            )
        return (
            "This lake has no configuration yet. Check the latitude, the altitude and the heights."
        )

    def refresh(self) -> None:
        lake, settings = self._context.lake, self._context.document.settings
        draft = settings.draft
        name, method = lake.name if lake else "Lake", draft.texts["method"]
        self.lists.show_outputs(draft.texts, lacks(draft.texts, lake))
        for fields in (self.parameters, self.method):
            fields.show_texts(draft.texts, draft.faults, draft.doubts)
        if draft.faults.keys() & set(_METHOD):
            self.fold.setChecked(True)
        gist = "original method: MATLAB's numbers" if method == "original" else f"{method} method"
        period = "" if "period" in draft.faults else draft.texts["period"]
        self.gist.setText(f"{gist}; period {period}" if period else gist)
        self.preview_box.setTitle(literal(f"{name}.hfx preview"))
        if self.preview.toPlainText() != (text := draft.text(name)):
            self.preview.setPlainText(text)
        self.load.setEnabled(settings.on_disk is not None)
        self.load.setChecked(settings.loaded)
        self.hint.setText(self._hint())
        self.hint.setVisible(bool(self.hint.text()))
        alert(self.obstacle, draft.obstacle(lake) if lake else "")
        self._refresh_publish()

    def _refresh_publish(self) -> None:
        context = self._context
        self.publish.setEnabled(
            bool(context.lake) and not (context.jobs.busy or self.obstacle.text())
        )

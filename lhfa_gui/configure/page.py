"""The configuration page."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from lhfa_core.lake.hfx import POSITIONAL
from lhfa_gui.actions.configuring import use_recommended
from lhfa_gui.actions.publishing import publish
from lhfa_gui.actions.settings_file import load_existing
from lhfa_gui.configure.fields import Parameters
from lhfa_gui.configure.method import MethodFields
from lhfa_gui.configure.output_lists import OutputLists
from lhfa_gui.context import Context
from lhfa_gui.model.draft import Draft
from lhfa_gui.model.output_choice import lacks, output_texts, station_in
from lhfa_gui.theme import icon
from lhfa_gui.widgets.basic import (
    OneLine,
    alert,
    button,
    column,
    holding,
    label,
    literal,
    row,
    scrolling,
    shrinking,
    styled,
    titled,
)

_ONLY_DEFAULTS = "The dashed values are only defaults. Type the lake's own."


def _gist(draft: Draft) -> str:
    """What the folded settings hold that a user must not overlook."""
    texts = draft.texts
    if texts["method"] == "original":
        parts = ["original method: MATLAB's numbers"]
    else:
        parts = ["revised method" if draft.unlike_recommended else "recommended settings"]
        parts += [f"filled from {station_in(texts)}"] if station_in(texts) else []
        parts += ["ice"] if texts["ice"].strip().lower() not in ("", "none") else []
        parts += ["exclusions"] if draft.exclusions else []
        parts += ["calibrated"] if texts["calibration"] else []
    if texts["period"] and "period" not in draft.faults:
        parts.insert(1, f"period {texts['period']}")
    return "; ".join(parts)


class ConfigurePage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._faulty: set[str] = set()  # of the folded settings
        self.lists, self.method = OutputLists(), MethodFields(context)
        names = [name for name in POSITIONAL if name != "outputs"]
        self.parameters = Parameters(context.document, names)
        self.confirm = button("They are right", self._confirm, "These are the lake's own values")
        words = styled(label(_ONLY_DEFAULTS, wrap=True), "caption")
        self.defaults = holding(row(words, styled(self.confirm, "link"), grow=words))
        self.fold = button("&Method and site", lambda: self.unfold(self.method.isHidden()))
        self.gist = styled(OneLine(), "caption")
        self.recommended = button(
            "Use the re&commended settings…", partial(use_recommended, context)
        )
        self.preview = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(0.92 * self.font().pointSizeF())
        self.preview.setFont(font)
        self.preview.setTabStopDistance(self.preview.fontMetrics().horizontalAdvance("000"))
        self.preview.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.preview_box = titled("", column(self.preview))
        self.hint, self.obstacle = styled(label(wrap=True), "caption"), label(wrap=True)
        self.drop_lacking = button("Remove the outputs that cannot be computed", self._drop_lacking)
        self.load = QCheckBox("&load from existing?")
        self.publish = button(
            "&Publish",
            partial(publish, context),
            "Write the .hfx and compute the outputs (Ctrl+Enter)",
        )
        styled(self.publish, "primary").setMinimumWidth(120)
        self._lay_out()

        self.lists.edited.connect(context.document.change)
        self.load.clicked.connect(self._load)
        context.changed.connect(self.refresh)
        context.jobs.changed.connect(self._refresh_publish)
        self.unfold(False)
        self.refresh()

    def _lay_out(self) -> None:
        parameters = titled("User parameters", column(self.parameters, self.defaults))
        left = column(self.lists, parameters, grow=self.lists)
        left.setSpacing(8)
        self._scroll = scrolling(shrinking(holding(left)))
        for part in (self._scroll, self.preview_box):  # they give way to the folded settings
            part.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
            part.setMinimumHeight(60)
        right = column(
            self.preview_box, self.hint, self.obstacle, self.drop_lacking, grow=self.preview_box
        )
        both = row(self._scroll, right)
        both.setSpacing(12)
        right.setSpacing(4)
        both.setStretch(0, 8)
        both.setStretch(1, 5)
        foot = row(
            styled(self.fold, "quiet"),
            self.gist,
            styled(self.recommended, "link"),
            self.load,
            self.publish,
            grow=self.gist,
        )
        foot.setSpacing(10)
        self.setLayout(page := column(both, foot, self.method, grow=both))
        page.setContentsMargins(0, 0, 0, 0)

    def unfold(self, shown: bool = True) -> None:
        self.method.setVisible(shown)
        self.fold.setIcon(icon("down" if shown else "right"))

    def point_to(self, name: str) -> None:
        """Put the cursor in a setting's field."""
        if name in self.method.fields:
            self.unfold()
            self.method.turn_to(name)
        field = (self.parameters.fields | self.method.fields).get(name, self.lists.options)
        field.setFocus()
        if isinstance(field, QLineEdit):
            field.selectAll()
        QTimer.singleShot(60, field, lambda: self._scroll.ensureWidgetVisible(field))

    def _confirm(self) -> None:
        draft = self._context.draft
        self._context.document.change({name: draft.texts[name] for name in draft.assumed})

    def _drop_lacking(self) -> None:
        draft = self._context.draft
        lacking = lacks(draft.texts, self._context.lake)
        self._context.document.change(output_texts(c for c in draft.codes if c not in lacking))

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
        return "This lake has no configuration yet. Publish saves this one."

    def refresh(self) -> None:
        document, lake = self._context.document, self._context.lake
        settings, draft, name = document.settings, document.draft, lake.name if lake else "Lake"
        lacking = lacks(draft.texts, lake)
        self.lists.show_outputs(draft.codes, lacking)
        for fields in (self.parameters, self.method):
            fields.show_draft(draft)
        faulty = draft.faults.keys() & self.method.fields.keys()
        if new := faulty - self._faulty:
            self.unfold()
            self.method.turn_to(min(new))
        self._faulty = faulty
        self.defaults.setVisible(bool(draft.assumed))
        self.gist.setText(_gist(draft))
        self.recommended.setVisible(bool(draft.unlike_recommended))
        self.preview_box.setTitle(literal(f"{name}.hfx preview"))
        if self.preview.toPlainText() != (text := draft.text(name)):
            self.preview.setPlainText(text)
        self.load.setEnabled(settings.on_disk is not None)
        self.load.setChecked(settings.loaded)
        self.hint.setText(self._hint())
        self.hint.setVisible(bool(self.hint.text()))
        alert(self.obstacle, draft.obstacle(lake) if lake and not document.gone else "")
        some_lack = 0 < len(lacking.keys() & draft.codes) < len(draft.codes)
        self.drop_lacking.setVisible(some_lack and bool(self.obstacle.text()))
        self._refresh_publish()

    def _refresh_publish(self) -> None:
        context = self._context
        self.publish.setEnabled(
            bool(context.lake) and not (context.jobs.busy or self.obstacle.text())
        )

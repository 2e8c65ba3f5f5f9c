"""In the import dialog: which sheet and rows to take, and what is known of the site."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QGridLayout, QLineEdit, QWidget

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.importing.plan import Plan, row_options
from lhfa_core.importing.questions import REPEATS, is_among
from lhfa_core.settings.config import SETTINGS, checked
from lhfa_gui.dialogs.import_inputs import narrow_choice
from lhfa_gui.widgets.basic import literal, named, tip

Values = tuple[str, ...]


class RowChoices(QWidget):
    """A list for the sheet, and for each column by which rows can be chosen."""

    rows_chosen = Signal(str, object)  # a column, and its Values
    sheets_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._options: dict[str | None, list[Values]] = {}
        self.lists: dict[str | None, QComboBox] = {}  # by column; None for the sheet

    def _chosen(self, column: str | None, index: int) -> None:
        if column is None:
            self.sheets_chosen.emit(self._options[column][index])
        else:
            self.rows_chosen.emit(column, self._options[column][index])

    def _offer(self, column: str | None, values: Values, taken: Values, asked: bool) -> None:
        if column not in self.lists:
            choice = self.lists[column] = narrow_choice("choose…")
            choice.activated.connect(partial(self._chosen, column))
            titles = {None: "sheet", REPEATS: "repeated time stamps"}
            title = titles.get(column) or f"rows with {literal(column or '')}"
            self._form.addRow(named(title, choice), choice)
        choice, current = self.lists[column], tuple(v for v in values if is_among(v, taken))
        everything = values if len(values) > 1 else ()
        options = [everything, *((value,) for value in values)]
        options += [current] if current and current not in options else []
        self._options[column] = options
        choice.clear()
        choice.addItems(["(all)", *(", ".join(option) or "(empty)" for option in options[1:])])
        choice.setCurrentIndex(-1 if asked else options.index(current or everything))
        self._form.setRowVisible(choice, True)

    def show_plan(self, plan: Plan) -> None:
        for choice in self.lists.values():
            self._form.setRowVisible(choice, False)
        asked = {(question.kind, question.subject) for question in plan.questions}
        if len(plan.files.sheets) > 1:
            self._offer(None, tuple(plan.files.sheets), plan.mapping.sheets, ("sheet", "") in asked)
        for column, values in row_options(plan).items():
            taken = plan.mapping.where.get(column, ())
            self._offer(column, values, taken, ("where", column) in asked)


class SiteFields(QWidget):
    """What is known already stands in grey, and typing overrules it."""

    edited = Signal()

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.fields = {name: QLineEdit() for name in names}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        for place, (name, field) in enumerate(self.fields.items()):
            grid.addWidget(named(SETTINGS[name].label, field), 0, place)
            grid.addWidget(field, 1, place)
            grid.setColumnStretch(place, 1)
            field.setToolTip(tip(SETTINGS[name].help))
            field.textChanged.connect(lambda: self.edited.emit())

    def values(self) -> dict[str, Any]:
        texts = {name: field.text().strip() for name, field in self.fields.items()}
        try:
            values = {name: checked(name, text) for name, text in texts.items() if text}
        except SettingError as error:
            raise LhfaError(f"{SETTINGS[error.name].label}: {error.reason}") from None
        return {name: value for name, value in values.items() if value is not None}

    def show_plan(self, plan: Plan) -> None:
        for name, field in self.fields.items():
            value, fact = plan.site.get(name), plan.mapping.site.get(name)
            origin = f" ({fact.origin})" if fact else ""
            known = "not known" if value is None else SETTINGS[name].kind.text(value) + origin
            field.setPlaceholderText(known)

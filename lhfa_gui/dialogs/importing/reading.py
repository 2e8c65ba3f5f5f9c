"""How the table in view is read: its header row, its time, and which sheet and rows to take."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QRegularExpression, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QSizePolicy,
    QSpinBox,
    QWidget,
)

from lhfa_core.importing.preview import Preview
from lhfa_core.importing.questions import REPEATS, is_among
from lhfa_core.settings.config import DATE_ORDERS
from lhfa_core.tables.clock_search import NO_CHOICE, LayoutChoice
from lhfa_gui.dialogs.importing.fields import Choice
from lhfa_gui.dialogs.importing.request import Request
from lhfa_gui.dialogs.importing.study import Study, is_basin
from lhfa_gui.widgets.basic import button, holding, literal, named, row, styled

Values = tuple[str, ...]

_FORMATS = (
    "%Y-%m-%d %H:%M",
    "%d.%m.%Y %H:%M",
    "%d/%m/%Y %H:%M:%S",
    "%m/%d/%y %I:%M:%S %p",
    "%d %b %Y %H:%M",
    "%Y%m%d%H%M",
    "%Y %j %H%M",
    "%j",
)
_FORMAT_HELP = (
    "%Y year, %y year in two digits, %m month, %b month's name, %d day, %j day of the year,\n"
    "%H hour, %I hour to 12, %p AM or PM, %M minute, %S second.\n"
    "Put a space between columns. 30.06.2024 14:00 is %d.%m.%Y %H:%M."
)


class LayoutFields(QWidget):
    """What was found stands in grey. The date order and the year hold for all the files."""

    laid_out = Signal(str, object)  # a table's label, and its LayoutChoice
    order_chosen = Signal(object)
    epoch_given = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._label, self._choice = "", NO_CHOICE
        self.header = QSpinBox()
        self.header.setSpecialValueText("none")
        self.header.setKeyboardTracking(False)
        self.time, self.epoch = QLineEdit(), QLineEdit()
        self.format, self.order = Choice(), Choice()
        self.format.setEditable(True)
        self.format.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.format.setCompleter(None)  # type: ignore[arg-type]
        self.format.addItems(_FORMATS)
        self.format.setCurrentIndex(-1)
        self.format.setToolTip(_FORMAT_HELP)
        self.time.setToolTip("Numbers or names, between commas, in the order in which to join them")
        self.epoch.setToolTip("For a time in day numbers: the year whose 1 January they count from")
        year = QRegularExpression("[12][0-9]{3}")
        self.epoch.setValidator(QRegularExpressionValidator(year, self))
        self.again = styled(button("Guess again", partial(self._lay_out, NO_CHOICE)), "link")
        self.again.setToolTip("Forget what you said of this table's header row and time")
        self._arrange()
        pattern = self.format.lineEdit()
        assert pattern
        pattern.setPlaceholderText("automatic")
        self.header.valueChanged.connect(self.choose_header)
        self.time.textEdited.connect(self._time_edited)
        pattern.textEdited.connect(self._format_edited)
        self.format.activated.connect(self._format_edited)
        self.order.activated.connect(lambda: self.order_chosen.emit(self.order.value))
        self.epoch.textEdited.connect(self._epoch_edited)

    def _arrange(self) -> None:
        fields = {
            "&Header row": (self.header, 2),
            "Time &columns": (self.time, 3),
            "Time for&mat": (self.format, 4),
            "Date &order": (self.order, 3),
            "Days since &year": (self.epoch, 2),
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        for place, (title, (field, stretch)) in enumerate(fields.items()):
            grid.addWidget(styled(named(title, field), "caption"), 0, place)
            grid.addWidget(field, 1, place)
            grid.setColumnStretch(place, stretch)
        self.header.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        grid.addWidget(self.again, 1, len(fields))

    def _lay_out(self, choice: LayoutChoice) -> None:
        self._choice = choice
        self.laid_out.emit(self._label, choice)

    def choose_header(self, number: int) -> None:
        self._lay_out(self._choice._replace(header_row=number))

    def _typed_time(self) -> Values:
        return tuple(filter(None, map(str.strip, self.time.text().split(","))))

    def _time_edited(self) -> None:
        self._lay_out(self._choice._replace(time=self._typed_time()))

    def _format_edited(self) -> None:
        self._lay_out(self._choice._replace(time_format=self.format.currentText().strip() or None))

    def _epoch_edited(self) -> None:
        self.epoch_given.emit(int(self.epoch.text()) if self.epoch.hasAcceptableInput() else None)

    def show_table(self, table: Preview | None, study: Study, request: Request) -> None:
        self.setEnabled(bool(table and table.rows and not is_basin(table)))
        self._label = table.label if table else ""
        choice = self._choice = request.layout_of(table) if table else NO_CHOICE
        self.header.blockSignals(True)
        self.header.setMaximum(len(table.rows) if table else 0)
        number = table.header_row if table and choice.header_row is None else choice.header_row or 0
        if number != self.header.value():
            self.header.setValue(number)
        self.header.blockSignals(False)
        if choice.time != self._typed_time():
            self.time.setText(", ".join(choice.time))
        found = table.time_columns if table and table.label not in request.untimed else ()
        self.time.setPlaceholderText(", ".join(str(i + 1) for i in found) or "such as 1, 2, 3")
        if (choice.time_format or "") != self.format.currentText().strip():
            self.format.setEditText(choice.time_format or "")
        orders = [(words, order) for order, words in DATE_ORDERS.items()]
        self.order.offer([("automatic", None), *orders], study.files.date_order)
        if request.epoch is None and self.epoch.hasAcceptableInput():
            self.epoch.clear()  # it was given for files that have been removed
        self.epoch.setPlaceholderText(str(study.files.epoch or "such as 1981"))
        self.again.setEnabled(choice != NO_CHOICE or self._label in request.untimed)
        problem = table.problem if table else None
        self._mark([need.name for need in problem.needs] if problem else [])

    def _mark(self, needed: Collection[str]) -> None:
        fields = {
            "time": self.time,
            "time_format": self.format,
            "date_order": self.order,
            "epoch": self.epoch,
        }
        for name, field in fields.items():
            styled(field, "fault" if name in needed else "")


class RowChoices(QWidget):
    """A list for the sheet, and for each column by which rows can be chosen."""

    chosen = Signal(object, object)  # a column, or None for the sheet; and its Values

    def __init__(self) -> None:
        super().__init__()
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.lists: dict[str | None, Choice] = {}
        self._holders: dict[str | None, QWidget] = {}  # of each list and its title
        self._offered: set[str | None] = set()

    def _offer(self, column: str | None, values: Values, taken: Values, asked: bool) -> None:
        if column not in self.lists:
            choice = self.lists[column] = Choice("choose…", 12)
            choice.activated.connect(lambda: self.chosen.emit(column, choice.value))
            titles = {None: "Sheet", REPEATS: "Of repeated times"}
            title = titles.get(column) or f"Rows with {literal((column or '')[:24])}"
            self._holders[column] = holding(row(named(title, choice), choice))
            self._row.addWidget(self._holders[column])
        self._offered.add(column)
        choice, current = self.lists[column], tuple(v for v in values if is_among(v, taken))
        options = dict.fromkeys([*((value,) for value in values), *([current] if current else [])])
        everything = values if column is None else ()
        words = [(", ".join(option) or "(empty)", option) for option in options]
        choice.offer([("(all)", everything), *words], None if asked else current or everything)
        styled(choice, "fault" if asked else "")

    def show_study(self, study: Study, request: Request) -> None:
        plan, answers = study.plan, request.answers
        asked = {(one.kind, one.subject) for one in plan.questions} if plan else set()
        where = plan.mapping.where if plan else answers.where
        self._offered = set()
        if len(sheets := tuple(study.files.sheets)) > 1:
            taken = plan.mapping.sheets if plan else answers.sheets or ()
            self._offer(None, sheets, taken, ("sheet", "") in asked)
        for column, values in (answers.where | study.rows).items():
            if values:
                self._offer(column, values, where.get(column, ()), ("where", column) in asked)
        for key, holder in self._holders.items():
            holder.setVisible(key in self._offered)
        self.setVisible(bool(self._offered))

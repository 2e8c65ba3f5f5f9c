"""What stands over each column of the file: its role, its unit and depth, and a small plot."""

from dataclasses import dataclass

from PySide6.QtCore import QLineF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from lhfa_core.headers.units import unit_label, units_for
from lhfa_core.importing import account
from lhfa_core.importing.preview import Preview
from lhfa_core.importing.questions import DEPTH
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.dialogs.importing.fields import Choice, DepthField
from lhfa_gui.dialogs.importing.request import COMPONENT, TIME, UNUSED, Request
from lhfa_gui.dialogs.importing.study import Outline, Study, is_basin
from lhfa_gui.theme import colours
from lhfa_gui.widgets.basic import OneLine, column, row, styled, tip

_NAMES = {ext: quantity.name for ext, quantity in INPUTS.items()}
_NAMES |= {"rh": "humidity", "sw": "short-wave in", "lw": "long-wave in"}
ROLES = {
    UNUSED: "not used",
    TIME: "time",
    **_NAMES,
    COMPONENT: "wind, u or v",
    DEPTH: "depth of the row",
}


@dataclass
class Heading:
    """A column of the file, or a variable of a table that has a row for each."""

    index: int  # in the file; for a variable, that of the values
    name: str
    role: str = UNUSED
    roles: tuple[str, ...] = (UNUSED, TIME)  # that it can be given
    use: str = ""  # in words
    unit: str | None = None
    depth: float | None = None  # m
    given_depth: float | None = None
    asked: str = ""  # the kind of the question about it
    outline: Outline | None = None
    rows_with: tuple[int, set[str]] | None = None  # a variable's rows: a column, and its cells
    takes_depth: bool = True  # not if each row gives its own

    @property
    def ext(self) -> str | None:
        return "wnd" if self.role == COMPONENT else self.role if self.role in INPUTS else None


def _roles(study: Study, request: Request) -> dict[str, str]:
    used = study.in_use(request)
    roles = {name: role for role, names in used.items() for name in names}
    if len(used.get("wnd", ())) == 2:
        roles |= dict.fromkeys(used["wnd"], COMPONENT)
    return roles | ({request.lone_component: COMPONENT} if request.lone_component else {})


def _asked(study: Study) -> dict[str, str]:
    asked: dict[str, str] = {}
    for question in study.plan.questions if study.plan else ():
        names = {
            "map": [name for _, names in question.picks for name in names],
            "unit": study.used.get(question.subject, ()),
            "depth": question.options,
        }
        asked |= dict.fromkeys(names.get(question.kind, ()), question.kind)
    return asked


def time_columns(table: Preview, request: Request) -> tuple[int, ...]:
    """As the user has marked them, even if they give no time yet."""
    marked = request.layout_of(table).time
    if marked and all(word.isdecimal() for word in marked):
        return tuple(int(word) - 1 for word in marked)
    return () if table.label in request.untimed else table.time_columns


def headings_of(table: Preview, study: Study, request: Request) -> list[Heading]:
    """The file's own columns, and then the variables of a long table."""
    names = table.rows[table.header_row - 1] if 0 < table.header_row <= len(table.rows) else []
    indices = [one.index for one in table.columns]
    count = max([*map(len, table.rows), *(index + 1 for index in indices)], default=0)
    names = [*names, *[""] * (count - len(names))]
    own = [Heading(i, name or f"column {i + 1}") for i, name in enumerate(names)]
    if is_basin(table):
        uses = {use.column: use.use for use in study.plan.uses} if study.plan else {}
        return [Heading(one.index, one.name, roles=(), use=uses.get(one.name, "")) for one in own]
    download = next((one for one in study.files.downloads if one.label == table.label), None)
    long = download.variables if download and table.columns else {}
    variables, roles, asked = [], _roles(study, request), _asked(study)
    own_roles = [roles.get(one.name) for one in table.columns]
    by_row = DEPTH in own_roles and own_roles.count("wtr") == 1
    for one in table.columns:
        heading = Heading(one.index, one.name, roles.get(one.name, UNUSED), use=one.use)
        heading.outline = study.outlines.get((table.label, one.name))
        heading.asked, heading.depth = asked.get(one.name, ""), one.depth
        heading.given_depth = request.answers.depths.get(one.name)
        found = None if heading.asked == "unit" else one.unit
        heading.unit = found if study.plan else request.answers.units.get(heading.ext or "")
        if download and (one.name in long or one.name in download.plain_columns):
            heading.roles = tuple(ROLES)
        heading.takes_depth = heading.given_depth is not None or not by_row
        if download and download.long and one.name in long:
            heading.rows_with = download.long.variable, {n for n, _ in long[one.name].variable}
            heading.roles = tuple(role for role in ROLES if role not in (TIME, DEPTH))
            if heading.use == account.UNUSED:
                heading.use = f"some rows of {own[one.index].name}"
            variables.append(heading)
        else:
            own[one.index] = heading
    times = time_columns(table, request)
    for place, index in enumerate(index for index in times if 0 <= index < count):
        own[index].role = TIME
        own[index].use = f"part {place + 1} of {len(times)}" if len(times) > 1 else ""
    return own + variables


class SmallPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(2 * self.fontMetrics().height() - 2)
        self.lines: list[QLineF] = []
        self._used = False

    def show_outline(self, outline: Outline | None, used: bool) -> None:
        self.lines = [QLineF(*line) for line in outline.lines.tolist()] if outline else []
        self._used = used
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        pen = QPen(QColor(colours().accent if self._used else colours().disabled), 1.2)
        pen.setCosmetic(True)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen)
        painter.translate(2, 2)
        painter.scale(self.width() - 4, self.height() - 4)
        painter.drawLines(self.lines)
        painter.end()


class Head(QWidget):
    role_chosen = Signal(object, str)  # its Heading, and the role
    unit_chosen = Signal(str, str)  # an input, and the unit's name
    depth_given = Signal(str, object)  # the column's name, and m or None

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.heading = Heading(0, "")
        self.name, self.range = styled(OneLine(), "heading"), styled(OneLine(), "caption")
        self.use = styled(OneLine(), "caption")
        self.role, self.unit, self.metres = Choice("choose…"), Choice("unit?", 2), DepthField()
        self.plot = SmallPlot()
        self.use.setFixedHeight(self.unit.sizeHint().height())
        self.unit.setFixedHeight(self.unit.sizeHint().height())
        self.metres.setFixedHeight(self.unit.sizeHint().height())
        details = row(self.use, self.unit, self.metres)
        for place in range(3):
            details.setStretch(place, 1)
        self.setLayout(layout := column(self.name, self.role, details, self.plot, self.range))
        layout.setContentsMargins(5, 4, 5, 3)
        layout.setSpacing(3)
        self.role.activated.connect(self._role_chosen)
        self.unit.activated.connect(self._unit_chosen)
        self.metres.given.connect(lambda depth: self.depth_given.emit(self.heading.name, depth))

    def _role_chosen(self) -> None:
        if self.role.value != self.heading.role or self.heading.asked:
            self.role_chosen.emit(self.heading, self.role.value)

    def _unit_chosen(self) -> None:
        self.unit_chosen.emit(self.heading.ext, self.unit.value)

    def show_heading(self, heading: Heading) -> None:
        self.heading, ext = heading, heading.ext
        self.name.setText(heading.name)
        undecided = heading.asked == "map" and not heading.role
        roles = [(ROLES[role], role) for role in heading.roles]
        self.role.offer(list(roles), None if undecided else heading.role)
        self.role.setEnabled(bool(roles))
        self.role.setPlaceholderText("choose…" if roles else "the lake's basin")
        self.role.setToolTip(tip(heading.use) if heading.use else "")
        styled(self.role, "fault" if undecided else "")
        units = units_for(ext) if ext else []
        self.unit.offer([(unit_label(u, ext or ""), u.name) for u in units], heading.unit)
        self.unit.setToolTip(self.unit.currentText())
        styled(self.unit, "fault" if heading.asked == "unit" else "")
        self.metres.show_depth(heading.given_depth, heading.depth, heading.asked == "depth")
        self.use.setText(heading.use.removeprefix(account.UNUSED).removeprefix(": "))
        self.use.setVisible(not ext)
        self.unit.setVisible(bool(ext))
        self.metres.setVisible((ext == "wtr" and heading.takes_depth) or heading.asked == "depth")
        self.plot.show_outline(heading.outline, bool(heading.role))
        self.range.setText(heading.outline.range_text() if heading.outline else "")
        for control, what in ((self.role, "Role"), (self.unit, "Unit"), (self.metres, "Depth")):
            control.setAccessibleName(f"{what} of {heading.name}")

"""In the import dialog: the column and the unit of each input, with a small plot of the result."""

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from lhfa_core.headers.units import HUMIDITY_AS, units_for
from lhfa_core.importing.choosing.candidates import describe, groups
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.plan import Plan
from lhfa_core.importing.questions import Columns
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.widgets.basic import label, named

_BINS = 180


def narrow_choice(placeholder: str = "") -> QComboBox:
    """One that long names do not widen."""
    choice = QComboBox(placeholderText=placeholder)
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    choice.setMinimumContentsLength(10)
    return choice


class SmallPlot(QWidget):
    """The lowest and highest value in each stretch of time, so that no spike is lost."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(_BINS)
        self.lines: list[QLineF] = []  # in a square of side 1

    def show_records(self, records: LakeTable | None) -> tuple[float, float] | None:
        """Gives the range of the values."""
        self.lines = []
        self.update()
        if records is None:
            return None
        values = records.columns[records.main_title]
        known = np.isfinite(values)
        if not known.any():
            return None
        time, values = records.time[known], values[known]
        low, high = float(values.min()), float(values.max())
        bins = (time - time[0]) * (_BINS - 1) // max(time[-1] - time[0], 1)
        starts = np.flatnonzero(np.diff(bins, prepend=-1))
        heights = (high - values) / (high - low) if high > low else np.full(values.size, 0.5)
        across = bins[starts] / (_BINS - 1)
        tops, bottoms = np.minimum.reduceat(heights, starts), np.maximum.reduceat(heights, starts)
        self.lines = list(map(QLineF, across, tops, across, bottoms))
        steps = np.diff(across)
        for i in np.flatnonzero(steps <= 3 * np.median(steps)) if steps.size else ():  # not gaps
            first = starts[i + 1]
            self.lines.append(QLineF(across[i], heights[first - 1], across[i + 1], heights[first]))
        return low, high

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.lines:
            return
        painter = QPainter(self)
        painter.fillRect(self.rect(), self.palette().base())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        pen = painter.pen()
        pen.setColor(self.palette().highlight().color())
        pen.setCosmetic(True)
        pen.setWidthF(1.4)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(pen)
        painter.translate(2, 2)
        painter.scale(self.width() - 4, self.height() - 4)
        painter.drawLines(self.lines)
        painter.end()


class InputGrid(QWidget):
    column_chosen = Signal(str, object)  # an input, and its Columns
    unit_chosen = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self._options: dict[str, list[Columns]] = {}
        self.columns = {ext: narrow_choice("choose…") for ext in INPUTS}
        self.units = {ext: narrow_choice("unit") for ext in INPUTS}
        self.plots = {ext: SmallPlot() for ext in INPUTS}
        self.ranges = {ext: label() for ext in INPUTS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        for line, (ext, quantity) in enumerate(INPUTS.items()):
            columns, units = self.columns[ext], self.units[ext]
            columns.activated.connect(partial(self._column_chosen, ext))
            for unit in units_for(ext):
                what = HUMIDITY_AS.get(unit.measures) if ext == "rh" else None
                units.addItem(f"{what}, {unit.name}" if what else unit.name, unit.name)
            units.setCurrentIndex(-1)
            units.setAccessibleName(f"Unit of {quantity.name}")
            units.activated.connect(partial(self._unit_chosen, ext))
            cells = named(quantity.name, columns), columns, units, self.plots[ext], self.ranges[ext]
            for place, widget in enumerate(cells):
                grid.addWidget(widget, line, place)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(2, 1)
        grid.setColumnMinimumWidth(4, self.fontMetrics().horizontalAdvance("0 to 2000 µmol/m²/s"))

    def _column_chosen(self, ext: str, index: int) -> None:
        self.column_chosen.emit(ext, self._options[ext][index])

    def _unit_chosen(self, ext: str, index: int) -> None:
        self.unit_chosen.emit(ext, self.units[ext].itemData(index))

    def show_plan(self, plan: Plan) -> None:
        found = {n: c for selection in plan.selections for n, c in selection.columns.items()}
        asked = {question.subject for question in plan.questions if question.kind == "map"}
        for ext, columns in self.columns.items():
            current = plan.proposal.columns.get(ext, ())
            singles = ((name,) for name in found)
            options = list(dict.fromkeys([(), *groups(ext, found), *singles, current]))
            self._options[ext] = options
            columns.clear()
            columns.addItems([describe(option) or "(none)" for option in options])
            columns.setCurrentIndex(-1 if ext in asked and not current else options.index(current))
            self.units[ext].setCurrentIndex(self.units[ext].findData(plan.proposal.unit_name(ext)))
            self.units[ext].setEnabled(bool(current))
            span = self.plots[ext].show_records(plan.records.get(ext))
            text = f"{span[0]:.4g} to {span[1]:.4g} {INPUTS[ext].unit}" if span else ""
            self.ranges[ext].setText(text)

"""The fields for the choices of a printed figure."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from matplotlib.figure import Figure
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from lhfa_core.settings.kinds import Number
from lhfa_core.storage.figure_choices import KINDS, SIZES, TYPES, FigureChoices, with_choices
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, named, row

_NAME = Qt.ItemDataRole.UserRole
_NUMBERS = {
    "width": ("&Width", " mm"),
    "height": ("&Height", " mm"),
    "font_size": ("&Font size", " pt"),
    "dpi": ("&Resolution", " dpi"),
}
_TICKS = {
    "letters": ("&Letters (a), (b)", "Over each panel"),
    "titles": ("T&itles", "Without them, put the words under the preview into your caption"),
    "symbols": ("S&ymbols", "Q with a subscript and W m⁻², in place of Qe and W/m²"),
    "flags": ("Flagged r&ows", "Mark flagged rows along the foot of a time series"),
}


@dataclass(frozen=True)
class Printable:
    """A figure on screen, as the dialog needs it."""

    draw: Callable[[FigureChoices], Figure]  # in the look PRINT
    view: str = ""  # if it is a view of a result, which the command line can draw too
    by: str = ""
    panels: tuple[str, ...] = ()
    offered: Mapping[str, str] = field(default_factory=dict)  # titles of the panels to choose from
    usual_panels: bool = False  # the user has not chosen those on screen


class PanelList(QWidget):
    """Which panels, in what order."""

    changed = Signal()

    def __init__(self, offered: Mapping[str, str]) -> None:
        super().__init__()
        self._offered = offered
        self.list = QListWidget()
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # the code is at the end
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.up = button("&Up", lambda: self._move(-1))
        self.down = button("&Down", lambda: self._move(1))
        self.as_on_screen = button("As on s&creen", lambda: None, "The panels of the Results page")
        tools = row(named("&Panels", self.list), STRETCH, self.up, self.down, self.as_on_screen)
        layout = column(tools, self.list)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.list.itemChanged.connect(self.changed)
        self.list.model().rowsMoved.connect(self.changed)

    def show_chosen(self, chosen: Sequence[str]) -> None:
        self.list.clear()
        for name in dict.fromkeys([*chosen, *self._offered]):
            item = QListWidgetItem(self._offered[name])
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked)
            self.list.addItem(item)
        self.list.setCurrentRow(0)
        self.changed.emit()

    @property
    def chosen(self) -> tuple[str, ...]:
        items = map(self.list.item, range(self.list.count()))
        return tuple(
            item.data(_NAME) for item in items if item.checkState() == Qt.CheckState.Checked
        )

    def _move(self, by: int) -> None:
        """Past the next panel that is ticked, so that each press changes the figure."""
        current = self.list.currentRow()
        beyond = range(current + by, self.list.count() if by > 0 else -1, by)
        ticked = (n for n in beyond if self.list.item(n).checkState() == Qt.CheckState.Checked)
        if current >= 0 and (place := next(ticked, None)) is not None:
            self.list.insertItem(place, self.list.takeItem(current))
            self.list.setCurrentRow(place)
            self.changed.emit()


def _number_field(name: str, suffix: str) -> QDoubleSpinBox:
    kind = KINDS[name]
    assert isinstance(kind, Number)
    spin = QDoubleSpinBox(suffix=suffix, decimals=0 if kind.whole else 1)
    spin.setKeyboardTracking(False)
    spin.setRange(kind.low - 1 if kind.optional else kind.low, kind.high)
    if kind.optional:
        spin.setSpecialValueText("to suit the panels")
    return spin


class FigureForm(QWidget):
    changed = Signal()

    def __init__(self, choices: FigureChoices, offered: Mapping[str, str]) -> None:
        super().__init__()
        self._first, self._has_panels = choices, bool(offered)
        self.format, self.type = QComboBox(), QComboBox()
        for name, size in SIZES.items():
            self.format.addItem(f"{name.replace('-', ' ').capitalize()} ({size['width']} mm)", name)
        self.format.addItem("Another width")
        self.type.addItems([kind.upper() for kind in TYPES])
        self.numbers = {name: _number_field(name, unit) for name, (_, unit) in _NUMBERS.items()}
        self.numbers["dpi"].setSingleStep(50)
        self.ticks = {name: QCheckBox(text) for name, (text, _) in _TICKS.items()}
        self.panels = PanelList(offered)
        fields, ticks = QFormLayout(), QGridLayout()
        fields.addRow("Si&ze", self.format)
        for name, spin in self.numbers.items():
            fields.addRow(_NUMBERS[name][0], spin)
        fields.addRow("File &type", self.type)
        for number, (name, box) in enumerate(self.ticks.items()):
            box.setToolTip(_TICKS[name][1])
            ticks.addWidget(box, *divmod(number, 2))
        last = self.panels if offered else holding(column(STRETCH))
        layout = column(fields, ticks, last, grow=last)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self._show(choices)
        if offered:
            self.panels.show_chosen(choices.panels)

        self.format.activated.connect(self._format_chosen)
        self.type.currentIndexChanged.connect(self._edited)
        self.panels.changed.connect(self._edited)
        for spin in self.numbers.values():
            spin.valueChanged.connect(self._edited)
        for box in self.ticks.values():
            box.toggled.connect(self._edited)

    def _show(self, choices: FigureChoices) -> None:
        for name, spin in self.numbers.items():
            spin.setValue(getattr(choices, name) or spin.minimum())
        for name, box in self.ticks.items():
            box.setChecked(getattr(choices, name))
        self.type.setCurrentText(choices.type.upper())
        self._edited()

    def _format_chosen(self) -> None:
        if name := self.format.currentData():
            self._show(with_choices(self.choices, {"width": name}))
        else:
            self.numbers["width"].setFocus()
            self.numbers["width"].selectAll()

    def _edited(self) -> None:
        widths = [size["width"] for size in SIZES.values()]
        width = self.numbers["width"].value()
        self.format.setCurrentIndex(widths.index(width) if width in widths else len(widths))
        self.changed.emit()

    @property
    def choices(self) -> FigureChoices:
        values: dict = {name: spin.value() for name, spin in self.numbers.items()}
        if values["height"] < self.numbers["height"].minimum() + 1:
            values["height"] = None
        values |= {name: box.isChecked() for name, box in self.ticks.items()}
        choices = with_choices(self._first, values | {"type": self.type.currentText()})
        return replace(choices, panels=self.panels.chosen) if self._has_panels else choices

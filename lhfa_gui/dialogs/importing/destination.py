"""Where the records go: the lake or a station beside it, its site, and what it will get."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.base.wording import listed
from lhfa_core.lake.site import TOLERANCES
from lhfa_core.settings.config import SETTINGS, SITE, checked
from lhfa_core.settings.inputs import HEIGHTS, INPUTS
from lhfa_gui.context import Context
from lhfa_gui.dialogs.importing.fields import Choice
from lhfa_gui.dialogs.importing.heads import ROLES
from lhfa_gui.dialogs.importing.request import ASK, DISCARD, KEEP, REPLACE, Request
from lhfa_gui.dialogs.importing.study import Study
from lhfa_gui.widgets.basic import (
    STRETCH,
    OneLine,
    button,
    column,
    label,
    literal,
    named,
    row,
    styled,
    tip,
)

_FLUX_INPUTS = {"wtr", "wnd", "airT", "rh"}
_POSITION = ("latitude", "longitude")
_EARLIER = {
    ASK: "Ask before replacing a value",
    REPLACE: "Replace the values that differ",
    KEEP: "Add only what is missing",
    DISCARD: "Discard them, and start afresh",
}


def _form(parent: QWidget) -> QFormLayout:
    form = QFormLayout(parent)
    form.setContentsMargins(0, 0, 0, 0)
    form.setVerticalSpacing(3)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


class Place(QWidget):
    edited = Signal()

    def __init__(self, context: Context, request: Request) -> None:
        super().__init__()
        self._context, self._request = context, request
        self.name, self.folder = QLineEdit(), QLineEdit()
        # Never filled in unasked, lest another lake's records go into the open one.
        self.same_lake = button("", self.take_open_lake)
        self.apart = QCheckBox("Keep as a separate &station")
        self.apart.setToolTip("Its records stay apart from the lake's own, and fill their gaps")
        self.station, self.earlier = QLineEdit(placeholderText="such as Airport"), Choice()
        self.earlier.offer([(words, key) for key, words in _EARLIER.items()], ASK)
        self._earlier_title = styled(named("&Earlier records", self.earlier), "caption")
        browse = button("…", self._choose_folder, "Choose the folder")
        browse.setAccessibleName("Choose the folder")
        self._form = form = _form(self)
        form.addRow(styled(label("Import into"), "heading"))
        form.addRow(self.same_lake)
        form.addRow(named("&Lake", self.name), self.name)
        form.addRow(named("&Folder", self.folder), row(self.folder, browse, grow=self.folder))
        form.addRow(self.apart)
        form.addRow(named("S&tation", self.station), self.station)
        form.addRow(self._earlier_title)
        form.addRow(self.earlier)
        lake = context.lake
        form.setRowVisible(self.same_lake, bool(lake and lake.home.is_dir()))
        self.same_lake.setText(f"Add to {literal(lake.name[:24])}" if lake else "")
        self.name.setPlaceholderText("its name")
        for field in (self.name, self.folder, self.station):
            field.textChanged.connect(self._moved)
        self.apart.toggled.connect(self._moved)
        self.earlier.activated.connect(lambda: self.treat_earlier(str(self.earlier.value)))
        self.show_study(Study())

    def _moved(self) -> None:
        """Leave to replace values was given for one lake, and does not pass to another."""
        request = self._request
        request.lake, request.folder = self.name.text().strip(), self.folder.text().strip()
        request.station = self.station.text().strip() if self.apart.isChecked() else None
        self._form.setRowVisible(self.station, self.apart.isChecked())
        self.folder.setToolTip(tip(request.folder))
        self.treat_earlier(ASK)

    def treat_earlier(self, how: str) -> None:
        self._request.earlier = how
        self.earlier.setCurrentIndex(list(_EARLIER).index(how))
        self.edited.emit()

    def keep_apart(self) -> None:
        self.apart.setChecked(True)
        self.station.setFocus()

    def take_open_lake(self) -> None:
        if lake := self._context.lake:
            self.folder.setText(str(lake.folder))
            self.name.setText(lake.name)

    def suggest_folder(self, folder: Path) -> None:
        if not self.folder.text():
            self.folder.setText(str(folder))

    def _choose_folder(self) -> None:
        title = "Folder for the lake's files"
        if folder := self._context.memory.choose_folder(self, title, "lake"):
            self.folder.setText(str(folder))

    def show_study(self, study: Study) -> None:
        exists = bool(study.target and study.target.inputs)
        self._form.setRowVisible(self.station, self.apart.isChecked())
        self._form.setRowVisible(self._earlier_title, exists)
        self._form.setRowVisible(self.earlier, exists)
        self.same_lake.setEnabled(study.lake != self._context.lake)
        wrong = bool(study.misplaced and study.tables)
        styled(self.name, "fault" if wrong and not study.lake else "")
        styled(self.station, "fault" if wrong and study.lake else "")


class SiteFields(QWidget):
    """What is known already stands in grey, and typing overrules it."""

    edited = Signal()

    def __init__(self, request: Request) -> None:
        super().__init__()
        self._request, self._title = request, styled(label("Site"), "heading")
        self.fields = {name: QLineEdit() for name in TOLERANCES}
        self.later = QCheckBox("Go on &without these")
        self.later.setToolTip("Runs then use the defaults, and warn of it")
        self._form = form = _form(self)
        form.addRow(self._title)
        for name, field in self.fields.items():
            form.addRow(named(SETTINGS[name].label, field), field)
            field.textChanged.connect(self._edited)
        form.addRow(self.later)
        self.later.toggled.connect(self._edited)
        self.fault = ""  # of the first field that cannot be read
        self._faulty: list[str] = []

    def _edited(self) -> None:
        values: dict[str, Any] = {}
        self.fault, self._faulty = "", []
        for name, field in self.fields.items():
            try:
                values[name] = checked(name, text) if (text := field.text().strip()) else None
            except SettingError as error:
                self.fault = self.fault or f"{SETTINGS[name].label}: {error.reason}"
                self._faulty.append(name)
        self._request.answers.site = {n: value for n, value in values.items() if value is not None}
        self.edited.emit()

    def _unknown(self, study: Study) -> list[str]:
        """What the fluxes will depend on, so that no run falls back on the defaults unawares."""
        if (plan := study.plan) is None:
            return []
        needed = list(SITE) if plan.inputs >= _FLUX_INPUTS else []
        if self._request.station is not None:
            needed = [*(HEIGHTS[ext] for ext in HEIGHTS if ext in plan.inputs), "utc_offset"]
        return [name for name in needed if name not in plan.site]

    def obstacle(self, study: Study) -> str:
        unknown = [] if self.later.isChecked() else self._unknown(study)
        if self.fault or not unknown:
            return self.fault
        whose = "the" if self._request.station is None else "the station's own"
        names = listed(SETTINGS[name].bare_label for name in unknown)
        return f'Enter {whose} {names}, which the files do not give. Or tick "Go on without these".'

    def show_study(self, study: Study) -> None:
        plan, is_station = study.plan, self._request.station is not None
        unknown = self._unknown(study)
        needed = [need.name for need in study.problem.needs] if study.problem else []
        needed += _POSITION if set(needed) & set(_POSITION) else ()
        self._title.setText("The station's heights and clock" if is_station else "Site")
        self._form.setRowVisible(self.later, bool(unknown))
        for name, field in self.fields.items():
            value = plan.site.get(name) if plan else None
            fact = plan.mapping.site.get(name) if plan else None
            known = "" if value is None else SETTINGS[name].kind.text(value)
            field.setPlaceholderText(known or ("start, middle or end" if name == "stamps" else ""))
            origin = f" It is {known}, {fact.origin}." if fact and fact.value == value else ""
            field.setToolTip(tip(f"{SETTINGS[name].help}.{origin}"))
            missing = name in unknown and not self.later.isChecked()
            missing |= name in needed and not field.text()
            styled(field, "fault" if missing or name in self._faulty else "")
            is_idle = is_station and name in _POSITION and not (name in needed or field.text())
            self._form.setRowVisible(field, not is_idle or field.hasFocus())


class Results(QWidget):
    """Each input's range in the unit of the lake's files: a wrong unit shows here."""

    chosen = Signal(str)  # an input, whose column is to be shown

    def __init__(self) -> None:
        super().__init__()
        self.ranges = {ext: OneLine() for ext in INPUTS}
        self._form = form = _form(self)
        form.setVerticalSpacing(0)
        form.addRow(styled(label("What will be imported"), "heading"))
        for ext, text in self.ranges.items():
            link = button(ROLES[ext], partial(self.chosen.emit, ext), "Show its column")
            link.setContentsMargins(0, 0, 0, 0)
            form.addRow(styled(link, "link"), text)
        self.show_study(Study())

    def show_study(self, study: Study) -> None:
        for ext, text in self.ranges.items():
            text.setText(study.ranges.get(ext, ""))
            self._form.setRowVisible(text, bool(text.text()))
        self.setVisible(bool(study.ranges))


def sidebar(*parts: QWidget) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout := column(*parts, STRETCH))
    layout.setContentsMargins(0, 0, 4, 0)
    layout.setSpacing(12)
    return widget

"""The import dialog, built around the file itself. Every change is studied afresh in the worker."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QSplitter

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import counted, listed
from lhfa_core.importing.plan import Plan
from lhfa_core.importing.preview import Preview
from lhfa_core.importing.writing import carry_out
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.context import Context
from lhfa_gui.dialogs.importing.destination import Place, Results, SiteFields, sidebar
from lhfa_gui.dialogs.importing.grid import Grid
from lhfa_gui.dialogs.importing.heads import Heading, headings_of, time_columns
from lhfa_gui.dialogs.importing.prompts import Answer, Messages, Prompt, prompts_of
from lhfa_gui.dialogs.importing.reading import LayoutFields, RowChoices
from lhfa_gui.dialogs.importing.request import ASK, DISCARD, KEEP, REPLACE, TIME, Request
from lhfa_gui.dialogs.importing.study import Study, study_of
from lhfa_gui.dialogs.importing.tables import TableList
from lhfa_gui.theme import icon
from lhfa_gui.widgets.basic import (
    STRETCH,
    button,
    column,
    fit_to_screen,
    holding,
    label,
    row,
    scrolling,
    shrinking,
    styled,
)
from lhfa_gui.widgets.dropping import accept_files

_KINDS = (
    "Logger files (*.csv *.txt *.dat *.tsv *.xlsx *.xls *.ods *.nc *.json *.zip);;All files (*)"
)
_NO_FILES = "Add the logger's files, or drop them here. Several downloads are merged."


class ImportDialog(QDialog):
    # The lake as it was before; the notices; and the name of its station, if they went there.
    imported = Signal(object, object, str)

    def __init__(self, context: Context, station: bool = False) -> None:
        super().__init__(context.window, sizeGripEnabled=True)
        self.setAcceptDrops(True)
        self.setWindowTitle("Add a station" if station else "Import logger files")
        self._context, self._request, self._study = context, Request(), Study()
        self._studying = self._outdated = self._writing = False
        self._ready: Plan | None = None
        self._shown: tuple = ()  # the table and the columns in question that were last scrolled to

        self.tables, self.grid = TableList(), Grid()
        self.reading, self.rows = LayoutFields(), RowChoices()
        self.messages = Messages(self._changed, self._way_to)
        self.place, self.site = Place(context, self._request), SiteFields(self._request)
        self.results = Results()
        self.remove = button("&Remove", self._remove_file, "Take the marked file off the list")
        self.only_used = QCheckBox("Show only the columns in &use")
        self.keep_flagged = QCheckBox("&Keep the values that a quality flag rejects")
        self.status = label(wrap=True)
        self.run = styled(button("&Import", self._import), "primary")
        self._lay_out()
        self._connect()
        fit_to_screen(self, 1280, 760)
        self.place.name.setFocus()
        if station:
            self.place.take_open_lake()
            self.place.keep_apart()
        self._show()

    def _lay_out(self) -> None:
        add = button("&Add files…", self.choose_files)
        add.setIcon(icon("add"))
        files = row(self.tables, buttons := column(add, self.remove, STRETCH), grow=self.tables)
        buttons.setSpacing(3)
        switches = row(self.only_used, self.keep_flagged, STRETCH)
        switches.setSpacing(16)
        above = holding(column(files, self.reading, self.rows, self.grid, switches, grow=self.grid))
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        parts.addWidget(scrolling(shrinking(above)))
        parts.addWidget(self.messages)
        parts.setSizes([1000, 270])
        side = scrolling(sidebar(self.place, self.site, self.results))
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("temperature height (m) " * 2))
        self._body = holding(body := row(parts, side, grow=parts))
        body.setSpacing(14)
        footer = row(self.status, self.run, button("Cancel", self.reject), grow=self.status)
        self.setLayout(column(self._body, footer, grow=self._body))

    def _connect(self) -> None:
        request = self._request

        def saying(change: Callable[..., object]) -> Callable[..., None]:
            """A slot that changes the request, and then has it studied."""

            def said(*arguments: object) -> None:
                change(*arguments)
                self._changed()

            return said

        self.grid.role_chosen.connect(saying(self._give_role))
        self.grid.unit_chosen.connect(saying(self._give_unit))
        self.grid.depth_given.connect(saying(request.give_depth))
        self.grid.header_chosen.connect(self.reading.choose_header)
        self.grid.rows_chosen.connect(saying(request.choose_rows))
        self.rows.chosen.connect(saying(request.choose_rows))
        self.tables.depth_given.connect(saying(request.give_depth))
        self.reading.laid_out.connect(saying(request.lay_out))
        self.reading.order_chosen.connect(saying(partial(setattr, request, "date_order")))
        self.reading.epoch_given.connect(saying(partial(setattr, request, "epoch")))
        self.keep_flagged.toggled.connect(saying(partial(setattr, request.answers, "keep_flagged")))
        self.place.edited.connect(self._changed)
        self.site.edited.connect(self._changed)
        self.tables.currentItemChanged.connect(lambda: self._show_table())
        self.only_used.toggled.connect(lambda: self._show_table())
        self.results.chosen.connect(self._go_to)

    # The files

    def choose_files(self) -> None:
        memory = self._context.memory
        self.add_files(memory.choose_files(self, "Logger files", "logger", _KINDS, many=True))

    def add_files(self, paths: Sequence[Path]) -> None:
        if paths:
            request = self._request
            request.paths = list(dict.fromkeys([*request.paths, *map(Path.absolute, paths)]))
            # Leave to replace values was not given for these files.
            self.place.treat_earlier(ASK if request.earlier == REPLACE else request.earlier)
            self.place.suggest_folder(paths[0].absolute().parent)

    def _remove_file(self) -> None:
        if table := self._table:
            self._request.remove_file(table.path)
            self._changed()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self._writing:
            accept_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        self.add_files(accept_files(event))

    # What the user says

    @property
    def _table(self) -> Preview | None:
        tables, place = self._study.tables, self.tables.current
        return tables[place] if 0 <= place < len(tables) else None

    def _give_unit(self, ext: str, unit: str) -> None:
        self._request.give_unit(ext, unit, self._study.in_use(self._request).get(ext, ()))

    def _give_role(self, heading: Heading, role: str) -> None:
        request, table = self._request, self._table
        if table and TIME in (role, heading.role):
            marked = set(time_columns(table, request)) - {heading.index}
            marked |= {heading.index} if role == TIME else set()
            numbers = tuple(str(index + 1) for index in sorted(marked))
            request.lay_out(table.label, request.layout_of(table)._replace(time=numbers))
            if not numbers:
                request.untimed.add(table.label)
        heading.role = role  # a next choice may come before this one has been studied
        request.give_role(heading.name, role, self._study.in_use(request))

    def _changed(self) -> None:
        """One study runs at a time, so that typing does not start the reading over and over."""
        self._ready, self._outdated = None, self._studying
        self.run.setEnabled(False)
        if not self._studying:
            self._studying = True
            if self._request.paths and self._study.opened_with[:1] != (self._request.paths,):
                self._say("Reading…")
                self.grid.say("Reading…")
            work = partial(study_of, deepcopy(self._request), self._study, self._context.lake)
            self._context.jobs.quietly(self, work, self._studied, self._failed)

    def _studied(self, study: Study) -> None:
        shown, self._study = self._study, study
        self._studying = False
        if self._outdated:
            self._changed()
            if [t.label for t in study.tables] == [t.label for t in shown.tables]:
                return
        self._show()

    def _failed(self, error: Exception) -> None:
        self._studying = False
        self._say("The files could not be read.", "warning")
        self._context.failed(error)

    # What follows from it

    def _say(self, text: str, role: str = "") -> None:
        styled(self.status, role).setText(text)

    def _show_table(self) -> None:
        table, study, request = self._table, self._study, self._request
        headings = headings_of(table, study, request) if table else []
        asked = [place for place, heading in enumerate(headings) if heading.asked]
        if self.only_used.isChecked() and any(heading.ext for heading in headings):
            headings, asked = [one for one in headings if one.role or one.asked], []
        self.grid.show_table(table, headings)
        self.grid.say("No rows can be shown. The reason is given below." if table else _NO_FILES)
        self.reading.show_table(table, study, request)
        if asked and self._shown != (shown := (table and table.label, asked)):
            self._shown = shown
            self.grid.reveal(asked[-1])
            self.grid.reveal(asked[0])

    def _go_to(self, ext: str, unit: bool = False) -> None:
        tables = self._study.tables
        giving = [i for i, table in enumerate(tables) if any(c.ext == ext for c in table.columns)]
        if giving and self.tables.current not in giving:
            self.tables.choose(giving[0])
        if places := [i for i, heading in enumerate(self.grid.headings) if heading.ext == ext]:
            self.grid.reveal(places[-1])
            self.grid.reveal(places[0])
            head = self.grid.head(places[0])
            (head.unit if unit else head.role).setFocus()
            if unit:
                head.unit.showPopup()

    def _way_to(self, need: Need) -> Callable[[], object] | None:
        """What leads to the control that would settle a warning."""
        ext = need.value.partition("=")[0]
        if need.name == "unit" and self._study.used.get(ext):
            return partial(self._go_to, ext, True)
        field = self.site.fields.get(need.name)
        return field.setFocus if field else None

    def _overwriting(self) -> list[Prompt]:
        study, place = self._study, self.place
        if not (study.target and study.replaced) or self._request.earlier != ASK:
            return []
        counts = (f"{counted(n, 'value')} of {INPUTS[e].name}" for e, n in study.replaced.items())
        answers: list[Answer] = [
            ("Replace them", partial(place.treat_earlier, REPLACE)),
            ("Add only what is missing", partial(place.treat_earlier, KEEP)),
        ]
        if self._request.station is None:
            answers.append(("Keep as a separate station", place.keep_apart))
        text = f"This would replace {listed(counts)} in {study.target.name}."
        return [Prompt(text, answers)]

    def _outlook(self, plan: Plan) -> tuple[str, str]:
        """What pressing Import will do, and the role in which to show that."""
        study, name = self._study, plan.lake.name
        whose = name if self._request.station is None else f"the station {name}"
        words = [f"Ready to add to {whose}." if plan.lake.inputs else f"Ready to create {whose}."]
        lost = [INPUTS[ext].name for ext in plan.records if ext in plan.lake.inputs]
        if self._request.earlier == DISCARD and lost:
            words.append(f"Its earlier {listed(lost)} will be discarded.")
        elif self._request.earlier == REPLACE and study.replaced:
            words.append(f"{counted(sum(study.replaced.values()), 'value')} will be replaced.")
        if warnings := sum(isinstance(notice, Caution) for notice in study.notices):
            words.append(f"Read the {counted(warnings, 'warning').removeprefix('1 ')} first.")
        return " ".join(words), "warning" if len(words) > 1 else "success"

    def _show(self) -> None:
        study, request = self._study, self._request
        self.tables.show_study(study, request)
        self._show_table()
        self.rows.show_study(study, request.about(study.names))
        for part in (self.place, self.site, self.results):
            part.show_study(study)
        flags = any(flag.convention for one in study.files.downloads for flag in one.flags)
        self.keep_flagged.setVisible(flags or self.keep_flagged.isChecked())
        self.remove.setEnabled(bool(study.tables))
        self.only_used.setEnabled(bool(study.tables))
        prompts = prompts_of(study, request) or self._overwriting()
        self.messages.show_all(prompts, study.notices)
        if not study.tables:
            self._say("")
        elif prompts:
            self._say("Answer what is marked above, and the import can go on.", "warning")
        elif obstacle := study.misplaced or self.site.obstacle(study):
            self._say(obstacle, "warning")
        elif study.plan and not self._studying:
            self._ready = study.plan
            self._say(*self._outlook(study.plan))
        self.run.setEnabled(self._ready is not None)

    # Writing

    def _import(self) -> None:
        plan, lake = self._ready, self._study.lake
        if plan is None:
            return

        def done(outcome: tuple[list[Path], list[Notice]]) -> None:
            self._writing = False
            self.accept()
            station = plan.lake.name if plan.answers.station else ""
            self.imported.emit(lake, outcome[1], station)

        def failed(error: Exception) -> None:
            self._writing = False
            self._body.setEnabled(True)
            self._changed()
            self._context.failed(error)

        def start() -> None:
            if self._writing:
                jobs.start("Importing", partial(carry_out, plan), done, failed, writes=True)

        jobs = self._context.jobs
        self._ready, self._writing = None, True
        self.run.setEnabled(False)
        self._body.setEnabled(False)
        self._say("Importing…")
        jobs.when_free(start)

    def reject(self) -> None:
        self._context.jobs.drop(self)
        if self._writing:
            self._writing = False
            self._context.jobs.cancel()
        super().reject()

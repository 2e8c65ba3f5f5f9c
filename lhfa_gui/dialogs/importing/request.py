"""All that the user has said about an import. The widgets change it, and nothing else does."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from lhfa_core.importing.questions import DEPTH, Answers, Columns
from lhfa_core.tables.layout import LayoutChoice

# A column's role is an input's extension, DEPTH, or one of these.
UNUSED, TIME, COMPONENT = "", "time", "component"
# What becomes of the records that the lake holds already.
ASK, REPLACE, KEEP, DISCARD = "ask", "replace", "keep", "discard"


@dataclass
class Request:
    paths: list[Path] = field(default_factory=list)
    layouts: dict[str, LayoutChoice] = field(default_factory=dict)  # by table
    untimed: set[str] = field(default_factory=set)  # tables whose last time column was unmarked
    date_order: str | None = None
    epoch: int | None = None
    answers: Answers = field(default_factory=Answers)
    lone_component: str | None = None  # a wind's u or v, until the other is chosen
    lake: str = ""
    folder: str = ""
    station: str | None = None  # its name; None if the records are the lake's own
    earlier: str = ASK

    def choose_columns(self, ext: str, columns: Columns) -> None:
        if ext != "wtr" or not set(columns) & set(self.answers.columns.get(ext, ())):
            self.answers.units.pop(ext, None)
        self.answers.columns[ext] = columns

    def give_role(self, name: str, role: str, used: Mapping[str, Columns]) -> None:
        """`used` has the columns of each input as they stand. Only a chain and a wind grow."""
        used, other_component = {**used, **self.answers.columns}, self.lone_component
        if other_component == name or role in ("wnd", COMPONENT):
            self.lone_component = None
        for ext, names in used.items():
            if name in names and ext != role:
                others = tuple(other for other in names if other != name)
                if ext == "wnd" and others:
                    self.lone_component, others = others[0], ()
                self.choose_columns(ext, others)
        if role != "wtr":
            self.answers.depths.pop(name, None)
        if role == COMPONENT and other_component in (None, name):
            self.lone_component = name
            self.choose_columns("wnd", ())
        elif role == COMPONENT and other_component:
            self.choose_columns("wnd", (other_component, name))
        elif role == "wtr":
            self.answers.columns[role] = tuple(dict.fromkeys([*used.get(role, ()), name]))
        elif role not in (UNUSED, TIME):
            self.choose_columns(role, (name,))

    def give_depth(self, name: str, depth: float | None) -> None:
        """To a column, or to a table that is one logger's."""
        if depth is None:
            self.answers.depths.pop(name, None)
        else:
            self.answers.depths[name] = depth

    def choose_rows(self, column: str | None, values: tuple[str, ...]) -> None:
        """By their values in a column; or, with no column, by their sheets."""
        if column is None:
            self.answers.sheets = values
            self.answers.columns.clear()  # they may have been another sheet's
            self.answers.units.clear()
        else:
            self.answers.where[column] = values

    def lay_out(self, table: str, choice: LayoutChoice) -> None:
        self.layouts[table] = choice
        self.untimed.discard(table)

    def forget_absent(self, present: Iterable[str]) -> bool:
        """Drop the answers about columns that are no longer there. Whether there were any."""
        answers, present = self.answers, set(present)
        before = dict(answers.columns), dict(answers.depths), dict(answers.where)
        for ext, names in before[0].items():
            kept = tuple(name for name in names if name in present)
            if kept != names and (not kept or ext not in ("wtr", DEPTH)):
                del answers.columns[ext]
                answers.units.pop(ext, None)
            else:
                answers.columns[ext] = kept
        answers.depths = {name: depth for name, depth in before[1].items() if name in present}
        answers.where = {name: values for name, values in before[2].items() if name in present}
        if self.lone_component not in present:
            self.lone_component = None
        return before != (answers.columns, answers.depths, answers.where)

"""All that the user has said about an import. The widgets change it, and nothing else does."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from lhfa_core.importing.preview import Preview
from lhfa_core.importing.questions import Answers, Columns
from lhfa_core.tables.clock_search import LayoutChoice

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
    unit_columns: dict[str, Columns] = field(default_factory=dict)  # that each unit was given for
    lone_component: str | None = None  # a wind's u or v, until the other is chosen
    lake: str = ""
    folder: str = ""
    station: str | None = None  # its name; None if the records are the lake's own
    earlier: str = ASK

    def remove_file(self, path: Path) -> None:
        self.paths = [other for other in self.paths if other != path]
        if not self.paths:  # the next files may be another logger's
            self.date_order = self.epoch = None

    def give_unit(self, ext: str, unit: str, columns: Columns) -> None:
        self.answers.units[ext], self.unit_columns[ext] = unit, columns

    def units_for(self, used: Mapping[str, Columns]) -> dict[str, str]:
        """A unit does not pass to a column that has taken the place of its own."""
        return {
            ext: unit
            for ext, unit in self.answers.units.items()
            if set(self.unit_columns[ext]) & set(used.get(ext, ()))
        }

    def choose_columns(self, ext: str, columns: Columns) -> None:
        if ext != "wtr" or not columns:  # a chain keeps its unit as sensors come and go
            self.answers.units.pop(ext, None)
        self.answers.columns[ext] = columns

    def give_role(self, name: str, role: str, used: Mapping[str, Columns]) -> None:
        """`used` has the columns of each input as they stand. Only a chain and a wind grow."""
        other_component = self.lone_component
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
            self.choose_columns(role, tuple(dict.fromkeys([*used.get(role, ()), name])))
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
        else:
            self.answers.where[column] = values

    def layout_of(self, table: Preview) -> LayoutChoice:
        return self.layouts.get(table.label, table.choice)

    def lay_out(self, table: str, choice: LayoutChoice) -> None:
        self.layouts[table] = choice
        self.untimed.discard(table)

    def about(self, names: Collection[str] | None) -> Self:
        """Without the answers about other columns and tables, which may yet come back."""
        if names is None:
            return self
        answers, columns = self.answers, {}
        for ext, chosen in answers.columns.items():
            kept = tuple(name for name in chosen if name in names)
            if kept == chosen or (kept and ext == "wtr"):
                columns[ext] = kept
        answers = replace(
            answers,
            columns=columns,
            depths={name: depth for name, depth in answers.depths.items() if name in names},
            where={name: values for name, values in answers.where.items() if name in names},
        )
        lone = self.lone_component if self.lone_component in names else None
        return replace(self, answers=answers, lone_component=lone)

"""A logger's tables, opened for import."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.files.column_names import clue_in
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import Layout
from lhfa_core.files.tables.reading import Table, read_table
from lhfa_core.files.tables.workbooks import tables_in
from lhfa_core.files.units import Unit, stated_unit
from lhfa_core.records import unit_clues
from lhfa_core.settings.inputs import input_named


@dataclass
class Download:
    source: Source
    layout: Layout
    date_order: str | None
    span: tuple[int, int] = (0, 0)
    rows: int = 0
    _samples: dict[str, Array] = field(default_factory=dict)

    @cached_property
    def columns(self) -> dict[str, int]:
        """The columns of numbers, by a name that is unique in this table."""
        layout = self.layout
        used = [
            i for i in layout.value_columns if not layout.holds_text(i) and not layout.is_blank(i)
        ]
        if len(used) == 1 and not layout.names[used[0]]:  # no header: Lake.wnd says what it holds
            words = self.source.label.replace("_", ".").split(".")
            return {next(filter(None, map(input_named, words)), layout.name(used[0])): used[0]}
        return {layout.name(i): i for i in used}

    def read(self, names: Iterable[str]) -> Table:
        wanted = [self.columns[name] for name in names]
        return read_table(self.source, self.layout, wanted, self.date_order, strict=False)

    def look_at(self, names: Sequence[str]) -> None:
        table = self.read(names)
        self.span, self.rows = (int(table.time.min()), int(table.time.max())), table.time.size
        for name in names:
            values = table.columns[self.columns[name]]
            self._samples[name] = unit_clues.sample(values[~np.isnan(values)]).copy()

    def sample(self, name: str) -> Array:
        """Values from all along a column, with none missing."""
        if name not in self._samples:
            self.look_at([name])
        return self._samples[name]

    def stated_unit(self, name: str, ext: str) -> Unit | str:
        return stated_unit(name, self.layout.units[self.columns[name]], ext)

    def stated_text(self, name: str, ext: str) -> str:
        return str(self.stated_unit(name, ext))

    def averages(self, name: str) -> bool:
        """Whether a Campbell logger calls the column a mean over the interval before each stamp."""
        above, column = self.layout.above, self.columns[name]
        campbell = len(above) == 4 and above[0][:1] == ["TOA5"]
        return campbell and above[3][column : column + 1] in (["Avg"], ["WVc"])


def open_downloads(paths: Iterable[Path], date_order: str | None) -> list[Download]:
    downloads = [
        Download(source, layout, date_order)
        for path in dict.fromkeys(paths)
        for source, layout in tables_in(Source.at(path))
    ]
    for download in downloads:
        download.look_at([name for name in download.columns if clue_in(name)])
    return downloads


def column_names(downloads: Iterable[Download]) -> list[str]:
    return list(dict.fromkeys(name for download in downloads for name in download.columns))


def _matches(text: str, downloads: Sequence[Download]) -> list[str]:
    names, wanted = column_names(downloads), text.strip().lower()
    numbered = [n for d in downloads for n, i in d.columns.items() if wanted == str(i + 1)]
    return (
        [name for name in names if name == text]
        or [name for name in names if name.lower() == wanted]
        or list(dict.fromkeys(numbered))
        or [name for name in names if name.lower().startswith((f"{wanted},", f"{wanted} ("))]
    )


def columns_called(text: str, downloads: Sequence[Download]) -> tuple[str, ...]:
    """The columns that a user means by a name, a number, or several of those between commas."""
    if text.strip().lower() in ("", "none"):
        return ()
    found = []
    for part in [text] if _matches(text, downloads) else text.split(","):
        matches = _matches(part, downloads)
        if not matches:
            hint = suggestion(part, column_names(downloads))
            raise LhfaError(f"No column of numbers is called {quoted(part)}. {hint}")
        if len(matches) > 1:
            raise LhfaError(f"{quoted(part)} fits {' and '.join(matches)}. Give the full name.")
        found += matches
    return tuple(found)

"""What each of the studies gives."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice

if TYPE_CHECKING:
    import pandas as pd

    from lhfa_core.results.result import Result

Columns = dict[str, Array]


@dataclass(eq=False, repr=False)
class Study:
    """Named tables. `tables` and `notices` are public; the rest may change."""

    kind: str
    columns: dict[str, Columns]  # by table
    notices: list[Notice]
    subject: str = ""  # the lake, or the stem of the file
    settings: dict[str, str] = field(default_factory=dict)  # that it found, as a .hfx has them
    texts: dict[str, str] = field(default_factory=dict)  # further files, by the end of their name
    result: "Result | None" = None  # a run behind it, whose ice and filled rows its figure marks

    @cached_property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        import pandas as pd

        return {name: pd.DataFrame(columns) for name, columns in self.columns.items()}

    def __repr__(self) -> str:
        return f"<Study: tables {', '.join(self.columns)}>"


def from_rows(rows: Sequence[Mapping[str, Any]], names: Iterable[str]) -> Columns:
    """A row that lacks a name gets NaN there."""
    return {name: np.array([row.get(name, np.nan) for row in rows]) for name in names}

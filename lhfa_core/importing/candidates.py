"""The columns that could be each input, ranked by their names, units and values."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from lhfa_core.files.column_names import DOUBTFUL
from lhfa_core.files.depths import chain_stem
from lhfa_core.importing.column_units import sample_of
from lhfa_core.importing.columns import Column
from lhfa_core.importing.misfits import misfit
from lhfa_core.importing.questions import Columns
from lhfa_core.importing.selection import Selection


def describe(columns: Columns) -> str:
    return f"{columns[0]} … {columns[-1]}" if len(columns) > 2 else " and ".join(columns)


def columns_in(selection: Selection, ext: str, columns: Columns) -> Columns:
    """Those of the columns that this table can supply. Of u and v it needs both."""
    present = tuple(name for name in columns if name in selection.columns)
    return present if ext == "wtr" or present == columns else ()


def _chains(thermometers: Sequence[Column]) -> list[Columns]:
    chains: dict[str, dict[float, Column]] = {}
    for column in thermometers:
        if column.depth is not None:
            stem = chain_stem(column.description or column.name)
            chains.setdefault(stem, {}).setdefault(column.depth, column)
    # The top sensor often has a name of its own kind.
    lone = {
        depth: column
        for chain in chains.values()
        for depth, column in chain.items()
        if len(chain) == 1 and column.clue and column.clue.rank != DOUBTFUL
    }
    found = []
    for chain in (chain for chain in chains.values() if len(chain) > 1):
        top = {min(lone): lone[min(lone)]} if lone and min(lone) < min(chain) else {}
        found.append(tuple(column.name for _, column in sorted((top | chain).items())))
    return found


def _anemometer(column: Column) -> tuple[float | None, list[str]]:
    """What a u shares with its v: the height, and the numbers in the name."""
    return column.height, re.findall(r"\d+", re.sub(r"[(\[].*", "", column.name))


def _wind_pairs(components: Sequence[Column]) -> list[Columns]:
    east, north = ([c for c in components if c.clue and c.clue.component == one] for one in "uv")
    pairs: list[Columns] = []
    for u in east:
        if v := next((v for v in north if _anemometer(v) == _anemometer(u)), None):
            north.remove(v)
            pairs.append((u.name, v.name))
    return pairs


def groups(ext: str, columns: Mapping[str, Column]) -> list[Columns]:
    """Columns that belong together: u with v, or a chain of thermistors."""
    clues = {name: c.clue for name, c in columns.items() if c.clue and c.clue.ext == ext}
    if ext == "wnd":
        return _wind_pairs([columns[name] for name in clues])
    return _chains([columns[name] for name in clues]) if ext == "wtr" else []


class Candidates:
    """Of the columns whose names suggest an input, those that fit it, and why the others do not."""

    def __init__(self, selections: Sequence[Selection], taken: Collection[str]) -> None:
        self.fitting: dict[str, Column] = {}
        self.misfits: dict[tuple[int, str], str] = {}  # by table and column
        self._counts: dict[str, int] = {}  # of values, if they vary
        for index, selection in enumerate(selections):
            for name, column in selection.columns.items():
                if column.clue is None or name in taken:
                    continue
                if reason := misfit(selection, column, column.clue.ext):
                    self.misfits[index, name] = reason
                    continue
                self.fitting.setdefault(name, column)
                varies = np.ptp(sample_of(selection, column, column.clue.ext)) > 0
                count = np.count_nonzero(~np.isnan(selection.readings(column).values))
                self._counts[name] = self._counts.get(name, 0) + (int(count) if varies else 0)

    def best(self, ext: str, among: Collection[str] | None = None) -> tuple[int, list[Columns]]:
        """The likeliest choices for an input, and their rank."""
        columns = {n: c for n, c in self.fitting.items() if among is None or n in among}
        clues = {name: c.clue for name, c in columns.items() if c.clue and c.clue.ext == ext}
        ranks: dict[Columns, int] = {}
        for group in groups(ext, columns):
            rank = clues[group[0]].rank
            ranks[group] = rank - (ext == "wtr" and rank != DOUBTFUL)
        grouped = {name for group in ranks for name in group}
        ranks |= {(n,): c.rank for n, c in clues.items() if not c.component and n not in grouped}
        # A sensor that is stuck, or almost never gave a value, yields to one that works.
        counts = {choice: max(self._counts[name] for name in choice) for choice in ranks}
        most = max((counts[choice] for choice in ranks if ranks[choice] != DOUBTFUL), default=0)
        if most >= 20:
            ranks = {choice: rank for choice, rank in ranks.items() if counts[choice] >= most / 20}
        best = min(ranks.values(), default=DOUBTFUL)
        return best, [choice for choice, rank in ranks.items() if rank == best]

"""The columns that could be each input, ranked by their names, units and values."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from lhfa_core.base.times import DAY
from lhfa_core.headers.conversion import converted, out_of_range
from lhfa_core.headers.names import DOUBTFUL, Clue, words_of
from lhfa_core.headers.units import measures_something_else, units_for
from lhfa_core.importing.choosing.selection import Readings, Selection
from lhfa_core.importing.choosing.units import sample_of
from lhfa_core.importing.columns import Column
from lhfa_core.importing.questions import Columns
from lhfa_core.records.unit_clues import follows_the_sun, is_never_dark
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import Unit
from lhfa_core.tables.repeats import clashing

_IN_THE_WATER = re.compile(
    r"\b(o?do|doobs|dosat|odosat|oxygen|o 2|(sp)?cond\w*|p ?h|turb\w*|chl\w*|sal|salinity)\b"
)


def is_from_a_sonde(selection: Selection) -> bool:
    names = map(words_of, selection.download.layout.names)
    return selection.depths is not None or any(map(_IN_THE_WATER.search, names))


def fits_unit(selection: Selection, column: Column, ext: str, unit: Unit) -> bool:
    """Whether most values could be readings of the input in this unit."""
    values = sample_of(selection, column, ext)
    if column.clue and column.clue.component:
        values = np.abs(values)
    result = converted(values, unit, ext, selection.readings(column).step or DAY)
    return 2 * int(out_of_range(result, unit, ext).sum()) <= values.size


def possible_units(selection: Selection, column: Column, ext: str) -> list[Unit]:
    whole = not (sample_of(selection, column, ext) % 1).any()  # as tenths always are
    units = (unit for unit in units_for(ext) if whole or not unit.name.startswith("0.1"))
    return [unit for unit in units if fits_unit(selection, column, ext, unit)]


def _adds_up_through_the_day(readings: Readings) -> bool:
    """Light falls every evening, but a running total only when it is reset."""
    values = readings.values[~np.isnan(readings.values)]
    if not readings.step or readings.step > DAY / 12 or values.size < 2 * DAY / readings.step:
        return False
    changes = np.diff(values)
    resets = (changes < 0) & (values[1:] < values[:-1] / 4)
    falls = changes < -1e-3 * values[:-1]
    lit = np.mean(values > 0) > 0.7
    return bool(lit and resets.any() and (falls & ~resets).sum() < resets.sum() / 2)


def _varies_with_depth(selection: Selection, readings: Readings) -> bool:
    depths = selection.depths_at(readings.rows)
    if depths is None:
        return False
    at_one_time = clashing([readings.time], readings.values).sum()
    return bool(at_one_time > 2 * clashing([readings.time, depths], readings.values).sum())


def _misfit(selection: Selection, column: Column, clue: Clue) -> str:
    """Why the column is not what its name suggests; empty if it fits."""
    ext = clue.ext
    values, unit = sample_of(selection, column, ext), column.stated_unit(ext)
    readings, measure = selection.readings(column), column.measure(ext)
    if not values.size:
        return "every value is missing or flagged as bad"
    if isinstance(unit, str) and measures_something_else(unit):
        return f"it is in {unit}, which cannot be converted to {INPUTS[ext].unit}"
    units = (
        [unit] if isinstance(unit, Unit) else [u for u in units_for(ext) if u.measures == measure]
    )
    low, high = np.quantile(values, [0.05, 0.95])
    bare_letter = measure == "mass ratio" and not unit and words_of(column.name) == "q"
    a_component = ext == "wnd" and low < -1 and not clue.component
    fits = any(fits_unit(selection, column, ext, one) for one in units)
    if not fits or a_component or (bare_letter and high > 0.04):
        stated = f" {unit}" if unit else ""
        return f"its values, mostly {low:.4g} to {high:.4g}{stated}, do not fit"
    if re.search(r"_Tot\b", column.name) and isinstance(unit, Unit) and not unit.is_total:
        return "it is a sum of samples, and the file does not say how many"
    if ext == "pres" and clue.rank == 1 and is_from_a_sonde(selection):
        return "it seems to be measured under water"
    if ext in ("sw", "par", "lw") and _adds_up_through_the_day(readings):
        return "it is a total that adds up through the day"
    known = ~np.isnan(readings.values)
    in_watts = ext in ("lw", "lwnet") and str(unit) in ("", "W/m²")
    if in_watts and follows_the_sun(readings.time[known], readings.values[known]):
        return "it follows the sun, which long-wave does not"
    if INPUTS[ext].is_sunlight and is_never_dark(readings.time[known], readings.values[known]):
        return "it hardly changes from night to day"
    if ext != "wtr" and _varies_with_depth(selection, readings):
        return "it changes with depth"
    return ""


def describe(columns: Columns) -> str:
    return f"{columns[0]} … {columns[-1]}" if len(columns) > 2 else " and ".join(columns)


def columns_in(selection: Selection, ext: str, columns: Columns) -> Columns:
    """Those of the columns that this table can supply. Of u and v it needs both."""
    present = tuple(name for name in columns if name in selection.columns)
    return present if ext == "wtr" or present == columns else ()


def _spelt_alike(first: str, second: str) -> bool:
    """One sheet's `1 m` is another's `1.0 m`."""
    return re.sub(r"[.,]0+(?!\d)", "", first) == re.sub(r"[.,]0+(?!\d)", "", second)


def _chains(thermometers: Sequence[Column]) -> list[Columns]:
    chains: dict[str, dict[float, Column]] = {}
    for column in thermometers:
        level = column.number if column.depth is None else column.depth
        if level is not None and not column.above_bed:
            chains.setdefault(column.chain, {}).setdefault(level, column)
    # The top sensor often has a name of its own kind.
    lone = {
        depth: column
        for chain in chains.values()
        for depth, column in chain.items()
        if len(chain) == 1 and column.depth is not None
        if depth == 0 or (column.clue and column.clue.rank != DOUBTFUL)
    }
    found = []
    for chain in (chain for chain in chains.values() if len(chain) > 1):
        top = {min(lone): lone[min(lone)]} if lone and min(lone) < min(chain) else {}
        names = [column.name for _, column in sorted((top | chain).items())]
        twins = (c.name for c in thermometers if c.name not in names and c.depth in chain)
        others = [twin for twin in twins if any(_spelt_alike(twin, name) for name in names)]
        found.append((*names[:-1], *others, names[-1]))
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
                if reason := _misfit(selection, column, column.clue):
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
            rank = min(clues[name].rank for name in group)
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

"""Proposing which column is which, and asking where the files leave that open."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.headers.depths import counts_up
from lhfa_core.headers.names import DOUBTFUL
from lhfa_core.headers.units import as_deficit, units_for
from lhfa_core.importing.choosing import vague_names
from lhfa_core.importing.choosing.candidates import (
    Candidates,
    columns_in,
    describe,
    groups,
    is_from_a_sonde,
    possible_units,
)
from lhfa_core.importing.choosing.selection import TOLD_DEPTH, Selection
from lhfa_core.importing.choosing.units import (
    AMERICAN_UNITS,
    assumed_wind_unit,
    evident_unit,
    states_american_units,
)
from lhfa_core.importing.columns import Column
from lhfa_core.importing.mapping import ImportMapping, Pick
from lhfa_core.importing.questions import DEPTH, Answers, Columns, Question, some_of
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS, Unit

Chosen = dict[str, tuple[list[Column], Unit]]  # what one table supplies, by input


def _with_their_chains(sunk: Collection[str], selections: Sequence[Selection]) -> Columns:
    """To correct one depth of a chain is not to drop its other sensors."""
    plain = (selection.download.plain_columns for selection in selections)
    chains = [c for columns in plain for c in groups("wtr", columns) if set(c) & set(sunk)]
    return tuple(dict.fromkeys([*(name for chain in chains for name in chain), *sunk]))


class Proposal:
    """The user's answers come first, then the saved picks, then what the files say."""

    def __init__(
        self, selections: Sequence[Selection], mapping: ImportMapping, answers: Answers
    ) -> None:
        saved, self._known_tables = mapping.picks, [one.columns for one in mapping.layouts]
        self.selections, self._saved, self._afresh = selections, saved, answers.afresh
        self.columns = {ext: names for ext, names in answers.columns.items() if ext != DEPTH}
        sunk = {n: c for s in selections for n, c in s.columns.items() if c.clue == TOLD_DEPTH}
        if sunk and answers.depths and "wtr" not in self.columns:
            self.columns["wtr"] = _with_their_chains(sunk, selections)
        self.units: dict[tuple[str, int], Unit] = {}  # by input and table
        self.questions: list[Question] = []
        self.doubts: list[Notice] = []
        self.guessed: set[str] = set()  # inputs whose unit, or kind of humidity, nobody stated
        self.unnamed: set[str] = set()  # inputs whose column's name does not suggest them
        taken = {name for names in answers.columns.values() for name in names}
        taken |= {n for ext, pick in saved.items() if ext not in self.columns for n in pick.columns}
        self.candidates = Candidates(selections, taken)
        for selection in selections:
            for ext, names in vague_names.evident(selection, self.candidates, self.columns).items():
                settled = ext in saved and (saved[ext].columns or self._declined(ext))
                if not settled and self.candidates.best(ext)[0] == DOUBTFUL:
                    self.columns.setdefault(ext, names)
        for ext in sorted(INPUTS, key=lambda ext: ext == "rh"):  # humidity may need the air
            if ext not in self.columns:
                self._choose_columns(ext)
        for ext in sorted(self.columns, key=lambda ext: ext not in ("wtr", "airT")):
            self._choose_units(ext, answers.units.get(ext))
        if self.columns.get("wtr"):
            self._ask_depths()
        if not any(one.kind == "map" and one.subject == "wtr" for one in self.questions):
            for _, sheets in groupby(selections, lambda selection: selection.download.source.path):
                self.questions += vague_names.temperatures([*sheets], self.candidates, self.columns)
        self.questions = list(dict.fromkeys(self.questions))

    def _usable(self, ext: str) -> list[str]:
        """Humidity in another measure is of use only beside the air temperature."""
        names = dict.fromkeys(self.candidates.fitting)
        if ext != "rh":
            return list(names)
        for index, selection in enumerate(self.selections):
            if columns_in(selection, "airT", self.columns.get("airT", ())):
                continue
            for name, column in selection.columns.items():
                if name in names and column.measure("rh") != "share":
                    del names[name]
                    reason = "it needs the air temperature from the same table"
                    self.candidates.misfits[index, name] = reason
        return list(names)

    def _choose_columns(self, ext: str) -> None:
        saved, (rank, choices) = self._saved.get(ext), self.candidates.best(ext, self._usable(ext))
        if (
            rank == DOUBTFUL
            and len(choices) == 1
            and vague_names.in_profiles(self.selections, choices[0])
        ):
            rank = 0
        before = saved.columns if saved else ()
        tables = [one for one in self.selections if columns_in(one, ext, before)]
        if tables and all(self._may_mean_otherwise(ext, table, before) for table in tables):
            self._ask_again(ext, self._present(before))
        elif self._declined(ext):
            self.columns[ext] = ()
        elif tables:
            self.columns[ext] = before
            self.doubts += self._changes(ext, before, tables)
        elif rank != DOUBTFUL and len(choices) == 1 and (self._afresh or not before):
            self.columns[ext] = choices[0]
        elif rank != DOUBTFUL:
            text = f"Which column is the {INPUTS[ext].name}: {some_of(map(describe, choices))}?"
            text += f" Last time it was {describe(before)}." if before else ""
            asked = Notice(text).needing(vague_names.choosing(ext, choices))
            picks = tuple((ext, choice) for choice in (*choices, ()))
            self.questions.append(Question("map", ext, asked, picks=picks))

    def _chosen_among(self, table: Selection, columns: Sequence[Column]) -> Columns:
        """The header of the table in which the user last chose these columns; empty if unknown."""
        names = {table.download.layout.names[column.index] for column in columns}
        return next((header for header in self._known_tables if names & set(header)), ())

    def _may_mean_otherwise(self, ext: str, table: Selection, before: Columns) -> bool:
        """`Temp`, `Pressure` or `column 2` may be something else in another logger's table."""
        columns = [table.columns[name] for name in columns_in(table, ext, before)]
        for column in columns:
            vague = not column.clue or column.clue.rank == (1 if ext == "pres" else DOUBTFUL)
            if not vague or (ext == "wtr" and column.depth is not None):
                return False
        if header := self._chosen_among(table, columns):
            return sorted(header) != sorted(table.download.as_saved.columns)
        weather = {n for n, c in table.columns.items() if c.clue and c.clue.ext in ("rh", "wnd")}
        if ext != "wtr":
            return ext in ("airT", "pres") and is_from_a_sonde(table) and not weather
        seen = {name for pick in self._saved.values() for name in (*pick.columns, *pick.declined)}
        return bool(weather) and not weather & seen and not is_from_a_sonde(table)

    def _ask_again(self, ext: str, names: Columns) -> None:
        text = Notice(
            f"Is {describe(names)} the {INPUTS[ext].name} here too? It was so in a table with "
            "other columns."
        ).needing(vague_names.choosing(ext, [names]), Need("map", f"{ext}=none"))
        self.questions.append(Question("map", ext, text, picks=((ext, names), (ext, ()))))

    def _changes(self, ext: str, before: Columns, tables: Sequence[Selection]) -> Iterator[Notice]:
        """What the last import's choice did not foresee: another logger, or a longer chain."""
        for table in tables:
            is_new = table.download.as_saved.columns not in self._known_tables
            if is_new and self._may_mean_otherwise(ext, table, before):
                yield Caution(
                    f"{table.label} seems to be another logger's, but its {describe(before)} was "
                    f"taken as the {INPUTS[ext].name} too. If that is wrong, import it by itself."
                )
        chain = _with_their_chains(self._present(before), tables)
        seen = {*before, *(name for header in self._known_tables for name in header)}
        added = [name for name in chain if name not in seen]
        if ext == "wtr" and len(before) > 1 and added:
            yield Caution(
                f"The chain has {listed(added)}, which the last import did not take, so this one "
                "does not either. Choose the chain's columns again to take or leave out a sensor."
            ).needing(Need("map", f"wtr={','.join(chain)}"))

    def _declined(self, ext: str) -> bool:
        saved = self._saved.get(ext)
        return bool(saved and (saved.declines_all or self._present(saved.declined)))

    def _present(self, names: Columns) -> Columns:
        return tuple(n for n in names if any(n in one.columns for one in self.selections))

    def _ask_depths(self) -> None:
        """A number in a name is as often a channel's as a depth, so it is never taken unasked."""
        names = self.columns["wtr"]
        columns = {n: s.columns[n] for s in self.selections for n in columns_in(s, "wtr", names)}
        unknown = [column for column in columns.values() if column.depth is None]
        if len(columns) < 2 or not unknown:
            return
        numbers = [column.number for column in unknown]
        why, value = "The file does not say.", "NAME=METRES"
        if any(column.above_bed for column in unknown):
            why = "The file seems to give heights above the bed."
        elif None not in numbers:
            why = "The numbers in the names may count channels."
            if not counts_up([number or 0 for number in numbers]):
                value = ",".join(f"{column.name}={column.number:g}" for column in unknown)
        options = tuple(column.name for column in unknown)
        which = f"each of {describe(options)}" if len(options) > 1 else options[0]
        text = Notice(
            f"How deep is {which}, in metres below the surface? {why} Give "
            "the depths, or choose only the sensor at the surface."
        ).needing(Need("depth", value), Need("map", "wtr=COLUMN"))
        self.questions.append(Question("depth", "wtr", text, options))

    def _ask_unit(self, ext: str, selection: Selection, column: Column) -> None:
        units = possible_units(selection, column, ext) or units_for(ext)
        text = (
            f"What is the unit of {column.name} in {selection.label}: {some_of(map(str, units))}?"
        )
        needs = [Need("unit", f"{ext}={units[0] if len(units) == 1 else 'UNIT'}")]
        if stated := column.stated_unit(ext):
            text += f" The header says {stated}; if it is none of these, leave the column out."
            needs.append(Need("map", f"{ext}=none"))
        options = tuple(map(str, units))
        self.questions.append(Question("unit", ext, Notice(text).needing(*needs), options))

    def _found_unit(self, ext: str, index: int, column: Column) -> Unit | None:
        """With no word from the user now. None if they must be asked."""
        selection, saved = self.selections[index], self._saved.get(ext)
        earlier = saved if saved and saved.columns == self.columns[ext] else None
        others = (unit.name for (_, own), unit in self.units.items() if own == index)
        american = states_american_units(selection) or any(u in AMERICAN_UNITS for u in others)
        unit = evident_unit(selection, column, ext, earlier, american)
        stated = column.stated_unit(ext)
        if unit is None and not stated and ext not in self.unnamed:
            possible = possible_units(selection, column, ext)
            unit = possible[0] if len(possible) == 1 else None
        if unit and not (earlier and str(stated) == earlier.header):
            either_pressure = ext == "rh" and ext in self.unnamed and unit.measures == "pressure"
            if either_pressure or not stated:
                self.guessed.add(ext)
            if unit.name == "m/s":
                self.doubts += assumed_wind_unit(selection, column)
        return unit

    def _choose_units(self, ext: str, given: str | None) -> None:
        names = self.columns[ext]
        firsts = {
            index: selection.columns[present[0]]
            for index, selection in enumerate(self.selections)
            if (present := columns_in(selection, ext, names))
        }
        if names and not firsts:
            raise LhfaError(f"No one table has {listed(names)}. Choose columns of one table.")
        if len(names) > (2 if ext == "wnd" else 1) and ext != "wtr":
            raise LhfaError(
                f"The {INPUTS[ext].name} takes one column, not {listed(names)}. Choose one."
            )
        stated = {index: column.stated_unit(ext) for index, column in firsts.items()}
        # An answer is about the tables that left the unit open, if there are any.
        asked_about = [i for i, unit in stated.items() if not isinstance(unit, Unit)] or [*stated]
        for index, column in firsts.items():
            selection = self.selections[index]
            if column.index == selection.depths:
                raise LhfaError(
                    f"{column.name} is the depth, not the {INPUTS[ext].name}. Choose another "
                    "column."
                )
            if not (column.clue and column.clue.ext == ext):
                self.unnamed.add(ext)
            if given and index in asked_about:
                unit = (
                    as_deficit(UNITS[given]) if column.measure(ext) == "deficit" else UNITS[given]
                )
                if len({stated[i] for i in asked_about} - {""}) > 1 and stated[index] != unit:
                    text = f"{selection.label} says {stated[index]}, but was read as {unit} too."
                    self.doubts.append(Caution(f"{text} If that is wrong, import it by itself."))
            elif (found := self._found_unit(ext, index, column)) is None:
                self._ask_unit(ext, selection, column)
                return
            else:
                unit = found
            self.units[ext, index] = unit

    def chosen(self, index: int) -> Chosen:
        selection = self.selections[index]
        return {
            ext: (
                [selection.columns[n] for n in columns_in(selection, ext, self.columns[ext])],
                unit,
            )
            for ext in INPUTS
            if (unit := self.units.get((ext, index)))
        }

    def picks(self) -> dict[str, Pick]:
        """What to remember for the next import."""
        picks = {ext: Pick(names) for ext, names in self.columns.items() if names}
        for ext in self.columns.keys() - picks.keys():
            earlier = self._saved.get(ext)
            suggested = (
                name
                for selection in self.selections
                for name, column in selection.columns.items()
                if column.clue
                and (column.clue.ext == ext or (ext == "airT" and column.clue.rank == DOUBTFUL))
            )
            own = (*self._present(earlier.columns), *earlier.declined) if earlier else ()
            if declined := tuple(dict.fromkeys([*own, *suggested])):
                picks[ext] = replace(earlier or Pick(()), declined=declined)
        for index in reversed(range(len(self.selections))):
            for ext, (columns, unit) in self.chosen(index).items():
                if columns[0].stated_unit(ext) and picks[ext].unit and not picks[ext].header:
                    continue  # the unit worth keeping is that of a table which states none
                declined = self._saved[ext].declined if ext in self._saved else ()
                still = () if self._present(declined) else declined
                header = str(columns[0].stated_unit(ext))
                picks[ext] = Pick(self.columns[ext], unit.name, header, still)
        return picks

    def left_out(self) -> Iterator[Notice]:
        """Columns that the user may have expected to be imported."""
        times = [selection.table().time for selection in self.selections]
        spans = {s: (t.min(), t.max()) for s, t in zip(self.selections, times, strict=True)}
        for ext, names in self.columns.items():
            covered = [span for s, span in spans.items() if names and columns_in(s, ext, names)]
            for selection, (first, last) in spans.items() if covered else ():
                rank, choices = self.candidates.best(ext, selection.columns)
                apart = all(first >= end or last <= start for start, end in covered)
                if apart and rank != DOUBTFUL and not columns_in(selection, ext, names):
                    yield Caution(
                        f"{selection.label} has no {describe(names)}, so its {INPUTS[ext].name} "
                        f"was left out. To add {describe(choices[0])}, import that file by itself."
                    )
        for (index, name), reason in self.candidates.misfits.items():
            clue = self.selections[index].columns[name].clue
            named = clue and clue.rank != DOUBTFUL and not clue.component  # not just a U or a V
            if clue and named and clue.ext not in self.columns:
                vague = clue.ext == "pres" or (clue.rank > 1 and clue.ext != "rh")
                yield (Notice if vague or "missing" in reason else Caution)(
                    f"{self.selections[index].label}: {name} was not taken as the "
                    f"{INPUTS[clue.ext].name}, because {reason}."
                )
        yield from vague_names.water_left_out(self.candidates, self.columns)
        yield from vague_names.unpaired_wind(self.candidates, self.columns)

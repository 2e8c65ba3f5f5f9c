"""Proposing which column is which, and asking where the files leave that open."""

from collections.abc import Iterator, Mapping, Sequence

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.headers.names import DOUBTFUL
from lhfa_core.headers.units import units_for
from lhfa_core.importing.choosing import vague_names
from lhfa_core.importing.choosing.candidates import (
    Candidates,
    columns_in,
    describe,
    groups,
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
from lhfa_core.importing.mapping import Pick
from lhfa_core.importing.questions import DEPTH, Answers, Columns, Question, some_of
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS, Unit

Chosen = dict[str, tuple[list[Column], Unit]]  # what one table supplies, by input


def _with_their_chains(sunk: Mapping[str, Column], selections: Sequence[Selection]) -> Columns:
    """To correct one depth of a chain is not to drop its other sensors."""
    plain = (selection.download.plain_columns for selection in selections)
    chains = [c for columns in plain for c in groups("wtr", columns) if set(c) & sunk.keys()]
    return tuple(dict.fromkeys([*(name for chain in chains for name in chain), *sunk]))


class Proposal:
    """The user's answers come first, then the saved picks, then what the files say."""

    def __init__(
        self, selections: Sequence[Selection], saved: Mapping[str, Pick], answers: Answers
    ) -> None:
        self._selections, self._saved = selections, saved
        self.columns = {ext: names for ext, names in answers.columns.items() if ext != DEPTH}
        sunk = {n: c for s in selections for n, c in s.columns.items() if c.clue == TOLD_DEPTH}
        if sunk and answers.depths and "wtr" not in self.columns:
            self.columns["wtr"] = _with_their_chains(sunk, selections)
        self.units: dict[tuple[str, int], Unit] = {}  # by input and table
        self.questions: list[Question] = []
        self.doubts: list[Notice] = []
        taken = {name for names in answers.columns.values() for name in names}
        taken |= {n for ext, pick in saved.items() if ext not in self.columns for n in pick.columns}
        self.candidates = Candidates(selections, taken)
        for ext in sorted(INPUTS, key=lambda ext: ext == "rh"):  # humidity may need the air
            if ext not in self.columns:
                self._choose_columns(ext)
        for ext in sorted(self.columns, key=lambda ext: ext not in ("wtr", "airT")):
            self._choose_units(ext, answers.units.get(ext))
        asked = {question.subject for question in self.questions if question.kind == "map"}
        for selection in selections:
            if "wtr" not in asked:
                self.questions += vague_names.temperatures(selection, self.candidates, self.columns)
        self.questions = list(dict.fromkeys(self.questions))

    def _usable(self, ext: str) -> list[str]:
        """Humidity in another measure is of use only beside the air temperature."""
        names = dict.fromkeys(self.candidates.fitting)
        for index, selection in enumerate(self._selections if ext == "rh" else ()):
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
            and vague_names.in_profiles(self._selections, choices[0])
        ):
            rank = 0
        if saved and (
            not saved.columns or any(columns_in(s, ext, saved.columns) for s in self._selections)
        ):
            self.columns[ext] = saved.columns
        elif rank != DOUBTFUL and len(choices) == 1 and not saved:
            self.columns[ext] = choices[0]
        elif rank != DOUBTFUL:
            before = f" Last time it was {describe(saved.columns)}." if saved else ""
            text = f"Which column is the {INPUTS[ext].name}: {some_of(map(describe, choices))}?"
            need = vague_names.choosing(ext, choices)
            self.questions.append(Question("map", ext, Notice(text + before).needing(need)))

    def _ask_unit(self, ext: str, selection: Selection, column: Column) -> None:
        units = possible_units(selection, column, ext) or units_for(ext)
        text = (
            f"What is the unit of {column.name} in {selection.label}: {some_of(map(str, units))}?"
        )
        needs = [Need("unit", f"{ext}={units[0] if len(units) == 1 else 'UNIT'}")]
        if stated := column.stated_unit(ext):
            text += f" The header says {stated}; if it is none of these, leave the column out."
            needs.append(Need("map", f"{ext}=none"))
        self.questions.append(Question("unit", ext, Notice(text).needing(*needs)))

    def _choose_units(self, ext: str, given: str | None) -> None:
        names, saved = self.columns[ext], self._saved.get(ext)
        earlier = saved if saved and saved.columns == names else None
        supplied = not names
        for index, selection in enumerate(self._selections):
            columns = [selection.columns[name] for name in columns_in(selection, ext, names)]
            if not columns:
                continue
            if columns[0].index == selection.depths:
                raise LhfaError(
                    f"{columns[0].name} is the depth, not the {INPUTS[ext].name}. Choose another "
                    "column."
                )
            supplied, chain = True, ext == "wtr" and all(c.depth is not None for c in columns)
            if len(names) > (2 if ext == "wnd" else 1) and not chain:
                raise LhfaError(
                    f"The {INPUTS[ext].name} takes one column, not {listed(names)}. Choose one."
                )
            others = (unit.name for (_, own), unit in self.units.items() if own == index)
            american = states_american_units(selection) or any(u in AMERICAN_UNITS for u in others)
            unit = UNITS[given] if given else None
            if unit := unit or evident_unit(selection, columns[0], ext, earlier, american):
                self.units[ext, index] = unit
                if ext == "wnd" and not (given or earlier):
                    self.doubts += assumed_wind_unit(selection, columns[0])
            else:
                self._ask_unit(ext, selection, columns[0])
                return
        if not supplied:
            raise LhfaError(f"No one table has {listed(names)}. Choose columns of one table.")

    def chosen(self, index: int) -> Chosen:
        selection = self._selections[index]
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
        picks = {ext: Pick(names) for ext, names in self.columns.items()}
        for index in reversed(range(len(self._selections))):
            for ext, (columns, unit) in self.chosen(index).items():
                picks[ext] = Pick(self.columns[ext], unit.name, str(columns[0].stated_unit(ext)))
        return picks

    def unit_name(self, ext: str) -> str | None:
        return next((unit.name for (own, _), unit in self.units.items() if own == ext), None)

    def left_out(self) -> Iterator[Notice]:
        """Columns that the user may have expected to be imported."""
        times = [selection.table().time for selection in self._selections]
        spans = {s: (t.min(), t.max()) for s, t in zip(self._selections, times, strict=True)}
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
            clue = self._selections[index].columns[name].clue
            named = clue and clue.rank != DOUBTFUL and not clue.component  # not just a U or a V
            if clue and named and clue.ext not in self.columns:
                yield (Notice if clue.ext == "pres" or "missing" in reason else Caution)(
                    f"{self._selections[index].label}: {name} was not taken as the "
                    f"{INPUTS[clue.ext].name}, because {reason}."
                )
        yield from vague_names.water_left_out(self.candidates, self.columns)
        yield from vague_names.unpaired_wind(self.candidates, self.columns)

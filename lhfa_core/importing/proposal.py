"""Proposing which column is which, and asking where the files leave that open."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import listed, quoted
from lhfa_core.files.column_names import DOUBTFUL, clue_in, clues_for
from lhfa_core.files.depths import chain_stem, depth_in, depth_or_surface
from lhfa_core.files.units import UNITS, Unit, units_for
from lhfa_core.importing.column_units import evident_unit, readings
from lhfa_core.importing.downloads import Download, column_names
from lhfa_core.importing.mapping import Pick
from lhfa_core.settings.inputs import INPUTS

Columns = tuple[str, ...]


class Question(NamedTuple):
    ext: str
    text: str
    flag: str  # how to answer on the command line


@dataclass
class Proposal:
    columns: dict[str, Columns] = field(default_factory=dict)  # by input; () leaves it out
    units: dict[tuple[str, int], Unit] = field(default_factory=dict)  # by input and download
    questions: list[Question] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def picks(self, downloads: Sequence[Download]) -> dict[str, Pick]:
        """What to remember for the next import."""
        picks = {ext: Pick(columns) for ext, columns in self.columns.items()}
        for (ext, index), unit in reversed(self.units.items()):
            download, columns = downloads[index], self.columns[ext]
            header = download.stated_text(columns_in(download, ext, columns)[0], ext)
            picks[ext] = Pick(columns, unit.name, header)
        return picks

    def unit_name(self, ext: str) -> str | None:
        return next((unit.name for (own, _), unit in self.units.items() if own == ext), None)


def columns_in(download: Download, ext: str, columns: Columns) -> Columns:
    """Those of the columns that this download can supply. Of u and v it needs both."""
    present = tuple(name for name in columns if name in download.columns)
    return present if ext == "wtr" or present == columns else ()


def groups(ext: str, names: Sequence[str]) -> list[Columns]:
    """Columns that belong together: u with v, or a chain of thermistors."""
    clues = clues_for(ext, names)
    if ext == "wnd":
        east, north = ([n for n, clue in clues.items() if clue.component == c] for c in "uv")
        return list(zip(east, north, strict=False))
    chains: dict[str, list[str]] = {}
    for name in clues if ext == "wtr" else ():
        if depth_in(name) is not None:
            chains.setdefault(chain_stem(name), []).append(name)
    # The top sensor often has a name of its own kind.
    lone = [one[0] for one in chains.values() if len(one) == 1 and clues[one[0]].rank != DOUBTFUL]
    found = []
    for chain in chains.values():
        if len(set(map(depth_in, chain))) == len(chain) > 1:
            downward = sorted(chain, key=depth_or_surface)
            above = [n for n in lone if depth_or_surface(n) < depth_or_surface(downward[0])]
            found.append((*sorted(above, key=depth_or_surface)[:1], *downward))
    return found


def describe(columns: Columns) -> str:
    return f"{columns[0]} … {columns[-1]}" if len(columns) > 2 else " and ".join(columns)


def _best(ext: str, names: Sequence[str]) -> tuple[int, list[Columns]]:
    """The likeliest choices for an input, and their rank."""
    clues = clues_for(ext, names)
    ranks: dict[Columns, int] = {}
    for group in groups(ext, names):
        rank = clues[group[0]].rank
        ranks[group] = rank - (ext == "wtr" and rank != DOUBTFUL)
    grouped = {name for group in ranks for name in group}
    ranks |= {(n,): c.rank for n, c in clues.items() if not c.component and n not in grouped}
    best = min(ranks.values(), default=DOUBTFUL)
    return best, [choice for choice, rank in ranks.items() if rank == best]


def _choose_columns(
    proposal: Proposal,
    downloads: Sequence[Download],
    ext: str,
    names: list[str],
    saved: Pick | None,
) -> None:
    quantity = INPUTS[ext].name
    rank, choices = _best(ext, names)
    if saved and (not saved.columns or any(columns_in(d, ext, saved.columns) for d in downloads)):
        proposal.columns[ext] = saved.columns
    elif rank != DOUBTFUL and len(choices) == 1 and not saved:
        proposal.columns[ext] = choices[0]
    elif rank != DOUBTFUL:
        before = f" Last time it was {describe(saved.columns)}." if saved else ""
        text = f"Which is the {quantity}: {listed(map(describe, choices), 'or')}?{before}"
        flag = f"--map {ext}={quoted(','.join(choices[0]), 400)}"
        proposal.questions.append(Question(ext, text, flag))


def _unplaced_temperatures(proposal: Proposal, download: Download, names: list[str]) -> None:
    """A column called just `Temp` matters only if its table has no other temperature."""
    used = (name for ext in ("wtr", "airT") for name in proposal.columns.get(ext, ()))
    own = [name for name in names if name in download.columns]
    rank, choices = _best("wtr", own)
    settled = {"wtr", "airT"} <= proposal.columns.keys() or proposal.columns.get("wtr") == ()
    if rank != DOUBTFUL or not choices or settled or any(name in download.columns for name in used):
        return
    if _best("airT", own)[0] == DOUBTFUL:
        first = quoted(",".join(choices[0]), 400)
        text = (
            f"Is {listed(map(describe, choices), 'or')} the water temperature, or the air's? "
            "The name does not say."
        )
        proposal.questions.append(Question("wtr", text, f"--map wtr={first} or --map airT={first}"))


def _choose_units(
    proposal: Proposal,
    downloads: Sequence[Download],
    ext: str,
    given: str | None,
    saved: Pick | None,
) -> None:
    columns = proposal.columns[ext]
    if len(columns) > (2 if ext == "wnd" else 1) and (
        ext != "wtr" or None in map(depth_in, columns)
    ):
        raise LhfaError(
            f"The {INPUTS[ext].name} takes one column, not {listed(columns)}. Choose one."
        )
    earlier = saved if saved and saved.columns == columns else None
    for index, download in enumerate(downloads):
        if present := columns_in(download, ext, columns):
            if unit := UNITS[given] if given else evident_unit(download, present[0], ext, earlier):
                proposal.units[ext, index] = unit
                continue
            options = [unit.name for unit in units_for(ext)]
            text = (
                f"Which unit has {present[0]} in {download.source.label}: {listed(options, 'or')}?"
            )
            flag = f"--unit {ext}=UNIT"
            if stated := download.stated_text(present[0], ext):
                text += f" The header says {stated}; if it is none of these, leave the column out."
                flag += f" or --map {ext}=none"
            proposal.questions.append(Question(ext, text, flag))
            return
    if columns and not proposal.unit_name(ext):
        raise LhfaError(f"No one file has both {listed(columns)}. Choose columns of one table.")


def left_out(proposal: Proposal, downloads: Sequence[Download]) -> Iterator[Notice]:
    """Columns that the user may have expected to be imported."""
    for ext, columns in proposal.columns.items():
        spans = [d.span for d in downloads if columns and columns_in(d, ext, columns)]
        for download in downloads if spans else ():
            rank, choices = _best(ext, list(download.columns))
            apart = all(
                download.span[0] >= end or download.span[1] <= start for start, end in spans
            )
            if apart and rank != DOUBTFUL and not columns_in(download, ext, columns):
                yield Caution(
                    f"{download.source.label} has no {describe(columns)}, so its "
                    f"{INPUTS[ext].name} was left out. To add {describe(choices[0])}, import that "
                    "file by itself."
                )
    taken = {name for columns in proposal.columns.values() for name in columns}
    _, choices = _best("wtr", [name for name in column_names(downloads) if name not in taken])
    if choices and "wtr" not in proposal.columns:
        yield Notice(
            f"No column was taken as the water temperature. If it is "
            f"{listed(map(describe, choices), 'or')}, import again and choose it (--map "
            "wtr=COLUMN)."
        )


def propose(
    downloads: Sequence[Download],
    saved: Mapping[str, Pick],
    columns: Mapping[str, Columns],
    units: Mapping[str, str],
) -> Proposal:
    """The user's `columns` and `units` come first, then the `saved` picks, then the names."""
    proposal = Proposal(dict(columns))
    taken = {name for chosen in columns.values() for name in chosen}
    taken |= {name for ext, pick in saved.items() if ext not in columns for name in pick.columns}
    names = []
    for name in column_names(downloads):
        if name not in taken and (clue := clue_in(name)):
            if any(readings(d, name, clue.ext).size for d in downloads if name in d.columns):
                names.append(name)
            else:
                proposal.notices.append(Notice(f"{name} was passed over: every value is missing."))
    for ext in INPUTS:
        if ext not in columns:
            _choose_columns(proposal, downloads, ext, names, saved.get(ext))
        if ext in proposal.columns:
            _choose_units(proposal, downloads, ext, units.get(ext), saved.get(ext))
    for download in downloads:
        _unplaced_temperatures(proposal, download, names)
    proposal.questions = list(dict.fromkeys(proposal.questions))
    if not proposal.questions and not any(proposal.columns.values()):
        text = (
            "No column is named like a lake input. Which of these is one: "
            f"{', '.join(column_names(downloads))}?"
        )
        proposal.questions.append(
            Question("", text, f"--map EXT=COLUMN, where EXT is {listed(INPUTS, 'or')}")
        )
    return proposal

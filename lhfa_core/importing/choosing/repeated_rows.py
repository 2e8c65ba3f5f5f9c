"""Rows that differ are never averaged: the user chooses among them, or they are left out."""

from collections.abc import Iterator, Sequence

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.numbers import is_missing, is_number
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.importing.choosing.proposal import Proposal
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.columns import Column
from lhfa_core.importing.questions import DEPTH, FIRST, REPEATS, Question, wanted_in, which_rows
from lhfa_core.tables.repeats import clashing, first_known, groups_of, telling_column

# Shares of a column's rows. The end of summer time repeats far fewer than either.
_FEW, _MANY = 0.02, 0.2
_TAKE_FIRST = Need("where", f"{REPEATS}={FIRST}")


# By a column's name, and a table's number or an input: the sites in it, and the tables' labels.
Sites = dict[tuple[str, int | str], tuple[set[str], dict[str, None]]]


def sites_in(selections: Sequence[Selection], proposal: Proposal) -> Sites:
    found: Sites = {}
    for index, selection in enumerate(selections):
        download, rows = selection.download, np.flatnonzero(selection.chosen(selection.table()))
        open_sites = [i for i in download.sites if i not in selection.filters]
        rows_of = {
            ext: np.concatenate([selection.readings(column).valued_rows for column in columns])
            for ext, (columns, _) in proposal.chosen(index).items()
        }
        for ext, own_rows in (rows_of or {"": rows}).items():
            for name, labels in selection.labels_at(open_sites, own_rows).items():
                present = {s for s in labels.used() if not is_missing(s)}
                for key in (index, ext) if ext else (index,):
                    sites, tables = found.setdefault((name, key), (set(), {}))
                    sites |= present
                    tables[selection.label] = None
    return found


def site_questions(found: Sites) -> Iterator[Question]:
    """Two sites are not one lake, even where their time stamps never meet."""
    for (name, _), (sites, tables) in found.items():
        if len({site.casefold() for site in sites}) > 1:
            yield which_rows(listed(tables), name, sites)
            return


def site_of_each_input(found: Sites) -> dict[str, dict[str, str]]:
    """By input, and then by the column that names it."""
    named: dict[str, dict[str, str]] = {}
    for (name, ext), (sites, _) in found.items():
        if isinstance(ext, str) and sites:
            named.setdefault(ext, {})[name] = min(sites)
    return named


def other_sites(now: dict[str, dict], before: dict[str, dict]) -> Iterator[Notice]:
    for ext, sites in now.items():
        for name, site in sites.items():
            earlier = before.get(ext, {}).get(name, site)
            if site.casefold() != earlier.casefold():
                yield Caution(
                    f"The new records have {name} {site}, but the last import had {earlier}. If "
                    "that is another place, they belong in a station or another lake."
                )


def _question(
    selection: Selection,
    column: Column,
    rows: Array,
    keys: list[Array],
    values: Array,
    share: float,
) -> Question | None:
    """The arrays are those of the rows that clash, which are this `share` of all."""
    download = selection.download
    readings = {c.index for c in selection.columns.values() if c.clue or c is column}
    flags = {flag.column for flag in download.flags}
    others = [i for i in download.layout.value_columns if i not in readings | flags]
    labels = selection.labels_at(others if share > _FEW else download.sites, rows)
    problem = f"rows with the same time stamp have different values of {column.name}"
    if name := telling_column(keys, values, labels):
        question = which_rows(selection.label, name, labels[name].used(), problem)
        water = column.clue is None or column.clue.ext == "wtr"
        if water and len(keys) == 1 and all(map(is_number, question.options)):
            text = Notice(f"{question.text} If it is the depth, say so, and all are imported.")
            needs = Need("map", f"{DEPTH}={name}"), *question.text.needs
            question = question._replace(text=text.needing(*needs))
        return question
    if share < _MANY:
        return None
    text = Notice(
        f"{selection.label}: {problem} (the first is {stamp_text(keys[0].min())}), and no column "
        "tells them apart. Is the time of day or the depth in a column that was not recognised? "
        "Name that column Time or Depth. Or take the first row of each time stamp."
    )
    return Question("where", REPEATS, text.needing(_TAKE_FIRST), (FIRST,))


def places_question(
    selection: Selection, column: Column, rows: Array, time: Array, values: Array
) -> Question | None:
    """Readings at one time and at varying depths are a profile, unless words tell them apart."""
    clashes, layout = clashing([time], values), selection.download.layout
    if clashes.sum() < _MANY * np.count_nonzero(~np.isnan(values)) or not clashes.any():
        return None
    flags = {flag.column for flag in selection.download.flags}
    worded = [i for i in layout.value_columns if layout.holds_text(i) and i not in flags]
    labels = selection.labels_at([i for i in worded if i not in selection.filters], rows[clashes])
    if name := telling_column([time[clashes]], values[clashes], labels):
        problem = f"rows with the same time stamp have different values of {column.name}"
        return which_rows(selection.label, name, labels[name].used(), problem)
    return None


def one_for_each(
    selection: Selection,
    column: Column,
    rows: Array,
    keys: list[Array],
    values: Array,
    notices: list[Notice],
    questions: list[Question],
) -> tuple[list[Array], Array]:
    """The distinct keys (the time, and perhaps a depth) in order, each with its value."""
    if (keys[0][1:] > keys[0][:-1]).all():
        return keys, values
    clashes, label = clashing(keys, values), selection.label
    if clashes.any():
        clash_keys = [key[clashes] for key in keys]
        count = counted(groups_of(clash_keys)[1].size, "time stamp")
        found = f"{label}: {column.name} has different values at {count}"
        found += f" (the first is {stamp_text(clash_keys[0].min())})"
        share = clashes.sum() / np.count_nonzero(~np.isnan(values))
        if wanted_in(selection.where, REPEATS):
            notices.append(Notice(f"{found}; the first of each was taken."))
        elif question := _question(
            selection, column, rows[clashes], clash_keys, values[clashes], share
        ):
            questions.append(question)
        else:
            values = np.where(clashes, np.nan, values)
            text = f"{found}; they were left out. Did the clock go back? You can take the first."
            notices.append(Caution(text).needing(_TAKE_FIRST))
    order, starts = groups_of(keys)
    if starts.size < order.size and not clashes.any() and selection.depths is None:
        repeats = counted(order.size - starts.size, "repeated row")
        notices.append(Notice(f"{label}: {repeats} left out."))
    return [key[order][starts] for key in keys], first_known(values[order], starts)

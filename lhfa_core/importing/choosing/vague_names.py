"""Questions about columns whose names do not say what they hold."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.numbers import is_number
from lhfa_core.base.wording import listed
from lhfa_core.headers.names import DOUBTFUL, clue_in, is_no_reading
from lhfa_core.importing.choosing.candidates import Candidates, describe, fits_unit, is_from_a_sonde
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.questions import Columns, Question, some_of
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS
from lhfa_core.tables.repeats import groups_of


def choosing(ext: str, choices: Sequence[Columns]) -> Need:
    """Of choices that are equally likely, none is suggested."""
    return Need("map", f"{ext}={','.join(choices[0]) if len(choices) == 1 else 'COLUMN'}")


def in_profiles(selections: Sequence[Selection], choice: Columns) -> bool:
    """Whether the column is read at several depths at once, as only the water can be."""
    for selection in (one for one in selections if choice[0] in one.columns):
        readings = selection.readings(selection.columns[choice[0]])
        depths = selection.depths_at(readings.rows)
        if depths is not None and len(choice) == 1:
            known = ~np.isnan(depths) & ~np.isnan(readings.values)
            time = readings.time[known]
            return bool(groups_of([time, depths[known]])[1].size > 1.5 * np.unique(time).size)
    return False


def temperatures(
    selection: Selection, candidates: Candidates, chosen: Mapping[str, Columns]
) -> Iterator[Question]:
    """A column called just `Temp`: the others in its table tell which is likelier."""
    rank, choices = candidates.best("wtr", selection.columns)
    supplied = {ext for ext, names in chosen.items() if set(names) & selection.columns.keys()}
    named_air = candidates.best("airT", selection.columns)[0] != DOUBTFUL
    chains = [choice for choice in choices if len(choice) > 1]
    weather, sonde = bool(supplied & {"wnd", "rh"}), is_from_a_sonde(selection)
    may_be_water = "wtr" not in chosen and (
        bool(chains) or sonde or not (named_air or "airT" in supplied)
    )
    may_be_air = "airT" not in chosen and not named_air and "wtr" not in supplied
    may_be_air &= weather or "wtr" not in chosen
    if rank != DOUBTFUL or not choices or not (may_be_water or may_be_air):
        return
    water, air = (
        choosing("wtr", chains or choices),
        choosing("airT", [(n,) for c in choices for n in c]),
    )
    names = some_of(map(describe, choices))
    if may_be_water and may_be_air:
        text = f"Is {names} the water temperature, or the air's? The name does not say."
        in_water = sonde or any(len(chain) > 2 for chain in chains)
        needs = [water, air] if weather == in_water else [air] if weather else [water]
    else:
        ext, need = ("wtr", water) if may_be_water else ("airT", air)
        text = f"Is {names} the {INPUTS[ext].name}? The name does not say."
        needs = [need, Need("map", f"{ext}=none")]
    subject = "wtr" if water in needs else "airT"
    yield Question("map", subject, Notice(text).needing(*needs))


def water_left_out(candidates: Candidates, chosen: Mapping[str, Columns]) -> Iterator[Notice]:
    _, choices = candidates.best("wtr")
    if choices and "wtr" not in chosen:
        yield Caution(
            f"No column was taken as the water temperature. If it is "
            f"{some_of(map(describe, choices))}, import again and choose it."
        ).needing(choosing("wtr", choices))


def unpaired_wind(candidates: Candidates, chosen: Mapping[str, Columns]) -> Iterator[Notice]:
    components = {n: c.clue.component for n, c in candidates.fitting.items() if c.clue}
    if {"u", "v"} <= set(components.values()) and "wnd" not in chosen:
        names = listed(name for name, component in components.items() if component)
        yield Caution(
            f"No wind speed was taken from {names}, because they seem to be from different "
            "heights or sensors. A u and a v from the same one are needed."
        )


def has_unknown_columns(selection: Selection, chosen: Mapping[str, Columns]) -> bool:
    """Whether an input may be there under a name that says nothing."""
    columns = () if selection.download.format.only_these else selection.columns.values()
    taken = {name for names in chosen.values() for name in names}
    return any(not (c.clue or c.name in taken or is_no_reading(c.name)) for c in columns)


def _likely_input(selection: Selection, name: str) -> str | None:
    """For a table's only column: from its depths, or from the name of the file."""
    clue = clue_in(selection.download.source.path.stem)
    ext = clue.ext if clue and clue.rank != DOUBTFUL and not clue.component else None
    ext = ext or ("wtr" if in_profiles([selection], (name,)) else None)
    fits = ext and fits_unit(selection, selection.columns[name], ext, UNITS[INPUTS[ext].unit])
    return ext if fits else None


def any_input(selections: Sequence[Selection]) -> Question | None:
    """For tables in which no input was found; None if they have no column to offer."""
    offered: dict[str, Selection] = {}
    for selection in selections:
        download = selection.download
        keys = {selection.depths, *download.sites, *download.positions.values()}
        keys |= {flag.column for flag in download.flags}
        for name, column in selection.columns.items():
            filled = column.variable or any(map(is_number, download.layout.cells(column.index)))
            a_component = column.clue and column.clue.component and column.height
            if filled and column.index not in keys and not a_component:
                offered[name] = selection
    if not offered:
        return None
    (name, selection), *others = offered.items()
    if not others and (ext := _likely_input(selection, name)):
        text = Notice(f"Is {name} the {INPUTS[ext].name}? The name does not say.")
        return Question("map", ext, text.needing(choosing(ext, [(name,)])))
    text = Notice(
        f"No column was recognised as a lake input ({listed(INPUTS, 'or')}). "
        f"Which of these is one: {some_of(offered)}?"
    )
    return Question("map", "", text.needing(Need("map", "EXT=COLUMN")))

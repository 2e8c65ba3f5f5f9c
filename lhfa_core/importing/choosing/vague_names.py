"""Questions about columns whose names do not say what they hold."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.numbers import is_number
from lhfa_core.base.wording import listed
from lhfa_core.headers.names import DOUBTFUL, clue_in, is_no_reading
from lhfa_core.importing.choosing.candidates import Candidates, describe, fits_unit, is_from_a_sonde
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.choosing.units import sample_of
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


def _names_a_temperature(selection: Selection, choice: Columns) -> bool:
    """A column that is named by its depth alone may as well hold oxygen."""
    columns = (selection.columns[name] for name in choice if name in selection.columns)
    return any(clue_in(column.name) or clue_in(column.description) for column in columns)


def evident(
    selection: Selection, candidates: Candidates, chosen: Mapping[str, Columns]
) -> dict[str, Columns]:
    """A table's only `Temp`, or only chain, where the columns beside it leave no doubt."""
    rank, choices = candidates.best("wtr", selection.columns)
    if rank != DOUBTFUL or len(choices) != 1 or not _names_a_temperature(selection, choices[0]):
        return {}
    (choice,), sonde = choices, is_from_a_sonde(selection)
    beside = {c.clue.ext for c in selection.columns.values() if c.clue and c.clue.rank != DOUBTFUL}
    beside |= {ext for ext, names in chosen.items() if set(names) & selection.columns.keys()}
    # Every humidity sensor has an air thermometer, and no lake is at -10 °C for long.
    frost = np.mean(sample_of(selection, selection.columns[choice[0]], "airT") < -10) > 0.01
    if (
        ("rh" in beside or (frost and beside))
        and "airT" not in beside
        and len(choice) == 1
        and not sonde
    ):
        return {"airT": choice}
    chain = len(choice) > 2 and all(selection.columns[name].depth is not None for name in choice)
    weather = beside & {"rh", "wnd"}
    in_water = (chain and not weather) or (sonde and ("airT" in beside or not weather))
    return {"wtr": choice} if in_water and "wtr" not in beside else {}


def temperatures(
    sheets: Sequence[Selection], candidates: Candidates, chosen: Mapping[str, Columns]
) -> Iterator[Question]:
    """A column called just `Temp`: the others in its file tell which is likelier."""
    columns = {name for selection in sheets for name in selection.columns}
    rank, choices = candidates.best("wtr", columns)
    supplied = {ext for ext, names in chosen.items() if set(names) & columns}
    named_air = candidates.best("airT", columns)[0] != DOUBTFUL
    chains = [choice for choice in choices if len(choice) > 1]
    weather, sonde = bool(supplied & {"wnd", "rh"}), any(map(is_from_a_sonde, sheets))
    may_be_water = "wtr" not in chosen and (
        bool(chains) or sonde or not (named_air or "airT" in supplied)
    )
    may_be_air = "airT" not in chosen and not named_air and "wtr" not in supplied
    may_be_air &= weather or "wtr" not in chosen
    may_be_air &= any(_names_a_temperature(sheet, choice) for sheet in sheets for choice in choices)
    if rank != DOUBTFUL or not choices or not (may_be_water or may_be_air):
        return
    singles: list[Columns] = [(name,) for choice in choices for name in choice]
    offers = {"wtr": chains or choices, "airT": singles}
    names = some_of(map(describe, choices))
    if may_be_water and may_be_air:
        text = f"Is {names} the water temperature, or the air's? The name does not say."
        in_water = sonde or any(len(chain) > 2 for chain in chains)
        exts, otherwise = ["airT", "wtr"] if weather and not in_water else ["wtr", "airT"], []
    else:
        exts = otherwise = ["wtr" if may_be_water else "airT"]
        text = f"Is {names} the {INPUTS[exts[0]].name}? The name does not say."
    needs = [choosing(ext, offers[ext]) for ext in exts]
    needs += [Need("map", f"{ext}=none") for ext in otherwise]
    picks = [(ext, choice) for ext in exts for choice in offers[ext]]
    picks += [(ext, ()) for ext in otherwise]
    yield Question("map", exts[0], Notice(text).needing(*needs), picks=tuple(picks))


def water_left_out(candidates: Candidates, chosen: Mapping[str, Columns]) -> Iterator[Notice]:
    taken = {name for names in chosen.values() for name in names}
    _, choices = candidates.best("wtr", candidates.fitting.keys() - taken)
    if choices and "wtr" not in chosen:
        yield Caution(
            f"No column was taken as the water temperature. If it is "
            f"{some_of(map(describe, choices))}, choose it."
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
        return Question("map", ext, text.needing(choosing(ext, [(name,)])), picks=((ext, (name,)),))
    text = Notice(
        f"No column was recognised as a lake input ({listed(INPUTS, 'or')}). "
        f"Which of these is one: {some_of(offered)}?"
    )
    return Question("map", "", text.needing(Need("map", "EXT=COLUMN")))

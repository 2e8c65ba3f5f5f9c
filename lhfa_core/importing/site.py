"""What the downloads say about the site, and what is known of it after an import."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from lhfa_core.base.errors import SettingError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.base.wording import listed
from lhfa_core.importing.choosing.proposal import Chosen
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.formats import preamble
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.site import BY_USER, Fact, agree, fact_text, site_with
from lhfa_core.settings.config import SETTINGS, checked
from lhfa_core.settings.inputs import HEIGHTS

_ONE_PLACE = 0.05  # degrees; a moored buoy drifts less


def _position(selection: Selection) -> dict[str, float]:
    layout, table = selection.download.layout, selection.table()
    found = preamble.position_noted(layout)
    for name, index in selection.download.positions.items():
        degrees = table.columns[index][selection.chosen(table)]
        degrees = degrees[np.isfinite(degrees) & (degrees != 0)]  # 0 is a GPS with no fix
        if degrees.size and np.ptp(np.quantile(degrees, [0.05, 0.95])) < _ONE_PLACE:
            units = layout.names[index].partition(" ")[2], layout.units[index]
            found[name] = preamble.north_or_east(round(float(np.median(degrees)), 5), *units)
    return found


def _step(selection: Selection, chosen: Chosen) -> int:
    return max((selection.readings(c[0]).step or 0 for c, _ in chosen.values()), default=0)


def _stamps(selection: Selection, chosen: Chosen) -> str | None:
    known, layout = selection.download.format, selection.download.layout
    indices = [column.index for columns, _ in chosen.values() for column in columns]
    time_name = layout.names[layout.clock.columns[0]].lower()
    if time_name.endswith(("_end", " end")) or time_name.startswith("enddate"):
        return "end"
    # A service gives a day's mean that day's date; a logger writes it at the midnight after.
    dated = _step(selection, chosen) >= DAY and not known.name.startswith("Campbell")
    covers = any(known.covers_interval(layout, index) for index in indices)
    return known.stamps if covers and not dated else None


def _may_be_stamped_at_start(selection: Selection, chosen: Chosen) -> bool:
    """And with a step so long that it matters."""
    step = _step(selection, chosen)
    ends_by_format = step < DAY and selection.download.format.stamps == "end"
    return step > HOUR and _stamps(selection, chosen) != "end" and not ends_by_format


def _said_by(selection: Selection, chosen: Chosen) -> Iterator[tuple[str, Fact]]:
    values: dict[str, Any] = {**_position(selection), "stamps": _stamps(selection, chosen)}
    values |= {HEIGHTS[ext]: chosen[ext][0][0].height for ext in HEIGHTS if ext in chosen}
    for name, value in values.items():
        with suppress(SettingError):
            if value is not None:
                yield name, Fact(checked(name, value), f"from {selection.label}")


def site_facts(
    tables: Sequence[tuple[Selection, Chosen]],
    saved: Mapping[str, Fact],
    given: Mapping[str, Any],
    replaced: Collection[str],
    notices: list[Notice],
) -> dict[str, Fact]:
    """The user's word stands above the files'. The `replaced` inputs lose their earlier records."""
    outdated = {HEIGHTS[ext] for ext in replaced if ext in HEIGHTS}
    outdated |= {"stamps"} if outdated else set()
    facts = {n: f for n, f in saved.items() if n not in outdated or f.origin == BY_USER}
    facts |= {name: Fact(value, BY_USER) for name, value in given.items() if name != "utc_offset"}
    for selection, chosen in tables:
        for name, fact in _said_by(selection, chosen):
            first = facts.setdefault(name, fact)
            if not agree(name, first.value, fact.value):
                kind = Notice if first.origin == BY_USER else Caution
                notices.append(
                    kind(
                        f"The {SETTINGS[name].bare_label} is kept at {fact_text(name, first)}, "
                        f"although it is {fact_text(name, fact)} too. A lake has one value for "
                        "its whole record."
                    )
                )
    if "stamps" in facts and facts["stamps"].value == "end":
        notices += (
            Caution(
                f"{selection.label}: its time stamps will be taken as the end of each "
                f"interval too, like those {facts['stamps'].origin}. If they are the start, "
                "its records will be one interval early."
            )
            for selection, chosen in tables
            if _may_be_stamped_at_start(selection, chosen)
        )
    return facts


def against_the_lake(
    lake: Lake,
    facts: Mapping[str, Fact],
    saved: Mapping[str, Fact],
    notices: list[Notice],
    is_station: bool,
) -> dict[str, Fact]:
    """The facts, each new one marked if the lake's `.hfx` or `.meta` says otherwise."""
    marked, site = dict(facts), site_with(lake, facts)
    for name, fact in facts.items():
        if name in saved and agree(name, saved[name].value, fact.value):
            marked[name] = fact._replace(contradicts=saved[name].contradicts)
        elif not agree(name, site[name].value, fact.value):
            marked[name] = fact._replace(contradicts=site[name].value)
            text = SETTINGS[name].kind.text
            notices.append(
                Caution(
                    f"The {SETTINGS[name].bare_label} is {fact_text(name, fact)}, but runs use "
                    f"{fact_text(name, site[name])}. Change the setting to {text(fact.value)}. "
                    f"Only if {text(site[name].value)} is right, tell the import so."
                ).needing(Need(name, text(site[name].value)))
            )
    learnt = [name for name in facts if site[name].origin != BY_USER]
    if learnt and "hfx" not in lake.candidates:
        values = (f"the {SETTINGS[n].bare_label} to {fact_text(n, site[n])}" for n in learnt)
        start = "For this station, runs" if is_station else "A new configuration"
        notices.append(Notice(f"{start} will set {listed(values)}."))
    return marked

"""The converted records, tested against physics and each other before anything is written."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import stamp_text
from lhfa_core.headers.units import units_for
from lhfa_core.importing.choosing.candidates import describe
from lhfa_core.importing.choosing.proposal import Proposal
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.questions import Question
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import read_inputs
from lhfa_core.records.series import Series, impossible
from lhfa_core.records.unit_clues import air_against_water, doubt_about, together, too_bright
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS, sensor_depth

_HUMIDITY_UNITS = ("°C", "°F", "hPa", "kPa", "hPa deficit", "kPa deficit", "g/kg", "kg/kg", "%")


def _series(ext: str, records: LakeTable, label: str) -> Series | None:
    values = records.main_values
    kept = ~np.isnan(values) & ~impossible(ext, values)
    return Series(ext, label, records.time[kept], values[kept]) if kept.any() else None


def _earlier_air(lake: Lake) -> Series | None:
    with suppress(LhfaError):  # reported when the lake is run
        return read_inputs(lake, ["airT"], Config()).inputs.get("airT")
    return None


def _often_impossible(possible: Series, records: LakeTable) -> str | None:
    """Where most values are, the conversion has said so already."""
    count = np.count_nonzero(~np.isnan(records.main_values))
    share, quantity = 1 - possible.values.size / count, INPUTS[possible.ext]
    if 0.1 < share <= 0.5:
        return (
            f"{100 * share:.0f} % of the values are outside {quantity.lowest:g} to "
            f"{quantity.highest:g} {quantity.unit}. Unless they stand for missing values, the "
            "column or its unit is wrong."
        )
    return None


def _rises_with_the_air(humidity: Series, air: Series | None) -> str | None:
    """A dew point in °F or a deficit in kPa has the size of a humidity, but not its course."""
    values, temperature = together(humidity, air) if air else (np.array([]), np.array([]))
    varies = values.size >= 12 and np.ptp(values) and np.ptp(temperature)
    if varies and np.corrcoef(values, temperature)[0, 1] > 0.4:
        return "The values rise with the air temperature, which relative humidity seldom does."
    return None


def _way_to_turn(proposal: Proposal) -> tuple[str, Need]:
    """How the user can correct a chain that is upside down."""
    for index, selection in enumerate(proposal.selections):
        columns, _ = proposal.chosen(index).get("wtr", ([], None))
        if len(columns) != 1 or selection.depths is None:
            continue
        rows = selection.readings(columns[0]).valued_rows
        if (depths := selection.depths_at(rows)) is not None:
            ((name, cells),) = selection.labels_at([selection.depths], rows).items()
            top = cells.names[cells.codes[np.nanargmax(depths)]]
            words = f"take only the rows where {name} is {top}, do not use {name} as the depth"
            return words, Need("where", f"{name}={top}")
    return "give each thermometer its depth below the surface", Need("depth", "NAME=METRES")


def _chain_findings(chain: LakeTable, proposal: Proposal) -> Iterator[Notice]:
    names = [name for name in chain.columns if sensor_depth(name) is not None]
    if len(names) < 2:
        return
    top, bottom = chain.columns[names[0]], np.full(chain.time.size, np.nan)
    for name in names[1:]:
        bottom = np.where(np.isnan(chain.columns[name]), bottom, chain.columns[name])
    # Under ice the deep water is the warmer, but then it is near 4 °C.
    overturned = (bottom > top + 2) & (bottom > 8)
    if overturned.sum() > np.count_nonzero(top > bottom + 2):
        remedy, need = _way_to_turn(proposal)
        yield Caution(
            f"The deepest water is up to {(bottom - top)[overturned].max():.0f} K warmer than "
            f"{names[0]}, so the depths may count from the bed, and the surface be wrong. If so, "
            f"{remedy}, and replace any records that were imported without that."
        ).needing(need)
    profiles = ~np.isnan(bottom)
    if (lost := profiles & np.isnan(top)).sum() > 0.05 * profiles.sum():
        yield Caution(
            f"{names[0]}, which is the surface, has no value in {lost.sum():,} of "
            f"{profiles.sum():,} profiles, between {stamp_text(chain.time[lost][0])} and "
            f"{stamp_text(chain.time[lost][-1])}. They give no fluxes. To use a lower sensor, "
            "import only that one."
        )


def _question(ext: str, label: str, doubt: str) -> Question:
    if ext == "rh":
        text = f"{label}: {doubt} What is it, and in what unit?"
        kinds = ("dewpoint", "vapour", "deficit", "specific", "%")
        needs = [Need("unit", f"rh={kind}") for kind in kinds]
    else:
        text, needs = f"{label}: {doubt} What is its unit?", [Need("unit", f"{ext}=UNIT")]
    options = _HUMIDITY_UNITS if ext == "rh" else tuple(map(str, units_for(ext)))
    return Question("unit", ext, Notice(text).needing(*needs), options)


def findings(
    records: Mapping[str, LakeTable], proposal: Proposal, lake: Lake
) -> Iterator[Notice | Question]:
    """A question where the unit was only guessed; a warning where the user or the file gave it."""
    found = {e: _series(e, table, describe(proposal.columns[e])) for e, table in records.items()}
    air = found.get("airT") or (_earlier_air(lake) if "rh" in found else None)
    for ext, series in found.items():
        if series is None:
            continue
        guessed = ext in proposal.guessed
        doubt = doubt_about(series, air) or (too_bright(series) if ext == "sw" else None)
        doubt = doubt or _often_impossible(series, records[ext])
        if ext == "rh" and ext in proposal.unnamed and guessed:
            doubt = doubt or _rises_with_the_air(series, air)
        if doubt and guessed and ext in ("rh", "sw"):
            yield _question(ext, series.label, doubt)
        elif doubt and (guessed or ext != "wnd"):
            text = f"{series.label}, as {INPUTS[ext].name}: {doubt}"
            yield Caution(text).needing(Need("unit", f"{ext}=UNIT"), Need("map", f"{ext}=none"))
    if "wtr" in records:
        yield from _chain_findings(records["wtr"], proposal)
    water = found.get("wtr")
    if water and air and (doubt := air_against_water(air, water)):
        yield Caution(doubt)

"""What a lake's files offer, and which of them a run depends on.

The window asks often, so nothing here reads a whole table.
"""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import Lake, borrowed_inputs, files_of_station
from lhfa_core.lake.meta import read_meta
from lhfa_core.settings.config import Config, computed_codes
from lhfa_core.settings.filling import FILLED, one_sunlight, station_name
from lhfa_core.settings.outputs import needed_inputs
from lhfa_core.settings.water_side import BASIN, CHAIN, requirements
from lhfa_core.tables.fingerprints import state_of
from lhfa_core.tables.sources import Source, decoded

_HEADER_BYTES = 16_384


def _may_hold_a_chain(source: Source) -> bool:
    """Whether a line of its header could name two depths. A run decides, and says so if not."""
    lines = decoded(source.start(_HEADER_BYTES).replace(b"\0", b"")).lower().splitlines()
    headers = (line for line in lines if not re.match(r'[\s"]*\d', line))
    return any(len(set(re.findall(r"\d+(?:\.\d+)?|surf|sfc|top", line))) > 1 for line in headers)


@lru_cache(maxsize=32)
def _supplied_by_file(ext: str, source: Source, _state: object) -> set[str]:
    if ext == "bth":
        return {BASIN, "lake_area"}
    if ext == "meta":
        return set(read_meta(source, []))
    return {CHAIN} if _may_hold_a_chain(source) else set()


def supplied_by(lake: Lake, fill_from: str | None = None) -> set[str]:
    """The inputs of the lake and its station, and the requirements that its files seem to meet."""
    supplied = {*lake.inputs, *borrowed_inputs(lake, fill_from)}
    for ext in ("wtr", "meta", "bth"):
        for source in lake.candidates.get(ext, ()):
            with suppress(LhfaError):  # a run says why the file cannot be read
                supplied |= _supplied_by_file(ext, source, state_of(source.path))
    return supplied


def files_behind(lake: Lake, config: Config, empty: Collection[str | None] = ()) -> list[Source]:
    """`empty` are inputs known to hold no value, for which others may stand in."""
    codes, filled = computed_codes(config), [ext for ext in lake.inputs if ext not in empty]
    station = station_name(config)
    lent = borrowed_inputs(lake, station)
    exts = needed_inputs(codes, config.method, [*lake.inputs, *lent], config.longwave)
    exts += needed_inputs(codes, config.method, [*filled, *lent], config.longwave)
    if station:
        exts += [ext for ext in one_sunlight(filled) if ext in FILLED]
    needed = requirements(codes, config.gas_model)
    if BASIN in needed or "lake_area" in needed:
        exts.append("bth")
    if set(needed) - {CHAIN}:
        exts.append("meta")
    own = [source for ext in dict.fromkeys(exts) for source in lake.candidates.get(ext, ())]
    return own + files_of_station(lake, station)

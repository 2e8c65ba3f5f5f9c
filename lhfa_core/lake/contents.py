"""What a lake's files offer, and which of them a run depends on.

The window asks often, so nothing here reads a whole table.
"""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import quoted
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.config import Config, checked, computed_codes
from lhfa_core.settings.outputs import needed_inputs
from lhfa_core.settings.water_side import BASIN, CHAIN, requirements
from lhfa_core.tables.fingerprints import state_of
from lhfa_core.tables.sources import Source, decoded, short_text

_METRES = {r"m|met(er|re)s?|": 1, r"ft|feet|foot": 0.3048}
_SQUARE_KILOMETRES = {
    r"ha|hectares?|": 0.01,  # GLEON's usual unit
    r"km\^?[2²]|sq\w*km": 1,
    r"m\^?[2²]|sq\w*m": 1e-6,
    r"acres?": 0.00404686,
}
# For each name in a `.meta`: the fact, and the factor for each spelling of its unit.
_META: dict[str, tuple[str, Mapping[str, float]]] = {
    "averagekd": ("light_extinction", {r"m\^?-1|1?/m|per_?m\w*|": 1}),
    "lakearea": ("lake_area", _SQUARE_KILOMETRES),
    "meandepth": ("mean_depth", _METRES),
    "maxdepth": ("max_depth", _METRES),
}
_HEADER_BYTES = 16_384


def read_meta(source: Source, notices: list[Notice]) -> dict[str, float]:
    """GLEON's site file has a value, its name and its unit on each line."""
    values = {}
    for number, line in enumerate(short_text(source), 1):
        cells = line.replace('"', "").lower().split()
        if len(cells) < 2 or cells[1] not in _META or cells[0] in ("na", "nan"):
            continue
        (name, factors), unit = _META[cells[1]], "".join(cells[2:])
        try:
            factor = next(f for spelling, f in factors.items() if re.fullmatch(spelling, unit))
            value = float(cells[0].replace(",", ".")) * factor
            values[name] = checked("mean_depth" if name == "max_depth" else name, value)
        except (StopIteration, ValueError, SettingError):
            notices.append(
                Caution(
                    f"{source.label}, line {number}: {quoted(line.strip())} was not used. Correct "
                    "its value or its unit."
                )
            )
    return values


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


def supplied_by(lake: Lake) -> set[str]:
    """The lake's inputs, and the requirements that its files seem to meet."""
    supplied = set(lake.inputs)
    for ext in ("wtr", "meta", "bth"):
        for source in lake.candidates.get(ext, ()):
            with suppress(LhfaError):  # a run says why the file cannot be read
                supplied |= _supplied_by_file(ext, source, state_of(source.path))
    return supplied


def files_behind(lake: Lake, config: Config, empty: Collection[str | None] = ()) -> list[Source]:
    """`empty` are inputs known to hold no value, for which others may stand in."""
    codes, filled = computed_codes(config), [ext for ext in lake.inputs if ext not in empty]
    exts = needed_inputs(codes, config.method, lake.inputs, config.longwave)
    exts += needed_inputs(codes, config.method, filled, config.longwave)
    needed = requirements(codes, config.gas_model)
    if BASIN in needed or "lake_area" in needed:
        exts.append("bth")
    if set(needed) - {CHAIN}:
        exts.append("meta")
    return [source for ext in dict.fromkeys(exts) for source in lake.candidates.get(ext, ())]

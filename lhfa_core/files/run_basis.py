"""Which of a lake's files a run depends on."""

from collections.abc import Collection

from lhfa_core.files.lakes import Lake
from lhfa_core.files.sources import Source
from lhfa_core.settings.config import Config, computed_codes
from lhfa_core.settings.outputs import needed_inputs
from lhfa_core.settings.water_side import BASIN, CHAIN, requirements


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

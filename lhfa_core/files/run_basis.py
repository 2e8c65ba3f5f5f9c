"""Which of a lake's files a run depends on."""

from collections.abc import Collection

from lhfa_core.files.lakes import Lake
from lhfa_core.files.sources import Source
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.outputs import needed_inputs


def files_behind(lake: Lake, config: Config, empty: Collection[str | None] = ()) -> list[Source]:
    """`empty` are inputs known to hold no value, for which others may stand in."""
    codes, filled = result_codes(config), [ext for ext in lake.inputs if ext not in empty]
    exts = needed_inputs(codes, config.method, lake.inputs)
    exts += needed_inputs(codes, config.method, filled)
    if config.method == "revised" and config.extra_outputs:
        exts += ["bth", "meta"]
    return [source for ext in dict.fromkeys(exts) for source in lake.candidates.get(ext, ())]

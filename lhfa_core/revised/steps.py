"""Values on the steps of a working grid, their flags, and warnings about some of them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import clipped
from lhfa_core.results.period import in_period
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Flag

_FREEZING = 0.5  # °C


@dataclass(frozen=True)
class Fields:
    grid: Grid
    values: Mapping[str, Array]  # by output code
    flags: Array


def within_limits(ext: str, values: Array, config: Config) -> Array:
    """Clipped to the input's range. Unlike MATLAB's, the wind is never left negative."""
    return clipped(ext, values, max(config.min_wind, 0), config.max_wind)


def flag(where: Array, bit: Flag) -> Array:
    """Eight bits, as for most outputs, unless this one needs more."""
    return where * (np.uint8(bit) if bit < 256 else np.uint16(bit))


def ice_flags(water_temperature: Array) -> Array:
    return flag(water_temperature <= _FREEZING, Flag.POSSIBLE_ICE)


def is_filled(flags: Array) -> Array:
    return flags & np.uint16(Flag.STATION_FILLED) > 0


def in_results(grid: Grid, where: Array, config: Config) -> Array:
    """The marked steps, less those outside the period for which results are given."""
    marked = where != 0
    return marked & in_period(grid.starts, config.period) if config.period else marked


def warning_about(
    grid: Grid, where: Array, config: Config, text: str, *needs: Need
) -> list[Notice]:
    """One warning if any step is marked. `{steps}` in the text stands for how many and when."""
    marked = in_results(grid, where, config)
    count = int(np.count_nonzero(marked))
    if not count:
        return []
    first = stamp_text(grid.start + int(marked.argmax()) * grid.step)
    steps = f"{counted(count, 'step')} (the first at {first})"
    return [Caution(text.replace("{steps}", steps)).needing(*needs)]

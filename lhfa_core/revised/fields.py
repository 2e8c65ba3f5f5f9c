"""Outputs on a working grid, with the flags of its steps."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.records.grid import Grid
from lhfa_core.settings.outputs import Flag

_FREEZING = 0.5  # °C


@dataclass(frozen=True)
class Fields:
    grid: Grid
    values: Mapping[str, Array]  # by output code
    flags: Array


def flag(where: Array, bit: Flag) -> Array:
    """Eight bits, as for most outputs, unless this one needs more."""
    return where * (np.uint8(bit) if bit < 256 else np.uint16(bit))


def ice_flags(water_temperature: Array) -> Array:
    return flag(water_temperature <= _FREEZING, Flag.POSSIBLE_ICE)

"""A thermistor chain through time, thinned for drawing."""

from typing import NamedTuple

from lhfa_core.base.arrays import Array
from lhfa_core.records.grid import Grid


class ChainMap(NamedTuple):
    grid: Grid
    depths: Array  # [m], increasing
    temperatures: Array  # [°C], a row for each depth and a column for each step

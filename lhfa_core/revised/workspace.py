"""What a group of outputs is computed from: the settings, the grids, and the inputs on them."""

from collections.abc import Collection, Iterable, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.physics import air
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import clipped
from lhfa_core.records.series import Inputs
from lhfa_core.records.solar_noon import mean_noon
from lhfa_core.revised.resampling import Gridded, TimedSeries
from lhfa_core.revised.steps import in_results
from lhfa_core.revised.time_base import Grids
from lhfa_core.settings.config import Config

# By how much each input reads too high: in its own unit, or in per cent for `sw`.
Biases = Mapping[str, float]


def with_bias(gridded: Gridded, ext: str, biases: Biases, config: Config) -> Gridded:
    bias = biases.get(ext)
    if not bias:
        return gridded
    readings = gridded.values * (1 + bias / 100) if ext == "sw" else gridded.values + bias
    return replace(gridded, values=clipped(ext, readings, max(config.min_wind, 0), config.max_wind))


class InputCache:
    def __init__(self, sources: Mapping[str, TimedSeries], notices: list[Notice]) -> None:
        self._sources, self._notices = sources, notices
        self._gridded: dict[tuple[str, Grid], Gridded] = {}

    def on(self, ext: str, grid: Grid) -> Gridded:
        report()
        if (ext, grid) not in self._gridded:
            self._gridded[ext, grid] = self._sources[ext].on(grid, self._notices)
        return self._gridded[ext, grid]


class Workspace:
    def __init__(
        self, inputs: Inputs, config: Config, codes: Collection[str], notices: list[Notice]
    ) -> None:
        self.config, self.notices = config, notices
        self.sources = {
            "sw" if ext == "par" else ext: TimedSeries(series, config)
            for ext, series in inputs.items()
        }
        self.grids = Grids(self.sources, config, codes, notices)
        self._cache = InputCache(self.sources, notices)
        self._biases: Biases = {}

    def biased(self, biases: Biases) -> "Workspace":
        """The same with biased sensors. What it would tell the user has been said already."""
        biased = copy(self)
        biased._biases, biased.notices = biases, []
        return biased

    def input(self, ext: str, grid: Grid) -> Gridded:
        return with_bias(self._cache.on(ext, grid), ext, self._biases, self.config)

    def inputs(self, exts: Iterable[str], grid: Grid) -> tuple[list[Array], Array]:
        """The values of several inputs, and their flags together."""
        gridded = [self.input(ext, grid) for ext in exts]
        return [one.values for one in gridded], np.bitwise_or.reduce([one.flags for one in gridded])

    def pressure(self, grid: Grid) -> tuple[Array, Array]:
        """Pressure [hPa] and its flags: measured, or else the standard one at the altitude."""
        standard = air.standard_pressure(self.config.altitude)
        if "pres" not in self.sources:
            return np.broadcast_to(standard, grid.size), np.zeros(grid.size, np.uint8)
        measured = self.input("pres", grid)
        lacking = np.isnan(measured.values)
        if in_results(grid, lacking, self.config).any():
            self.notices.append(
                Notice(
                    f"Where {self.sources['pres'].series.label} has no value, the standard "
                    f"pressure at the lake's altitude was used ({standard:.0f} hPa)."
                )
            )
        return np.where(lacking, standard, measured.values), measured.flags

    @cached_property
    def noon(self) -> float:
        noon, notices = mean_noon(self.sources["sw"].series, self.config)
        self.notices += notices
        return noon

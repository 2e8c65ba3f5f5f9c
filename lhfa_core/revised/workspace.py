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
from lhfa_core.records.solar_noon import mean_noon
from lhfa_core.records.spans import Spans
from lhfa_core.revised.filled_series import FilledSeries
from lhfa_core.revised.resampling import Gridded
from lhfa_core.revised.steps import in_results, is_filled, within_limits
from lhfa_core.revised.time_base import Grids, Source
from lhfa_core.settings.config import Config

# By how much each input reads too high: in its own unit, or in per cent for `sw`.
Biases = Mapping[str, float]


def with_bias(gridded: Gridded, ext: str, biases: Biases, config: Config) -> Gridded:
    bias = biases.get(ext)
    if not bias:
        return gridded
    readings = gridded.values * (1 + bias / 100) if ext == "sw" else gridded.values + bias
    return replace(gridded, values=within_limits(ext, readings, config))


def _without(gridded: Gridded, steps: Array) -> Gridded:
    return Gridded(np.where(steps, np.nan, gridded.values), gridded.flags * ~steps)


class InputCache:
    def __init__(self, sources: Mapping[str, Source], notices: list[Notice]) -> None:
        self._sources, self._notices = sources, notices
        self._gridded: dict[tuple[str, Grid], Gridded] = {}

    def on(self, ext: str, grid: Grid) -> Gridded:
        report()
        if (ext, grid) not in self._gridded:
            self._gridded[ext, grid] = self._sources[ext].on(grid, self._notices)
        return self._gridded[ext, grid]


class Workspace:
    def __init__(
        self,
        sources: Mapping[str, Source],
        config: Config,
        codes: Collection[str],
        notices: list[Notice],
    ) -> None:
        self.sources, self.config, self.notices = sources, config, notices
        self.ice = Spans.of_days(config.ice)
        self.grids = Grids(self.sources, config, codes, notices)
        self._cache = InputCache(self.sources, notices)
        self.biases: Biases = {}
        self._unfilled = False

    def unfilled(self) -> "Workspace":
        """The same with its gaps open again."""
        unfilled = copy(self)
        unfilled._unfilled, unfilled.notices = True, []
        return unfilled

    def biased(self, biases: Biases) -> "Workspace":
        """The same with biased sensors. What it would tell the user has been said already."""
        biased = copy(self)
        biased.biases, biased.notices = biases, []
        return biased

    def input(self, ext: str, grid: Grid) -> Gridded:
        gridded = self._cache.on(ext, grid)
        if ext == "lwnet" and self.ice:  # it tells nothing of the sky without the surface's part
            gridded = _without(gridded, self.ice.holds(grid.middles))
        if self._unfilled and isinstance(self.sources[ext], FilledSeries):
            gridded = _without(gridded, is_filled(gridded.flags))
        return with_bias(gridded, ext, self.biases, self.config)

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

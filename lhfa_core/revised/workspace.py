"""The grids of a run, and the inputs on them.

Each group of outputs has a working grid that its own inputs decide, so selecting another output
cannot change it. With the usual logger, which stamps all inputs alike, the grids are the same.
"""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lhfa_core.base import limits
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, HOUR, duration_text, stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.physics import air
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import clipped
from lhfa_core.records.series import Inputs, no_common_stamps
from lhfa_core.records.solar_noon import mean_noon
from lhfa_core.revised.gridding import Gridded, Source
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import OUTPUTS, Flag, Group


@dataclass(frozen=True)
class Fields:
    """Values on a working grid, by output code, and the flags of its steps."""

    grid: Grid
    values: Mapping[str, Array]
    flags: Array


# The inputs whose step sets a group's. Sunlight is never interpolated to a finer step: against
# the sun's course, that would make up clouds.
_PACE = {
    Group.WATER: ("wtr",),
    Group.NEUTRAL: ("wnd",),
    Group.AIR: ("airT", "rh"),
    Group.TURBULENT: ("wnd", "airT", "rh"),
    Group.SHORTWAVE: ("sw",),
    Group.INCOMING: ("sw",),
}


class Workspace:
    def __init__(
        self, inputs: Inputs, config: Config, codes: Iterable[str], notices: list[Notice]
    ) -> None:
        self.config, self.notices = config, notices
        self.sources = {
            "sw" if ext == "par" else ext: Source(series, config) for ext, series in inputs.items()
        }
        self._gridded: dict[tuple[str, Grid], Gridded] = {}
        self._biases: Mapping[str, float] = {}
        groups = [group for group in Group if any(OUTPUTS[code].group is group for code in codes)]
        self._table_step = self._choose_table_step(groups)
        spans = [self._span(group) for group in groups]
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        self.table_grid = self._limited(Grid.covering(start, end, self._table_step))

    @property
    def can_estimate(self) -> bool:
        return all(ext in self.sources for ext in Group.INCOMING.inputs)

    @property
    def measured_longwave(self) -> list[str]:
        return [ext for ext in ("lwnet", "lw") if ext in self.sources]

    def _step(self, pace: Iterable[str]) -> int:
        finest = min(self.sources[ext].series.step for ext in pace)
        return max(finest, min(self.config.resolution, HOUR))

    def _pace(self, group: Group) -> tuple[str, ...]:
        if group is Group.TOTAL:
            return (*_PACE[Group.TURBULENT], "sw", *self.measured_longwave)
        if group in (Group.NET, Group.INCOMING):
            return tuple(self.measured_longwave) or ("sw",)
        return _PACE[group]

    def _choose_table_step(self, groups: list[Group]) -> int:
        weather = [group for group in groups if group is not Group.WATER] or groups
        step = self._step({ext for group in weather for ext in self._pace(group)})
        if step > self.config.resolution:
            self.notices.append(
                Notice(
                    f"The output resolution of {duration_text(self.config.resolution)} is finer "
                    f"than the data, so the rows are {duration_text(step)} apart."
                )
            )
        return max(step, self.config.resolution)

    def _overlap(self, spans: list[tuple[int, int]], exts: Iterable[str]) -> tuple[int, int]:
        start, end = max(span[0] for span in spans), min(span[1] for span in spans)
        if start >= end:
            raise no_common_stamps(
                [self.sources[ext].series for ext in exts if ext in self.sources]
            )
        return start, end

    def _span(self, group: Group) -> tuple[int, int]:
        if group is Group.TOTAL:
            parts = (Group.TURBULENT, Group.SHORTWAVE, Group.NET)
            return self._overlap([self._span(part) for part in parts], self.sources)
        grid = self.longwave_grid if group in (Group.NET, Group.INCOMING) else self.grid(group)
        if group is Group.NET and "lwnet" not in self.sources:
            spans = [(grid.start, grid.end), self._span(Group.WATER)]
            return self._overlap(spans, ("wtr", "lw", *Group.INCOMING.inputs))
        return grid.start, grid.end

    def _limited(self, grid: Grid) -> Grid:
        years = (grid.end - grid.start) / (365.25 * DAY)
        if grid.size > limits.OUTPUT_ROWS or years > limits.SPAN_YEARS:
            spans = "; ".join(
                f"{source.series.label} runs from {source.series.span_text}"
                for source in self.sources.values()
            )
            raise LhfaError(
                f"The run would span {years:.0f} years in {grid.size:,} steps; the limits are "
                f"{limits.SPAN_YEARS} years and {limits.OUTPUT_ROWS:,} steps. {spans}. Correct a "
                "mistyped year, or choose a longer output resolution."
            )
        return grid

    def grid(self, group: Group) -> Grid:
        """The working grid of a group; for incoming long-wave, that of its estimate."""
        step = self._step(_PACE[group])
        if group is Group.WATER:
            step = min(step, self._table_step)
        spans = [self.sources[ext].span(step) for ext in group.inputs]
        return self._limited(Grid.covering(*self._overlap(spans, group.inputs), step))

    @cached_property
    def estimate_grid(self) -> Grid | None:
        """None where there is measured long-wave and the estimate's inputs cannot add to it."""
        if not self.measured_longwave:
            return self.grid(Group.INCOMING)
        try:
            return self.grid(Group.INCOMING) if self.can_estimate else None
        except LhfaError:
            return None

    @cached_property
    def longwave_grid(self) -> Grid:
        """Covers the measured and the estimated long-wave together."""
        step = self._step(self._pace(Group.INCOMING))
        spans = [self.sources[ext].span(step) for ext in self.measured_longwave]
        if estimate := self.estimate_grid:
            spans.append((estimate.start, estimate.end))
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        return self._limited(Grid.covering(start, end, step))

    def input(self, ext: str, grid: Grid) -> Gridded:
        report()
        if (ext, grid) not in self._gridded:
            self._gridded[ext, grid] = self.sources[ext].on(grid, self.notices)
        gridded = self._gridded[ext, grid]
        if not (error := self._biases.get(ext)):
            return gridded
        moved = gridded.values * (1 + error / 100) if ext == "sw" else gridded.values + error
        return replace(
            gridded, values=clipped(ext, moved, max(self.config.min_wind, 0), self.config.max_wind)
        )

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
        if lacking.any():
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

    def warn(self, grid: Grid, where: Array, text: str) -> None:
        """Warn of the marked steps, if any; `{steps}` in the text stands for how many and when."""
        if count := int(np.count_nonzero(where)):
            first = stamp_text(grid.start + int(where.argmax()) * grid.step)
            steps = f"{counted(count, 'step')} (the first at {first})"
            self.notices.append(Caution(text.format(steps=steps)))

    def biased(self, errors: Mapping[str, float]) -> "Workspace":
        """The same with sensors that read too high: by these amounts, or percentage for `sw`."""
        other = copy(self)
        other._biases, other.notices = errors, []
        return other


def flag(where: Array, bit: Flag) -> Array:
    return where * np.uint8(bit)

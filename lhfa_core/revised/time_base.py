"""The grids of a run.

Each group of outputs has a working grid that its own inputs decide, so selecting another output
cannot change it. When all inputs share their time stamps, as is usual, the grids are the same.
"""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Protocol

from lhfa_core.base import limits
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.times import DAY, HOUR, duration_text
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Series, no_common_stamps
from lhfa_core.revised.resampling import Gridded
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import OUTPUTS, Group

# The inputs whose step sets a group's. Sunlight is never interpolated to a finer step: against
# the sun's course, that would make up clouds.
_PACE = {
    Group.WATER: ("wtr",),
    Group.NEUTRAL: ("wnd",),
    Group.AIR: ("airT", "rh"),
    Group.TURBULENT: ("wnd", "airT", "rh"),
    Group.SHORTWAVE: ("sw",),
}


class Source(Protocol):
    """An input that can be put on any grid: a `TimedSeries`, or one with its gaps filled."""

    @property
    def series(self) -> Series: ...

    def span(self, step: int) -> tuple[int, int]: ...

    def on(self, grid: Grid, notices: list[Notice]) -> Gridded: ...

    def middles_on(self, grid: Grid) -> Array: ...


def limited(grid: Grid, sources: Iterable[Source]) -> Grid:
    years = (grid.end - grid.start) / (365.25 * DAY)
    if grid.size > limits.OUTPUT_ROWS or years > limits.SPAN_YEARS:
        spans = "; ".join(
            f"{source.series.label} runs from {source.series.span_text}" for source in sources
        )
        raise LhfaError(
            f"The run would span {years:.0f} years in {grid.size:,} steps; the limits are "
            f"{limits.SPAN_YEARS} years and {limits.OUTPUT_ROWS:,} steps. {spans}. Correct a "
            "mistyped year, or choose a longer output resolution."
        )
    return grid


class Grids:
    """`table` is the grid of the rows of the results; the others are working grids."""

    def __init__(
        self,
        sources: Mapping[str, Source],
        config: Config,
        codes: Collection[str],
        notices: list[Notice],
    ) -> None:
        self._sources, self._config, self._notices = sources, config, notices
        groups = [group for group in Group if any(OUTPUTS[code].group is group for code in codes)]
        self._table_step = self._choose_table_step(groups)
        spans = [self._span(group) for group in groups]
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        self.table = self._limited(Grid.covering(start, end, self._table_step))

    def _inputs(self, group: Group) -> tuple[str, ...]:
        """Those without which a step has no value; for incoming long-wave, no estimate."""
        if group is Group.INCOMING and self._config.longwave == "multisite":
            return Group.AIR.inputs
        return group.inputs

    @property
    def _can_estimate(self) -> bool:
        return all(ext in self._sources for ext in self._inputs(Group.INCOMING))

    @property
    def _estimate_pace(self) -> tuple[str, ...]:
        return _PACE[Group.SHORTWAVE if "sw" in self._sources else Group.AIR]

    @property
    def measured_longwave(self) -> list[str]:
        return [ext for ext in ("lwnet", "lw") if ext in self._sources]

    def _step(self, pace: Iterable[str]) -> int:
        finest = min(self._sources[ext].series.step for ext in pace)
        return max(finest, min(self._config.resolution, HOUR))

    def _pace(self, group: Group) -> tuple[str, ...]:
        if group is Group.TOTAL:
            return (*_PACE[Group.TURBULENT], "sw", *self.measured_longwave)
        if group in (Group.NET, Group.INCOMING):
            return tuple(self.measured_longwave) or self._estimate_pace
        return _PACE[group]

    def _choose_table_step(self, groups: list[Group]) -> int:
        weather = [group for group in groups if group is not Group.WATER] or groups
        step = self._step({ext for group in weather for ext in self._pace(group)})
        if step > self._config.resolution:
            self._notices.append(
                Notice(
                    f"The output resolution of {duration_text(self._config.resolution)} is finer "
                    f"than the data, so the rows are {duration_text(step)} apart."
                )
            )
        return max(step, self._config.resolution)

    def _overlap(self, spans: list[tuple[int, int]], exts: Iterable[str]) -> tuple[int, int]:
        start, end = max(span[0] for span in spans), min(span[1] for span in spans)
        if start >= end:
            raise no_common_stamps(
                [self._sources[ext].series for ext in exts if ext in self._sources]
            )
        return start, end

    def _span(self, group: Group) -> tuple[int, int]:
        if group is Group.TOTAL:
            parts = (Group.TURBULENT, Group.SHORTWAVE, Group.NET)
            return self._overlap([self._span(part) for part in parts], self._sources)
        grid = self.longwave if group in (Group.NET, Group.INCOMING) else self.of(group)
        if group is Group.NET and "lwnet" not in self._sources:
            spans = [(grid.start, grid.end), self._span(Group.WATER)]
            return self._overlap(spans, ("wtr", "lw", *Group.INCOMING.inputs))
        return grid.start, grid.end

    def _limited(self, grid: Grid) -> Grid:
        return limited(grid, self._sources.values())

    def of(self, group: Group) -> Grid:
        """The working grid of a group; for incoming long-wave, that of its estimate."""
        step = self._step(self._estimate_pace if group is Group.INCOMING else _PACE[group])
        if group is Group.WATER:
            step = min(step, self._table_step)
        inputs = self._inputs(group)
        spans = [self._sources[ext].span(step) for ext in inputs]
        return self._limited(Grid.covering(*self._overlap(spans, inputs), step))

    @cached_property
    def longwave_estimate(self) -> Grid | None:
        """None where there is measured long-wave and the estimate's inputs cannot add to it."""
        if not self.measured_longwave:
            return self.of(Group.INCOMING)
        try:
            return self.of(Group.INCOMING) if self._can_estimate else None
        except LhfaError:
            return None

    @cached_property
    def budget(self) -> Grid:
        """The finest on which every term of the heat budget has values of its own."""
        step = max(self.of(Group.TURBULENT).step, self.of(Group.SHORTWAVE).step, self.longwave.step)
        return self._limited(Grid.covering(*self._span(Group.TOTAL), step))

    @cached_property
    def longwave(self) -> Grid:
        """Covers the measured and the estimated long-wave together."""
        step = self._step(self._pace(Group.INCOMING))
        spans = [self._sources[ext].span(step) for ext in self.measured_longwave]
        if estimate := self.longwave_estimate:
            spans.append((estimate.start, estimate.end))
        start, end = min(span[0] for span in spans), max(span[1] for span in spans)
        return self._limited(Grid.covering(start, end, step))

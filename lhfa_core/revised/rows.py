"""The rows of the results: working-grid values averaged, and the budget added up."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, duration_text
from lhfa_core.records.grid import Grid
from lhfa_core.records.ice import UNDER_ICE
from lhfa_core.records.spans import Spans
from lhfa_core.revised import radiation, turbulence
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.filled_series import FilledSeries
from lhfa_core.revised.steps import Fields, is_filled
from lhfa_core.revised.workspace import Biases, Workspace
from lhfa_core.settings.outputs import BUDGET_TERMS, OUTPUTS, Flag, Group


def _longwave_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    """The estimate takes its cloud from other hours, but a fill must not change a complete step."""
    filled = radiation.longwave_fields(workspace, codes)
    sources = (workspace.sources.get(ext) for ext in Group.INCOMING.inputs)
    if not any(isinstance(source, FilledSeries) for source in sources):
        return filled
    own = radiation.longwave_fields(workspace.unfilled(), codes)
    newly_known = np.isnan(own.values["Qlin"]) & ~np.isnan(filled.values["Qlin"])
    changed = is_filled(filled.flags) | newly_known
    return Fields(
        filled.grid,
        {code: np.where(changed, new, own.values[code]) for code, new in filled.values.items()},
        np.where(changed, filled.flags | np.uint16(Flag.STATION_FILLED), own.flags),
    )


_COMPUTE: dict[Group, Callable[[Workspace, Collection[str]], Fields]] = {
    Group.WATER: turbulence.water_fields,
    Group.NEUTRAL: turbulence.neutral_fields,
    Group.AIR: turbulence.air_fields,
    Group.TURBULENT: turbulence.turbulent_fields,
    Group.SHORTWAVE: radiation.shortwave_fields,
    Group.INCOMING: _longwave_fields,
}


@dataclass(frozen=True)
class OutputColumn:
    values: Array
    flags: Array
    coverage: Callable[[], Array]  # seldom asked for


def column_of(steps: Array, flags: Array, averager: Averager, ratio: bool = False) -> OutputColumn:
    """`flags` are already those of the rows."""
    report()
    values = averager.median(steps) if ratio else averager.mean(steps)
    return OutputColumn(values, flags, lambda: averager.coverage(steps))


def all_flags(columns: Iterable[OutputColumn]) -> Array:
    """The columns of a group share one array of flags, which is taken once."""
    return reduce(np.bitwise_or, {id(column.flags): column.flags for column in columns}.values())


def signed_sum(terms: list[tuple[float, OutputColumn]]) -> OutputColumn:
    values = np.zeros(terms[0][1].values.size)
    for factor, column in terms:
        values += factor * column.values
    return OutputColumn(
        values,
        all_flags(column for _, column in terms),
        lambda: np.minimum.reduce([column.coverage() for _, column in terms]),
    )


class Rows:
    """Gives each of `codes` at the output resolution.

    Qlnet and Qtot are added up from the rows of their terms, so the budget closes in every row
    even where the terms have different gaps.
    """

    def __init__(self, workspace: Workspace, codes: Iterable[str]) -> None:
        self.workspace, self.grid = workspace, workspace.grids.table
        self._wanted = set(codes)
        if "Qtot" in self._wanted:
            self._wanted |= set(BUDGET_TERMS)
        if self._wanted & {"Qlnet", "Qlin"} and "wtr" in workspace.sources:
            self._wanted.add("Qlout")
        self._reflected = radiation.reflected_share(workspace.config)
        self._fields: dict[Group, Fields] = {}
        self._averaging: dict[tuple[Group, bool], tuple[Averager, Array]] = {}
        self._columns: dict[str, OutputColumn] = {}

    def biased(self, biases: Biases, codes: Iterable[str]) -> "Rows":
        """Rows of `codes` with biased sensors. What those do not enter is not computed again."""
        biased = Rows(self.workspace.biased(biases), codes)
        for key, averaging in self._averaging.items():
            group = key[0]
            if group is not Group.INCOMING and biases.keys().isdisjoint(group.inputs):
                biased._fields[group], biased._averaging[key] = self._fields[group], averaging
        return biased

    def on(self, grid: Grid) -> "Rows":
        """The same outputs, with the steps of another grid for rows."""
        other = Rows(self.workspace, self._wanted)
        other.grid, other._fields = grid, self._fields
        return other

    def fields(self, group: Group) -> Fields:
        if group not in self._fields:
            workspace = self.workspace
            codes = [code for code in self._wanted if OUTPUTS[code].group is group]
            if group is Group.INCOMING and "Qtot_sd" in workspace.config.extra_outputs:
                codes.append("estimate_error")
            self._fields[group] = _COMPUTE[group](workspace, codes)
            step, table = self._fields[group].grid.step, workspace.grids.table
            if step > table.step:
                workspace.notices.append(
                    Notice(
                        f"Some outputs have inputs {duration_text(step)} apart; their "
                        f"values repeat over the {duration_text(table.step)} rows."
                    )
                )
        return self._fields[group]

    def averaged(self, group: Group, name: str, ratio: bool = False) -> OutputColumn:
        ice = self.workspace.ice
        column = self._averaged(group, name, ratio, open_water=bool(ice) and name not in UNDER_ICE)
        if ice and name in ("Qs", "Qlin") and DAY % self.grid.step:
            # In a row that is partly frozen, the terms of the budget must be for the same hours.
            part = self._averaged(group, name, ratio, open_water=True).values
            return replace(column, values=np.where(ice.shares(self.grid) < 1, part, column.values))
        return column

    def _averaged(self, group: Group, name: str, ratio: bool, open_water: bool) -> OutputColumn:
        fields, workspace = self.fields(group), self.workspace
        if (group, open_water) not in self._averaging:
            ice = workspace.ice if open_water else None
            averager = Averager(fields.grid, self.grid, workspace.config.min_coverage, ice)
            self._averaging[group, open_water] = averager, averager.flags(fields.flags)
        averager, flags = self._averaging[group, open_water]
        return column_of(fields.values[name], flags, averager, ratio)

    def filled_spans(self) -> Spans:
        """When any of the outputs that have been computed rests on a filled input."""
        spans: list[tuple[int, int]] = []
        for fields in self._fields.values():
            known = ~np.isnan(next(iter(fields.values.values()), np.nan))
            spans += Spans.of_steps(fields.grid, is_filled(fields.flags) & known)
        return Spans.joining(spans)

    def column(self, code: str) -> OutputColumn:
        if code not in self._columns:
            self._columns[code] = self._build(code)
        return self._columns[code]

    def _build(self, code: str) -> OutputColumn:
        net_measured = "lwnet" in self.workspace.sources
        if code == "Qtot":
            return signed_sum([(sign, self.column(term)) for term, sign in BUDGET_TERMS.items()])
        if code == "Qlnet" and net_measured:
            return self.averaged(Group.INCOMING, code)
        if code == "Qlnet":
            return signed_sum([(1, self.column("Qlin")), (-1, self.column("Qlout"))])
        column = self.averaged(OUTPUTS[code].group, code, OUTPUTS[code].ratio)
        if code == "Qlout" and self._reflected:
            return signed_sum([(1, column), (self._reflected, self.column("Qlin"))])
        if code == "Qlin" and net_measured and "Qlout" in self._wanted:
            emitted = self.averaged(Group.WATER, "Qlout").values
            closed = (self.column("Qlnet").values + emitted) / (1 - self._reflected)
            return replace(column, values=np.where(np.isnan(closed), column.values, closed))
        return column

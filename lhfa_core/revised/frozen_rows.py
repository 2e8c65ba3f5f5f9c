"""The rows in which the lake is frozen, or may be."""

from collections.abc import Iterable

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY
from lhfa_core.check.spans import runs
from lhfa_core.records.ice import UNDER_ICE, accepting, periods_of_days, proposal_notices
from lhfa_core.results.period import bounds, in_period
from lhfa_core.revised.rows import OutputColumn
from lhfa_core.revised.steps import flag, ice_flags
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.kinds import Period
from lhfa_core.settings.outputs import OUTPUTS, Flag, Group
from lhfa_core.settings.water_side import WATER_SIDE_CODES

_THAW_DAYS = 7  # cold days with a shorter break between them are one period of ice


def with_ice(columns: dict[str, OutputColumn], frozen: Array) -> dict[str, OutputColumn]:
    """`frozen` is the share of each row. `Rows` has already emptied the surface outputs."""
    icy = frozen > 0
    # The columns of a group share one array of flags, and go on doing so, to spare memory.
    flags = {id(one.flags): one.flags | flag(icy, Flag.ICE) for one in columns.values()}

    def emptied_if_frozen(code: str, column: OutputColumn) -> OutputColumn:
        emptied = code in WATER_SIDE_CODES and code not in UNDER_ICE
        return OutputColumn(
            np.where(icy, np.nan, column.values) if emptied else column.values,
            flags[id(column.flags)],
            lambda: np.where(frozen < 1, column.coverage(), np.nan),
        )

    return {code: emptied_if_frozen(code, column) for code, column in columns.items()}


def needs_open_water(codes: Iterable[str]) -> bool:
    return any(code not in UNDER_ICE and OUTPUTS[code].group is not Group.ROW for code in codes)


def ice_notices(workspace: Workspace, proposed: tuple[Period, ...], flags: Array) -> list[Notice]:
    config, table = workspace.config, workspace.grids.table
    start, end = np.clip(bounds(config.period), table.start, table.end)
    if proposed or config.ice is not None:
        return list(proposal_notices(proposed, config, start, end))
    # The rule sees no ice in water that is mixed to the bottom, or under mild air.
    flags = flags[in_period(table.starts, config.period)] if config.period else flags
    icy_rows = np.count_nonzero(flags & Flag.POSSIBLE_ICE.value)
    if not icy_rows:
        return []
    water = workspace.sources["wtr"].series
    cold = water.time[(ice_flags(water.values) > 0) & in_period(water.time, config.period)]
    periods = periods_of_days(*runs(cold // DAY, _THAW_DAYS)) if cold.size else []
    return [
        Caution(
            f"The water is at 0.5 °C or below in {icy_rows:,} of {flags.size:,} rows. The formulae "
            "are for open water. Give the days under ice, or say that there was none."
        ).needing(accepting(tuple(periods), config) if periods else Need("ice"))
    ]

"""`method = revised`: compute on a working grid, then average to the output resolution."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.check.spans import exclusion_of_days
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import screened
from lhfa_core.records.series import Inputs
from lhfa_core.results.period import in_period
from lhfa_core.results.result import Result
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.rows import Rows, all_flags
from lhfa_core.revised.steps import ice_flags
from lhfa_core.revised.uncertainty import standard_errors
from lhfa_core.revised.water_side import WaterSide, surface_outputs
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.outputs import Flag, Group
from lhfa_core.settings.water_side import WATER_SIDE_CODES

_THAW_DAYS = 7  # cold days with a shorter break between them are one period of ice


def compute(inputs: Inputs, config: Config) -> Result:
    codes = result_codes(config)
    uncertain_codes = [code.removesuffix("_sd") for code in codes if code.endswith("_sd")]
    physical_codes = list(dict.fromkeys([*config.outputs, *uncertain_codes]))
    water_codes = [code for code in codes if code in WATER_SIDE_CODES]
    surface_codes = [*physical_codes, *surface_outputs(water_codes, config.gas_model)]
    if config.longwave_reflection and "Qlout" in codes:
        surface_codes.append("Qlin")
    notices: list[Notice] = []
    workspace = Workspace(screened(inputs, config, notices), config, surface_codes, notices)
    rows = Rows(workspace, surface_codes)
    physical_columns = {code: rows.column(code) for code in physical_codes}
    facts, chain_map = inputs.facts, None
    if water_codes:
        water_side = WaterSide(rows, inputs.chain, inputs.facts, water_codes)
        physical_columns |= {code: water_side.column(code) for code in water_codes}
        facts = water_side.facts
        chain_map = water_side.chain_map() if {"Qstore", "Qres"} & set(codes) else None

    columns = {code: column.values for code, column in physical_columns.items()}
    columns |= standard_errors(rows, uncertain_codes)
    if "coverage" in codes:
        columns["coverage"] = np.minimum.reduce(
            [column.coverage() for column in physical_columns.values()]
        )
    row_flags = all_flags(physical_columns.values())
    if "flags" in codes:
        columns["flags"] = row_flags.astype(np.int64)
    notices += _ice(workspace, row_flags)
    flags = {code: column.flags for code, column in physical_columns.items()}
    selected = {code: columns[code] for code in codes}
    return Result(
        rows.grid.starts,
        rows.grid.step,
        selected,
        notices,
        config,
        flags,
        facts=facts,
        chain_map=chain_map,
    )


def input_means(inputs: Inputs, config: Config, rows: Grid) -> dict[str, Array]:
    """The weather behind the turbulent fluxes, and `pres`, averaged over each of the rows."""
    workspace = Workspace(screened(inputs, config, []), config, ["Qe"], [])
    grid = workspace.grids.of(Group.TURBULENT)
    values = {ext: workspace.input(ext, grid).values for ext in Group.TURBULENT.inputs}
    values["pres"], _ = workspace.pressure(grid)
    averager = Averager(grid, rows, config.min_coverage)
    return {ext: averager.mean(steps) for ext, steps in values.items()}


def _ice(workspace: Workspace, flags: Array) -> list[Notice]:
    period = workspace.config.period
    if period:
        flags = flags[in_period(workspace.grids.table.starts, period)]
    icy_rows = np.count_nonzero(flags & Flag.POSSIBLE_ICE.value)
    if not icy_rows:
        return []
    water = workspace.sources["wtr"].series
    cold = water.time[(ice_flags(water.values) > 0) & in_period(water.time, period)]
    exclusion = exclusion_of_days("wtr", cold, reach=_THAW_DAYS) if cold.size else ()
    return [
        Caution(
            f"The water is at 0.5 °C or below in {icy_rows:,} of {flags.size:,} rows. The "
            "formulae are for open water: if the lake was frozen, exclude that period."
        ).needing(*exclusion)
    ]

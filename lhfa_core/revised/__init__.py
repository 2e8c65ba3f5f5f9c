"""`method = revised`: compute on a working grid, then average to the output resolution."""

from dataclasses import replace

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.times import HOUR
from lhfa_core.physics import air
from lhfa_core.records.grid import Grid
from lhfa_core.records.ice import proposed_ice
from lhfa_core.records.series import Inputs
from lhfa_core.results.result import Result
from lhfa_core.results.totals import TOTALS
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.fill_error import fill_errors
from lhfa_core.revised.frozen_rows import ice_notices, needs_open_water, with_ice
from lhfa_core.revised.rows import Rows, all_flags
from lhfa_core.revised.station import prepared_inputs
from lhfa_core.revised.uncertainty import standard_errors
from lhfa_core.revised.water_side import WaterSide, fresh_water_notices, surface_outputs
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.filling import weather_codes
from lhfa_core.settings.outputs import Flag, Group, with_incoming
from lhfa_core.settings.water_side import WATER_SIDE_CODES


def compute(inputs: Inputs, config: Config) -> Result:
    codes = result_codes(config)
    uncertain_codes = [code.removesuffix("_sd") for code in codes if code.endswith("_sd")]
    physical_codes = list(dict.fromkeys([*config.outputs, *uncertain_codes]))
    water_codes = [code for code in codes if code in WATER_SIDE_CODES]
    surface_codes = [
        *with_incoming(physical_codes, "revised", config.longwave_reflection),
        *surface_outputs(water_codes, config.gas_model),
    ]
    notices: list[Notice] = []
    prepared = prepared_inputs(inputs, config, notices)
    workspace = Workspace(prepared.sources, prepared.config, surface_codes, notices)
    rows = Rows(workspace, surface_codes)
    physical_columns = {code: rows.column(code) for code in physical_codes}
    facts, chain_map = inputs.facts, None
    if water_codes:
        water_side = WaterSide(rows, inputs.chain, inputs.facts, water_codes)
        physical_columns |= {code: water_side.column(code) for code in water_codes}
        facts = water_side.facts
        chain_map = water_side.chain_map() if {"Qstore", "Qres"} & set(codes) else None

    if workspace.ice:
        physical_columns = with_ice(physical_columns, workspace.ice.shares(rows.grid))

    columns = {code: column.values for code, column in physical_columns.items()}
    columns |= standard_errors(rows, uncertain_codes)
    if "coverage" in codes:
        columns["coverage"] = np.minimum.reduce(
            [column.coverage() for column in physical_columns.values()]
        )
    row_flags = all_flags(physical_columns.values())
    if "flags" in codes:
        columns["flags"] = row_flags.astype(np.int64)
    filling = prepared.filling
    if filling:
        totals = [code for code in uncertain_codes if code in TOTALS]
        errors = fill_errors(prepared, totals)
        filling = replace(filling, spans=rows.filled_spans(), errors=errors)
    proposed = proposed_ice(inputs, config) if needs_open_water(codes) else ()
    notices += ice_notices(workspace, proposed, row_flags)
    icy = bool(proposed or (row_flags & Flag.POSSIBLE_ICE.value).any()) and config.ice is None
    notices += fresh_water_notices(codes, config, icy)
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
        filling=filling,
        proposed_ice=proposed,
    )


def input_means(inputs: Inputs, config: Config, rows: Grid) -> dict[str, Array]:
    """The weather behind the turbulent fluxes, and `pres`, averaged over each of the rows."""
    prepared = prepared_inputs(inputs, config, [])
    workspace = Workspace(prepared.sources, prepared.config, ["Qe"], [])
    grid = workspace.grids.of(Group.TURBULENT)
    values = {ext: workspace.input(ext, grid).values for ext in Group.TURBULENT.inputs}
    values["pres"], _ = workspace.pressure(grid)
    averager = Averager(grid, rows, config.min_coverage)
    return {ext: averager.mean(steps) for ext, steps in values.items()}


def weather_used(inputs: Inputs, config: Config, rows: Grid) -> dict[str, Array]:
    """The inputs after exclusions and filling, averaged over each of the rows, also under ice.

    Gives those that can be had of wtr, wnd, airT, rh, sw [W/m²], pres, u10 and Qlin. Where the
    stability is unknown, as under ice, the wind is raised to 10 m by a neutral profile.
    """
    prepared = prepared_inputs(inputs, config, [], every_input=True)
    sources = prepared.sources
    codes = weather_codes(sources, config)
    workspace = Workspace(sources, prepared.config, codes, [])
    outputs = Rows(workspace, codes)
    steps: dict[str, tuple[Grid, Array]] = {}
    for ext in (*Group.TOTAL.inputs, "pres"):
        if source := sources.get(ext):
            step = min(max(source.series.step, min(rows.step, HOUR)), rows.step)
            grid = Grid.covering(rows.start, rows.end, step)
            steps[ext] = grid, workspace.input(ext, grid).values
    if "u10N" in codes:
        neutral = outputs.fields(Group.NEUTRAL)
        wind = neutral.values["u10N"]
        if "u10" in codes:
            layer = outputs.fields(Group.TURBULENT)
            solved = Averager(layer.grid, neutral.grid, 0, workspace.ice).mean(layer.values["u10"])
            wind = np.where(np.isnan(solved + wind), wind, solved)
        steps["u10"] = neutral.grid, wind
    if "Qlin" in codes:
        sky = outputs.fields(Group.INCOMING)
        steps["Qlin"] = sky.grid, sky.values["Qlin"]
    means = {
        name: Averager(grid, rows, config.min_coverage).mean(values)
        for name, (grid, values) in steps.items()
    }
    standard = np.full(rows.size, air.standard_pressure(config.altitude))
    measured = means.get("pres", standard)
    return means | {"pres": np.where(np.isnan(measured), standard, measured)}

"""Short-wave and long-wave outputs, on their working grids."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.threads import by_blocks
from lhfa_core.base.times import DAY
from lhfa_core.physics import air, longwave, shortwave, sun
from lhfa_core.physics.constants import WATER_EMISSIVITY
from lhfa_core.records.grid import Grid
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.longwave_estimates import EstimateBasis, estimate_on
from lhfa_core.revised.steps import Fields, flag, ice_flags, in_results, warning_about
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Flag, Group


def shortwave_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid = workspace.grids.of(Group.SHORTWAVE)
    (incoming,), flags = workspace.inputs(["sw"], grid)
    values = {"Qs": incoming} if "Qs" in codes else {}
    if "Qsr" in codes or "Qsin" in codes:
        values["Qsr"] = incoming * _albedo(workspace, grid, incoming)
        values["Qsin"] = incoming - values["Qsr"]
    return Fields(grid, values, flags)


def _albedo(workspace: Workspace, grid: Grid, incoming: Array) -> Array | float:
    config = workspace.config
    if not isinstance(config.albedo, str):
        return config.albedo
    middles, noon = workspace.sources["sw"].middles_on(grid), workspace.noon
    pressure = air.standard_pressure(config.altitude)

    def block(steps: slice) -> dict[str, Array]:
        cos_zenith = sun.cos_zenith_through(middles[steps], grid.step, config.latitude, noon)
        if config.albedo == "fresnel":
            return {"albedo": shortwave.direct_albedo(cos_zenith, pressure)}
        above_air = sun.top_of_atmosphere(cos_zenith, sun.calendar(middles[steps])[0]).mean(axis=0)
        clearness = np.where(above_air > 0, incoming[steps] / above_air, 0)
        return {"albedo": shortwave.mixed_albedo(cos_zenith, pressure, clearness)}

    return by_blocks(block, grid.size, "Short-wave", cost=sun.sub_steps(grid.step))["albedo"]


def reflected_share(config: Config) -> float:
    """Of the incoming long-wave. By Kirchhoff's law, water absorbs the share that it emits."""
    return 1 - WATER_EMISSIVITY if config.longwave_reflection else 0.0


def longwave_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    """Qlin, measured where it can be; with a `.lwnet`, Qlnet too.

    `estimate_error` is what the estimate's error adds to a row of Qlnet; 0 where it is not used.
    """
    grid, sources = workspace.grids.longwave, workspace.sources
    incoming, flags = np.full(grid.size, np.nan), np.zeros(grid.size, np.uint16)
    covered = np.zeros(grid.size, bool)
    absorbed = 1 - reflected_share(workspace.config)

    def take(values: Array, their_flags: Array) -> Array:
        new = ~covered & ~np.isnan(values)
        np.copyto(incoming, values, where=new)
        np.copyto(flags, their_flags, where=new)
        covered[new] = True
        return new

    if "lwnet" in sources:
        net = workspace.input("lwnet", grid)
        emitted, water_flags = np.full(grid.size, np.nan), flags
        if "wtr" in sources:
            (water_temperature,), water_flags = workspace.inputs(["wtr"], grid)
            emitted = longwave.outgoing_longwave(water_temperature)
            water_flags = water_flags | ice_flags(water_temperature)
        take((net.values + emitted) / absorbed, net.flags | water_flags)
    if "lw" in sources:
        measured = workspace.input("lw", grid)
        take(measured.values, measured.flags)
    shares: dict[EstimateBasis, Array] = {}  # of each step that rests on each basis
    if (estimate_grid := workspace.grids.longwave_estimate) and not covered.all():
        estimate = estimate_on(workspace, estimate_grid)
        onto = Averager(estimate_grid, grid, workspace.config.min_coverage)
        estimate_flags = onto.flags(estimate.flags) | np.uint8(Flag.LONGWAVE_ESTIMATED)
        estimated = take(onto.mean(estimate.incoming), estimate_flags)
        empty = np.isnan(estimate.incoming)
        shares = {
            basis: np.where(estimated, onto.mean(np.where(empty, np.nan, steps)), 0)
            for basis, steps in estimate.bases.items()
            if steps.any()
        }
        workspace.notices += warning_about(
            grid,
            onto.flags(flag(estimate.cloud_unknown, Flag.LONGWAVE_ESTIMATED)) * ~covered,
            workspace.config,
            "Incoming long-wave is left empty in {steps}: cloud cover cannot be estimated, because "
            "there is no daylight record within 30 h (a gap in the sunlight, or polar night). The "
            "multisite estimate needs no sunlight.",
            Need("longwave", "multisite"),
        )
        reported = in_results(grid, covered, workspace.config)
        counts = {basis: int(np.count_nonzero(share[reported])) for basis, share in shares.items()}
        workspace.notices += _estimate_notices(counts, int(reported.sum()))

    values = {"Qlin": incoming}
    if "estimate_error" in codes:
        daily = workspace.grids.table.step >= DAY
        errors = (
            share * (basis.daily_error if daily else basis.hourly_error)
            for basis, share in shares.items()
        )
        values["estimate_error"] = np.where(covered, absorbed * sum(errors), np.nan)
    if "lwnet" in sources:
        values["Qlnet"] = np.where(np.isnan(net.values), absorbed * incoming - emitted, net.values)
        flags |= net.flags
    return Fields(grid, values, flags)


def _estimate_notices(counts: Mapping[EstimateBasis, int], steps: int) -> Iterator[Notice]:
    for basis, count in counts.items():
        if not count:
            continue
        where = "" if count == steps else f" in {count:,} of {steps:,} steps"
        yield Notice(
            f"Incoming long-wave is estimated{where} from {basis.wording}. Its error is about "
            f"{basis.hourly_error:g} W/m² for an hour and {basis.daily_error:g} W/m² for a day."
        )

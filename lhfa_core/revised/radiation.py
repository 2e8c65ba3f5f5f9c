"""Short-wave and long-wave outputs, on their working grids."""

from collections.abc import Collection

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.threads import by_blocks
from lhfa_core.base.times import DAY
from lhfa_core.physics import air, cloud, longwave, shortwave, sun
from lhfa_core.records.grid import Grid
from lhfa_core.records.solar_noon import LONGEST_STEP
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.fields import Fields, flag, ice_flags
from lhfa_core.revised.step_notices import warning_about
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.outputs import Flag, Group

# RMSE of the long-wave estimate against a radiometer [W/m²]; see docs/validation.md.
ESTIMATE_ERROR_HOURLY, ESTIMATE_ERROR_DAILY = 25.0, 16.0
_DRIEST = 1e-3  # hPa; the dew point of perfectly dry air is undefined


def shortwave_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid = workspace.grids.of(Group.SHORTWAVE)
    (incoming,), flags = workspace.inputs(["sw"], grid)
    values = {"Qs": incoming.copy()} if "Qs" in codes else {}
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


def _estimate(workspace: Workspace, grid: Grid) -> tuple[Fields, Array]:
    """Incoming long-wave from air and cloud, and a mask of the steps whose cloud is unknown."""
    latitude = workspace.config.latitude
    (temperature, humidity, light), flags = workspace.inputs(Group.INCOMING.inputs, grid)
    pressure, pressure_flags = workspace.pressure(grid)
    middles, noon = workspace.sources["sw"].middles_on(grid), workspace.noon
    southern = latitude < 0

    def vapour_pressure(steps: slice) -> Array:
        return humidity[steps] / 100 * air.saturation_vapour_pressure_lowe(temperature[steps])

    def by_day(steps: slice) -> dict[str, Array]:
        time = middles[steps]
        cos_zenith = sun.cos_zenith_through(time, grid.step, latitude, noon)
        season = time + southern * shortwave.HALF_YEAR * DAY
        profile_constant = shortwave.smith_g(
            abs(latitude), sun.calendar(season)[0] - 1 + season % DAY / DAY
        )
        water = shortwave.precipitable_water(
            np.maximum(vapour_pressure(steps), _DRIEST), profile_constant
        )
        clear_sky = sun.top_of_atmosphere(cos_zenith, sun.calendar(time)[0])
        clear_sky *= shortwave.clear_sky_transmission(cos_zenith, pressure[steps], water)
        high_sun = cos_zenith > cloud.HIGH_SUN
        return {
            "cloud": cloud.cloud_fraction(light[steps], clear_sky.mean(axis=0)),
            "high_sun": high_sun.any(axis=0) if grid.step > LONGEST_STEP else high_sun.all(axis=0),
            "mean_sun": np.maximum(cos_zenith, 0).mean(axis=0),
            "solar_day": np.floor((time + (12 - noon) * 3600) / DAY).astype(np.int32),
        }

    sky = by_blocks(by_day, grid.size, "Cloud", cost=sun.sub_steps(grid.step))
    daylight, polar_night = cloud.daylight(sky["high_sun"], sky["mean_sun"], sky["solar_day"])
    cloud_fraction = cloud.bridge_nights(np.where(daylight, sky["cloud"], np.nan), grid.step)
    cloud_fraction[polar_night & _whole_days(sky["solar_day"])] = np.nan
    unknown = np.isnan(cloud_fraction) & ~np.isnan(temperature + humidity + light)
    cloud_fraction[np.isnan(light)] = np.nan

    def radiate(steps: slice) -> dict[str, Array]:
        month = (sun.calendar(middles[steps])[1] + 6 * southern - 1) % 12 + 1
        return {
            "Qlin": longwave.incoming_longwave(
                temperature[steps], vapour_pressure(steps), cloud_fraction[steps], month
            )
        }

    return Fields(grid, by_blocks(radiate, grid.size, "Long-wave"), flags | pressure_flags), unknown


def _whole_days(solar_day: Array) -> Array:
    """A record that begins or ends at night holds no sun on that day, polar night or not."""
    return (solar_day != solar_day[0]) & (solar_day != solar_day[-1])


def longwave_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    """Qlin, measured where it can be; with a `.lwnet`, Qlnet too. `estimated` is 1 or 0."""
    grid, sources = workspace.grids.longwave, workspace.sources
    incoming, flags = np.full(grid.size, np.nan), np.zeros(grid.size, np.uint8)
    covered = np.zeros(grid.size, bool)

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
        take(net.values + emitted, net.flags | water_flags)
    if "lw" in sources:
        measured = workspace.input("lw", grid)
        take(measured.values, measured.flags)
    estimated = np.zeros(grid.size, bool)
    if workspace.grids.longwave_estimate and not covered.all():
        estimate, unknown = _estimate(workspace, workspace.grids.longwave_estimate)
        onto = Averager(estimate.grid, grid, workspace.config.min_coverage)
        estimate_flags = onto.flags(estimate.flags) | np.uint8(Flag.LONGWAVE_ESTIMATED)
        estimated = take(onto.mean(estimate.values["Qlin"]), estimate_flags)
        workspace.notices += warning_about(
            grid,
            onto.flags(flag(unknown, Flag.LONGWAVE_ESTIMATED)) * ~covered,
            "Incoming long-wave is left empty in {steps}: cloud cover cannot be estimated, because "
            "there is no daylight record within 30 h (a gap in the sunlight, or polar night).",
        )
        workspace.notices += _estimate_notice(workspace, estimated, covered)

    values = {"Qlin": incoming}
    if "estimated" in codes:
        values["estimated"] = np.where(covered, estimated, np.nan)
    if "lwnet" in sources:
        values["Qlnet"] = np.where(np.isnan(net.values), incoming - emitted, net.values)
        flags |= net.flags
    return Fields(grid, values, flags)


def _estimate_notice(workspace: Workspace, estimated: Array, covered: Array) -> list[Notice]:
    count = np.count_nonzero(estimated)
    if not count:
        return []
    where = ""
    if workspace.grids.measured_longwave:
        where = f" in the {count:,} of {np.count_nonzero(covered):,} steps with no measurement"
    return [
        Notice(
            f"Incoming long-wave is estimated from the air and the sunlight{where}. Its error is "
            f"about {ESTIMATE_ERROR_HOURLY:g} W/m² for an hour and {ESTIMATE_ERROR_DAILY:g} W/m² "
            "for a day."
        )
    ]

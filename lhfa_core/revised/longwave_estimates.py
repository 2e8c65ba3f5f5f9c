"""Incoming long-wave where it is not measured: the two estimates, and their errors."""

from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.threads import by_blocks
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.physics import air, cloud, longwave, multisite, shortwave, sun
from lhfa_core.records.grid import Grid
from lhfa_core.records.solar_noon import LONGEST_STEP
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.outputs import Group

_DRIEST = 1e-3  # hPa; the dew point of perfectly dry air is undefined
_FARTHEST_DAYLIGHT = 12 * HOUR  # the middle of the longest ordinary night


class EstimateBasis(NamedTuple):
    """What an estimate rests on, and its RMSE against a radiometer [W/m²]: docs/validation.md."""

    wording: str
    hourly_error: float
    daily_error: float


CRAWFORD_DUCHON = EstimateBasis("the air and the sunlight", 25, 16)
WITH_SUNLIGHT = EstimateBasis("the air and the sunlight", 21, 13)
WITHOUT_SUNLIGHT = EstimateBasis("the air alone, with no record of sunlight", 29, 21)
# Polar night was seen on too few days for a daily figure.
POLAR_NIGHT = EstimateBasis("the air alone, in polar night", 37, 37)


class Estimate(NamedTuple):
    incoming: Array
    flags: Array
    bases: dict[EstimateBasis, Array]  # a mask of the steps that rest on each
    cloud_unknown: Array  # a mask of the steps that are empty for that reason alone


def estimate_on(workspace: Workspace, grid: Grid) -> Estimate:
    if workspace.config.longwave == "multisite":
        return _multisite(workspace, grid)
    return _crawford_duchon(workspace, grid)


def _crawford_duchon(workspace: Workspace, grid: Grid) -> Estimate:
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

    cloud_fraction = _through_nights(
        by_blocks(by_day, grid.size, "Cloud", cost=sun.sub_steps(grid.step)), grid.step
    )
    unknown = np.isnan(cloud_fraction) & ~np.isnan(temperature + humidity + light)
    cloud_fraction[np.isnan(light)] = np.nan

    def radiate(steps: slice) -> dict[str, Array]:
        month = (sun.calendar(middles[steps])[1] + 6 * southern - 1) % 12 + 1
        return {
            "Qlin": longwave.incoming_longwave(
                temperature[steps], vapour_pressure(steps), cloud_fraction[steps], month
            )
        }

    incoming = by_blocks(radiate, grid.size, "Long-wave")["Qlin"]
    return Estimate(
        incoming, flags | pressure_flags, {CRAWFORD_DUCHON: ~np.isnan(incoming)}, unknown
    )


def _through_nights(sky: dict[str, Array], step: int) -> Array:
    """Cloud for every step but those of polar night, from that of the steps in daylight."""
    daylight, polar_night = cloud.daylight(sky["high_sun"], sky.pop("mean_sun"), sky["solar_day"])
    sky["cloud"][~daylight] = np.nan
    cloud_fraction = cloud.bridge_nights(sky["cloud"], step)
    cloud_fraction[polar_night & _whole_days(sky["solar_day"])] = np.nan
    return cloud_fraction


def _whole_days(solar_day: Array) -> Array:
    """A record that begins or ends at night holds no sun on that day, polar night or not."""
    return (solar_day != solar_day[0]) & (solar_day != solar_day[-1])


def _multisite(workspace: Workspace, grid: Grid) -> Estimate:
    (temperature, humidity), flags = workspace.inputs(Group.AIR.inputs, grid)
    dimming_sum = weight_sum = np.broadcast_to(0.0, grid.size)
    bases = {WITHOUT_SUNLIGHT: np.ones(grid.size, bool)}
    if "sw" in workspace.sources:
        light = workspace.input("sw", grid)
        pressure, pressure_flags = workspace.pressure(grid)
        flags = flags | light.flags | pressure_flags
        clear_sky, mean_sun = _clear_sky(workspace, grid, temperature, humidity, pressure)
        usable = (clear_sky > 0) & ~np.isnan(light.values)
        dimming_sum, weight_sum = _sunshine_sums(grid, usable, light.values, clear_sky, mean_sun)
        bases = _bases(grid, usable, mean_sun > 0)

    def radiate(steps: slice) -> dict[str, Array]:
        cloud_cover = multisite.cloud_cover(humidity[steps], dimming_sum[steps], weight_sum[steps])
        return {
            "Qlin": multisite.incoming_longwave(temperature[steps], humidity[steps], cloud_cover)
        }

    incoming = by_blocks(radiate, grid.size, "Long-wave")["Qlin"]
    bases = {basis: steps & ~np.isnan(incoming) for basis, steps in bases.items()}
    return Estimate(incoming, flags, bases, np.zeros(grid.size, bool))


def _clear_sky(
    workspace: Workspace, grid: Grid, temperature: Array, humidity: Array, pressure: Array
) -> tuple[Array, Array]:
    """Each step's sunlight under a clear sky [W/m²], and its mean of max(cos Z, 0)."""
    middles, noon = workspace.sources["sw"].middles_on(grid), workspace.noon

    def block(steps: slice) -> dict[str, Array]:
        time = middles[steps]
        cos_zenith = sun.cos_zenith_through(time, grid.step, workspace.config.latitude, noon)
        column_water = multisite.precipitable_water(temperature[steps], humidity[steps])
        clear_sky = sun.top_of_atmosphere(cos_zenith, sun.calendar(time)[0])
        clear_sky *= shortwave.clear_sky_transmission(cos_zenith, pressure[steps], column_water)
        return {"light": clear_sky.mean(axis=0), "sun": np.maximum(cos_zenith, 0).mean(axis=0)}

    sky = by_blocks(block, grid.size, "Cloud", cost=sun.sub_steps(grid.step))
    return sky["light"], sky["sun"]


def _sunshine_sums(
    grid: Grid, usable: Array, light: Array, clear_sky: Array, mean_sun: Array
) -> tuple[Array, Array]:
    """The two sums of `multisite.cloud_cover`, for each step.

    Steps under an hour are judged by the hour, because a bright minute beside a cloud would
    otherwise be cut off at a clear sky's light.
    """
    periods = Grid.covering(grid.start, grid.end, max(grid.step, HOUR))
    middles = grid.middles
    period_of = ((middles[usable] - periods.start) // periods.step).astype(np.intp)
    received, possible, sunshine = (
        np.bincount(period_of, values[usable], periods.size)
        for values in (light, clear_sky, mean_sun)
    )
    dimming = cloud.cloud_fraction(received, np.where(possible > 0, possible, 1))
    weight = sunshine * grid.step / HOUR
    dimming_sum, weight_sum = (
        np.interp(middles, periods.middles, multisite.fading_sum(values, periods.step / HOUR))
        for values in (weight * dimming, weight)
    )
    return dimming_sum, weight_sum


def _near(marked: Array, reach: int) -> Array:
    """Whether a marked step is at most `reach` steps away."""
    running = np.pad(np.cumsum(marked), (reach + 1, 0))
    running = np.pad(running, (0, reach), "edge")
    return running[2 * reach + 1 :] > running[: marked.size]


def _bases(grid: Grid, usable: Array, sun_up: Array) -> dict[EstimateBasis, Array]:
    reach = _FARTHEST_DAYLIGHT // grid.step
    informed = usable | (~sun_up & _near(usable, reach))
    polar_night = ~_near(sun_up, reach)
    # A record that begins or ends in an ordinary night lacks the daylight beyond its end.
    if not polar_night[reach : grid.size - reach].any():
        polar_night[:] = False
    return {
        WITH_SUNLIGHT: informed,
        WITHOUT_SUNLIGHT: ~informed & ~polar_night,
        POLAR_NIGHT: polar_night,
    }

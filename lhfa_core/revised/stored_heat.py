"""The rate at which a lake gains heat, from its thermistor chain.

Each step's change is taken from the sensors that work at both of its edges. So a sensor that
drops out or returns changes who is asked, and adds no jump of its own.
"""

from collections.abc import Iterator

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY
from lhfa_core.physics import water
from lhfa_core.records.basin import Basin
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import DEEPEST_SURFACE, Chain, Series
from lhfa_core.revised.steps import Fields, flag, in_results, warning_about
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Flag

_BRIDGED_SHARE = 1 / 8  # of a step: a gap this short at its edge does not empty it
_MOST_THINNING = 3  # by how much the mean distance from water to a sensor may grow
_UNSEEN_SHARE = 0.25  # of the volume, below the deepest sensor
_MOST_DAILY_RATE = 1500  # W/m²


def _warming(sensor: Series, grid: Grid, config: Config) -> tuple[Array, Array]:
    """The heat [W/m³] that a sensor's water gains in each step, and whether a gap was filled."""
    starts, lengths = sensor.intervals(config.stamps)
    middles, edges = starts + lengths / 2, np.append(grid.starts, grid.end)
    gaps = np.concatenate([[np.inf], starts[1:] - starts[:-1] - lengths[:-1], [np.inf]])
    short_gap = _BRIDGED_SHARE * grid.step
    longest_bridge = max(config.fill_gaps, short_gap)

    following = np.searchsorted(middles, edges)
    before, after = (
        middles[(following - 1).clip(min=0)],
        middles[following.clip(max=middles.size - 1)],
    )
    nearest = np.where(edges - before < after - edges, before, after)
    close, bridged = np.abs(nearest - edges) <= short_gap / 2, gaps[following] <= longest_bridge
    moments = np.where(bridged, edges, np.where(close, nearest, np.nan))
    heat = water.heat_per_volume(sensor.values)
    # Beside a gap, or at an end, the last trend is carried the short way on to the edge.
    at_moments, inward = (np.interp(time, middles, heat) for time in (moments, 2 * moments - edges))
    rate = np.diff(2 * at_moments - inward) / grid.step

    open_gaps = np.where(gaps[:-1] > longest_bridge, gaps[:-1], 0)
    open_gaps[0] = 0
    missing = np.diff(np.interp(moments, middles, np.cumsum(open_gaps)))
    rate[missing > (1 - config.min_coverage) * grid.step] = np.nan
    filled = bridged & (gaps[following] > short_gap) & ~close
    return rate, filled[:-1] | filled[1:]


def _sensor_sets(working: Array) -> Iterator[tuple[Array, Array]]:
    """Each distinct mask of working sensors (the rows), and the steps (columns) that have it."""
    packed = np.ascontiguousarray(np.packbits(working, axis=0).T)
    _, set_of_step = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_inverse=True)
    order = np.argsort(set_of_step, kind="stable")
    for steps in np.split(order, np.flatnonzero(np.diff(set_of_step[order])) + 1):
        yield working[:, steps[0]], steps


def stored_heat_fields(
    chain: Chain, basin: Basin, rows: Grid, config: Config, notices: list[Notice]
) -> Fields:
    """`Qstore` [W/m²] for each of the rows, or for each day of rows that are longer."""
    grid = rows if rows.step <= DAY else Grid.covering(rows.start, rows.end, DAY)
    rate, flags = np.full(grid.size, np.nan), np.zeros(grid.size, np.uint16)
    if len(chain) < 2:
        return Fields(grid, {"Qstore": rate}, flags)
    depths, changes = np.array(list(chain)), np.empty((len(chain), grid.size))
    for row, sensor in enumerate(chain.values()):
        report("Stored heat", row / len(chain))
        changes[row], filled = _warming(sensor, grid, config)
        flags |= flag(filled, Flag.FILLED)

    working = ~np.isnan(changes)
    counts = working.sum(axis=0)
    fullest = depths[working[:, counts.argmax()]] if counts.max() > 1 else depths
    farthest = max(
        _MOST_THINNING * water.mean_distance_to_sensor(fullest, basin.depths, basin.areas),
        basin.mean_depth / 10,
    )
    for sensors, steps in _sensor_sets(working):
        used = depths[sensors]
        if used.size < 2 or used[0] > max(fullest[0], DEEPEST_SURFACE):
            continue
        if water.mean_distance_to_sensor(used, basin.depths, basin.areas) <= farthest:
            thicknesses = water.layer_thicknesses(used, basin.depths, basin.areas)
            rate[steps] = thicknesses @ changes[np.ix_(sensors, steps)]

    thinned = (counts < fullest.size) & ~np.isnan(rate)
    flags |= flag((thinned | basin.idealised) & ~np.isnan(rate), Flag.STORAGE_APPROXIMATE)
    notices += _basin_notices(fullest, basin)
    notices += _step_notices(grid, rate, thinned, (counts > 0) & np.isnan(rate), config)
    return Fields(grid, {"Qstore": rate}, flags)


def _basin_notices(depths: Array, basin: Basin) -> Iterator[Notice]:
    bottom = basin.depths[-1]
    yield Notice(
        f"Stored heat is from {depths.size} sensors, at {depths[0]:g} to {depths[-1]:g} m."
    )
    if basin.idealised:
        yield Caution(
            "Stored heat is approximate: with no bathymetry, the basin is idealised from a mean "
            f"depth of {basin.mean_depth:.3g} m and a greatest depth of {bottom:g} m. For a better "
            "value, import a table of depth and area."
        ).needing(Need("import"))
    elif depths[-1] > 1.2 * bottom:
        yield Caution(
            f"The deepest sensor is at {depths[-1]:g} m, but {basin.label} ends at {bottom:g} m. "
            "Check that both are in metres, and that the bathymetry reaches the bottom."
        )
    unseen = water.volume_share_below(depths[-1], basin.depths, basin.areas)
    if unseen > _UNSEEN_SHARE:
        yield Caution(
            f"{100 * unseen:.0f} % of the lake's volume lies below the deepest sensor, at "
            f"{depths[-1]:g} m, and is given that sensor's temperature. If the water there is "
            "stratified, the stored heat changes less than this shows."
        )


def _step_notices(
    grid: Grid, rate: Array, thinned: Array, too_few: Array, config: Config
) -> Iterator[Notice]:
    if count := int(np.count_nonzero(in_results(grid, thinned, config))):
        yield Notice(
            f"In {count:,} of the stored heat's steps some sensors are missing, and the change "
            "was taken from the others. Those rows are flagged."
        )
    yield from warning_about(
        grid,
        too_few,
        config,
        "Stored heat is left empty in {steps}: too few sensors work to cover the lake's depth.",
    )
    days = (grid.starts - grid.start) // DAY
    daily_rate = np.bincount(days, np.nan_to_num(rate)) * grid.step / DAY
    yield from warning_about(
        grid,
        (np.abs(daily_rate) > _MOST_DAILY_RATE)[days],
        config,
        f"Stored heat changes by over {_MOST_DAILY_RATE} W/m² for a day in {{steps}}. No weather "
        "does that. Internal waves or a faulty sensor can: look at the chain in the data check.",
    )

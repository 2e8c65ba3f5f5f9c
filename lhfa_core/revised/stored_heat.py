"""The rate at which a lake gains heat, from its thermistor chain.

    Qstore = Σ h (H(end) − H(start)) / Δt

H = ρw cw T is the heat in a cubic metre at a sensor, and h the volume for which that sensor stands
over the lake's area. The sum runs over the sensors that work at both edges of the step. So one that
drops out or returns changes who is asked, and adds no jump of its own.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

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


def stored_heat_fields(
    chain: Chain, basin: Basin, rows: Grid, config: Config, notices: list[Notice]
) -> Fields:
    """`Qstore` [W/m²] for each of the rows, or for each day of rows that are longer."""
    grid = rows if rows.step <= DAY else Grid.covering(rows.start, rows.end, DAY)
    flags = np.zeros(grid.size, np.uint16)
    if len(chain) < 2:
        return Fields(grid, {"Qstore": np.full(grid.size, np.nan)}, flags)
    depths, warming = np.array(list(chain)), np.empty((len(chain), grid.size))
    for row, sensor in enumerate(chain.values()):
        report("Stored heat", row / len(chain))
        warming[row], filled = _warming(sensor, grid, config)
        flags |= flag(filled, Flag.FILLED)

    working = ~np.isnan(warming)
    counts = working.sum(axis=0)
    full_chain = depths[working[:, counts.argmax()]] if counts.max() > 1 else depths
    rate = _over_the_basin(warming, depths, full_chain, basin)

    known = ~np.isnan(rate)
    thinned = known & (counts < full_chain.size)
    flags |= flag(known if basin.idealised else thinned, Flag.STORAGE_APPROXIMATE)
    notices += _basin_notices(full_chain, basin)
    notices += _step_notices(grid, rate, thinned, (counts > 0) & ~known, config)
    return Fields(grid, {"Qstore": rate}, flags)


def _warming(sensor: Series, grid: Grid, config: Config) -> tuple[Array, Array]:
    """(H(end) − H(start)) / Δt [W/m³] at one sensor in each step, and whether a gap was filled.

    Each record stands at the middle of its interval, and H is linear between records.
    """
    starts, lengths = sensor.intervals(config.stamps)
    middles, edges = starts + lengths / 2, np.append(grid.starts, grid.end)
    gaps = starts[1:] - (starts + lengths)[:-1]  # between each record and the next
    short_gap = _BRIDGED_SHARE * grid.step
    longest_bridge = max(config.fill_gaps, short_gap)

    # H is read at the edge itself, unless that lies in a long gap or beyond the record. There it
    # is read at the nearest record, if one is close.
    gap_at_edge = np.pad(gaps.astype(float), 1, constant_values=np.inf)[middles.searchsorted(edges)]
    nearest = middles[np.searchsorted((middles[1:] + middles[:-1]) / 2, edges, "right")]
    bridged, close = gap_at_edge <= longest_bridge, np.abs(nearest - edges) <= short_gap / 2
    read_at = np.select([bridged, close], [edges, nearest], np.nan)

    # From that record to the edge, H changes as it did over the same time on the record's side.
    heat = water.heat_per_volume(sensor.values)
    heat_read = np.interp(read_at, middles, heat)
    last_change = heat_read - np.interp(read_at - (edges - read_at), middles, heat)
    heat_at_edges = heat_read + last_change
    warming = np.diff(heat_at_edges) / grid.step

    unbridged_so_far = np.cumsum(np.append(0, np.where(gaps > longest_bridge, gaps, 0)))
    unbridged = np.diff(np.interp(read_at, middles, unbridged_so_far))
    warming[unbridged > (1 - config.min_coverage) * grid.step] = np.nan
    filled_edges = bridged & (gap_at_edge > short_gap) & ~close
    return warming, filled_edges[:-1] | filled_edges[1:]


def _over_the_basin(warming: Array, depths: Array, full_chain: Array, basin: Basin) -> Array:
    """Σ h · warming [W/m²]; NaN where the sensors that work cannot stand for the lake.

    `warming` has a row for each of the depths and a column for each step.
    """

    def distance_to_sensor(used: Array) -> float:
        return water.mean_distance_to_sensor(used, basin.depths, basin.areas)

    farthest = max(_MOST_THINNING * distance_to_sensor(full_chain), basin.mean_depth / 10)
    deepest_top = max(full_chain[0], DEEPEST_SURFACE)

    @cache
    def thicknesses(sensors: tuple[bool, ...]) -> Array:
        used = depths[list(sensors)]
        if used.size < 2 or used[0] > deepest_top or distance_to_sensor(used) > farthest:
            return np.full(used.size, np.nan)
        return water.layer_thicknesses(used, basin.depths, basin.areas)

    working, rate = ~np.isnan(warming), np.full(warming.shape[1], np.nan)
    sensors_change = 1 + np.flatnonzero(np.diff(working).any(axis=0))
    for first, stop in pairwise([0, *sensors_change, rate.size]):
        if (sensors := working[:, first]).any():
            rate[first:stop] = thicknesses(tuple(sensors.tolist())) @ warming[sensors, first:stop]
    return rate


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

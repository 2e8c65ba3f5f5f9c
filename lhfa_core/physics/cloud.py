"""Cloud from sunlight, by day and carried through the night. Records are evenly spaced."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.threads import BLOCK, slices
from lhfa_core.physics.numeric import Numeric

HIGH_SUN = 0.17  # cos Z; with a lower sun, the ratio to clear-sky light says little
_ANCHOR = 90 * 60  # s of daylight that stand for an evening or a morning
_LONGEST_BRIDGE = 30 * 3600  # s


def cloud_fraction(shortwave: Numeric, clear_sky: Numeric) -> Numeric:
    """Cloud [–], 0 to 1, from measured and clear-sky light [W/m²]. Crawford and Duchon (1999).

    Valid in daylight; NaN where both are 0.
    """
    return np.clip(1 - np.divide(shortwave, clear_sky), 0, 1)


def daylight(high_sun: Array, mean_sun: Array, solar_day: Array) -> tuple[Array, Array]:
    """Masks of the records from which cloud can be estimated, and of those in polar night.

    On a day with no high sun, the records with at least half the sun of its best one serve.

    Parameters
    ----------
    high_sun
        Whether cos Z is above `HIGH_SUN` for the record.
    mean_sun
        The record's mean of max(cos Z, 0) [–].
    solar_day
        Number of the day, counted from solar midnight; increasing.
    """
    starts = np.flatnonzero(np.diff(solar_day, prepend=solar_day[0] - 1))
    lengths = np.diff(starts, append=solar_day.size)
    best = np.repeat(np.maximum.reduceat(mean_sun, starts), lengths)
    dim_day = ~np.repeat(np.logical_or.reduceat(high_sun, starts), lengths)
    return high_sun | (dim_day & (best > 0) & (mean_sun >= best / 2)), best == 0


def bridge_nights(cloud: Array, step: float) -> Array:
    """Cloud [–] for every record, from that of the daylight records (the others NaN).

    It is linear from the mean of an evening's last 90 minutes to that of the next morning's
    first 90, across at most 30 hours. In a longer gap the nearer of the two holds for up to 30
    hours; beyond that the cloud stays NaN. `step` is the length of a record [s].
    """
    known = ~np.isnan(cloud)
    edges = np.flatnonzero(np.diff(known, prepend=False, append=False))
    if not edges.size:
        return cloud
    firsts, lasts = edges[::2], edges[1::2] - 1
    inward = np.arange(int(np.ceil(_ANCHOR / step)))
    weights = np.minimum(_ANCHOR / step - inward, 1) * (inward <= (lasts - firsts)[:, np.newaxis])

    def anchor(places: Array) -> Array:
        inside = np.clip(places, firsts[:, np.newaxis], lasts[:, np.newaxis])
        return (cloud[inside] * weights).sum(axis=1) / weights.sum(axis=1)

    # A stretch of daylight infinitely far off at either end saves treating the ends apart.
    morning = np.append(anchor(firsts[:, np.newaxis] + inward), 0)
    evening = np.append(0, anchor(lasts[:, np.newaxis] - inward))
    before, after = np.append(-np.inf, lasts), np.append(firsts, np.inf)
    bridged = cloud.copy()
    for block in slices(cloud.size, BLOCK):
        dark = block.start + np.flatnonzero(~known[block])
        following = np.searchsorted(firsts, dark)
        since, until = (dark - before[following]) * step, (after[following] - dark) * step
        share = (since > until).astype(float)
        np.divide(since, since + until, out=share, where=since + until <= _LONGEST_BRIDGE)
        share[np.minimum(since, until) > _LONGEST_BRIDGE] = np.nan
        bridged[dark] = evening[following] * (1 - share) + morning[following] * share
    return bridged

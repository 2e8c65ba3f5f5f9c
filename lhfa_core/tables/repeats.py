"""Rows that share a time stamp but differ, and the column that tells them apart."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.numbers import is_number
from lhfa_core.tables.gathering import Labels

_SITE = re.compile(
    r"(monitoring|sampl(e|ing))?"
    r"(site|station|stn|sta|lake|reservoir|waterbody|location|loc|buoy|platform|basin|estacion"
    r"|beach|pond|mooring)(id|identifier|name|code|no|nr|num|number)?|horizontalposition"
)
_MOST_LEVELS = 50  # a column with more numbers than this, and decimals, is a reading


def names_a_site(name: str) -> bool:
    return bool(_SITE.fullmatch(re.sub(r"[^a-z]", "", name.lower())))


def differ(first: Array, second: Array) -> Array:
    return np.abs(first - second) > 1e-9 * (1 + np.abs(first))


def groups_of(keys: Sequence[Array]) -> tuple[Array, Array]:
    """The order that sorts rows by their keys, and where in it each run of equal keys starts."""
    order = np.lexsort(keys[::-1])
    new = np.zeros(order.size, bool)
    new[:1] = True
    for key in keys:
        ordered = key[order]
        new[1:] |= ordered[1:] != ordered[:-1]
    return order, np.flatnonzero(new)


def first_known(values: Array, starts: Array) -> Array:
    """Of each run of values, the first that is not NaN; NaN if it has none."""
    places = np.where(np.isnan(values), values.size, np.arange(values.size))
    return np.append(values, np.nan)[np.minimum.reduceat(places, starts)]


def clashing(keys: Sequence[Array], values: Array) -> Array:
    """Which rows share all their keys with a row of another value. NaN differs from nothing."""
    clashes = np.zeros(values.size, bool)
    if (keys[0][1:] > keys[0][:-1]).all():
        return clashes
    order, starts = groups_of(keys)
    low, high = np.fmin.reduceat(values[order], starts), np.fmax.reduceat(values[order], starts)
    clashes[order] = np.repeat(differ(low, high), np.diff(starts, append=values.size))
    return clashes & ~np.isnan(values)


def telling_column(
    keys: Sequence[Array], values: Array, columns: Mapping[str, Labels]
) -> str | None:
    """Of the columns, the one that best tells apart these rows, which all clash."""
    _, starts = groups_of(keys)
    most_at_once = np.diff(starts, append=values.size).max()
    merits = {}
    for name, labels in columns.items():
        used = labels.used()
        # Any other reading differs between the rows too, but takes many more values.
        reading = all(map(is_number, filter(None, used))) and not names_a_site(name)
        if len(used) < 2 or (reading and len(used) > min(2 * most_at_once, values.size / 2)):
            continue
        if reading and len(used) > _MOST_LEVELS and any("." in label for label in used):
            continue
        if len(used) > max(most_at_once, values.size / 2) and not names_a_site(name):
            continue  # a text for each row, such as a sample's number, chooses no series
        told_apart = groups_of([*keys, labels.codes])[1].size - starts.size
        if told_apart >= starts.size / 2:
            merits[name] = (names_a_site(name), not reading, told_apart, -len(used))
    return max(merits, key=lambda name: merits[name], default=None)

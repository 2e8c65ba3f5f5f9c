"""The depth of a water temperature: in its column's name, or in a column of depths."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.numbers import one_number
from lhfa_core.headers.names import clue_in, without_serial, words_of
from lhfa_core.headers.units import length_unit
from lhfa_core.records.series import DEEPEST_SURFACE
from lhfa_core.settings.units import LENGTH, Unit, metres
from lhfa_core.tables.layout import Layout

_SURFACE_LAYER = 0.75  # m below the shallowest readings
_SURFACE = r"(?<![a-z])top(?![a-z])|surf(ace)?|sfc"
_PROBES = (  # the number in an instrument's name is no depth
    r"^t10[789]|pt ?1000?|ds18b20"
    r"|(?<![a-z])(sbe[ -]?\d\d|(ysi|cs|cr|hmp|wxt|mx|tr|rbr)-?\d{3,4}|exo[123]|u2[0246]|ctd\d{3})"
    r"(?![\d.]| ?c?m(?![a-z]))"
)
DEEPEST = 1700  # m; a larger number is a year or a serial number
_NUMBER = r"(\d+(?:[.,]\d+)?|\.\d+)"
_SAYS_DEPTH = (
    rf"\d[ _]?[(\[]?{LENGTH}"
    r"|(^wtr|depth|met(er|re)s?|(?<![a-z])z)[ _.]?\d"
)
_ABOVE_BED = r"\b(dfb|hab|mab|height|(above|from|off) (the )?(lake ?)?(bed|bottom|sediment))\b"
_ENDING = r"(\s*[(\[][^\d)\]]*[)\]]|[_ ](avg|smp|mean|deg ?c|[cf])|,? *°[cf])+$"


def _with_points(name: str) -> str:
    """Campbell's names cannot hold a point, so 0.5 m is `0p5` or `0_5m`."""
    name = re.sub(r"(?<=\d)p(?=\d)", ".", name)
    # Otherwise `2_10m` is more likely the second sensor, at 10 m.
    joint = r"(?<![\d.])(0(?=_\d)|(?<![a-z])\d\d?(?=_(?:0|5|25|75)(?!\d)))_(\d\d?)"
    return re.sub(joint + r"(?=m(?![a-z])|$)", r"\1.\2", name)


@lru_cache(maxsize=4096)
def depth_in(name: str) -> float | None:
    """The depth [m] in a name such as `wtr_0.5`, `temp0,5 m`, `T_50cm_Avg` or `surface`."""
    name = re.sub(_PROBES, "t", without_serial(name).lower())
    name = re.sub(rf"(?<=\d) ?[(\[]({LENGTH})[)\]]", r"\1", name)
    bare = _with_points(re.sub(_ENDING, "", name))
    match = re.search(rf"{_NUMBER}[ _]?({LENGTH})", bare) or re.search(rf"{_NUMBER}(m)?\)?$", bare)
    if not match:
        return 0.0 if re.search(_SURFACE, name) else None
    number, before = match[1].replace(",", "."), bare[: match.start()]
    if number[0] == "." and before[-1:].isalpha() and before != "temp":
        number = number[1:]  # R turns "wtr 5" into "wtr.5"
    depth = metres(number, match[2])
    return depth if depth <= DEEPEST else None


def counts_up(numbers: Collection[float]) -> bool:
    """As the channels of a logger do."""
    first = int(min(numbers))
    return sorted(numbers) == list(range(first, first + len(numbers)))


def is_above_bed(name: str) -> bool:
    return bool(re.search(_ABOVE_BED, words_of(name)))


def evident_depth(name: str, names: Iterable[str]) -> float | None:
    """The depth in a download's name, if more than a digit shows that it is one.

    That is a unit, a word, or one of Lake Analyzer's conventions. `names` are those of its table.
    """
    depth = depth_in(name)
    if depth is None or is_above_bed(name):
        return None
    plain = without_serial(name).lower()
    if re.search(_SAYS_DEPTH, plain) or not re.search(r"\d", re.sub(_PROBES, "", plain)):
        return depth
    stem = chain_stem(name)
    chain = [
        one for other in names if chain_stem(other) == stem and (one := depth_in(other)) is not None
    ]
    conventional = re.fullmatch(r"(temp|x|X|-)?[\d.,]+", name) and not counts_up(chain or [depth])
    return depth if conventional or any(one % 1 for one in (depth, *chain)) else None


def depth_or_surface(name: str) -> float:
    return depth_in(name) or 0


@lru_cache(maxsize=4096)
def chain_stem(name: str) -> str:
    """What the thermistors of one chain have in common."""
    return re.sub(rf"\d+([.,p]\d+)?( ?{LENGTH})?|{_SURFACE}|[\W_]", "", name.lower())


def too_deep(label: str, name: str) -> list[Notice]:
    depth = depth_or_surface(name)
    if depth <= DEEPEST_SURFACE:
        return []
    return [
        Caution(
            f"{label}: the surface temperature is that of {name}, which seems to be {depth:g} m "
            "down. In a stratified lake that is too cold, and the fluxes are wrong."
        )
    ]


def depth_factor(layout: Layout, column: int) -> float:
    """Metres in one unit of a column of depths."""
    stated = length_unit(layout.names[column], layout.units[column])
    return stated.factor if isinstance(stated, Unit) else 1


def unknown_length_unit(label: str, name: str, written: str = "") -> list[Notice]:
    stated = length_unit(name, written)
    if isinstance(stated, Unit) or not stated:
        return []
    return [
        Caution(
            f"{label}: {stated} is not a known unit of length, so {name} was read as metres. If "
            "that is wrong, convert the depths to metres, and import them again."
        )
    ]


def names_a_sensors_depth(name: str) -> bool:
    words = words_of(name)
    other = (
        r"\b(water|total|lake|station|site|secchi|snow|bottom|mixed|max\w*|flag\w*|qc"
        r"|\w*precip\w*|rain\w*|ice|soil|optical)\b"
    )
    named = re.search(r"\b(depth\w*|tiefe)\b|^z( m)?$|^vertical position m$", words)
    return bool(named and not re.search(other, words) and not clue_in(name))


def in_metres(layout: Layout, column: int, values: Array) -> Array:
    """Depths below the surface, whatever their sign; NaN for a code that means "missing"."""
    depths = np.abs(values) * depth_factor(layout, column)
    return np.where((depths <= DEEPEST) & ~np.isin(values, (-99, -999, 999)), depths, np.nan)


def _sampled_depths(layout: Layout, column: int) -> Array:
    cells = map(one_number, layout.cells(column))
    depths = np.abs([cell[0] for cell in cells if cell]) * depth_factor(layout, column)
    return depths[depths <= DEEPEST]


def column_of_depths(layout: Layout) -> int | None:
    """The column that gives each row's depth."""
    stamps = [tuple(row[i] for i in layout.clock.columns if i < len(row)) for row in layout.sample]
    repeated = len(set(stamps)) < 0.7 * len(stamps)
    for column in layout.value_columns:
        name = layout.names[column]
        named = names_a_sensors_depth(name) or (repeated and "depth" in words_of(name).split()[-2:])
        if named and _sampled_depths(layout, column).size:
            return column
    return None


def shallow_rows(time: Array, depth: Array) -> Array:
    """Which rows of a fixed or a profiling sensor are at the surface. Those with no depth count."""
    known = ~np.isnan(depth)
    if not known.any():
        return ~known
    order = np.lexsort((depth, time))
    starts = np.flatnonzero(np.diff(time[order], prepend=time.min() - 1))
    shallowest = np.empty(depth.size)
    shallowest[order] = np.repeat(depth[order][starts], np.diff(starts, append=depth.size))
    on_top = depth == shallowest
    shallow, deep = np.quantile(depth[on_top], [0.05, 0.95])
    profiles = deep - shallow > 2 * _SURFACE_LAYER
    if shallow <= DEEPEST_SURFACE:  # a fixed sensor's depth changes with the lake's level
        on_top &= depth <= shallow + (_SURFACE_LAYER if profiles else 2 * _SURFACE_LAYER)
    return on_top | (np.isnan(shallowest) & (not profiles))


def deep_rows(label: str, name: str, depths: Array) -> list[Notice]:
    depths = depths[~np.isnan(depths)]
    if not depths.size or (deep := np.quantile(depths, 0.9)) <= DEEPEST_SURFACE:
        return []
    return [
        Caution(
            f"{label}: {name} reaches {deep:.3g} m, and those rows were used. If that is the "
            "sensor's depth, this is not the surface temperature."
        )
    ]

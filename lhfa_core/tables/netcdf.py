"""A NetCDF file's series at one place, as a table of text, so that it takes the same path as any.

Times, units, packing and standard names are read by the CF conventions.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from threading import Lock
from typing import Any

import numpy as np

from lhfa_core.base import limits
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.progress import report
from lhfa_core.base.times import MINUTE
from lhfa_core.base.wording import quoted
from lhfa_core.tables.sources import Source, too_many_columns
from lhfa_core.tables.stamps import ELAPSED

Position = tuple[float, float]  # latitude and longitude [°]

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")
_SINCE = re.compile(
    r"(day|hour|minute|second)s? since (\d{1,4})-(\d\d?)-(\d\d?)"
    r"(?:[ T]+(\d\d?)(?::(\d\d?))?(?::(\d\d?)[.\d]*)?)? *(?:(Z|UTC|GMT)|([+-]\d\d?):?(\d\d)?)?",
    re.I,
)
_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")
_library = Lock()  # it is not safe in two threads at once
_FAULTS = (OSError, RuntimeError, ValueError, LookupError, TypeError, OverflowError, AttributeError)
_BLOCK = 4096  # time steps, between reports of progress


class _Variable:
    def __init__(self, variable: Any) -> None:
        self.data = variable  # read when it is indexed
        self.name: str = variable.name
        self.dimensions: tuple[str, ...] = variable.dimensions

    def text(self, attribute: str) -> str:
        value = self.data.getncattr(attribute) if attribute in self.data.ncattrs() else ""
        return " ".join(str(value).replace('"', " ").split())

    def values(self, index: tuple = (...,)) -> Array:
        """Unpacked, with NaN for what is missing."""
        return np.ma.asarray(self.data[index], float).filled(np.nan)


def _stamps(label: str, time: _Variable) -> tuple[Array, str]:
    """As text, and what the file says of their clock."""
    since = _SINCE.match(time.text("units"))
    assert since
    if (calendar := time.text("calendar")).lower() not in _CALENDARS:
        raise LhfaError(f"{label} has a model's calendar, {quoted(calendar)}. Use real dates.")
    year, month, day, hour, minute, second = (int(part or 0) for part in since.groups()[1:7])
    start = np.datetime64(f"{year:04d}-{month:02d}-{day:02d}", "s")
    if year < 1582 and calendar.lower() != "proleptic_gregorian":  # a Julian date
        start += np.timedelta64((year - (month < 3)) // 100 - (year - (month < 3)) // 400 - 2, "D")
    seconds = time.values() * ELAPSED[f"{since[1].lower()}s"] + hour * 3600 + minute * 60 + second
    if time.data.dtype.itemsize == 4 and time.data.dtype.kind == "f":  # too coarse for seconds
        seconds = np.rint(seconds / MINUTE) * MINUTE
    stamps = np.datetime_as_string(start + np.rint(seconds).astype("timedelta64[s]"))
    # CF takes no offset for UTC, but lake models write local time so.
    zone = f"UTC{since[9]}:{since[10] or '00'}" if since[9] else "UTC" if since[8] else ""
    return stamps, zone


def _coordinate(variables: list[_Variable], name: str, unit: str) -> _Variable | None:
    def fits(one: _Variable) -> bool:
        named = one.name.lower() in (name, name[:3]) or one.text("standard_name") == name
        return named or bool(re.fullmatch(f"degrees?_?{unit}", one.text("units"), re.I))

    return next(filter(fits, variables), None)


def _cell(
    label: str, variables: list[_Variable], along: str, position: Position | None
) -> tuple[dict[str, int], Position | None]:
    """Its place in each dimension of the grid, and its position."""
    north = _coordinate(variables, "latitude", "n(orth)?")
    east = _coordinate(variables, "longitude", "e(ast)?")
    if not (north and east) or along in (*north.dimensions, *east.dimensions):
        return {}, None
    latitudes, longitudes, dimensions = north.values(), east.values(), north.dimensions
    if north.dimensions != east.dimensions:
        dimensions += east.dimensions
        latitudes, longitudes = np.meshgrid(latitudes, longitudes, indexing="ij")
    longitudes = (longitudes + 180) % 360 - 180
    if latitudes.size > 1 and position is None:
        raise LhfaError(
            f"{label} holds {latitudes.size:,} places. Give the lake's latitude and longitude, so "
            "that the nearest can be taken.",
            needs=[Need("longitude"), Need("latitude")],
        )

    def degrees_from(latitude: float, longitude: float) -> Array:
        eastward = ((longitudes - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        return np.hypot(latitudes - latitude, eastward)

    distances = degrees_from(*position) if position else np.zeros(latitudes.shape)
    nearest = np.unravel_index(np.nanargmin(distances), distances.shape)
    found = float(latitudes[nearest]), float(longitudes[nearest])
    spacing = np.sort(degrees_from(*found), axis=None)[1:3].max(initial=0)
    if position and spacing and distances[nearest] > max(spacing, 0.5):
        raise LhfaError(
            f"{label} does not cover the lake at {position[0]:g}°N, {position[1]:g}°E: its nearest "
            f"place is {found[0]:g}°N, {found[1]:g}°E. Check the position; west is negative.",
            needs=[Need("longitude"), Need("latitude")],
        )
    return dict(zip(dimensions, map(int, nearest), strict=True)), found


def _series(variable: _Variable, along: str, cell: Mapping[str, int]) -> Array:
    """A row for each time, and a column for each place in the dimensions that are left."""
    place, blocks = variable.dimensions.index(along), []
    left = [name for name in variable.dimensions if name not in cell]
    index: list[int | slice] = [cell.get(name, slice(None)) for name in variable.dimensions]
    for first in range(0, variable.data.shape[place], _BLOCK):
        report()
        index[place] = slice(first, first + _BLOCK)
        block = np.moveaxis(variable.values(tuple(index)), left.index(along), 0)
        blocks.append(block.reshape(len(block), -1))
    series = np.concatenate(blocks)
    if "expver" in left:  # ERA5's final and preliminary values, of which a time has one
        return np.fmax.reduce(series, axis=1, keepdims=True)
    return series


def _endings(levels: Mapping[str, int], variables: list[_Variable]) -> list[str]:
    """What tells a variable's columns apart: a depth or a height, or else just their order."""
    count = int(np.prod(list(levels.values())))
    for axis in variables if len(levels) == 1 else ():
        if axis.dimensions == tuple(levels) and axis.text("units") in ("m", "meters", "metres"):
            upward = axis.text("positive") == "up" and bool((axis.values() > 0).any())
            return [f"{' height' * upward} {abs(level):.4g} m" for level in axis.values()]
    return [f" no. {n + 1} of {count}" for n in range(count)] if count > 1 else [""]


def _lines(label: str, variables: list[_Variable], position: Position | None) -> Iterator[str]:
    if len(variables) > limits.COLUMNS:
        raise too_many_columns(label, "variables")
    variables = [one for one in variables if getattr(one.data.dtype, "kind", "text") in "iuf"]
    times = [v for v in variables if len(v.dimensions) == 1 and _SINCE.match(v.text("units"))]
    time = max(times, key=lambda one: (one.data.shape[0], one.name == "valid_time"), default=None)
    if time is None or not time.data.shape[0]:
        raise LhfaError(
            f"{label} is NetCDF, but has no time with a unit such as hours since 2024-01-01. "
            "Export its series as CSV."
        )
    (along,), columns = time.dimensions, list[tuple[str, str, Array]]()
    cell, found = _cell(label, variables, along, position)
    for variable in variables:
        if along not in variable.dimensions or _SINCE.match(variable.text("units")):
            continue
        sizes = zip(variable.dimensions, variable.data.shape, strict=True)
        levels = {n: size for n, size in sizes if size > 1 and n not in (along, "expver", *cell)}
        width = len(columns) + np.prod(list(levels.values()), dtype=float)
        if width > limits.COLUMNS or width * time.data.shape[0] > limits.CELLS:
            raise too_many_columns(label, f"series or {limits.CELLS:,} values at one place")
        name, unit = " ".join(variable.name.split()), variable.text("units")
        about = (variable.text(key) for key in ("standard_name", "long_name"))
        meaning = next((text for text in about if text not in ("", "unknown")), name)
        if meaning != name and not levels:
            yield f"# {name}: {meaning.replace('_', ' ')}"
        names = [name + ending for ending in _endings(levels, variables)]
        series = _series(variable, along, cell).T
        columns += [(name, unit, values) for name, values in zip(names, series, strict=True)]
    stamps, zone = _stamps(label, time)
    for name, degrees in zip(("latitude", "longitude"), found or (), strict=False):
        columns.append((name, "degrees", np.full(stamps.size, round(degrees, 4))))
    time_name = time.name if time.name == "valid_time" else "time"
    yield "\t".join([time_name, *(name for name, _, _ in columns)])
    yield "\t".join([zone or "yyyy-mm-dd", *(unit for _, unit, _ in columns)])
    form, cells = "%s" + "\t%.7g" * len(columns), (values.tolist() for _, _, values in columns)
    yield from map(form.__mod__, zip(stamps.tolist(), *cells, strict=True))


def as_table(source: Source, position: Position | None) -> Source:
    """Of a grid, the cell that is nearest to `position`."""
    from netCDF4 import Dataset

    report(f"Reading {source.label}")
    with source.opened() as (stream, size):
        if size > limits.WORKBOOK_BYTES:
            raise LhfaError(
                f"{source.label} is over the limit for NetCDF, "
                f"{limits.size_text(limits.WORKBOOK_BYTES)}. Download a smaller area."
            )
        content = stream.read()  # the library cannot open every path on Windows
    try:
        with _library, Dataset("download", memory=content) as file:
            variables = list(map(_Variable, file.variables.values()))
            text = "\n".join(_lines(source.label, variables, position)) + "\n"
    except _FAULTS:
        raise LhfaError(
            f"{source.label} is damaged, or is HDF but not NetCDF. Download it again, or export "
            "its series as CSV."
        ) from None
    return replace(source, content=text.encode(errors="replace"))

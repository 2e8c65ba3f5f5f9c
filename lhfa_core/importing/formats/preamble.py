"""What the lines above and below a table say: about its columns, its site and its clock."""

import re
from collections.abc import Callable

from lhfa_core.base.numbers import is_number
from lhfa_core.headers.names import DOUBTFUL, clue_in
from lhfa_core.headers.units import length_unit, unit_in_name
from lhfa_core.settings.units import LENGTH, UNITS, Unit, unit_spelt
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.zones import offset_in

_POSITION = {
    "latitude": r"lat(itude)?",
    "longitude": r"lon(g|gitude)?",
    "altitude": r"(site |station |lake )?(elevation|altitude|elev)",
}


def _notes(layout: Layout) -> list[str]:
    """The lines that are not a row with a cell for each column."""
    lines, width = zip(layout.preamble, layout.above, strict=True), len(layout.names)
    above = [
        line
        for line, row in lines
        # Above two columns, a label with its value has a cell for each too.
        if row != layout.header and (width <= 2 or sum(map(bool, row)) != width)
    ]
    return [line.strip('#!%*"\t ,;') for line in (*above, *layout.footer)]


def description_of(layout: Layout, name: str) -> str:
    """From a line such as `FH : wind speed (in 0.1 m/s)`."""
    start = re.compile(rf"{re.escape(name)}(?:\"? *[:=,;\t]|  | - )[\s\"]*(.*[A-Za-z].*)")
    lines = (start.match(line) for line in _notes(layout) if name)
    return next((line[1].strip() for line in lines if line), "")


def unit_noted(layout: Layout, ext: str, measures: str) -> Unit | None:
    """From words such as `Wind speeds in knots`, if all that are about this input agree."""
    units = set()
    for line in _notes(layout):
        phrases = re.split(r"[;,.] | and ", line)
        for phrase in [line] if len(phrases) == 2 and unit_spelt(phrases[1]) else phrases:
            clue = clue_in(re.sub(r"(?<=[a-z]{4})s\b", "", phrase))
            any_temperature = measures == "temperature" and clue and clue.rank == DOUBTFUL
            if clue and (clue.ext == ext or any_temperature):
                units.add(unit_in_name(phrase.replace(" in ", ", "), ext))
    fitting = [unit for unit in units if unit and unit.measures == measures]
    return fitting[0] if len(fitting) == 1 else None


def unit_of_depths(layout: Layout, column: int) -> str:
    """From the name, or else a line such as `depth: sensor depth in feet`; empty for none."""
    name = layout.names[column]
    unit = unit_in_name(name, "depth") or unit_in_name(description_of(layout, name), "depth")
    return unit.name if unit else ""


def _under_names(layout: Layout, fits: Callable[[str], object] = is_number) -> dict[str, str]:
    """From a row of names with a row of values under it, as Open-Meteo writes them."""
    found: dict[str, str] = {}
    for names, cells in zip(layout.above, layout.above[1:], strict=False):
        if len(names) == len(cells) and names != layout.header:
            found |= {n.lower(): c for n, c in zip(names, cells, strict=True) if fits(c)}
    return found


def unit_listed(layout: Layout, name: str) -> str:
    """From a cell such as `Pressure Units` with `mbar` under it."""
    return _under_names(layout, bool).get(f"{name.lower()} units", "")


def north_or_east(degrees: float, *units: str) -> float:
    """A latitude or longitude with its sign, where one of the `units` is such as `°W`."""
    other_way = r"((dec\w*\.? ?)?(deg\w*|[°º]))?[ _.]*(s|w|south|west)"
    turned = any(re.fullmatch(other_way, unit.strip(" ([])"), re.I) for unit in units)
    return -abs(degrees) if turned else degrees


def position_noted(layout: Layout) -> dict[str, float]:
    lines = [f"{name}: {cell}" for name, cell in _under_names(layout).items()]
    # An oxygen logger's elevation is a setting, and often left at 0.
    lines += [line for line in _notes(layout) if not re.search("saturat|compensat", line, re.I)]
    found = {}
    for setting, word in _POSITION.items():
        # Degrees with minutes after them are left alone.
        pattern = (
            rf"\b{word}\b(?P<unit> ?[(\[][^)\]]*[)\]])?[\s\":=,;]+(?P<number>[-+]?\d+(\.\d+)?)"
            rf"(?![\d.]|[°d ]+\d|,\d)°? ?(?P<after>[NSEW]\b|south|west|{LENGTH})?"
        )
        matches = [match for line in lines if (match := re.search(pattern, line, re.I))]
        if len({match["number"] for match in matches}) == 1:
            value, after = float(matches[0]["number"]), (matches[0]["after"] or "").lower()
            unit = (matches[0]["unit"] or "").strip(" ([])") or after
            length = length_unit(f"elevation ({after})", unit) or UNITS["m"]
            if setting != "altitude":
                found[setting] = north_or_east(value, unit, after)
            elif isinstance(length, Unit):
                found[setting] = round(value * length.factor, 1)
    return found


def offset_noted(layout: Layout) -> int | None:
    """Minutes ahead of UTC."""
    seconds = _under_names(layout).get("utc_offset_seconds", "")
    if re.fullmatch(r"-?\d{1,5}", seconds):
        return int(seconds) // 60
    hours = _under_names(layout).get("time zone", "")
    if re.fullmatch(r"[-+]?(1[0-4]|\d)(\.\d+)?", hours):
        return round(60 * float(hours))
    about_zone = r"(time ?zone|(all )?time(stamp)?s? (are|is|in))\b"
    lines = (line for line in _notes(layout) if re.match(about_zone, line, re.I))
    return next((offset for offset in map(offset_in, lines) if offset is not None), None)

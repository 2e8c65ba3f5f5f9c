"""The unit that a column's name states, or that a user types."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted
from lhfa_core.headers.names import without_gap_filling, without_serial
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS, Unit, length_spelt, squashed, unit_spelt

_REMARKS = r"avg|mean|smp|raw|corrected|nominal|sensor|water|lake|na|none|a?m?sl|masl"
_TENTHS = r"0[.,]1|1/10|tenth"
_IN_AS_A_WORD = re.compile(r"(?<![a-z(\[])in[ _-]?[a-z]", re.I)
_UNCONVERTIBLE = re.compile(
    r"(?<![a-z])(bft|beaufort|k?lux|lx|lum/ft|[mk]j|mv|psi ?g|dbar|mg/l)(?![a-z])", re.I
)

HUMIDITY_AS = {
    "temperature": "dew point",
    "pressure": "vapour pressure",
    "mass ratio": "specific humidity",
    "deficit": "vapour pressure deficit",
}
_OF_THE_BASIN = {"depth": ("length",), "area": ("area", "length")}


def measures_of(ext: str) -> tuple[str, ...]:
    """For an input, or for `depth` or `area`."""
    return _OF_THE_BASIN.get(ext) or INPUTS[ext].measures


def units_for(ext: str) -> list[Unit]:
    return [unit for one in measures_of(ext) for unit in UNITS.values() if unit.measures == one]


def unit_label(unit: Unit, ext: str) -> str:
    """For a list of units, where °C alone would not say that it is a dew point."""
    what = HUMIDITY_AS.get(unit.measures) if ext == "rh" else None
    return f"{what}, {unit.name.removesuffix(' deficit')}" if what else unit.name


def as_deficit(unit: Unit) -> Unit:
    return UNITS.get(f"{unit.name} deficit", unit)


def _units_in(name: str, spelt: Callable[[str], Unit | None] = unit_spelt) -> Iterator[Unit]:
    pieces = re.split(r"[,()\[\]]", name)[1:]
    first, *others = re.split(r"[\s_,()\[\]]+", name)
    words = re.findall(r"[A-Z]?[a-z0-9]+|[A-Z]+(?![a-z])", name)
    # The longest first: `MJ m-2 d-1` is not `MJ m-2`.
    pieces += ["".join(others[start:]) for start in range(len(others))] + others
    pieces += ["".join(words[start:]) for start in range(1, len(words))]
    spans = ("".join(words[i : i + n]) for n in (4, 3, 2, 1) for i in range(1, len(words)))
    pieces += [span for span in spans if len(span) > 2]
    stands_apart = len(first) > 2 or not first.isalnum() or name.startswith(f"{first} ")
    if others and stands_apart:  # `°F Air` or `kn Wind`, but not `F_Temp`
        pieces += [first, first + others[0]]
    if match := re.search(r"Air_?T([CFK])(?![a-z])|(mph|km/?h|kph|knots|kts)$", name):
        pieces.append(match[1] or match[2])
    for piece in pieces:
        is_word = piece.lower() == "of" or (piece.lower() == "in" and _IN_AS_A_WORD.search(name))
        unit = None if is_word else spelt(piece)
        # Sensor 01 in `T_01_C` is not a tenth.
        if unit and (not unit.name.startswith("0.1") or re.search(_TENTHS, piece, re.I)):
            yield unit


def unit_in_name(name: str, ext: str) -> Unit | None:
    """The unit that a name such as `WS_ms_Avg`, `AirTF` or `Temp, °F (S/N 1)` carries."""
    units = _units_in(name, length_spelt if ext == "depth" else unit_spelt)
    return next((unit for unit in units if unit.measures in measures_of(ext)), None)


def length_unit(name: str, written: str = "") -> Unit | str:
    """Of a depth or a height. Text is a unit that is not known, and is empty if none is stated."""
    if unit := unit_in_name(f"depth ({written})", "depth") or unit_in_name(name, "depth"):
        return unit
    # One word in the place of a unit; more are a remark.
    last = re.search(r"(?:[(\[]| in )([^\W\d]+)\.?[)\]]?$", f"({written})" if written else name)
    return last[1] if last and not re.fullmatch(_REMARKS, last[1], re.I) else ""


def _foreign_unit(name: str, ext: str) -> str:
    """What a name gives as its unit, if that is none of this input's."""
    bracketed = re.findall(r"[(\[](?!S/N)([^)\]]+)", name)
    own = unit_in_name(name, ext)
    match = _UNCONVERTIBLE.search(name)
    if match and not any(map(unit_spelt, bracketed)) and not (own and "J" in own.name):
        return match[0]
    for text in bracketed:
        scaled = re.match(r"(?:in )?(0[.,]0*1|1/10+|tenths?( of)?) ?(.+)", text, re.I)
        unit = unit_spelt(scaled[3]) if scaled and not unit_spelt(text) else None
        if unit and unit.measures != "length":
            return text
    rates = (text for text in bracketed if re.search(r"[a-z²2] ?/ ?[a-z]| per ", text, re.I))
    if own:  # part of an unknown unit, such as `kJ/m2/min`, may be a known one
        return next((text for text in rates if own.is_total and not unit_spelt(text)), "")
    light = (unit.name for unit in _units_in(name) if unit.measures in ("irradiance", "photons"))
    return next(light, "") or next(rates, "")


@lru_cache(maxsize=4096)
def stated_unit(name: str, written: str, ext: str) -> Unit | str:
    """From a column's name and its cell in the row of units.

    Text is a unit that cannot be converted to this input's, and is empty if none is stated.
    """
    if unit := unit_spelt(written):
        return unit if unit.measures in measures_of(ext) else unit.name
    name = without_gap_filling(without_serial(name))
    unknown = written.strip("-[]() ")
    if ext == "rh" and unknown == "1":  # CF's unit of any ratio: the values tell which
        unknown = ""
    return _foreign_unit(name, ext) or unit_in_name(name, ext) or unknown


def measures_something_else(text: str) -> bool:
    """Whether a unit that could not be used is a known one, rather than an unknown spelling."""
    other = _UNCONVERTIBLE.search(text) or re.fullmatch(r"volts?|v|mm|mgl", squashed(text))
    return bool(unit_spelt(text) or (other and "j" not in text.lower()))


def unit_named(text: str, ext: str) -> Unit:
    """The unit that a user typed for an input. For humidity, `dewpoint` alone means in °C."""
    words = {
        "dew[ _-]?point": "°C",
        "(vapou?r[ _-]?pressure[ _-]?)?deficit|vpd": "hPa deficit",
        "vapou?r([ _-]?pressure)?": "hPa",
        "specific([ _-]?humidity)?": "kg/kg",
    }
    bare = text.strip()
    for pattern, default in words.items():
        if ext == "rh" and (match := re.match(pattern, bare, re.I)):
            given = bare[match.end() :]
            bare = given + " deficit" * ("deficit" in default) if given else default
            break
    unit = unit_spelt("fraction" if bare in ("0-1", "0..1", "1") else bare)
    if unit is None or unit.measures not in measures_of(ext):
        known = ", ".join(unit.name for unit in units_for(ext))
        raise LhfaError(f"{quoted(text)} is not a unit for {ext}. Choose from {known}.")
    return unit

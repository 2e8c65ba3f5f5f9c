"""The units that loggers write, and how each becomes the unit of a lake file."""

import re
import unicodedata
from typing import NamedTuple

from lhfa_core.errors import LhfaError, quoted


class Unit(NamedTuple):
    name: str
    measures: str
    factor: float  # times (value + shift) gives the lake file's unit
    shift: float
    spellings: str


_UNITS = (
    Unit("°C", "temperature", 1, 0, "c degc degreec degreesc celsius degreescelsius oc"),
    Unit("°F", "temperature", 5 / 9, -32, "f degf degreef degreesf fahrenheit of"),
    Unit("K", "temperature", 1, -273.15, "k degk kelvin"),
    Unit("m/s", "speed", 1, 0, (
        "ms ms1 mps msec meterssecond metersecond meterpersecond meterspersecond metrespersecond"
    )),
    Unit("km/h", "speed", 1 / 3.6, 0, "kmh kmh1 kph kmph kmhr kilometerperhour kilometershour"),
    Unit("knots", "speed", 1852 / 3600, 0, "knots knot kn kt kts"),
    Unit("mph", "speed", 0.44704, 0, "mph mih mileshour milesperhour"),
    Unit("ft/s", "speed", 0.3048, 0, "fts fps"),
    Unit("cm/s", "speed", 0.01, 0, "cms"),
    Unit("hPa", "pressure", 1, 0, "hpa mb mbar millibar millibars hectopascal"),
    Unit("kPa", "pressure", 10, 0, "kpa kilopascal"),
    Unit("Pa", "pressure", 0.01, 0, "pa pascal"),
    Unit("inHg", "pressure", 33.86389, 0, "inhg"),
    Unit("mmHg", "pressure", 1.333224, 0, "mmhg torr"),
    Unit("psi", "pressure", 68.94757, 0, "psi"),
    Unit("%", "share", 1, 0, "% percent pct %rh"),
    Unit("fraction", "share", 100, 0, "fraction frac decimalfraction"),
    Unit("kg/kg", "mass ratio", 1, 0, "kgkg kgkg1 gg kilogramperkilogram"),
    Unit("g/kg", "mass ratio", 1e-3, 0, "gkg gkg1"),
    Unit("W/m²", "irradiance", 1, 0, (
        "wm2 wm wattsm2 wattm2 wattpermetersquared wattspersquaremeter"
    )),
    Unit("kW/m²", "irradiance", 1000, 0, "kwm2 kwm"),
    Unit("µmol/m²/s", "photons", 1, 0, (
        "umolm2s umolsm2 umolm2s1 umols1m2 umol ue uem2s uem2s1 umolm2sec micromolm2s"
    )),
    Unit("mmol/m²/s", "photons", 1000, 0, "mmolm2s mmolsm2 mmolm2s1"),
    Unit("m", "length", 1, 0, "m meter meters metre metres"),
    Unit("cm", "length", 0.01, 0, "cm"),
    Unit("ft", "length", 0.3048, 0, "ft feet"),
)  # fmt: skip
UNITS = {unit.name: unit for unit in _UNITS}
_BY_SPELLING = {spelling: unit for unit in _UNITS for spelling in unit.spellings.split()}
_OTHER_UNITS = re.compile(r"ts|rn|volts?|v|deg(rees|t)?|mm|mgl|yr|sec|y+m+d+.*|[dm]+y+.*|hhmm.*")

HUMIDITY_AS = {
    "temperature": "dew point",
    "pressure": "vapour pressure",
    "mass ratio": "specific humidity",
}
# What each input may be measured as; the first is what its lake file holds.
MEASURES = {
    "wtr": ("temperature",),
    "airT": ("temperature",),
    "wnd": ("speed",),
    "rh": ("share", "temperature", "pressure", "mass ratio"),
    "sw": ("irradiance",),
    "par": ("photons",),
    "lw": ("irradiance",),
    "lwnet": ("irradiance",),
    "pres": ("pressure",),
    "depth": ("length",),
}


def _squashed(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().replace("μ", "u")
    return re.sub(r"[^a-z0-9%]", "", text)


def unit_spelt(text: str) -> Unit | None:
    return _BY_SPELLING.get(_squashed(text))


def is_unit(text: str) -> bool:
    return bool(unit_spelt(text) or _OTHER_UNITS.fullmatch(_squashed(text)))


def units_for(ext: str) -> list[Unit]:
    return [unit for measures in MEASURES[ext] for unit in _UNITS if unit.measures == measures]


def unit_in_name(name: str, ext: str) -> Unit | None:
    """The unit that a name such as `WS_ms_Avg`, `AirTF` or `Temp, °F (S/N 1)` carries."""
    pieces = re.split(r"[,()\[\]]", name)[1:] + re.split(r"[\s_,()\[\]]+", name)[1:]
    words = re.findall(r"[A-Z]?[a-z0-9]+|[A-Z]+(?![a-z])", name)
    pieces += ["".join(words[start:]) for start in range(1, len(words))]
    if match := re.search(r"Air_?T([CFK])(?![a-z])", name):
        pieces.append(match[1])
    found = (unit_spelt(piece) for piece in pieces if piece.lower() != "of")
    return next((unit for unit in found if unit and unit.measures in MEASURES[ext]), None)


def unit_named(text: str, ext: str) -> Unit:
    """The unit that a user typed for an input. For humidity, `dewpoint` alone means in °C."""
    words = {
        "dew[ _-]?point": "°C",
        "vapou?r([ _-]?pressure)?": "hPa",
        "specific([ _-]?humidity)?": "kg/kg",
    }
    bare = text.strip()
    for pattern, default in words.items():
        if ext == "rh" and (match := re.match(pattern, bare, re.I)):
            bare = bare[match.end() :] or default
    unit = unit_spelt("fraction" if bare in ("0-1", "0..1", "1") else bare)
    if unit is None or unit.measures not in MEASURES[ext]:
        known = ", ".join(unit.name for unit in units_for(ext))
        raise LhfaError(f"{quoted(text)} is not a unit for {ext}. Choose from {known}.")
    return unit

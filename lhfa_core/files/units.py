"""The units that loggers write, and how each becomes the unit of a lake file."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted
from lhfa_core.files.column_names import without_serial


class Unit(NamedTuple):
    name: str
    measures: str
    factor: float  # times (value + shift) gives the lake file's unit
    shift: float
    spellings: str

    def __str__(self) -> str:
        return self.name


_UNITS = (
    Unit("°C", "temperature", 1, 0, "c degc degreec degreesc celsius degreescelsius oc"),
    Unit("°F", "temperature", 5 / 9, -32, "f degf degreef degreesf fahrenheit of"),
    Unit("K", "temperature", 1, -273.15, "k degk kelvin"),
    Unit("m/s", "speed", 1, 0, "ms ms1 mps"),
    Unit("km/h", "speed", 1 / 3.6, 0, "kmh kmh1 kph kmph"),
    Unit("knots", "speed", 1852 / 3600, 0, "knots knot kn kt kts"),
    Unit("mph", "speed", 0.44704, 0, "mph mih"),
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
    Unit("kg/kg", "mass ratio", 1, 0, "kgkg kgkg1 gg"),
    Unit("g/kg", "mass ratio", 1e-3, 0, "gkg gkg1"),
    Unit("W/m²", "irradiance", 1, 0, "wm2 wm jm2s jsm2 jm2s1"),
    Unit("kW/m²", "irradiance", 1000, 0, "kwm2 kwm"),
    Unit("µmol/m²/s", "photons", 1, 0, (
        "umolm2s umolsm2 umolm2s1 umols1m2 umol ue uem2s uem2s1 uesm2"
    )),
    Unit("mmol/m²/s", "photons", 1000, 0, "mmolm2s mmolsm2 mmolm2s1"),
    Unit("m", "length", 1, 0, "m"),
    Unit("cm", "length", 0.01, 0, "cm"),
    Unit("ft", "length", 0.3048, 0, "ft"),
)  # fmt: skip
UNITS = {unit.name: unit for unit in _UNITS}
_BY_SPELLING = {spelling: unit for unit in _UNITS for spelling in unit.spellings.split()}
# In this order, they turn a unit that is spelt out into its symbols.
_SYMBOLS = {
    "(?<=.)per(?=.)": "", "kilo": "k", "micro": "u", "centi": "c", "watts?": "w", "grams?": "g",
    "moles": "mol", "mole(?=m)": "mol", "einsteins?": "e", "photons?|quanta": "", "miles?": "mi",
    "feet": "ft", "sec(onds?)?": "_", "squared": "2", "met(er|re)s?": "m", "_": "s",
    "hours?|hr": "h", "sq(uare)?m": "m2",
}  # fmt: skip
_OTHER_UNITS = re.compile(r"ts|rn|volts?|v|deg(rees|t)?|mm|mgl|yr|sec|y+m+d+.*|[dm]+y+.*|hhmm.*")
_UNCONVERTIBLE = re.compile(
    r"(?<![a-z])(bft|beaufort|k?lux|lx|lum/ft|ly|langleys?|[mk]?j[/_ ]c?m[2²]?|mv)(?![a-z])", re.I
)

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
    spelling = short = _squashed(text)
    for word, symbol in _SYMBOLS.items():
        short = re.sub(word, symbol, short)
    return _BY_SPELLING.get(spelling) or _BY_SPELLING.get(short)


def is_unit(text: str) -> bool:
    return bool(unit_spelt(text) or _OTHER_UNITS.fullmatch(_squashed(text)))


def units_for(ext: str) -> list[Unit]:
    return [unit for measures in MEASURES[ext] for unit in _UNITS if unit.measures == measures]


def _units_in(name: str) -> Iterator[Unit]:
    pieces = re.split(r"[,()\[\]]", name)[1:] + re.split(r"[\s_,()\[\]]+", name)[1:]
    words = re.findall(r"[A-Z]?[a-z0-9]+|[A-Z]+(?![a-z])", name)
    pieces += ["".join(words[start:]) for start in range(1, len(words))]
    spans = ("".join(words[i : i + n]) for n in (4, 3, 2, 1) for i in range(1, len(words)))
    pieces += [span for span in spans if len(span) > 2]
    if match := re.search(r"Air_?T([CFK])(?![a-z])|(mph|km/?h|kph|knots|kts)$", name):
        pieces.append(match[1] or match[2])
    return filter(None, (unit_spelt(piece) for piece in pieces if piece.lower() != "of"))


def unit_in_name(name: str, ext: str) -> Unit | None:
    """The unit that a name such as `WS_ms_Avg`, `AirTF` or `Temp, °F (S/N 1)` carries."""
    return next((unit for unit in _units_in(name) if unit.measures in MEASURES[ext]), None)


def _foreign_unit(name: str, ext: str) -> str:
    """What a name gives as its unit, if that is none of this input's."""
    bracketed = re.findall(r"[(\[]([^)\]]+)", name)
    if (match := _UNCONVERTIBLE.search(name)) and not any(map(unit_spelt, bracketed)):
        return match[0]
    for text in bracketed:
        scaled = re.match(r"(0[.,]0*1|1/10+|tenths?( of)?) ?(.+)", text, re.I)
        if scaled and (unit := unit_spelt(scaled[3])) and unit.measures != "length":
            return text
    if unit_in_name(name, ext):
        return ""
    light = (unit.name for unit in _units_in(name) if unit.measures in ("irradiance", "photons"))
    rates = (text for text in bracketed if re.search(r"[a-z²2] ?/ ?[a-z]| per ", text, re.I))
    return next(light, "") or next(rates, "")


def stated_unit(name: str, written: str, ext: str) -> Unit | str:
    """From a column's name and its cell in the row of units.

    Text is a unit that cannot be converted to this input's, and is empty if none is stated.
    """
    if unit := unit_spelt(written):
        return unit if unit.measures in MEASURES[ext] else unit.name
    name = without_serial(name)
    return _foreign_unit(name, ext) or unit_in_name(name, ext) or written.strip("-[]() ")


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

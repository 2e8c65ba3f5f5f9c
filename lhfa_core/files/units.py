"""The units that loggers write, and how each becomes the unit of a lake file."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.base.wording import quoted
from lhfa_core.files.column_names import without_gap_filling, without_serial


class Unit(NamedTuple):
    name: str
    measures: str
    factor: float  # times (value + shift) gives the lake file's unit
    shift: float
    spellings: str
    is_total: bool = False  # for a record's interval, so still to be divided by its seconds

    def __str__(self) -> str:
        return self.name


_UNITS = (
    Unit("°C", "temperature", 1, 0, "c oc"),
    Unit("°F", "temperature", 5 / 9, -32, "f of"),
    Unit("K", "temperature", 1, -273.15, "k"),
    Unit("0.1 °C", "temperature", 0.1, 0, "01c"),
    Unit("m/s", "speed", 1, 0, "ms ms1 m1s1 mps"),
    Unit("km/h", "speed", 1 / 3.6, 0, "kmh kmh1 kph kmph"),
    Unit("knots", "speed", 1852 / 3600, 0, "knots knot kn kt kts"),
    Unit("mph", "speed", 0.44704, 0, "mph mih"),
    Unit("ft/s", "speed", 0.3048, 0, "fts fps"),
    Unit("cm/s", "speed", 0.01, 0, "cms cms1"),
    Unit("0.1 m/s", "speed", 0.1, 0, "01ms"),
    Unit("hPa", "pressure", 1, 0, "hpa mb mbar millibar millibars hectopascal hectopascals mbars"),
    Unit("kPa", "pressure", 10, 0, "kpa kpascal kpascals"),
    Unit("Pa", "pressure", 0.01, 0, "pa pascal pascals"),
    Unit("inHg", "pressure", 33.86389, 0, "inhg"),
    Unit("mmHg", "pressure", 1.333224, 0, "mmhg torr"),
    Unit("psi", "pressure", 68.94757, 0, "psi psia"),
    Unit("0.1 hPa", "pressure", 0.1, 0, "01hpa"),
    Unit("%", "share", 1, 0, "% percent percentage pct %rh rh%"),
    Unit("fraction", "share", 100, 0, "fraction frac decimalfraction"),
    Unit("kg/kg", "mass ratio", 1, 0, "kgkg kgkg1 gg"),
    Unit("g/kg", "mass ratio", 1e-3, 0, "gkg gkg1"),
    Unit("W/m²", "irradiance", 1, 0, "wm2 w1m2 wm jm2s jsm2 jm2s1"),
    Unit("kW/m²", "irradiance", 1000, 0, "kwm2 kwm"),
    Unit("J/m²", "irradiance", 1, 0, "jm2", True),
    Unit("kJ/m²", "irradiance", 1e3, 0, "kjm2", True),
    Unit("MJ/m²", "irradiance", 1e6, 0, "mjm2", True),
    Unit("J/cm²", "irradiance", 1e4, 0, "jcm2", True),
    Unit("Wh/m²", "irradiance", HOUR, 0, "whm2", True),
    Unit("kWh/m²", "irradiance", 1e3 * HOUR, 0, "kwhm2", True),
    Unit("langley", "irradiance", 41_840, 0, "ly langley langleys calcm2", True),
    Unit("J/m²/h", "irradiance", 1 / HOUR, 0, "jm2h jm2h1"),
    Unit("MJ/m²/h", "irradiance", 1e6 / HOUR, 0, "mjm2h mjm2h1"),
    Unit("J/m²/day", "irradiance", 1 / DAY, 0, "jm2d jm2d1"),
    Unit("MJ/m²/day", "irradiance", 1e6 / DAY, 0, "mjm2d mjm2d1"),
    Unit("kWh/m²/day", "irradiance", 1e3 * HOUR / DAY, 0, "kwhm2d kwhm2d1"),
    Unit("µmol/m²/s", "photons", 1, 0, (
        "umolm2s umolsm2 umolm2s1 umols1m2 umol ue uem2s uem2s1 uesm2"
    )),
    Unit("mmol/m²/s", "photons", 1000, 0, "mmolm2s mmolsm2 mmolm2s1"),
    Unit("mmol/m²", "photons", 1e3, 0, "mmolm2", True),
    Unit("mol/m²", "photons", 1e6, 0, "molm2", True),
    Unit("mol/m²/day", "photons", 1e6 / DAY, 0, "molm2d molm2d1 em2d em2d1"),
    Unit("m", "length", 1, 0, "m"),
    Unit("cm", "length", 0.01, 0, "cm"),
    Unit("ft", "length", 0.3048, 0, "ft"),
)  # fmt: skip
UNITS = {unit.name: unit for unit in _UNITS}
_BY_SPELLING = {spelling: unit for unit in _UNITS for spelling in unit.spellings.split()}
# In this order, they turn a unit that is spelt out into its symbols.
_SYMBOLS = {
    "^in(?=0)": "", "^(110|tenths?(of)?)": "01", "deg(rees?)?(?=[cfk])": "",
    "cel[sc]ius|centigrade": "c", "fahrenheit": "f", "kelvin": "k", "joules?": "j", "mega": "m",
    "milli(?=m)": "m", "inch(es)?": "in", "(of)?mercury": "hg", "days?": "d",
    "(?<=.)per(?=.)": "", "kilo": "k", "micro": "u", "centi": "c", "watts?": "w", "grams?": "g",
    "moles": "mol", "mole(?=m)": "mol", "einsteins?": "e", "photons?|quanta": "", "miles?": "mi",
    "feet": "ft", "sec(onds?)?": "_", "squared": "2", "met(er|re)s?": "m", "_": "s",
    "hours?|hr": "h", "sq(uare)?m": "m2",
}  # fmt: skip
_TENTHS = r"0[.,]1|1/10|tenth"
_OTHER_UNITS = re.compile(r"ts|rn|volts?|v|deg(rees|t)?|mm|mgl|yr|sec|y+m+d+.*|[dm]+y+.*|hhmm.*")
_UNCONVERTIBLE = re.compile(
    r"(?<![a-z])(bft|beaufort|k?lux|lx|lum/ft|[mk]j|mv|psi ?g|dbar|mg/l)(?![a-z])", re.I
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
    # `in J/cm2` is a sentence's end, but `in Hg` is a unit.
    spelling = short = _squashed(re.sub(r"^ *in +(?!hg|of|merc)", "", text, flags=re.I))
    for word, symbol in _SYMBOLS.items():
        short = re.sub(word, symbol, short)
    return _BY_SPELLING.get(spelling) or _BY_SPELLING.get(short)


def is_unit(text: str) -> bool:
    return bool(unit_spelt(text) or _OTHER_UNITS.fullmatch(_squashed(text)))


def units_for(ext: str) -> list[Unit]:
    return [unit for measures in MEASURES[ext] for unit in _UNITS if unit.measures == measures]


def _units_in(name: str) -> Iterator[Unit]:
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
        unit = unit_spelt(piece) if piece.lower() != "of" else None
        # Sensor 01 in `T_01_C` is not a tenth.
        if unit and (not unit.name.startswith("0.1") or re.search(_TENTHS, piece, re.I)):
            yield unit


def unit_in_name(name: str, ext: str) -> Unit | None:
    """The unit that a name such as `WS_ms_Avg`, `AirTF` or `Temp, °F (S/N 1)` carries."""
    return next((unit for unit in _units_in(name) if unit.measures in MEASURES[ext]), None)


def _foreign_unit(name: str, ext: str) -> str:
    """What a name gives as its unit, if that is none of this input's."""
    bracketed = re.findall(r"[(\[]([^)\]]+)", name)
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


def stated_unit(name: str, written: str, ext: str) -> Unit | str:
    """From a column's name and its cell in the row of units.

    Text is a unit that cannot be converted to this input's, and is empty if none is stated.
    """
    if unit := unit_spelt(written):
        return unit if unit.measures in MEASURES[ext] else unit.name
    name = without_gap_filling(without_serial(name))
    unknown = written.strip("-[]() ")
    if ext == "rh" and unknown == "1":  # CF's unit of any ratio: the values tell which
        unknown = ""
    return _foreign_unit(name, ext) or unit_in_name(name, ext) or unknown


def measures_something_else(text: str) -> bool:
    """Whether a unit that could not be used is a known one, rather than an unknown spelling."""
    other = _UNCONVERTIBLE.search(text) or re.fullmatch(r"volts?|v|mm|mgl", _squashed(text))
    return bool(unit_spelt(text) or (other and "j" not in text.lower()))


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

"""The catalogue of units, and the ways in which loggers spell them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from lhfa_core.base.times import DAY, HOUR


class Unit(NamedTuple):
    name: str
    measures: str
    factor: float  # times (value + shift) gives the lake file's unit
    shift: float
    spellings: str
    is_total: bool = False  # for a record's interval, so still to be divided by its seconds

    def __str__(self) -> str:
        return self.name


_FOOT = 0.3048  # m
_UNITS = (
    Unit("°C", "temperature", 1, 0, "c oc"),
    Unit("°F", "temperature", 5 / 9, -32, "f of"),
    Unit("K", "temperature", 1, -273.15, "k"),
    Unit("0.1 °C", "temperature", 0.1, 0, "01c"),
    Unit("m/s", "speed", 1, 0, "ms ms1 m1s1 mps"),
    Unit("km/h", "speed", 1 / 3.6, 0, "kmh kmh1 kph kmph"),
    Unit("knots", "speed", 1852 / 3600, 0, "knots knot kn kt kts"),
    Unit("mph", "speed", 0.44704, 0, "mph mih"),
    Unit("ft/s", "speed", _FOOT, 0, "fts fps"),
    Unit("km/day", "speed", 1e3 / DAY, 0, "kmd kmd1"),
    Unit("miles/day", "speed", 5280 * _FOOT / DAY, 0, "milesday mileday mpd"),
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
    Unit("hPa deficit", "deficit", 1, 0, "hpadeficit"),
    Unit("kPa deficit", "deficit", 10, 0, "kpadeficit"),
    Unit("Pa deficit", "deficit", 0.01, 0, "padeficit"),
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
    Unit("langley/day", "irradiance", 41_840 / DAY, 0, "lyd langleyd langleysd calcm2d"),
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
    Unit("ft", "length", _FOOT, 0, "ft foot"),
    Unit("km", "length", 1e3, 0, "km"),
    Unit("m²", "area", 1, 0, "m2"),
    Unit("ha", "area", 1e4, 0, "ha hectare hectares"),
    Unit("km²", "area", 1e6, 0, "km2 sqkm squarekm"),
    Unit("acres", "area", 43_560 * _FOOT**2, 0, "acres acre ac"),
    Unit("ft²", "area", _FOOT**2, 0, "ft2 sqft"),
)  # fmt: skip
UNITS = {unit.name: unit for unit in _UNITS}
_BY_SPELLING = {spelling: unit for unit in _UNITS for spelling in unit.spellings.split()}
# Only where a length is expected: elsewhere `in` and `mm` may be of mercury, and `dbar` a pressure.
_RARE_LENGTHS = (
    Unit("mm", "length", 1e-3, 0, "mm millimetre millimeter"),
    Unit("dm", "length", 0.1, 0, "dm decimetre decimeter"),
    Unit("in", "length", _FOOT / 12, 0, "in inch inches"),
    Unit("fathoms", "length", 6 * _FOOT, 0, "fathom ftm"),
    Unit("dbar", "length", 1.02, 0, "dbar decibar"),  # of fresh water: 1e4 Pa / (1000 × 9.81)
    UNITS["ft"]._replace(spellings="fuss pied pies"),
    UNITS["m"]._replace(spellings="metro metri metern mh2o"),
)
# A length's unit after a number in a name, but not the `in` of `T 1 in °C` or `T1_in`.
LENGTH = (
    r"(?:[cdm]?m|(?:centi|deci|milli)?met(?:er|re)s?|ft|feet|foot|fu(?:ß|ss)|inch(?:es)?"
    r"|(?<![ _])in|fathoms?|dbar)(?![a-z])"
)
# In this order, they turn a unit that is spelt out into its symbols.
_SYMBOLS = {
    "^in(?=0)": "", "^(110|tenths?(of)?)": "01", "deg(rees?)?(?=[cfk])": "",
    "cel[sc]ius|centigrade": "c", "fahrenheit": "f", "kelvin": "k", "joules?": "j", "mega": "m",
    "milli(?=m)": "m", "inch(es)?": "in", "(of)?mercury": "hg", "days?": "d",
    "(?<=.)per(?=.)": "", "kilo": "k", "micro": "u", "centi": "c", "watts?": "w", "grams?": "g",
    "moles": "mol", "mole(?=m)": "mol", "einsteins?": "e", "(of)?(photons?|quanta)": "",
    "miles?": "mi", "feet": "ft", "sec(onds?)?": "_", "squared": "2", "met(er|re)s?": "m", "_": "s",
    "hours?|hr": "h", "sq(uare)?(c?m)": r"\g<2>2",
    "calories?": "cal",
}  # fmt: skip
_OTHER_UNITS = re.compile(
    r"ts|rn|volts?|v|deg(rees|t)?|[dm]m|dbar|mgl|yr|sec|y+m+d+.*|[dm]+y+.*|hhmm.*"
)


def squashed(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().replace("μ", "u")
    return re.sub(r"[^a-z0-9%]", "", text)


@lru_cache(maxsize=4096)
def unit_spelt(text: str) -> Unit | None:
    # `in J/cm2` is a sentence's end, but `in Hg` is a unit.
    spelling = short = squashed(re.sub(r"^ *in +(?!hg|of|merc)", "", text, flags=re.I))
    for word, symbol in _SYMBOLS.items():
        short = re.sub(word, symbol, short)
    return _BY_SPELLING.get(spelling) or _BY_SPELLING.get(short)


def length_spelt(text: str) -> Unit | None:
    if unit := unit_spelt(text):
        return unit if unit.measures == "length" else None
    word = squashed(text.casefold().replace("è", "e"))
    forms = {word, word.removesuffix("s")} if len(word) > 4 else {word}
    return next((unit for unit in _RARE_LENGTHS if forms & set(unit.spellings.split())), None)


def metres(number: str, unit: str | None) -> float:
    """From a name's number and its unit, which matched LENGTH; with none it is in metres."""
    return round(float(number) * (length_spelt(unit or "m") or UNITS["m"]).factor, 6)


def is_unit(text: str) -> bool:
    of_a_depth = re.match(rf" *{LENGTH} (below|under|deep)", text.lower())
    return bool(unit_spelt(text) or of_a_depth or _OTHER_UNITS.fullmatch(squashed(text)))

"""What a column's name says about the quantity in it."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lhfa_core.settings.units import LENGTH, metres


class Clue(NamedTuple):
    ext: str
    rank: int  # lower is likelier; DOUBTFUL needs the user's word
    measures: str | None = None  # where that is not the input's usual measure
    component: str | None = None  # "u" or "v"


DOUBTFUL = 9
_MAST_HEIGHT = 50  # m; wind from higher up is meant for turbines

_TEMP = r"(temp\w*|tmp|t|tc|tf|tk)"
_NOT_A_READING = (
    r"max\w*|min|minimum|std\w*|sd|dev|flag\w*|qc|qf|qm|quality|note\w*|gust\w*|gst|peak"
    r"|dir\w*|count|code|cd|ptemp|panel|batt?\w*|t?soil\w*|sediment|logger|internal|cpu|chill|index"
    r"|inside|indoor|in (temp|hum|dew)\w*|high|hi|low|variance|num pts|\w*uncert\w*|err\w*"
    r"|force|bft|beaufort|wet ?bulb|apparent|feels|virtual|potential|duration|tendency|anomaly"
    r"|(rh|hum\w*) sensor temp\w*|t 2 mwet"
    r"|pot|cr ?\d{3,4} temp\w*|(depth|height)( c?m| meters?| ft)?$"
)
_TOP, _DEEP = r"surface|surf|sfc|top", r"bottom|bot|btm|deep|hypo\w*|meta\w*"
_AWAY = (
    r"out\w*|refl\w*|upwell\w*|upward\w*|net|dn|albedo|diff\w*|dif|water|uw|underwater"
    r"|clear ?sky|clrsky|toa|top of atm\w*|extraterr\w*|tilted|uv\w*"
)
_SECOND_BEST = r"raw|alt|backup|spare|uncorr\w*"
_SEA_LEVEL = r"sea ?level|\w*msl\w*|slp|qnh|qff|zeeniveau|altimeter|rel\w* pres\w*"
_AIR, _WATER = r"air|aire|aria|ar|luft|amb|ambient|outdoor|outside", r"water|agua|eau|acqua|lake"
_PERIODIC_MEAN = r"( (daily|hourly|avg|mean))*"
_STATISTIC = "avg|mean|max|min|std"
_GLUED_STATISTIC = re.compile(
    rf"(?<=[a-z])(?=({_STATISTIC})\b)|\b(avg|mean|min)(?=temp|air|wind|water|hum|rh\b|t\b)"
)
_GAP_FILLED = re.compile(r"(?<=^T[AWS])(_PI)?_F(?=(_MDS)?(_\d+)*$)")
_OF = r"(of |de |del |de l |do |dell )?"

# (pattern, unless, clue); patterns match whole words of the name.
_RULES = (
    (r"dew\w*|td|tdew|dpt|dwpt|d2m", "", Clue("rh", 1, "temperature")),
    (r"vpd|(vapou?r press\w*|saturation) def\w*", "", Clue("rh", 4, "deficit")),
    (r"vapou?r press\w*|vp|ea|vap\w*", r"def\w*|sat\w*", Clue("rh", 2, "pressure")),
    (r"spec\w* hum\w*|^q|qair|huss|q2m?", "", Clue("rh", 3, "mass ratio")),
    (r"rh\d*|rel\w* hum\w*|relh(um\w*)?|r?hum\w*|hurs|\w*feuchte|\w*feuchtigkeit"
     r"|\w*vochtigheid|umid\w*|\w*fuktighet", r"abs\w*|temp\w*|bod\w*", Clue("rh", 0)),
    (rf"({_AIR}) {_TEMP}|{_TEMP} {_OF}({_AIR})|airt\w*|atmp|atemp|ta|tair|tas|t2m|t 2 m|dry bulb"
     r"|(luft|lucht)temp\w*", "", Clue("airT", 0)),
    (rf"({_WATER}|{_TOP}|w) {_TEMP}|{_TEMP} {_OF}({_WATER}|{_TOP}|w)|wtr|wtmp|wtemp|watertemp\w*"
     r"|tw|twater|tsurf|sst|lswt|wassertemp\w*", _DEEP, Clue("wtr", 1)),
    (rf"\w*temp\w*|tmp|t \d+|therm(?!al|ocl)\w*|^t{_PERIODIC_MEAN}( deg)?( [cfk])?$", _DEEP,
     Clue("wtr", DOUBTFUL)),
    (r"u ?wind|wind u|uwnd|u 10 m?|u 10|(^|mean |avg )u|uas|u comp\w*|eastward wind",
     r"star|\*|u (e|mol|einst\w*)", Clue("wnd", 2, component="u")),
    (r"v ?wind|wind v|vwnd|v 10 m?|v 10|(^|mean |avg )v|vas|v comp\w*|northward wind",
     r"volt\w*|supply", Clue("wnd", 2, component="v")),
    (r"wind\w* .*vec\w*|vec\w* .*wind\w*|ws .*wv[ct]", "", Clue("wnd", 1)),
    (r"ws|w ?spd|w ?speed|(wind|wnd) ?(sp|vel)\w*|^wnd|windgeschw\w*|sfc wind"
     r"|windsnelheid|vindhastighet|(vel|vit)\w* (\w+ )?(vent|vento|viento)"
     r"|(vent|vento|viento) (vel|vit)\w*",
     r"run|deg\w*", Clue("wnd", 0)),
    (r"wind|wnd", r"run|deg\w*|samp\w*|tx|stress|from", Clue("wnd", 1)),
    (r"wind ?run|^vv$", "", Clue("wnd", 3)),
    (r"par|ppfd|photosynth\w*", _AWAY, Clue("par", 0)),
    (r"lw ?net|net (lw|long ?wave)|long ?wave .*net|rl ?net", r"all ?wave|short ?wave|sun\w*|solar",
     Clue("lwnet", 0)),
    (r"lw(in|d|down|r|rad)?|long ?wave|rlds|strd|ir \d+ up co|infrared .*up|thermal rad\w*",
     _AWAY + "|(lw|wave) up", Clue("lw", 0)),
    (r"sw(in|d|down|r|rad)?|short ?wave|solar|sol(ar?)?rad\w*|slr\w*|srad|rsds|ssrd|ghi"
     r"|global\w*|pyrano\w*|sr \d+ up|rg",
     _AWAY + r"|(sw|wave) up|volt\w*|angle|zenith|azimuth", Clue("sw", 0)),
    (r"radiation|rad|radgl\w*|irradiance|insolation|strahl\w*|straling", _AWAY + "|up|ir|infrared",
     Clue("sw", 2)),
    (_SEA_LEVEL, r"elev\w*|alt|altitude|water|height|ft|m", Clue("pres", 2)),
    (r"bp|baro\w*|(air|atm\w*|amb\w*|station|surface) pres\w*|airp|patm|luftdruck|luchtdruk"
     r"|lufttrykk?|press?(ao|ion|ione) atm\w*", r"exo|water|sonde|diff\w*", Clue("pres", 0)),
    (r"press?|pressure|pa", r"abs\w*|exo|water|sea|sonde|diff\w*|psi\w*|def\w*|sat\w*|partial",
     Clue("pres", 1)),
)  # fmt: skip


def without_serial(name: str) -> str:
    """A HOBO puts its serial numbers after each name, and among them the owner's label."""
    label = re.search(r"LBL: *([^,)]*[A-Za-z][^,)]*)", name)
    bare = re.sub(r"\((LGR|SEN) S/N.*", "", name).strip()
    return f"{label[1]} {bare}" if label else bare


def without_gap_filling(name: str) -> str:
    """In FLUXNET's names the F of `TA_F` means gap-filled, not Fahrenheit."""
    return _GAP_FILLED.sub("", name)


def may_be_fahrenheit(name: str) -> bool:
    """Whether it is such a name that nothing else marks as FLUXNET's."""
    return name in ("TA_F", "TW_F", "TS_F")


@lru_cache(maxsize=4096)
def words_of(name: str) -> str:
    """`WS_ms_Avg` gives `ws ms avg`."""
    return " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", without_serial(name))).lower()


def _has(pattern: str, words: str) -> bool:
    return bool(pattern and re.search(rf"\b({pattern})\b", words))


def _forms(name: str) -> tuple[str, str]:
    """Case and digits may split a word (PTemp, d2m) or fail to (AIRT), so both forms are tried."""
    forms = words_of(name), " ".join(re.findall(r"[a-z0-9]+", without_serial(name).lower()))
    split, whole = (_GLUED_STATISTIC.sub(r"\2 ", form) for form in forms)  # rhavg, airtmax
    return split, whole


def is_no_reading(name: str) -> bool:
    """Whether the name is that of a statistic, a flag, or another place's sensor."""
    return any(_has(_NOT_A_READING, re.sub(r"\d+ ?min\b", "", form)) for form in _forms(name))


def names_a_total(name: str) -> bool:
    return _has(r"tot|total|sum|energy", words_of(name))


def at_sea_level(name: str) -> bool:
    forms = _forms(name)
    if any(_has(r"(not|non|un) ?(corrected|reduced|adjusted)", form) for form in forms):
        return False
    return any(_has(_SEA_LEVEL, form) for form in forms)


@lru_cache(maxsize=4096)
def clue_in(name: str) -> Clue | None:
    if is_no_reading(name):
        return None
    forms = _forms(name)
    for pattern, unless, clue in _RULES:
        if any(_has(pattern, form) for form in forms) and not _has(unless, forms[0]):
            if names_a_total(name) and clue.ext not in ("sw", "par", "lw"):
                return None
            second_best = names_a_total(name) or _has(_SECOND_BEST, forms[0])
            second_best |= clue.ext == "wnd" and (height_in(name) or 0) > _MAST_HEIGHT
            return clue._replace(rank=min(clue.rank + second_best, DOUBTFUL))
    return None


def clues_for(ext: str, names: Iterable[str]) -> dict[str, Clue]:
    """Those of the names that suggest this input."""
    return {name: clue for name in names if (clue := clue_in(name)) and clue.ext == ext}


def height_in(name: str) -> float | None:
    """The height [m] in a name such as `wnd_10`, `AirTemp_2m`, `u10` or `Ten_Meter_Wind`."""
    if re.search(r"ten[_ ]?met(er|re)", name, re.I):
        return 10
    if component := re.match(r"[uv]_?(10|100|200)(?!\d)", name, re.I):
        return int(component[1])
    number = r"(\d+(?:\.\d+)?)"
    name = re.sub(r"(?<=\d)[p,](?=\d)|(?<=_\d)_(?=5m)", ".", without_serial(name))
    match = re.fullmatch(rf"wnd_?{number}(m)?", name, re.I) or re.search(
        rf"{number} ?({LENGTH})(?!/|[ _.]?s(?![a-z])| per)", name, re.I
    )
    return metres(match[1], match[2]) if match else None

"""What a column's name says about the quantity in it."""

import re
from collections.abc import Iterable
from typing import NamedTuple


class Clue(NamedTuple):
    ext: str
    rank: int  # lower is likelier; DOUBTFUL needs the user's word
    measures: str | None = None  # where that is not the input's usual measure
    component: str | None = None  # "u" or "v"


DOUBTFUL = 9

_TEMP = r"(temp\w*|tmp|t|tc|tf|tk)"
_NOT_A_READING = (
    r"max\w*|min|minimum|std\w*|sd|dev|flag\w*|qc|qf|quality|note\w*|gust\w*|gst|peak|tot|total"
    r"|dir\w*|count|code|cd|ptemp|panel|batt?\w*|soil|sediment|logger|internal|cpu|chill|index"
)
_TOP, _DEEP = r"surface|surf|sfc|top", r"bottom|bot|btm|deep|hypo\w*|meta\w*"
_AWAY = r"out\w*|refl\w*|upwell\w*|net|dn|albedo|diff\w*|dif|water|uw|underwater"

# (pattern, unless, clue); patterns match whole words of the name.
_RULES = (
    (r"dew\w*|td|tdew|dpt|d2m", "", Clue("rh", 1, "temperature")),
    (r"vapou?r press\w*|vp|ea|vap\w*", r"def\w*|sat\w*", Clue("rh", 2, "pressure")),
    (r"spec\w* hum\w*|q|qair|huss|q2m?", "", Clue("rh", 3, "mass ratio")),
    (r"rh\d*|rel\w* hum\w*|relhum\w*|hum\w*|hurs|\w*feuchte", r"abs\w*|temp\w*", Clue("rh", 0)),
    (rf"air {_TEMP}|{_TEMP} air|airt\w*|atmp|atemp|ta|tair|tas|t2m|t 2 m|dry bulb|lufttemp\w*",
     "", Clue("airT", 0)),
    (rf"(water|lake|{_TOP}|w) {_TEMP}|{_TEMP} (water|{_TOP}|w)|wtr|wtmp|wtemp|watertemp\w*"
     r"|tw|twater|sst|lswt|wassertemp\w*", _DEEP, Clue("wtr", 1)),
    (r"\w*temp\w*|tmp|t \d+|therm\w*", _DEEP, Clue("wtr", DOUBTFUL)),
    (r"u ?wind|wind u|uwnd|u 10 m?|u 10|u|uas|u comp\w*",
     r"star|\*|u (e|mol|einst\w*)", Clue("wnd", 2, component="u")),
    (r"v ?wind|wind v|vwnd|v 10 m?|v 10|v|vas|v comp\w*",
     r"volt\w*|supply", Clue("wnd", 2, component="v")),
    (r"wind\w* .*vec\w*|vec\w* .*wind\w*|ws .*wvc", "", Clue("wnd", 1)),
    (r"wnd|ws|wspd|wind|wind ?sp\w*|windgeschw\w*|sfc wind", r"run|deg\w*", Clue("wnd", 0)),
    (r"par|ppfd|photosynth\w*", _AWAY, Clue("par", 0)),
    (r"lw ?net|net (lw|long ?wave)|long ?wave .*net|rl ?net", "", Clue("lwnet", 0)),
    (r"lw|lwin|lwd|lwdown|long ?wave|rlds|strd|ir \d+ up co|infrared .*up",
     _AWAY + "|(lw|wave) up", Clue("lw", 0)),
    (r"sw|swin|swd|swdown|short ?wave|solar|slr\w*|srad|rsds|ghi|global\w*|pyrano\w*|sr \d+ up|rg",
     _AWAY + r"|(sw|wave) up|mj|kj|volt\w*|angle", Clue("sw", 0)),
    (r"bp|baro\w*|(air|atm\w*|station|surface) pres\w*|pres|pressure|pa|patm|luftdruck",
     r"abs\w*|exo|water|sea|msl|sonde|diff\w*", Clue("pres", 0)),
)  # fmt: skip


def without_serial(name: str) -> str:
    """A HOBO puts its serial numbers after each name."""
    return re.sub(r"\((LGR|SEN) S/N.*", "", name).strip()


def words_of(name: str) -> str:
    """`WS_ms_Avg` gives `ws ms avg`."""
    return " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", without_serial(name))).lower()


def _has(pattern: str, words: str) -> bool:
    return bool(pattern and re.search(rf"\b({pattern})\b", words))


def clue_in(name: str) -> Clue | None:
    words = words_of(name)
    # Case may split a word (PTemp, RelHum) or fail to (AIRT, Uwind), so both forms are tried.
    forms = (words, " ".join(re.findall(r"[a-z]+\d*|\d+", name.lower())))
    if any(_has(_NOT_A_READING, re.sub(r"\d+ min\b", "", form)) for form in forms):
        return None
    for pattern, unless, clue in _RULES:
        if any(_has(pattern, form) for form in forms) and not _has(unless, words):
            return clue
    return None


def clues_for(ext: str, names: Iterable[str]) -> dict[str, Clue]:
    """Those of the names that suggest this input."""
    return {name: clue for name in names if (clue := clue_in(name)) and clue.ext == ext}


def height_in(name: str) -> float | None:
    """The height [m] in a wind's name, such as `wnd_10` or `WindSpeed_10m`."""
    number = r"(\d+(?:\.\d+)?)"
    match = re.fullmatch(rf"wnd_?{number}", name, re.I) or re.search(
        rf"{number} ?m(?![a-z/]|[ _.]?s(?![a-z]))", name
    )
    return float(match[1]) if match else None

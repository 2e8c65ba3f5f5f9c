"""What a column's name says about the quantity in it."""

import re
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
_AWAY = r"out\w*|refl\w*|upwell\w*|net|dn|albedo|diff\w*|dif|water|uw|underwater"

# (pattern, unless, clue); patterns match whole words of the name.
_RULES = (
    (r"dew\w*|td|tdew|dpt|d2m", "", Clue("rh", 1, "temperature")),
    (r"vapou?r press\w*|vp|ea|vap\w*", r"def\w*|sat\w*", Clue("rh", 2, "pressure")),
    (r"spec\w* hum\w*|q|qair|huss|q2m?", "", Clue("rh", 3, "mass ratio")),
    (r"rh\d*|rel\w* hum\w*|relhum\w*|hum\w*|hurs|\w*feuchte", r"abs\w*|temp\w*", Clue("rh", 0)),
    (rf"air {_TEMP}|{_TEMP} air|airt\w*|atmp|atemp|ta|tair|tas|t2m|t 2 m|dry bulb|lufttemp\w*",
     "", Clue("airT", 0)),
    (rf"(water|lake|surface|w) {_TEMP}|{_TEMP} (water|w)|wtr|wtmp|wtemp|watertemp\w*"
     r"|tw|twater|sst|lswt|wassertemp\w*", "", Clue("wtr", 1)),
    (r"\w*temp\w*|tmp|t \d+|therm\w*", "", Clue("wtr", DOUBTFUL)),
    (r"u ?wind|wind u|uwnd|u 10 m?|u 10|u|uas|u comp\w*",
     r"star|\*", Clue("wnd", 2, component="u")),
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


def words_of(name: str) -> str:
    """`WS_ms_Avg` gives `ws ms avg`. A HOBO's serial numbers are dropped."""
    name = re.sub(r"\((LGR|SEN) S/N.*", "", name)
    return " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name)).lower()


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


def depth_in(name: str) -> float | None:
    """The depth [m] in which a name such as `wtr_0.5`, `temp0,5 m` or `surface` ends."""
    name = re.sub(
        r"\s*[(\[][^\d)\]]*[)\]]$|[_ ](avg|smp|mean)$|,? *°[cf]$", "", name.strip().lower()
    )
    if re.search(r"surf(ace)?$", name):
        return 0.0
    match = re.search(r"(\d+(?:[.,]\d+)?|\.\d+)[ _]?(m|cm)?\)?$", name)
    if not match:
        return None
    number = match[1].replace(",", ".")
    if (
        number[0] == "."
        and name[: match.start()][-1:].isalpha()
        and name[: match.start()] != "temp"
    ):
        number = number[1:]  # R turns "wtr 5" into "wtr.5"
    return float(number) / (100 if match[2] == "cm" else 1)

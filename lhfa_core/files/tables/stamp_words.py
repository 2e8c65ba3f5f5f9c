"""Time stamps as other languages and programs write them, put into the usual form."""

import re

# Before and after noon, without their dots and spaces.
_HALVES = {
    "Finnish": ("ap", "ip"),
    "German": ("vorm", "nachm"),
    "Swedish": ("fm", "em"),
    "Dutch and Afrikaans": ("vm", "nm"),
    "Czech": ("dop", "odp"),
    "Hungarian": ("de", "du"),
    "Turkish": ("öö", "ös"),
    "Greek": ("πμ", "μμ"),
    "Vietnamese": ("sa", "ch"),
    "Chinese": ("上午", "下午"),
    "Japanese": ("午前", "午後"),
    "Korean": ("오전", "오후"),
    "English": ("am", "pm"),
}
_ENGLISH = {
    word: half for pair in _HALVES.values() for word, half in zip(pair, ("AM", "PM"), strict=True)
}
_TIME = r"\d\d?[:.]\d\d(?:[:.]\d\d)?"
_WORD = r"[^\W\d_]+\.?(?: ?[^\W\d_]\.)?"
_HALF_LAST = re.compile(rf"(.+ {_TIME}) ?({_WORD})")
_HALF_FIRST = re.compile(rf"(.+ )({_WORD}) ?({_TIME})")
_FILLERS = re.compile(r",? (klo|kl\.?|um|at|à|a las|alle|om|-) (?=\d\d?[:.h])| uhr$", re.I)
_END_TIME = re.compile(r"(\S{6,} \d\d?:\d\d(?::\d\d)?)(?: | ?– ?| to )\d\d?:\d\d(?::\d\d)?")
_IN_UNITS = re.compile(r"(\d\d?) ?[h时時] ?(\d\d)(?: ?(?:min|[m分]))?(?: ?(\d\d) ?[s秒])?$")


def _half(word: str) -> str | None:
    return _ENGLISH.get(re.sub(r"[. ]", "", word).lower())


def is_half_of_day(cell: str) -> bool:
    """In another language than English."""
    return len(cell) <= 3 and cell.isupper() and _half(cell) not in (None, cell)


def in_english(text: str) -> str:
    """`14.6.21 klo 1.00 ip.` gives `14.6.21 1.00 PM`. Of a start and an end, the start stays."""
    if not text[:1].isdigit():
        return text
    if match := _END_TIME.fullmatch(text.replace(" - ", " ")):
        return match[1]
    text = _FILLERS.sub(" ", text).strip()
    text = _IN_UNITS.sub(lambda match: ":".join(filter(None, match.groups())), text)
    if (match := _HALF_LAST.fullmatch(text)) and (half := _half(match[2])):
        return f"{match[1]} {half}"
    if (match := _HALF_FIRST.fullmatch(text)) and (half := _half(match[2])):
        return f"{match[1].rstrip('. ')} {match[3]} {half}"
    return text

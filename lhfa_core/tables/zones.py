"""The time zone or UTC offset that a header or a note names."""

import re

# Hours ahead of UTC.
ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3}
ZONES |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
ZONES |= {"aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "akst": -9, "akdt": -8, "hst": -10}

_SIGNED = re.compile(
    r" ?\(?(?P<sign>[+-]) ?(?P<hours>\d\d?)(?:[:h]?(?P<minutes>\d\d)|\.(?P<decimals>\d\d?))?(?!\d)"
)
_DECIMAL_HOURS = {"5": 30, "50": 30, "75": 45}  # minutes; but 5.30 is 5:30
_UNSIGNED = re.compile(r"[._]*0?[1-9]| 0?[1-9]\d?:")  # R makes GMT.05.00 of GMT-05:00 and GMT+05:00


def zones_in(text: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]{3,}", text)} & ZONES.keys()


def offset_in(text: str) -> int | None:
    """Minutes ahead of UTC, from words such as `GMT-04:00`, `UTC+5.5` or `EDT`."""
    text = re.sub(r"[−–]|[ _]?minus[ _]?", "-", re.sub(r"[ _]?plus[ _]?", "+", text))
    utc = re.search(r"(?<![a-z])(?:GMT|UTC)(.*)", text, re.I)
    if not utc:
        named = zones_in(text)
        return 60 * ZONES[named.pop()] if len(named) == 1 else None
    if signed := _SIGNED.match(utc[1]):
        minutes = _DECIMAL_HOURS.get(signed["decimals"]) or signed["decimals"] or signed["minutes"]
        offset = 60 * int(signed["hours"]) + int(minutes or 0)
        return int(f"{signed['sign']}{offset}") if offset <= 14 * 60 else None
    return None if _UNSIGNED.match(utc[1]) else 0

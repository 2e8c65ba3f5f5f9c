"""The time zone or UTC offset that a header or a note names."""

import re

# Hours ahead of UTC.
ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3}
ZONES |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
ZONES |= {"aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "akst": -9, "akdt": -8, "hst": -10}


def zones_in(text: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]{3,}", text)} & ZONES.keys()


def offset_in(text: str) -> int | None:
    """Minutes ahead of UTC, from words such as `GMT-04:00` or `EDT`."""
    if match := re.search(r"(?<![a-z])(?:GMT|UTC) ?(?:([+-]) ?(\d\d?):?(\d\d)?)?", text, re.I):
        return (int(match[2] or 0) * 60 + int(match[3] or 0)) * (-1 if match[1] == "-" else 1)
    named = zones_in(text)
    return 60 * ZONES[named.pop()] if len(named) == 1 else None

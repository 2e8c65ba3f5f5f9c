"""Why no table was found in a file."""

import re

from lhfa_core.base.errors import NoTableError
from lhfa_core.base.wording import quoted
from lhfa_core.files.sources import Source

_MONTH_ALONE = re.compile(r'"?([A-Za-z]{3,9}[-/ ]\d{4}|\d{4}[-/]\d\d|\d\d?/\d{4})"?[\t,;]')


def _is_like_a_record(line: str) -> bool:
    digits, letters = sum(map(str.isdigit, line)), sum(map(str.isalpha, line))
    return digits > letters and not line.startswith("#") and bool(re.search(r"\d[\s,;]", line))


def no_table(source: Source, lines: list[str]) -> NoTableError:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if len(filled) < 2:
        return NoTableError(f"{source.label} is empty: it holds no records. Export it again.")
    records = [one for one in filled[1:] if _is_like_a_record(one[1])]
    number, line = (records or filled[1:])[0]
    if month := _MONTH_ALONE.match(line):
        return NoTableError(
            f"{source.label}, line {number}: the time stamp {quoted(month[1])} has no day. Heat "
            "fluxes need daily or finer records."
        )
    return NoTableError(
        f"{source.label}, line {number}: no time stamp with a value was found in {quoted(line)} or "
        "the lines after it. A record looks like 2024-06-30 14:00, a tab, and a number."
    )

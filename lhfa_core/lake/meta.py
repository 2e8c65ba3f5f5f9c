"""GLEON's site file, `.meta`: a name, its value and its unit on each line, in any order."""

import re
from collections.abc import Collection

from lhfa_core.base.errors import SettingError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.numbers import is_number, one_number
from lhfa_core.base.wording import quoted
from lhfa_core.settings.config import checked
from lhfa_core.settings.units import UNITS, unit_spelt
from lhfa_core.tables.sources import Source, short_text

_DEGREES = r"(dec\w*)?(deg(rees?)?|°|dd|)_?"
# For each name in a `.meta`: the fact, and the spellings of its unit if that is not converted.
_NAMES = {
    "windz": ("wind_height", ""),
    "elevation": ("altitude", ""),
    "latitude": ("latitude", _DEGREES + "(n|north)?"),
    "longitude": ("longitude", _DEGREES + "(e|east)?"),
    "averagekd": ("light_extinction", r"m\^?-1|1?/m|per_?m\w*|"),
    "lakearea": ("lake_area", ""),
    "meandepth": ("mean_depth", ""),
    "maxdepth": ("max_depth", ""),
}
OF_THE_SITE = ("wind_height", "altitude", "latitude", "longitude")
OF_THE_WATER = ("light_extinction", "lake_area", "mean_depth", "max_depth")


def _cells(line: str) -> list[list[str]]:
    """The words of each cell; any after the third is a remark. A comma may belong to a number."""
    cells = re.split(r"[\t;]|(?<!\d),|,(?!\d)", line.partition("#")[0].lower())
    words = (re.findall(r"""[^\s"']+""", cell) for cell in cells)
    return [cell for cell in words if cell][:3]


def _decimal_marks(lines: list[str]) -> set[str]:
    numbers = (one_number(word) for line in lines for cell in _cells(line) for word in cell)
    return {mark for _, mark, in_doubt in filter(None, numbers) if mark and not in_doubt}


def _factor(name: str, spellings: str, unit: str) -> float:
    """To the unit of the setting. An area with no unit is in hectares, as is usual in GLEON."""
    usual, wanted = (UNITS["ha"], UNITS["km²"]) if name == "lake_area" else (UNITS["m"],) * 2
    found = unit_spelt(unit) if unit else usual
    if spellings and re.fullmatch(spellings, unit):
        return 1
    if spellings or found is None or found.measures != wanted.measures:
        raise ValueError(unit)
    return found.factor / wanted.factor


def _value(name: str, spellings: str, cells: list[list[str]], marks: set[str]) -> float | None:
    """None if it is missing. ValueError or SettingError unless it is one number in a known unit."""
    units = ("".join(w for w in cell if w not in _NAMES and not one_number(w)) for cell in cells)
    factor = _factor(name, spellings, next(filter(None, units), ""))
    if not (numbers := [one_number(word) for cell in cells for word in cell if is_number(word)]):
        return None
    ((value, mark, in_doubt),) = filter(None, numbers)
    if in_doubt and mark not in marks:  # 1,850 or 1.850: the file's other numbers must tell
        if mark == "," and not marks:
            raise ValueError(value)
        value *= 1000 if marks else 1
    return checked("mean_depth" if name == "max_depth" else name, round(value * factor, 9))


def read_meta(
    source: Source, notices: list[Notice], wanted: Collection[str] = OF_THE_WATER
) -> dict[str, float]:
    lines = list(short_text(source))
    values, marks, any_known = {}, _decimal_marks(lines), False
    for line_number, line in enumerate(lines, 1):
        cells = _cells(line)
        if not (word := next((word for cell in cells for word in cell if word in _NAMES), None)):
            continue
        (name, spellings), any_known = _NAMES[word], True
        try:
            if name in wanted and (value := _value(name, spellings, cells, marks)) is not None:
                values[name] = value
        except (ValueError, SettingError):
            notices.append(
                Caution(
                    f"{source.label}, line {line_number}: {quoted(line.strip())} was not used. "
                    "Correct its value or its unit."
                )
            )
    if not any_known:
        notices.append(
            Caution(
                f"Nothing in {source.label} could be used. Each line needs a value, a name such "
                "as latitude, elevation, windZ or meanDepth, and a unit."
            )
        )
    return values

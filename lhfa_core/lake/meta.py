"""GLEON's site file, `.meta`: a name, its value and its unit on each line, in any order."""

import re
from collections.abc import Collection
from dataclasses import replace
from math import inf
from typing import cast

from lhfa_core.base.errors import SettingError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import quoted
from lhfa_core.settings.config import SETTINGS, checked
from lhfa_core.settings.kinds import Number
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


def _cells(line: str) -> list[str]:
    """A comma between two digits belongs to a number."""
    cells = re.split(r"""[\s;"']+|(?<!\d),|,(?!\d)""", line.partition("#")[0].lower())
    return [cell for cell in cells if cell and cell not in ("na", "nan")]


def _factor(name: str, spellings: str, unit: str) -> float:
    """To the unit of the setting. An area with no unit is in hectares, as is usual in GLEON."""
    usual, wanted = (UNITS["ha"], UNITS["km²"]) if name == "lake_area" else (UNITS["m"],) * 2
    found = unit_spelt(unit) if unit else usual
    if spellings and re.fullmatch(spellings, unit):
        return 1
    if spellings or found is None or found.measures != wanted.measures:
        raise ValueError(unit)
    return found.factor / wanted.factor


def _value(name: str, spellings: str, cells: list[str]) -> float:
    """ValueError or SettingError unless the cells are one number and a known unit."""
    setting = "mean_depth" if name == "max_depth" else name
    (number,) = (cell for cell in cells if re.fullmatch(r"[-−+.,\de]*\d\.?", cell))
    unit = "".join(cell for cell in cells if cell != number)
    factor = _factor(name, spellings, unit)
    kind = cast(Number, SETTINGS[setting].kind)
    as_written = (kind if factor == 1 else replace(kind, low=-inf, high=inf)).convert(number)
    return checked(setting, round(cast(float, as_written) * factor, 9))


def read_meta(
    source: Source, notices: list[Notice], wanted: Collection[str] = OF_THE_WATER
) -> dict[str, float]:
    values, any_known = {}, False
    for line_number, line in enumerate(short_text(source), 1):
        cells = _cells(line)
        if not (word := next((cell for cell in cells if cell in _NAMES), None)):
            continue
        (name, factors), any_known = _NAMES[word], True
        cells.remove(word)
        if name not in wanted or not any(re.match(r"[-−+.]*\d", cell) for cell in cells):
            continue
        try:
            values[name] = _value(name, factors, cells)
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

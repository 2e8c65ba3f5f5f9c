"""GLEON's site file, `.meta`: a name, its value and its unit on each line, in any order."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from math import inf
from typing import cast

from lhfa_core.base.errors import SettingError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import quoted
from lhfa_core.settings.config import SETTINGS, checked
from lhfa_core.settings.kinds import Number
from lhfa_core.tables.sources import Source, short_text

_METRES = {r"m|met(er|re)s?|": 1, r"ft|feet|foot": 0.3048}
_SQUARE_KILOMETRES = {
    r"ha|hectares?|": 0.01,  # GLEON's usual unit
    r"km\^?[2²]|sq\w*km": 1,
    r"m\^?[2²]|sq\w*m": 1e-6,
    r"acres?": 0.00404686,
}
_DEGREES = r"(dec\w*)?(deg(rees?)?|°|dd|)_?"
# For each name in a `.meta`: the fact, and the factor for each spelling of its unit.
_NAMES: dict[str, tuple[str, Mapping[str, float]]] = {
    "windz": ("wind_height", _METRES),
    "elevation": ("altitude", _METRES),
    "latitude": ("latitude", {_DEGREES + "(n|north)?": 1}),
    "longitude": ("longitude", {_DEGREES + "(e|east)?": 1}),
    "averagekd": ("light_extinction", {r"m\^?-1|1?/m|per_?m\w*|": 1}),
    "lakearea": ("lake_area", _SQUARE_KILOMETRES),
    "meandepth": ("mean_depth", _METRES),
    "maxdepth": ("max_depth", _METRES),
}
OF_THE_SITE = ("wind_height", "altitude", "latitude", "longitude")
OF_THE_WATER = ("light_extinction", "lake_area", "mean_depth", "max_depth")


def _cells(line: str) -> list[str]:
    """A comma between two digits belongs to a number."""
    cells = re.split(r"""[\s;"']+|(?<!\d),|,(?!\d)""", line.partition("#")[0].lower())
    return [cell for cell in cells if cell and cell not in ("na", "nan")]


def _value(name: str, factors: Mapping[str, float], cells: list[str]) -> float:
    """ValueError or SettingError unless the cells are one number and a known unit."""
    setting = "mean_depth" if name == "max_depth" else name
    (number,) = (cell for cell in cells if re.fullmatch(r"[-−+.,\de]*\d\.?", cell))
    unit = "".join(cell for cell in cells if cell != number)
    (factor,) = (factor for spelling, factor in factors.items() if re.fullmatch(spelling, unit))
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

"""Tables with a row for each variable: which columns give its name, its value and its unit."""

import re
import unicodedata
from typing import NamedTuple

from lhfa_core.base.numbers import is_number
from lhfa_core.headers.depths import names_a_sensors_depth
from lhfa_core.headers.names import clue_in
from lhfa_core.settings.units import unit_spelt
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.repeats import names_a_site

_VARIABLE = (
    r"(variable|var|param(eter|etre|etro)?|characteristic|analyte|determinand|quantity|element"
    r"|metric|measure(ment)?|(observed)?property|series)(name|label|type|code|id)?"
)
_VALUE = (
    r"(data|result(measure)?|measure(d|ment)?|obs|mean)?value|val|obs(ervation|erved)?|result"
    r"|reading|measurement|prediction|valor|valeur|(mess)?wert"
)
_UNIT = (
    r"(variable|result|value|resultmeasuremeasure)?units?(name|code|abbreviation|ofmeasure)?"
    r"|uom|einheit"
)
_POSITION = r"lat(itude)?|lon(g|gitude)?|year\d?|month|day|id|"


class LongTable(NamedTuple):
    variable: int
    value: int
    unit: int | None


def unit_key(cell: str) -> str:
    """The same for all spellings of one unit."""
    return str(unit_spelt(cell) or unicodedata.normalize("NFC", cell)).casefold()


def unit_columns(layout: Layout, long: LongTable | None) -> dict[int, int]:
    """For a column of numbers, the column beside it that gives its unit in each row.

    A long table's own columns are left out, because its variables differ in their units.
    """
    columns = [i for i in layout.value_columns if i not in (long or ())]
    found: dict[int, int] = {}
    for index in columns:
        named = re.fullmatch(r"(?:(.*)[ _.])?units?", layout.names[index], re.I)
        if not (named and layout.holds_text(index)):
            continue
        beside = [i for i in (index - 1, index + 1) if i in columns]
        free = [i for i in beside if not layout.holds_text(i) and i not in found]
        if owners := [i for i in free if layout.names[i] == named[1]] or free:
            found[owners[0]] = index
    return found


def long_table(layout: Layout) -> LongTable | None:
    words = {i: re.sub(r"[^a-z]", "", layout.names[i].lower()) for i in layout.value_columns}
    columns = [i for i in words if not names_a_site(layout.names[i])]
    texts = [i for i in columns if layout.holds_text(i)]

    def called(pattern: str, among: list[int]) -> list[int]:
        return [i for i in among if re.fullmatch(pattern, words[i])]

    numbers = [
        i
        for i in columns
        if i not in texts
        and any(map(is_number, layout.cells(i)))
        and not names_a_sensors_depth(layout.names[i])
        and not re.fullmatch(_POSITION, words[i])
    ]
    unnamed = len(numbers) == 1 and not clue_in(layout.names[numbers[0]])
    values = called(_VALUE, numbers) or (numbers if unnamed else [])
    units = called(_UNIT, columns)
    of_inputs = [i for i in texts if i not in units and any(map(clue_in, set(layout.cells(i))))]
    named = called(_VARIABLE, texts) or called(_VARIABLE, [i for i in columns if i not in values])
    variables = [i for i in named if i in of_inputs] or named or of_inputs
    if not values or not variables:
        return None
    return LongTable(variables[0], values[0], units[0] if units else None)

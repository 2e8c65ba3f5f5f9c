"""One series in a download, with all that its file says about it."""

import re
from dataclasses import dataclass

from lhfa_core.headers.depths import depth_in
from lhfa_core.headers.names import (
    DOUBTFUL,
    Clue,
    at_sea_level,
    clue_in,
    height_in,
    is_no_reading,
)
from lhfa_core.headers.units import MEASURES, stated_unit
from lhfa_core.importing.formats import preamble
from lhfa_core.importing.formats.catalogue import Format
from lhfa_core.settings.units import UNITS, Unit
from lhfa_core.tables.layout import Layout

Spellings = tuple[tuple[str, str], ...]  # a variable and its unit, in each way that rows write them

_BARE_DEPTH = re.compile(r"[xX]?-?\d{1,3}([.,]\d+)? ?m?")
_HIGHEST_SENSOR = 200  # m


@dataclass(frozen=True)
class Column:
    name: str  # unique in its table
    index: int  # of the file's column that holds the values
    clue: Clue | None
    written_unit: str = ""  # in a row or a column of units, or in the cells
    description: str = ""  # in the lines above the table
    usual_unit: str = ""  # that of the format, or one that the lines above give for such columns
    height: float | None = None
    sea_level: bool = False
    variable: Spellings = ()  # in a long table
    depth: float | None = None  # m below the surface

    def measure(self, ext: str) -> str:
        clue = self.clue
        return clue.measures if clue and clue.ext == ext and clue.measures else MEASURES[ext][0]

    def written(self, ext: str) -> Unit | str:
        """The unit as the file states it: text if it cannot be used, and empty if there is none."""
        unit = stated_unit(self.name, self.written_unit, ext)
        return unit or stated_unit(self.description, "", ext)

    def stated_unit(self, ext: str) -> Unit | str:
        usual = self.usual_unit if self.clue and self.clue.ext == ext else ""
        return self.written(ext) or UNITS.get(usual, "")


def _clue(name: str, written_unit: str, description: str) -> Clue | None:
    """From the name and the unit together."""
    if is_no_reading(name):
        return None
    clues = [clue for clue in (clue_in(name), clue_in(description)) if clue]
    clue = min(clues, key=lambda one: one.rank == DOUBTFUL, default=None)
    light = (clue and clue.ext == "sw") or (not clue and re.search(r"light|quantum", name, re.I))
    if light and isinstance(stated_unit(name, written_unit, "par"), Unit):
        return Clue("par", 1)
    if clue is None and _BARE_DEPTH.fullmatch(name):
        return Clue("wtr", DOUBTFUL)
    return clue


def _depth(name: str, description: str) -> float | None:
    """A name that has a description is a code, and its digits are no depth."""
    if not description:
        return depth_in(name)
    length = re.search(r"[\d.]+ ?(m|cm|ft|feet|meters?)\b", description)
    return depth_in(length[0].replace("feet", "ft").split("eter")[0]) if length else None


def described(
    layout: Layout,
    known: Format,
    name: str,
    index: int,
    variable: Spellings = (),
) -> Column:
    own = layout.names[index] or name, layout.units[index]
    plain_name, written_unit = variable[0] if variable else own
    written_unit = written_unit or preamble.unit_listed(layout, plain_name)
    description = known.description(layout, name) or preamble.description_of(layout, plain_name)
    meaning = known.meaning(plain_name)
    clue = None if known.only_these else _clue(plain_name, written_unit, description)
    if meaning:
        clue = meaning.clue
    usual_unit = meaning.unit if meaning else ""
    if clue and not usual_unit:
        noted = preamble.unit_noted(layout, clue.ext, clue.measures or MEASURES[clue.ext][0])
        usual_unit = noted.name if noted else ""
    height = height_in(plain_name) or height_in(description) or (meaning and meaning.height)
    return Column(
        name,
        index,
        clue,
        written_unit,
        description,
        usual_unit,
        height if height and height <= _HIGHEST_SENSOR else None,
        meaning.sea_level if meaning else at_sea_level(f"{plain_name} {description}"),
        variable,
        _depth(name, description),
    )

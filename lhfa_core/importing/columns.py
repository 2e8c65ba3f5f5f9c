"""One series in a download, with all that its file says about it."""

import re
from dataclasses import dataclass, replace

from lhfa_core.base.numbers import is_number
from lhfa_core.headers.depths import chain_stem, depth_in, evident_depth, is_above_bed
from lhfa_core.headers.names import (
    DOUBTFUL,
    Clue,
    at_sea_level,
    clue_in,
    height_in,
    is_no_reading,
)
from lhfa_core.headers.units import as_deficit, stated_unit
from lhfa_core.importing.formats import preamble
from lhfa_core.importing.formats.catalogue import Format
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import LENGTH, UNITS, Unit, unit_spelt
from lhfa_core.tables.layout import Layout

Spellings = tuple[tuple[str, str], ...]  # a variable and its unit, in each way that rows write them

_BARE_DEPTH = re.compile(r"[xX]?-?\d{1,3}([.,]\d+)? ?m?")
_LEVEL = rf"surface|-?[\d.,]*\d ?{LENGTH}"
_ONLY_A_DEPTH = r"surface|(met(er|re)|depth|z)[ _]?[\d.]+m?|[\d.]+ ?m df[bt]"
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
    depth: float | None = None  # m below the surface, where the file or the user says so
    number: float | None = None  # that in its name, which may be a depth or a channel
    above_bed: bool = False  # its number is a height above the bed
    chain: str = ""  # what it has in common with the other thermometers of its chain

    def measure(self, ext: str) -> str:
        clue = self.clue
        return (
            clue.measures if clue and clue.ext == ext and clue.measures else INPUTS[ext].measures[0]
        )

    def written(self, ext: str) -> Unit | str:
        """The unit as the file states it: text if it cannot be used, and empty if there is none."""
        unit = stated_unit(self.name, self.written_unit, ext)
        return unit or stated_unit(self.description, "", ext)

    def stated_unit(self, ext: str) -> Unit | str:
        usual = self.usual_unit if self.clue and self.clue.ext == ext else ""
        unit = self.written(ext) or UNITS.get(usual, "")
        return (
            as_deficit(unit) if isinstance(unit, Unit) and self.measure(ext) == "deficit" else unit
        )


def _clue(name: str, written_unit: str, description: str) -> Clue | None:
    """From the name and the unit together."""
    if is_no_reading(name):
        return None
    clues = [clue for clue in (clue_in(name), clue_in(description)) if clue]
    clue = min(clues, key=lambda one: one.rank == DOUBTFUL, default=None)
    light = (clue and clue.ext == "sw") or (not clue and re.search(r"light|quantum", name, re.I))
    if light and isinstance(stated_unit(name, written_unit, "par"), Unit):
        return Clue("par", 1)
    if clue is None and (_BARE_DEPTH.fullmatch(name) or re.fullmatch(_ONLY_A_DEPTH, name, re.I)):
        return Clue("wtr", DOUBTFUL)
    return clue


def _length_in(text: str) -> float | None:
    length = re.search(rf"[\d.,]*\d ?{LENGTH}\b(?![/²])", text)
    return depth_in(length[0]) if length else None


def _level_in_header(layout: Layout, index: int) -> float | None:
    """From a further row of the header, such as `0.3 m`, `Surface`, or numbers after `Depth`."""
    for row in layout.above:
        cell = row[index] if index < len(row) and row is not layout.header else ""
        titled = re.search(r"depth|height", f"{row[:1]} {layout.names[index]}", re.I)
        level = _BARE_DEPTH.fullmatch(cell) and (titled or cell.endswith("m"))
        if len(row) == len(layout.header) and (level or re.fullmatch(_LEVEL, cell, re.I)):
            return depth_in(cell)
    return None


def _in_the_water(column: Column, layout: Layout) -> Column:
    """With all that the file says of a thermometer's depth."""
    name = column.variable[0][0] if column.variable else layout.names[column.index]
    if column.clue and column.clue.ext != "wtr":
        column = replace(column, height=column.height or _level_in_header(layout, column.index))
    above_bed = is_above_bed(f"{name} {column.description}")
    if not column.variable and (level := _level_in_header(layout, column.index)) is not None:
        above_bed &= level > 0
        if level == 0 and not column.clue:
            column = replace(column, clue=Clue("wtr", DOUBTFUL))
        return replace(
            column, depth=None if above_bed else level, number=level, above_bed=above_bed
        )
    if column.description:  # then the name is a code, and its digits are no depth
        number = _length_in(column.description)
        depth = None if above_bed else number
    else:
        number, depth = depth_in(name), evident_depth(name, layout.names)
    chain = chain_stem(column.description or name)
    return replace(column, depth=depth, number=number, above_bed=above_bed, chain=chain)


def described(
    layout: Layout,
    known: Format,
    name: str,
    index: int,
    variable: Spellings = (),
) -> Column:
    own = layout.names[index] or name, layout.units[index]
    plain_name, written_unit = variable[0] if variable else own
    a_level = is_number(written_unit) and (written_unit != "1" or is_above_bed(plain_name))
    if a_level or re.fullmatch(_LEVEL, written_unit, re.I):  # CF gives ratios the unit 1
        written_unit = ""
    written_unit = written_unit or preamble.unit_listed(layout, plain_name)
    description = known.description(layout, name) or preamble.description_of(layout, plain_name)
    meaning = known.meaning(plain_name)
    clue = None if known.only_these else _clue(plain_name, written_unit, description)
    if meaning:
        clue = meaning.clue
    usual_unit = meaning.unit if meaning else ""
    if usual_unit.startswith(f"{unit_spelt(written_unit)}/"):  # ERA5's J/m² are always an hour's
        written_unit = ""
    if clue and not usual_unit:
        noted = preamble.unit_noted(layout, clue.ext, clue.measures or INPUTS[clue.ext].measures[0])
        usual_unit = noted.name if noted else ""
    height = height_in(plain_name) or height_in(description) or (meaning and meaning.height)
    column = Column(
        name,
        index,
        clue,
        written_unit,
        description,
        usual_unit,
        height if height and height <= _HIGHEST_SENSOR else None,
        meaning.sea_level if meaning else at_sea_level(f"{plain_name} {description}"),
        variable,
    )
    return _in_the_water(column, layout)

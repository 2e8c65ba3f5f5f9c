"""What an entry in the catalogue of known formats can say."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lhfa_core.files.column_names import Clue
from lhfa_core.files.tables.layout import Layout
from lhfa_core.importing.flags import Convention


class Meaning(NamedTuple):
    """What a format's column holds."""

    clue: Clue
    unit: str = ""  # where the file does not state one
    height: float | None = None  # m, where the name does not give one
    sea_level: bool = False  # a pressure that is reduced to sea level


@dataclass(frozen=True)
class Format:
    """Whatever an entry leaves out is decided as for any other table."""

    name: str
    recognises: Callable[[Layout], object]
    names: Mapping[str, Meaning] = field(default_factory=dict)  # by pattern; the first that fits
    only_these: bool = False  # no other column is an input, whatever its name
    units_vary: bool = False  # the owner sets them, so their size is no proof
    missing: tuple[float, ...] = ()
    flags: Convention | None = None
    utc_offset: int | None = None  # minutes
    stamps: str | None = None  # "start" or "end" of the interval, for records finer than a day
    covers_interval: Callable[[Layout, int], bool] = lambda layout, column: True
    header: Callable[[Layout], Layout] = lambda layout: layout  # puts the names in order
    description: Callable[[Layout, str], str] = lambda layout, name: ""

    def meaning(self, name: str) -> Meaning | None:
        bare = re.sub(r" *[(\[].*", "", name)
        fitting = (one for pattern, one in self.names.items() if re.fullmatch(pattern, bare, re.I))
        return next(fitting, None)


GENERAL = Format("", lambda layout: True)

"""The choices of an import, and `<Lake>_import.json`, which keeps them for the next download."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import NamedTuple

from lhfa_core.headers.depths import DEEPEST
from lhfa_core.headers.units import units_for
from lhfa_core.lake.site import FORMAT, Fact, facts_in, import_record
from lhfa_core.settings.config import DATE_ORDERS
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.tables.clock_search import LayoutChoice
from lhfa_core.tables.sources import Source

_EPOCHS = range(1000, 3000)


@dataclass(frozen=True)
class Pick:
    """The columns for one input: one; u and v; a thermistor chain; or none, to leave it out."""

    columns: tuple[str, ...]
    unit: str | None = None  # None: as the header or the values say
    header: str = ""  # the unit that the header gave, which the user may have overruled
    declined: tuple[str, ...] = ()  # columns that the user left out; another logger's may be taken

    @property
    def declines_all(self) -> bool:
        """As formats 1 and 2 kept an input that was left out."""
        return not (self.columns or self.declined)


class SavedLayout(NamedTuple):
    """It holds only for tables with the same columns: a lake may have several loggers."""

    columns: tuple[str, ...]  # their names, which are empty if there is no header
    choice: LayoutChoice


@dataclass
class ImportMapping:
    picks: dict[str, Pick] = field(default_factory=dict)
    date_order: str | None = None
    utc_offset: int | None = None  # minutes; the clock of the lake's files, where known
    where: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the rows to take, by column
    sheets: tuple[str, ...] = ()  # none: all
    depths: tuple[str, ...] | None = None  # their column; () for none; None: as the names say
    epoch: int | None = None  # the year from which day numbers count
    site: dict[str, Fact] = field(default_factory=dict)  # by setting
    unmarked_pressure: bool = False  # `.pres` does not say if it is at sea level, as in format 1
    layouts: tuple[SavedLayout, ...] = ()
    sensor_depths: dict[str, float] = field(default_factory=dict)  # m, by column or by file
    sites: dict[str, dict[str, str]] = field(default_factory=dict)  # by input and column of sites

    def takes(self, sheet: str) -> bool:
        """A table that is no sheet of a workbook is always taken."""
        return not (sheet and self.sheets) or sheet in self.sheets


def mapping_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_import.json"


def mapping_bytes(mapping: ImportMapping) -> bytes:
    picks = {ext: asdict(pick) for ext, pick in mapping.picks.items()}
    content = {
        "format": FORMAT,
        "inputs": picks,
        "date_order": mapping.date_order,
        "utc_offset_minutes": mapping.utc_offset,
        "where": mapping.where,
        "sheets": mapping.sheets,
        "depth_column": mapping.depths,
        "epoch": mapping.epoch,
        "site": {name: fact._asdict() for name, fact in mapping.site.items()},
        "unmarked_pressure": mapping.unmarked_pressure,
        "layouts": [{"columns": one.columns, **one.choice._asdict()} for one in mapping.layouts],
        "sensor_depths": mapping.sensor_depths,
        "sites": mapping.sites,
    }
    return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode()


def _texts(saved: list) -> tuple[str, ...]:
    return tuple(map(str, saved))


def _pick(ext: str, saved: dict) -> Pick:
    if ext not in INPUTS or saved["unit"] not in (None, *(unit.name for unit in units_for(ext))):
        raise ValueError(f"the entry {ext} is not valid")
    return Pick(
        _texts(saved["columns"]),
        saved["unit"],
        str(saved.get("header", "")),
        _texts(saved.get("declined", ())),
    )


def _layout(saved: dict) -> SavedLayout:
    row, pattern = saved["header_row"], saved["time_format"]
    choice = LayoutChoice(row and abs(int(row)), _texts(saved["time"]), pattern and str(pattern))
    return SavedLayout(_texts(saved["columns"]), choice)


def _depth(saved: float) -> float:
    if not 0 <= saved <= DEEPEST:
        raise ValueError(f"{saved} is not a depth")
    return float(saved)


def saved_mapping(folder: Path, lake: str) -> ImportMapping:
    """The lake's saved mapping; an empty one if there is none. Older formats lack some keys."""
    path = mapping_path(folder, lake)
    if not path.is_file():
        return ImportMapping()
    with import_record(Source.at(path)) as saved:
        order, offset = saved["date_order"], saved["utc_offset_minutes"]
        epoch, depths = saved.get("epoch"), saved.get("depth_column")
        if order not in (None, *DATE_ORDERS) or not abs(offset or 0) <= 24 * 60:
            raise ValueError("its date order or UTC offset is not valid")
        if epoch is not None and epoch not in _EPOCHS:
            raise ValueError("its epoch is not a year")
        return ImportMapping(
            {ext: _pick(ext, pick) for ext, pick in saved["inputs"].items()},
            order,
            None if offset is None else int(offset),
            {name: _texts(values) for name, values in saved.get("where", {}).items()},
            _texts(saved.get("sheets", ())),
            None if depths is None else _texts(depths),
            None if epoch is None else int(epoch),
            facts_in(saved),
            bool(saved.get("unmarked_pressure", saved["format"] == 1)),
            tuple(map(_layout, saved.get("layouts", ()))),
            {name: _depth(depth) for name, depth in saved.get("sensor_depths", {}).items()},
            {
                ext: {name: str(site) for name, site in sites.items()}
                for ext, sites in saved.get("sites", {}).items()
            },
        )

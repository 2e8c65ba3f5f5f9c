"""Which column is which, and `<Lake>_import.json`, which keeps that for the next download."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.files.sources import Source, short_text
from lhfa_core.files.units import units_for
from lhfa_core.settings.config import DATE_ORDERS
from lhfa_core.settings.inputs import INPUTS

FORMAT = 1


@dataclass(frozen=True)
class Pick:
    """The columns for one input: one; u and v; a thermistor chain; or none, to leave it out."""

    columns: tuple[str, ...]
    unit: str | None = None  # None: as the header or the values say
    header: str = ""  # the unit that the header gave, which the user may have overruled


@dataclass
class ImportMapping:
    picks: dict[str, Pick] = field(default_factory=dict)
    date_order: str | None = None
    utc_offset: int | None = None  # minutes; the clock of the lake's files, where known


def mapping_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_import.json"


def mapping_bytes(mapping: ImportMapping) -> bytes:
    picks = {
        ext: {"columns": pick.columns, "unit": pick.unit, "header": pick.header}
        for ext, pick in mapping.picks.items()
    }
    content = {
        "format": FORMAT,
        "inputs": picks,
        "date_order": mapping.date_order,
        "utc_offset_minutes": mapping.utc_offset,
    }
    return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode()


def _pick(ext: str, saved: dict) -> Pick:
    if ext not in INPUTS or saved["unit"] not in (None, *(unit.name for unit in units_for(ext))):
        raise ValueError(f"the entry {ext} is not valid")
    return Pick(tuple(map(str, saved["columns"])), saved["unit"], str(saved.get("header", "")))


def saved_mapping(folder: Path, lake: str) -> ImportMapping:
    """The lake's saved mapping; an empty one if there is none."""
    path = mapping_path(folder, lake)
    if not path.is_file():
        return ImportMapping()
    try:
        saved = json.loads("\n".join(short_text(Source.at(path))))
        if saved["format"] > FORMAT:
            raise LhfaError(f"{path.name} is from a newer version of this program. Update it.")
        order, offset = saved["date_order"], saved["utc_offset_minutes"]
        if order not in (None, *DATE_ORDERS) or abs(offset or 0) > 24 * 60:
            raise ValueError("its date order or UTC offset is not valid")
        picks = {ext: _pick(ext, pick) for ext, pick in saved["inputs"].items()}
        return ImportMapping(picks, order, None if offset is None else int(offset))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise LhfaError(f"{path.name} is damaged ({error}). Delete it and import again.") from None

"""The warnings that the user has checked and put away, in `<Lake>_checked.json`.

Only the window reads it, so results and reports keep every warning. A warning is known by its
words: when its dates or its numbers change, it is a new one, and shows again.
"""

import json
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import Lake
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.transaction import locked
from lhfa_core.tables.sources import Source, short_text

FORMAT = 1
_MOST_KEPT = 300  # the latest


def _path(lake: Lake) -> Path:
    return lake.folder / f"{lake.name}_checked.json"


def _stored(path: Path) -> list[str]:
    if not path.exists():
        return []
    try:
        stored = json.loads("\n".join(short_text(Source.at(path))))
        if stored["format"] > FORMAT:
            raise LhfaError(f"{path.name} is from a newer version of this program. Update it.")
        return [warning for warning in stored["warnings"] if isinstance(warning, str)]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise LhfaError(f"{path.name} is damaged. Delete it; no result depends on it.") from None


def read_checked(lake: Lake) -> set[str]:
    """If the file cannot be read, every warning shows."""
    try:
        return set(_stored(_path(lake)))
    except (LhfaError, OSError):
        return set()


def store_checked(lake: Lake, warning: str, checked: bool) -> None:
    with locked(lake.folder, lake.name), staging() as files:
        others = [other for other in _stored(_path(lake)) if other != warning]
        warnings = [*others, warning][-_MOST_KEPT:] if checked else others
        content = json.dumps({"format": FORMAT, "warnings": warnings}, indent=2) + "\n"
        files.write(_path(lake), [content.encode()])

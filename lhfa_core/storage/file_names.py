"""The names of a lake's files, and of the results that are saved beside them."""

import os
import re
import unicodedata
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted
from lhfa_core.settings.inputs import INPUTS


def results_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_results.txt"


def record_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_run.json"


def lake_of_results(path: Path) -> str:
    return re.sub(r"(_results)?\.\w+(\.bak)?$", "", path.name, flags=re.I)


def record_beside(results: Path) -> Path:
    record = record_path(results.parent, lake_of_results(results))
    return record.with_name(f"{record.name}.bak") if results.suffix == ".bak" else record


_EXTENSIONS = {ext.lower(): ext for ext in (*INPUTS, "hfx", "plt", "meta", "bth")}
_ANY = "|".join(_EXTENSIONS)
_FILE_NAME = re.compile(rf"(.+)\.({_ANY})|(.+)[._]({_ANY})\.(?:txt|csv|tsv|dat)", re.I | re.A)
_IMPORT_RECORD = re.compile(r"(.+)_import\.json", re.I)
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.I)
_FORBIDDEN = re.compile(r'[\\/:*?"<>|\x00-\x1f]' if os.name == "nt" else r"[\\/\x00-\x1f]")


def checked_name(name: str) -> str:
    """A new lake's name, which must also serve as a file's."""
    name = name.strip()
    if not name or name.startswith(".") or _FORBIDDEN.search(name):
        raise LhfaError(
            f"{quoted(name)} cannot be a lake's name, because its files are named after it. "
            "Use letters, digits and spaces, with no slash and no dot at the start."
        )
    if reserved := WINDOWS_DEVICE.fullmatch(name):
        raise LhfaError(
            f"{quoted(name)} cannot be a lake's name: Windows keeps {reserved[1].upper()} for a "
            f'device, and could not open its files. Add a word, as in "Lake {reserved[1]}".'
        )
    return name


def folded(name: str) -> str:
    """Names that differ only in case, or in how an accent is stored, are one name."""
    return unicodedata.normalize("NFC", name).casefold()


def lake_and_extension(file_name: str) -> tuple[str, str] | None:
    if file_name.startswith((".", "~$")):
        return None
    if record := _IMPORT_RECORD.fullmatch(file_name):
        return _FORBIDDEN.sub("_", record[1]), "import"
    match = _FILE_NAME.fullmatch(file_name)
    if not match:
        return None
    return _FORBIDDEN.sub("_", match[1] or match[3]), _EXTENSIONS[(match[2] or match[4]).lower()]


def extension_of(file_name: str) -> str | None:
    """Which of a lake's files this is: `wtr` for `Mere.WTR` and for `Mere_wtr.txt`."""
    parsed = lake_and_extension(file_name)
    return parsed[1] if parsed else None


def is_results_file(path: Path) -> bool:
    return bool(re.search(r"_results\.txt(\.bak)?$", path.name, re.I))

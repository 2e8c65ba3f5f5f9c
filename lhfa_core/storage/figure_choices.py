"""The choices for a printed figure, and `figure.json`, in which they are remembered."""

import json
import os
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.settings.kinds import Choice, Kind, Number, YesNo
from lhfa_core.storage.atomic import staging
from lhfa_core.tables.sources import Source, short_text

FORMAT = 1
MM_PER_INCH = 25.4
MOST_PANELS = 12
TYPES = ("pdf", "svg", "png", "tiff")
# Each name for a width, and the choices that go with it.
SIZES: dict[str, dict[str, Any]] = {
    "one-column": {"width": 85, "height": None, "font_size": 8},
    "two-columns": {"width": 170, "height": None, "font_size": 8},
    "slide": {"width": 254, "height": 143, "font_size": 13},
}


class _Names:
    accepts = "names, separated by commas"

    def convert(self, value: str | Iterable[str]) -> tuple[str, ...]:
        names = re.findall(r"[^\s,;]+", value if isinstance(value, str) else ",".join(value))
        if len(names) > MOST_PANELS:
            raise ValueError(f"must be at most {MOST_PANELS}")
        return tuple(dict.fromkeys(names))

    def text(self, value: Iterable[str]) -> str:
        return ", ".join(value)


class _Word:
    accepts = "a word"

    def convert(self, value: str) -> str:
        return str(value).strip().lower()

    def text(self, value: str) -> str:
        return value


KINDS: dict[str, Kind] = {
    "width": Number(40, 600),
    "height": Number(25, 600, optional=True),
    "font_size": Number(5, 36),
    "dpi": Number(50, 1200, whole=True),
    "type": Choice(TYPES),
    "letters": YesNo(),
    "titles": YesNo(),
    "symbols": YesNo(),
    "flags": YesNo(),
    "view": _Word(),
    "by": _Word(),
    "panels": _Names(),
}


@dataclass(frozen=True)
class FigureChoices:
    width: float = 170  # mm
    height: float | None = None  # mm; None suits it to the panels
    font_size: float = 8  # points
    dpi: int = 300
    type: str = "pdf"
    letters: bool = True  # (a), (b)
    titles: bool = False
    symbols: bool = True  # the field's symbols and units, for the outputs' codes
    flags: bool = False  # mark flagged rows; filled ones and ice are always marked
    view: str = "series"
    by: str = ""  # the view's period: day, month or season
    panels: tuple[str, ...] = ()  # if empty, the view's usual ones


def with_choices(choices: FigureChoices, changes: Mapping[str, Any]) -> FigureChoices:
    """Each change is a value or its text. A width may be one of `SIZES`."""
    changes = {name.strip().lower(): value for name, value in changes.items()}
    if size := SIZES.get(str(changes.get("width")).strip().lower()):
        changes = size | changes | {"width": size["width"]}
    values = {}
    for name, value in changes.items():
        if name not in KINDS:
            raise LhfaError(
                f"Unknown choice {quoted(name)} for a figure. {suggestion(name, KINDS)}"
            )
        try:
            values[name] = KINDS[name].convert(value)
        except (ValueError, TypeError, OverflowError) as error:
            others = f"; or one of {', '.join(SIZES)}" if name == "width" else ""
            raise SettingError(f"figure {name}", f"{error}{others}") from None
    return replace(choices, **values)


def remembered_path() -> Path:
    """In the folder that this system has for a user's settings."""
    if chosen := os.environ.get("LHFA_CONFIG_DIR"):
        return Path(chosen) / "figure.json"
    if sys.platform == "win32":
        folder = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
    elif sys.platform == "darwin":
        folder = Path.home() / "Library" / "Application Support"
    else:
        folder = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
    return folder / "lhfa" / "figure.json"


def read_choices(path: Path) -> FigureChoices:
    text = "\n".join(short_text(Source.at(path)))
    try:
        stored = json.loads(text)
        if stored["format"] > FORMAT:
            raise LhfaError("a later version of the program wrote it")
        return with_choices(FigureChoices(), stored["choices"])
    except LhfaError as error:
        reason = str(error).rstrip(".")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        reason = "it is damaged, or is another kind of file"
    raise LhfaError(
        f"{path} cannot be read as the choices for a figure: {reason}. Correct it, or delete it."
    )


def remembered_choices(notices: list[Notice]) -> FigureChoices:
    """Those of the last figure that was saved in the window."""
    path = remembered_path()
    try:
        return read_choices(path) if path.exists() else FigureChoices()
    except (LhfaError, OSError) as error:
        notices.append(Caution(f"{error} The usual choices are used."))
        return FigureChoices()


def remember_choices(choices: FigureChoices) -> None:
    texts = {name: kind.text(getattr(choices, name)) for name, kind in KINDS.items()}
    content = json.dumps({"format": FORMAT, "choices": texts}, indent=2) + "\n"
    with staging() as files:
        files.write(remembered_path(), [content.encode()])

"""The `.hfx` configuration file: MATLAB's thirteen lines, then `name = value` lines."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.settings.config import SETTINGS, Config, setting_named, setting_texts, with_texts
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.tables.sources import Source, short_text

# Lines 3 to 13, with MATLAB's comments.
POSITIONAL = {
    "outputs": "outputs",
    "resolution": "output resolution (s)",
    "wind_height": "height from surface for wind measurement (m)",
    "temperature_height": "height from surface for temperature measurement (m)",
    "humidity_height": "height from surface for humidity measurement (m)",
    "latitude": "latitude (degN)",
    "altitude": "altitude (m)",
    "max_wind": "max wind speed (m/s)   inf if none",
    "min_wind": "min wind speed (m/s)   -inf if none",
    "plot": "plot figure (Y/N)",
    "write": "write results to file (Y/N)",
}
_NUMBERS = 8  # lines between the outputs and the first Y or N
_TITLE = "Configuration file for"
_METHOD_IF_UNSAID = "original"  # an old file gives its old numbers


class Line(NamedTuple):
    number: int
    text: str  # without its comment
    blank: bool  # not even a comment


def _lines(source: Source) -> list[Line]:
    def bare(text: str) -> str:  # a spreadsheet adds quotes and empty cells
        return text.replace('"', "").strip().strip(",;\t \xa0")

    return [
        Line(number, bare(text.partition("#")[0]), not bare(text))
        for number, text in enumerate(short_text(source), 1)
    ]


def _from_outputs(lines: list[Line]) -> list[Line]:
    """The lines from the outputs on: line 3, unless a title was added or removed."""
    codes = {code.lower() for code in OUTPUTS}
    for index, line in enumerate(lines):
        words = re.findall(r"\w+", line.text.lower())
        if "=" not in line.text and 2 * sum(word in codes for word in words) >= max(len(words), 1):
            return lines[index:]
    return lines[2:]


def _aligned(lines: list[Line]) -> list[Line]:
    """Drop stray empty lines, but not those that stand for "no wind limit"."""
    answers = (i for i, line in enumerate(lines) if line.text.lower() in ("y", "n", "yes", "no"))
    plot = next(answers, None)
    if plot is None:
        return lines
    between, rest = lines[1:plot], [line for line in lines[plot:] if line.text]
    filled = [line for line in between if line.text]
    no_limits = [Line(lines[plot].number, "", True)] * 2
    choices = [between, [line for line in between if not line.blank], filled]
    if len(between) > _NUMBERS:
        choices.append(filled + no_limits)
    return next(([lines[0], *some, *rest] for some in choices if len(some) == _NUMBERS), lines)


def _named(source: Source, lines: list[Line]) -> dict[str, Line]:
    found: dict[str, Line] = {}
    for line in lines:
        match = re.fullmatch(r"([^=]*)=(.*)", line.text) or re.fullmatch(
            rf"({'|'.join(SETTINGS)})[\s:,;]+(.*)", line.text, re.I
        )
        if not match:
            continue  # MATLAB ignores what follows line 13, so old files may hold notes there
        where, value = f"{source.label}, line {line.number}", match[2].strip(",;\t ")
        try:
            name = setting_named(match[1].strip(",;\t "))
        except LhfaError as error:
            raise LhfaError(f"{where}: {error}") from None
        if name in POSITIONAL:
            home = list(POSITIONAL).index(name) + 3
            raise LhfaError(f"{where}: {name} belongs on line {home}. Move its value there.")
        if name == "exclude" and name in found:
            value = f"{found[name].text}; {value}"
        elif name in found and found[name].text != value:
            raise LhfaError(
                f"{where}: {name} is already set on line {found[name].number}. Keep one."
            )
        found[name] = line._replace(text=value)
    return found


def read_lines(source: Source) -> dict[str, Line]:
    """Each setting that the file holds, as yet unchecked."""
    everything = _lines(source)
    lines = _aligned(_from_outputs(everything))
    if len(lines) < len(POSITIONAL):
        raise LhfaError(
            f"{source.label} ends at line {len(everything)}, but a .hfx has 13 lines: a title, an "
            "empty line, the outputs, eight numbers, and Y or N twice. Add what is missing."
        )
    found = dict(zip(POSITIONAL, lines, strict=False)) | _named(source, lines[len(POSITIONAL) :])
    found = {"method": Line(0, _METHOD_IF_UNSAID, True)} | found
    texts = {name: line.text for name, line in found.items()}
    return {"assumed": Line(0, _assumed_if_unsaid(texts), True)} | found


def _assumed_if_unsaid(texts: Mapping[str, str]) -> str:
    """MATLAB's files often say 54°N and 0 m on purpose. In our own, that pair was left unset."""
    unset = (texts["method"], texts["latitude"], texts["altitude"]) == ("revised", "54", "0")
    return "latitude, altitude" if unset else "none"


def config_in(source: Source, changes: Mapping[str, str] | None = None) -> Config:
    """The file's configuration. `changes` come first, so they can stand in for a bad value."""
    lines, changes = read_lines(source), changes or {}
    texts: dict = with_texts({name: line.text for name, line in lines.items()}, changes)
    try:
        return Config(**texts)
    except SettingError as error:
        if error.name in changes or error.name not in lines:
            raise
        raise LhfaError(
            f"{source.label}, line {lines[error.name].number}, {SETTINGS[error.name].label}: "
            f"{error.reason.rstrip('.')}{'' if error.reason.endswith('?') else '.'} "
            "Correct that line."
        ) from None


def read_config(path: str | Path) -> Config:
    """Read a `.hfx` file. One with no `method` line gets `method = original`.

    Raises
    ------
    LhfaError
        If the file cannot be read or a value cannot be used; the message names the line.
    """
    return config_in(Source.at(path))


def hfx_text(lake: str, config: Config) -> str:
    return draft_text(lake, setting_texts(config))


def draft_text(lake: str, texts: Mapping[str, str]) -> str:
    """The file for these settings, valid or not, with LF line ends."""
    lines = [f"{_TITLE} {' '.join(lake.splitlines())}", ""]
    lines += [f"{texts[name]}\t\t#{comment}" for name, comment in POSITIONAL.items()]
    unsaid = setting_texts(Config(method=_METHOD_IF_UNSAID))
    unsaid["assumed"] = _assumed_if_unsaid(texts)
    lines += [
        f"{name} = {texts[name]}"
        for name in SETTINGS
        if name not in POSITIONAL and texts[name] != unsaid[name]
    ]
    return "\n".join(lines) + "\n"


def hfx_bytes(lake: str, config: Config) -> bytes:
    return hfx_text(lake, config).replace("\n", "\r\n").encode(errors="replace")

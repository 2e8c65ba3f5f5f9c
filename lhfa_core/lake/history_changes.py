"""What differed between an entry of the history and the files that took its place."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.progress import report
from lhfa_core.base.wording import counted, listed
from lhfa_core.lake.hfx import read_config
from lhfa_core.lake.restoring import record_of
from lhfa_core.settings.config import SETTINGS, Config, result_codes, settings_in_force
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.storage.file_names import extension_of
from lhfa_core.storage.history import Entry
from lhfa_core.storage.run_record import Record

_MOST_NAMES = 4
_LONGEST_VALUE = 30


def _names(names: Sequence[str], noun: str) -> str:
    return listed(names) if len(names) <= _MOST_NAMES else counted(len(names), noun)


def _settings(old: Config, new: Config) -> Iterator[str]:
    if old.method != new.method:
        yield f"method: {old.method} to {new.method}"
    before, after = result_codes(old), result_codes(new)
    for codes, others, verb in ((after, before, "added"), (before, after, "removed")):
        if only := [code for code in codes if code not in others]:
            yield f"{_names(only, 'output')} {verb}"
    was, now = settings_in_force(old), settings_in_force(new)
    for name in (name for name in was if was[name] != now.get(name, was[name])):
        if name not in ("method", "outputs", "extra_outputs", "assumed"):
            label, texts = SETTINGS[name].bare_label, (was[name], now[name])
            if max(map(len, texts)) > _LONGEST_VALUE or " to " in "".join(texts):
                yield f"{label} changed"
            else:
                yield f"{label}: {' to '.join(text or 'not set' for text in texts)}"


def _results(old: Record, new: Record) -> Iterator[str]:
    if old.config is None or new.config is None:
        yield f"results {'replaced by some ' if old.config else ''}with unknown settings"
        return
    yield from _settings(old.config, new.config)
    if changed := [
        name for name, sha256 in old.files.items() if new.files.get(name, sha256) != sha256
    ]:
        yield f"other data in {_names(changed, 'file')}"
    if old.version != new.version:
        yield f"version: {old.version} to {new.version}"


def _lines(path: Path) -> int:
    with path.open("rb") as stream:
        return sum(1 for _ in stream)


def _records(grown: dict[str, int]) -> Iterator[str]:
    """`grown` has the change in the number of lines, by file name."""
    kinds = {
        "records added to": [name for name, lines in grown.items() if lines > 0],
        "records removed from": [name for name, lines in grown.items() if lines < 0],
        "other data in": [name for name, lines in grown.items() if lines == 0],
    }
    return (f"{words} {_names(names, 'file')}" for words, names in kinds.items() if names)


def what_differed(entries: Sequence[Entry], home: Path) -> list[str]:
    """A text for each of a history's entries, which are given newest first. It may be slow."""
    record, lines, texts = cache(record_of), cache(_lines), []
    successors: dict[str, Path] = {}
    for entry in entries:
        changes, grown = list[str](), dict[str, int]()
        for name in sorted(entry.sizes):
            report()
            old, new = entry.folder / name, successors.get(name, home / name)
            successors[name], ext = old, extension_of(name)
            with suppress(LhfaError, OSError):  # its name is still listed
                if name.lower().endswith("_results.txt"):
                    changes += _results(record(old), record(new))
                elif ext == "hfx":
                    changes += _settings(read_config(old), read_config(new))
                elif ext in INPUTS:
                    grown[name] = lines(new) - lines(old)
        texts.append("; ".join(dict.fromkeys([*changes, *_records(grown)])))
    return texts

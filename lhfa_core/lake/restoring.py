"""Putting an entry of the history back in place."""

from pathlib import Path

from lhfa_core.lake.finding import Lake
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.file_names import record_beside
from lhfa_core.storage.history import Entry, History
from lhfa_core.storage.run_record import Record, read_record
from lhfa_core.storage.transaction import sha256_of
from lhfa_core.storage.writable import IN_USE, explained


def record_of(results: Path) -> Record:
    with explained(results, IN_USE):
        return read_record(record_beside(results), sha256_of(results))


def restore(entry: Entry, lake: Lake) -> None:
    """Results bring their settings along. The entry stays, and what it replaces joins it."""
    # A .bak is older than its namesake in the same entry.
    names = {name.removesuffix(".bak"): name for name in sorted(entry.sizes, reverse=True)}
    with staging(History(lake.folder, lake.name)) as files:
        config = record_of(entry.results).config if entry.results else None
        for target, name in names.items():
            files.copy(entry.folder / name, lake.folder / target)
        if config and lake.hfx_path not in files.targets:
            files.write(lake.hfx_path, [hfx_bytes(lake.name, config)], backup=True)

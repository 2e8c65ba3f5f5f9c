"""Putting an entry of the history back in place."""

from lhfa_core.lake.finding import Lake
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.settings.config import Config
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.file_names import record_beside
from lhfa_core.storage.history import Entry, History
from lhfa_core.storage.run_record import read_record
from lhfa_core.storage.transaction import sha256_of
from lhfa_core.storage.writable import IN_USE, explained


def settings_of(entry: Entry) -> Config | None:
    """Those of its results, if a run record tells them."""
    if entry.results is None:
        return None
    with explained(entry.results, IN_USE):
        return read_record(record_beside(entry.results), sha256_of(entry.results)).config


def restore(entry: Entry, lake: Lake) -> None:
    """Results bring their settings along. The entry stays, and what it replaces joins it."""
    # A .bak is older than its namesake in the same entry.
    names = {name.removesuffix(".bak"): name for name in sorted(entry.sizes, reverse=True)}
    with staging(History(lake.folder, lake.name)) as files:
        config = settings_of(entry)
        for target, name in names.items():
            files.copy(entry.folder / name, lake.folder / target)
        if config and lake.hfx_path not in files.targets:
            files.write(lake.hfx_path, [hfx_bytes(lake.name, config)], backup=True)

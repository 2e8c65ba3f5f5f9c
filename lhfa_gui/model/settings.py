"""A lake's settings: as typed, and as its `.hfx` has them."""

from dataclasses import replace

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.limits import SETTINGS_BYTES
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History
from lhfa_gui.model.draft import Draft


def _hfx_of(lake: Lake) -> tuple[Draft | None, str]:
    """Its settings, if it has a `.hfx`; or else why that cannot be read."""
    try:
        if (source := lake.file("hfx")) is None:
            return None, ""
        return Draft.existing(replace(source, content=source.start(SETTINGS_BYTES + 1))), ""
    except LhfaError as error:
        return None, str(error)


class Settings:
    def __init__(self, lake: Lake | None) -> None:
        self.on_disk, self.fault = _hfx_of(lake) if lake else (None, "")
        self.fresh = Draft.new(lake)
        self.loaded = self.on_disk is not None  # the tick "load from existing?"
        self._start = self.draft = self.on_disk or self.fresh  # what the typing began from
        self.conflict = False  # the file changed while there were typed changes

    @property
    def typed(self) -> dict[str, str]:
        """The changes that are in no file."""
        return self.draft.changes_since(self._start)

    @property
    def changed_outside(self) -> dict[str, str]:
        return self.on_disk.changes_since(self._start) if self.on_disk else {}

    @property
    def can_keep_both(self) -> bool:
        return not self.typed.keys() & self.changed_outside.keys() - {"exclude", "assumed"}

    def look(self, lake: Lake) -> None:
        """Follow what has changed on disk."""
        fresh, (on_disk, self.fault) = Draft.new(lake), _hfx_of(lake)
        if self._start is self.fresh:
            self.draft, self._start = fresh.with_changes_of(self.draft, self.fresh), fresh
        self.fresh, earlier, self.on_disk = fresh, self.on_disk, on_disk
        if on_disk == earlier:
            return
        if on_disk is None:  # the window now holds the only copy
            self.loaded, self.conflict, self._start = False, False, fresh
        elif on_disk == self._start:
            self.conflict = False
        elif self.typed and self.draft.changes_since(on_disk):
            self.conflict = True
        else:
            self.load(True)

    def load(self, existing: bool, keep_typed: bool = False) -> None:
        """Start from the `.hfx`, or afresh."""
        self.loaded = existing and self.on_disk is not None
        start = self.on_disk if self.on_disk and existing else self.fresh
        self.draft = start.with_changes_of(self.draft, self._start) if keep_typed else start
        self._start, self.conflict = start, False

    def save(self, lake: Lake) -> None:
        """A `.hfx` that already says the same keeps its comments."""
        if self.conflict:
            raise LhfaError(f"{lake.hfx_path.name} was changed outside. Choose which to keep.")
        if self.on_disk is None or self.draft.changes_since(self.on_disk):
            with staging(History(lake.folder, lake.name)) as files:
                files.write(lake.hfx_path, [hfx_bytes(lake.name, self.draft.config)], backup=True)
        self.on_disk, self.fault = Draft.of(self.draft.config), ""
        self._start, self.loaded = self.on_disk, True
        self.draft = self.on_disk

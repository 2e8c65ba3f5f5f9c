"""What a number was computed from, and how the lake has changed since."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from lhfa_core.base.wording import counted, listed
from lhfa_core.lake.contents import files_behind
from lhfa_core.settings.config import (
    SETTINGS,
    Config,
    result_codes,
    setting_texts,
    settings_in_force,
)
from lhfa_core.storage.file_names import extension_of
from lhfa_core.version import __version__
from lhfa_gui.model.disk import UNREADABLE, Disk
from lhfa_gui.model.draft import Draft
from lhfa_gui.model.output_choice import station_in

_MOST_CODES = 4  # that are named
_TOO_LONG = {
    "exclude": "the excluded periods",
    "ice": "the ice dates",
    "calibration": "the calibration",
}


def as_typed(config: Config) -> Config:
    return config


@dataclass(frozen=True)
class Basis:
    config: Config
    files: Mapping[str, str]  # SHA-256 by name
    scope: Callable[[Config], Config] = as_typed  # the settings that count, of those typed
    whole_lake: bool = False  # it depends on every file, not only on those that its outputs need
    passed_over: Collection[str] = ()
    version: str = __version__


def _codes_text(codes: list[str]) -> str:
    return listed(codes) if len(codes) <= _MOST_CODES else counted(len(codes), "output")


def _setting_changes(old: Config, new: Config) -> Iterator[str]:
    before, now = result_codes(old), result_codes(new)
    if added := [code for code in now if code not in before]:
        yield f"{_codes_text(added)} added"
    if removed := [code for code in before if code not in now]:
        yield f"{_codes_text(removed)} removed"
    # With these the same, only the settings that change a number can differ.
    new = replace(
        new, outputs=old.outputs, extra_outputs=old.extra_outputs, plot=old.plot, write=old.write
    )
    was, texts = settings_in_force(old), settings_in_force(new)
    for name in (name for name in texts if name in was and was[name] != texts[name]):
        if name in _TOO_LONG:
            yield f"{_TOO_LONG[name]} changed"
        elif name == "assumed":
            same = (one for one in old.assumed if was[one] == texts[one])
            yield from (
                f"{SETTINGS[one].bare_label} was confirmed"
                for one in same
                if one not in new.assumed
            )
        else:
            label = SETTINGS[name].bare_label
            yield f"{label} was {was[name] or 'not set'}, now {texts[name] or 'not set'}"


def _file_changes(basis: Basis, disk: Disk) -> Iterator[str]:
    sources, files = disk.sources, basis.files
    if station_in(setting_texts(basis.config)) != disk.station:  # which the settings' change says
        sources = {name: source for name, source in sources.items() if disk.is_own(name)}
        files = {name: sha256 for name, sha256 in files.items() if disk.is_own(name)}
    for name, sha256 in files.items():
        now = disk.sha256(sources[name]) if name in sources else UNREADABLE
        if now is None:
            yield f"{name} may have changed (checking)"
        elif now != sha256:
            yield f"{name} has changed" if now else f"{name} is missing"
    if not basis.whole_lake:
        empty = [extension_of(name) for name in basis.passed_over]
        sources = {source.label: source for source in files_behind(disk.lake, basis.config, empty)}
    yield from (f"{name} is new" for name in sources if name not in basis.files)


def changes_since(basis: Basis, draft: Draft, disk: Disk) -> list[str]:
    """Each reason why the same work would now give something else; none if it is current."""
    if draft.faults:
        reasons = [f"{SETTINGS[name].bare_label} was changed" for name in draft.faults]
    else:
        reasons = list(_setting_changes(basis.scope(basis.config), basis.scope(draft.config)))
    if basis.version != __version__:
        reasons.append(f"computed by version {basis.version}, this is {__version__}")
    return [*reasons, *_file_changes(basis, disk)]

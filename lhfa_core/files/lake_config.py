"""A lake's configuration: its `.hfx`, or else the defaults and what is known of its site."""

from collections.abc import Mapping
from typing import Any

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import listed
from lhfa_core.files.hfx import config_in
from lhfa_core.files.lakes import Lake
from lhfa_core.files.site_facts import imported_facts
from lhfa_core.files.sources import short_text
from lhfa_core.settings.config import SETTINGS, Config, checked, setting_named, with_settings
from lhfa_core.settings.outputs import OUTPUTS, Group

# GLEON's site file: a value, then its name.
_META = {"windz": "wind_height", "elevation": "altitude", "latitude": "latitude"}
SITE = ("latitude", "altitude", "wind_height", "temperature_height", "humidity_height")


def _meta_site(lake: Lake) -> dict[str, float]:
    source, site = lake.file("meta"), {}
    for cells in (line.split() for line in short_text(source)) if source else ():
        if len(cells) > 1 and (name := _META.get(cells[1].lower())):
            try:
                site[name] = checked(name, cells[0])
            except SettingError:
                continue  # the default then stands, with its warning
    return site


def known_site(lake: Lake) -> dict[str, Any]:
    """Settings for a new configuration: from the lake's `.meta`, and from its imports."""
    try:
        imported = {name: fact.value for name, fact in imported_facts(lake).items()}
    except LhfaError:  # every run reports it
        imported = {}
    return _meta_site(lake) | imported


def lake_config(lake: Lake, changes: Mapping[str, str]) -> tuple[Config, list[Notice]]:
    changes = {setting_named(name): value for name, value in changes.items()}
    if source := lake.file("hfx"):
        beside = source.member is None and lake.home != lake.folder
        used = [Notice(f"The settings are from {source.label} beside the zip.")] if beside else []
        return config_in(source, changes), used
    site = {name: value for name, value in known_site(lake).items() if name not in changes}
    config = with_settings(Config(), site | changes)

    def values(names: list[str]) -> str:
        return listed(
            f"{name} = {SETTINGS[name].kind.text(getattr(config, name))}" for name in names
        )

    records = {"meta": ".meta file", "import": "import"}
    origin = " and ".join(text for ext, text in records.items() if ext in lake.candidates)
    notices = [Notice(f"From the lake's {origin}: {values(list(site))}.")] if site else []
    unset = [name for name in (*SITE, "outputs") if name not in site and name not in changes]
    if unset:
        notices.append(
            Caution(
                f"There is no {lake.name}.hfx, so these are only defaults: {values(unset)}. "
                "Give the lake's own values."
            ).needing(Need(unset[0]))
        )
    return config, notices


def site_left_unset(config: Config) -> list[Notice]:
    """A new configuration is one click from a run. MATLAB's often say 54 and 0 on purpose."""
    new = Config()
    unset = (config.latitude, config.altitude) == (new.latitude, new.altitude)
    matters = any(OUTPUTS[code].group is not Group.WATER for code in config.outputs)
    if not (unset and matters and config.method == new.method):
        return []
    return [
        Caution(
            f"The latitude and altitude are still the defaults, {new.latitude:g}°N and "
            f"{new.altitude:g} m. If your lake's differ, enter them and run again."
        ).needing(Need("latitude"))
    ]

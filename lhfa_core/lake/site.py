"""What is known of a lake's site, and the configuration that it starts with."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.hfx import config_in
from lhfa_core.settings.config import (
    SETTINGS,
    Config,
    checked,
    setting_named,
    settings_in_force,
    with_settings,
)
from lhfa_core.settings.outputs import OUTPUTS, Group
from lhfa_core.tables.sources import Source, short_text

FORMAT = 2
BY_USER = "given at the import"
# The settings that an import can learn, and by how much a configuration may differ unremarked.
TOLERANCES = {
    "latitude": 0.25,
    "longitude": 0.25,
    "altitude": 30,
    "wind_height": 0.05,
    "temperature_height": 0.05,
    "humidity_height": 0.05,
    "utc_offset": 0.01,
    "stamps": 0,
}


class Fact(NamedTuple):
    value: Any
    origin: str  # such as "from met.csv"


@contextmanager
def import_record(source: Source) -> Iterator[dict]:
    """The file's content. Whatever then proves wrong with it is reported as damage."""
    try:
        record = json.loads("\n".join(short_text(source)))
        if record["format"] > FORMAT:
            raise LhfaError(f"{source.label} is from a newer version of this program. Update it.")
        yield record
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, SettingError) as error:
        raise LhfaError(
            f"{source.label} is damaged ({error}). Delete it and import again."
        ) from None


def facts_in(record: dict) -> dict[str, Fact]:
    return {
        name: Fact(checked(name, fact["value"]), str(fact["origin"]))
        for name, fact in record.get("site", {}).items()
        if name in TOLERANCES and fact["value"] is not None
    }


def imported_facts(lake: Lake) -> dict[str, Fact]:
    source = lake.file("import")
    if source is None:
        return {}
    with import_record(source) as record:
        facts, minutes = facts_in(record), record["utc_offset_minutes"]
        if minutes is not None:
            facts["utc_offset"] = Fact(checked("utc_offset", minutes / 60), "from the time stamps")
        return facts


def agree(name: str, first: Any, second: Any) -> bool:
    if isinstance(first, str):
        return first == second
    difference = abs(first - second)
    if name == "longitude":
        difference = min(difference, abs(360 - difference))
    return difference <= TOLERANCES[name]


def disagreements(lake: Lake, config: Config) -> list[Notice]:
    """A warning for each setting that is not what the import found."""
    try:
        facts = imported_facts(lake)
    except LhfaError as error:
        return [Caution(f"{error} The settings were not compared with what the import found.")]
    in_force, warnings = settings_in_force(config), list[Notice]()
    for name, fact in facts.items():
        value = getattr(config, name)
        if name in in_force and value is not None and not agree(name, value, fact.value):
            found = SETTINGS[name].kind.text(fact.value)
            warnings.append(
                Caution(
                    f'The setting "{SETTINGS[name].label}" is {in_force[name]}, but '
                    f"{lake.name}_import.json has {found} ({fact.origin}). Correct the setting; "
                    "or, if it is right, import again and give that value."
                ).needing(Need(name, found))
            )
    return warnings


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

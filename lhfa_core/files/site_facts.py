"""What a lake's imports learned about its site, as `<Lake>_import.json` keeps it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.files.lakes import Lake
from lhfa_core.files.sources import Source, short_text
from lhfa_core.settings.config import SETTINGS, Config, checked, settings_in_force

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

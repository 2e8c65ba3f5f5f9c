"""What is known of a lake's site: one value for each fact, and where it comes from.

From the weakest to the strongest: what a download said, the `.meta`, what the user gave at an
import, the `.hfx`. A default is no fact, and stays in `Config.assumed`.
"""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.hfx import config_in
from lhfa_core.lake.meta import OF_THE_SITE, read_meta
from lhfa_core.settings.config import (
    SETTINGS,
    Config,
    checked,
    setting_named,
    settings_in_force,
    with_settings,
)
from lhfa_core.tables.sources import Source, short_text

FORMAT = 3  # of the `.import` file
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
    contradicts: Any = None  # what the lake's own files said when an import learnt this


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
        name: Fact(
            checked(name, fact["value"]),
            str(fact["origin"]),
            None if fact.get("contradicts") is None else checked(name, fact["contradicts"]),
        )
        for name, fact in record.get("site", {}).items()
        if name in TOLERANCES and fact["value"] is not None
    }


def _imported(lake: Lake, notices: list[Notice]) -> dict[str, Fact]:
    try:
        if (source := lake.file("import")) is None:
            return {}
        with import_record(source) as record:
            facts, minutes = facts_in(record), record["utc_offset_minutes"]
            if minutes is not None:
                hours = checked("utc_offset", minutes / 60)
                facts["utc_offset"] = Fact(hours, "from the time stamps")
            return facts
    except LhfaError as error:
        notices.append(Caution(f"{error} What the import found about the site was not used."))
        return {}


def _in_meta(lake: Lake, wanted: Collection[str], notices: list[Notice]) -> dict[str, Fact]:
    try:
        if not wanted or (source := lake.file("meta")) is None:
            return {}
        values = read_meta(source, notices, wanted)
    except LhfaError as error:
        notices.append(Caution(f"{error} What it says about the site was not used."))
        return {}
    return {name: Fact(value, f"from {source.label}") for name, value in values.items()}


def _in_hfx(lake: Lake) -> dict[str, Fact]:
    with suppress(LhfaError):  # a faulty .hfx is reported when the lake is run
        if source := lake.file("hfx"):
            config = config_in(source)
            return {
                name: Fact(value, f"from {source.label}")
                for name in TOLERANCES
                if (value := getattr(config, name)) is not None and name not in config.assumed
            }
    return {}


def _ranked(imported: Mapping[str, Fact], meta: Mapping[str, Fact]) -> dict[str, Fact]:
    given = {name: fact for name, fact in imported.items() if fact.origin == BY_USER}
    return {**imported, **meta, **given}


def _without_hfx(lake: Lake) -> dict[str, Fact]:
    return _ranked(_imported(lake, []), _in_meta(lake, OF_THE_SITE, []))


def site_with(lake: Lake, imported: Mapping[str, Fact] | None = None) -> dict[str, Fact]:
    """The facts that hold; or that will, once an import has saved these."""
    imported = _imported(lake, []) if imported is None else imported
    return _ranked(imported, _in_meta(lake, OF_THE_SITE, [])) | _in_hfx(lake)


def known_site(lake: Lake) -> dict[str, Any]:
    """The settings that a new configuration starts with."""
    return {name: fact.value for name, fact in _without_hfx(lake).items()}


def fact_text(name: str, fact: Fact) -> str:
    return f"{SETTINGS[name].kind.text(fact.value)} ({fact.origin})"


def agree(name: str, first: Any, second: Any) -> bool:
    if isinstance(first, str):
        return first == second
    difference = abs(first - second)
    if name == "longitude":
        difference = min(difference, abs(360 - difference))
    return difference <= TOLERANCES[name]


def disagreements(lake: Lake, config: Config) -> list[Notice]:
    """Where a run departs from the lake's other files, and which of those cannot be read.

    It is a warning only if the user has not had the last word.
    """
    notices: list[Notice] = []
    unanswered = [name for name in OF_THE_SITE if name in config.assumed]
    facts = _ranked(_imported(lake, notices), _in_meta(lake, unanswered, notices))
    in_force = settings_in_force(config)
    for name, fact in facts.items():
        value = getattr(config, name)
        if name not in in_force or value is None or agree(name, value, fact.value):
            continue
        said = f'The setting "{SETTINGS[name].label}" is {in_force[name]}'
        found, need = fact_text(name, fact), Need(name, SETTINGS[name].kind.text(fact.value))
        if name in config.assumed:
            warning = f"{said}, which is only the default. The lake's own is {found}."
            notices.append(Caution(warning).needing(need))
        elif fact.contradicts is not None and agree(name, value, fact.contradicts):
            warning = (
                f"{said}, but a later import had {found}. Correct the setting; or, if it is "
                "right, import again and give that value."
            )
            notices.append(Caution(warning).needing(need))
        else:
            notices.append(Notice(f"{said}, as you gave it; the import had {found}."))
    return notices


def lake_config(lake: Lake, changes: Mapping[str, str]) -> tuple[Config, list[Notice]]:
    """The lake's `.hfx`, or else the defaults with what is known of its site; then `changes`."""
    changes = {setting_named(name): value for name, value in changes.items()}
    if source := lake.file("hfx"):
        beside = source.member is None and lake.home != lake.folder
        used = [Notice(f"The settings are from {source.label} beside the zip.")] if beside else []
        return config_in(source, changes), used
    facts = {name: fact for name, fact in _without_hfx(lake).items() if name not in changes}
    config = with_settings(Config(), {name: fact.value for name, fact in facts.items()} | changes)
    notices = []
    if facts:
        values = listed(f"{name} = {fact_text(name, fact)}" for name, fact in facts.items())
        notices.append(Notice(f"There is no {lake.name}.hfx, so {values}."))
    if "outputs" not in changes:
        unchosen = f"There is no {lake.name}.hfx, so the outputs are only the default, wTemp."
        notices.append(Caution(unchosen).needing(Need("outputs")))
    return config, notices

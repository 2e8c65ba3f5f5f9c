"""The settings as typed, valid or not."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Need
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.hfx import draft_text, hfx_text, read_lines
from lhfa_core.lake.site import known_site
from lhfa_core.settings.availability import require_water_side
from lhfa_core.settings.config import (
    RECOMMENDED,
    SETTINGS,
    SITE,
    Config,
    checked,
    inputs_to_read,
    setting_texts,
    with_texts,
)
from lhfa_core.settings.heights import doubt_about_height
from lhfa_core.settings.inputs import HEIGHTS
from lhfa_core.tables.sources import Source
from lhfa_gui.model.output_choice import (
    codes_in,
    first_outputs,
    output_texts,
    supplies,
    ways_to_inputs,
)


def plain_text(name: str, text: str) -> str:
    """One spelling for each value; a bad value stays as it is."""
    try:
        return SETTINGS[name].kind.text(checked(name, text))
    except SettingError:
        return text


@dataclass(frozen=True)
class Draft:
    texts: Mapping[str, str]

    @classmethod
    def of(cls, config: Config) -> "Draft":
        return cls(setting_texts(config))

    @classmethod
    def new(cls, lake: Lake | None = None) -> "Draft":
        draft = cls.of(Config.recommended(**(known_site(lake) if lake else {})))
        return draft.changed(output_texts(first_outputs(draft.texts, lake)))

    @classmethod
    def existing(cls, hfx: Source) -> "Draft":
        """A bad value loads as it is, to be marked beside its field."""
        written = {name: plain_text(name, line.text) for name, line in read_lines(hfx).items()}
        return cls(setting_texts(Config()) | written)

    def changed(self, texts: Mapping[str, str]) -> "Draft":
        return Draft(with_texts(self.texts, texts))

    def changes_since(self, earlier: "Draft") -> dict[str, str]:
        return {
            name: text
            for name, text in self.texts.items()
            if text != earlier.texts[name]
            and plain_text(name, text) != plain_text(name, earlier.texts[name])
        }

    def with_changes_of(self, typed: "Draft", start: "Draft") -> "Draft":
        """This, with what was typed since `start`. Excluded periods from both sides are kept."""
        changes = typed.changes_since(start)
        if changes.pop("assumed", None):
            changes |= {name: typed.texts[name] for name in typed.confirmed_since(start)}
        if "exclude" in changes:
            removed = set(start.exclusions) - set(typed.exclusions)
            periods = dict.fromkeys([*self.exclusions, *typed.exclusions])
            changes["exclude"] = "; ".join(period for period in periods if period not in removed)
        return self.changed(changes)

    @property
    def codes(self) -> list[str]:
        return codes_in(f"{self.texts['outputs']}, {self.texts['extra_outputs']}")

    @property
    def assumed(self) -> list[str]:
        """The site's settings that are only defaults."""
        return [name for name in SITE if name in self.texts["assumed"]]

    def confirmed_since(self, earlier: "Draft") -> list[str]:
        return [name for name in earlier.assumed if name not in self.assumed]

    @property
    def unlike_recommended(self) -> dict[str, str]:
        """The recommended text of each setting that has another."""
        return self.changed(RECOMMENDED).changes_since(self)

    @property
    def exclusions(self) -> list[str]:
        periods = (text.strip() for text in self.texts["exclude"].split(";"))
        return [plain_text("exclude", period) for period in periods if period]

    @cached_property
    def faults(self) -> dict[str, str]:
        """The reason for each setting that cannot be used."""
        faults = {}
        for name, text in self.texts.items():
            try:
                checked(name, text)
            except SettingError as error:
                faults[name] = error.reason
        try:
            _ = self.config  # some faults show only among the settings together
        except SettingError as error:
            faults.setdefault(error.name, error.reason)
        return faults

    @property
    def doubts(self) -> dict[str, str]:
        """For values that can be used, but are unlikely."""
        usable = (name for name in HEIGHTS.values() if name not in self.faults)
        return {name: doubt_about_height(checked(name, self.texts[name])) for name in usable}

    @cached_property
    def config(self) -> Config:
        texts: dict = dict(self.texts)
        return Config(**texts)

    @property
    def first_fault(self) -> str:
        return next((f"{SETTINGS[name].label}: {why}" for name, why in self.faults.items()), "")

    def text(self, lake: str) -> str:
        return draft_text(lake, self.texts) if self.faults else hfx_text(lake, self.config)

    def refusal(self, lake: Lake | None) -> LhfaError | None:
        """Why it cannot be published, with the remedies."""
        if lake is None:
            return LhfaError("Open a lake first.")
        if self.faults:
            return LhfaError(self.first_fault, needs=[Need(next(iter(self.faults)))])
        supplied = supplies(lake, self.texts)
        try:
            inputs_to_read(self.config, supplied, lake.name, ".")
        except LhfaError as error:
            return LhfaError(error, needs=[*error.needs, *ways_to_inputs(supplied)])
        try:
            require_water_side(self.config, supplied, lake.name)
        except LhfaError as error:
            return LhfaError(error, needs=[*error.needs, Need("import")])
        return None

    def obstacle(self, lake: Lake | None) -> str:
        return str(self.refusal(lake) or "")

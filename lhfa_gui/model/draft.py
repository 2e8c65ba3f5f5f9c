"""The settings as typed, valid or not. No Qt."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.files.hfx import draft_text, hfx_text, read_lines
from lhfa_core.files.lake_config import known_site
from lhfa_core.files.lakes import Lake
from lhfa_core.settings.config import SETTINGS, Config, checked, inputs_to_read, setting_texts


@dataclass(frozen=True)
class Draft:
    texts: Mapping[str, str]

    @classmethod
    def new(cls, lake: Lake | None = None) -> "Draft":
        site: dict = known_site(lake) if lake else {}
        return cls(setting_texts(Config(**site)))

    @classmethod
    def existing(cls, lake: Lake) -> "Draft":
        """A bad value loads as it is, to be marked beside its field."""
        source, texts = lake.file("hfx"), setting_texts(Config())
        for name, line in read_lines(source).items() if source else ():
            try:
                texts[name] = SETTINGS[name].kind.text(checked(name, line.text))
            except SettingError:
                texts[name] = line.text
        return cls(texts)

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

    @cached_property
    def config(self) -> Config:
        texts: dict = dict(self.texts)
        return Config(**texts)

    @property
    def first_fault(self) -> str:
        return next((f"{SETTINGS[name].label}: {why}" for name, why in self.faults.items()), "")

    def text(self, lake: str) -> str:
        return draft_text(lake, self.texts) if self.faults else hfx_text(lake, self.config)

    def obstacle(self, lake: Lake | None) -> str:
        """Why it cannot be published; empty if it can."""
        if lake is None:
            return "Open a lake first."
        if self.faults:
            return self.first_fault
        try:
            inputs_to_read(self.config, lake.inputs, lake.name, ".")
        except LhfaError as error:
            return str(error)
        return ""

"""The excluded periods as the user sees them: one entry for a period, whatever its inputs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from lhfa_core.base.errors import SettingError
from lhfa_core.settings.config import checked
from lhfa_core.settings.inputs import INPUTS, sensor_depth


class ExcludedPeriod(NamedTuple):
    exts: tuple[str, ...]
    first: str
    last: str
    reason: str = ""

    @property
    def setting(self) -> str:
        text = "; ".join(f"{ext} {self.first} to {self.last}" for ext in self.exts)
        if not self.reason:
            return text
        return "; ".join(str(replace(one, reason=self.reason)) for one in checked("exclude", text))


def _without_reason(text: str) -> tuple[str, str]:
    """A period that cannot be read stays as it is, so that it can be removed."""
    try:
        (exclusion,) = checked("exclude", text)
    except SettingError:
        return text, ""
    return str(replace(exclusion, reason="")), exclusion.reason


def excluded_periods(exclusions: Iterable[str]) -> list[ExcludedPeriod]:
    """From `Draft.exclusions`, in the order of time."""
    exts: dict[tuple[str, str, str], list[str]] = {}
    for text, reason in map(_without_reason, exclusions):
        ext, _, span = text.partition(" ")
        first, _, last = span.partition(" to ")
        exts.setdefault((first, last, reason), []).append(ext)
    return [ExcludedPeriod(tuple(some), *rest) for rest, some in sorted(exts.items())]


def inputs_text(exts: Sequence[str], present: Sequence[str]) -> str:
    if len(exts) == 1 and exts[0] in INPUTS:
        return f"{INPUTS[exts[0]].name} (.{exts[0]})"
    if len(exts) == 1 and (depth := sensor_depth(exts[0])) is not None:
        return f"thermistor at {depth:g} m"
    whole_inputs = set(present) & set(INPUTS)  # `wtr` stands for every thermistor
    return "all inputs" if len(exts) > 1 and set(exts) >= whole_inputs else ", ".join(exts)

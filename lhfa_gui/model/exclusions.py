"""The excluded periods as the user sees them: one entry for a period, whatever its inputs."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lhfa_core.settings.inputs import INPUTS, sensor_depth


class ExcludedPeriod(NamedTuple):
    exts: tuple[str, ...]
    first: str
    last: str

    @property
    def setting(self) -> str:
        return "; ".join(f"{ext} {self.first} to {self.last}" for ext in self.exts)


def excluded_periods(exclusions: Iterable[str]) -> list[ExcludedPeriod]:
    """From `Draft.exclusions`, in the order of time."""
    exts_by_span: dict[str, list[str]] = {}
    for text in exclusions:
        ext, _, span = text.partition(" ")
        exts_by_span.setdefault(span, []).append(ext)
    return [
        ExcludedPeriod(tuple(exts), *span.partition(" to ")[::2])
        for span, exts in sorted(exts_by_span.items())
    ]


def inputs_text(exts: Sequence[str], present: Sequence[str]) -> str:
    if len(exts) == 1 and exts[0] in INPUTS:
        return f"{INPUTS[exts[0]].name} (.{exts[0]})"
    if len(exts) == 1 and (depth := sensor_depth(exts[0])) is not None:
        return f"thermistor at {depth:g} m"
    whole_inputs = set(present) & set(INPUTS)  # `wtr` stands for every thermistor
    return "all inputs" if len(exts) > 1 and set(exts) >= whole_inputs else ", ".join(exts)

"""What was filled from a station, and what was not. A result and a data check both hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lhfa_core.base.times import duration_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.records.spans import Spans
from lhfa_core.settings.inputs import INPUTS


class Gap(NamedTuple):
    """Whole hours in which an input has no value."""

    ext: str
    start: int  # s since 1970
    end: int
    source: str  # what it was filled from; empty if it was not
    reason: str = ""  # why not

    @property
    def filled(self) -> bool:
        return bool(self.source)


class Agreement(NamedTuple):
    """Between the hourly means of the lake and the station, before any correction."""

    ext: str
    hours: int
    correlation: float
    difference: float  # the lake's mean less the station's, in the input's unit


class FillError(NamedTuple):
    """The standard error of the mean over one filled stretch."""

    start: int
    end: int
    errors: Mapping[str, float]  # by output code, in the output's unit


@dataclass(frozen=True, eq=False)
class Filling:
    station: str
    shift: int = 0  # h, added to the station's clock beyond the stated UTC offsets
    day_to_day: float | None = None  # the correlation of changes from one day to the next
    refusal: str = ""  # why the station was not used
    agreements: tuple[Agreement, ...] = ()
    gaps: tuple[Gap, ...] = ()
    # The inputs that the lake never had, with the height [m] at which each was taken to stand.
    borrowed: Mapping[str, float | None] = field(default_factory=dict)
    spans: Spans = field(default_factory=Spans.joining)  # in which an output rests on a fill
    errors: tuple[FillError, ...] = ()

    def description(self) -> str:
        """What was filled from where, in sentences. Empty if nothing was."""
        seconds: dict[str, dict[str, list[int]]] = {}
        for gap in self.gaps:
            if gap.filled:
                lengths = seconds.setdefault(gap.source, {}).setdefault(gap.ext, [])
                lengths.append(gap.end - gap.start)
        sentences = []
        for source, by_input in seconds.items():
            inputs = listed(
                f"{INPUTS[ext].name} ({duration_text(sum(lengths))} in "
                f"{counted(len(lengths), 'gap')})"
                for ext, lengths in by_input.items()
            )
            how = "by" if source == "interpolation" else "from"
            corrected = ", corrected to the lake's own record" if source == self.station else ""
            sentences.append(f"Gaps in {inputs} were filled {how} {source}{corrected}.")
        if self.borrowed:
            inputs = listed(
                INPUTS[ext].name + (f" (at {height:g} m)" if height else "")
                for ext, height in self.borrowed.items()
            )
            sentences.append(f"All of the {inputs} came from {self.station}, uncorrected.")
        if self.shift and sentences:
            sentences.append(f"The clock of {self.station} was moved by {self.shift:+d} h.")
        return " ".join(sentences)

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "agreements": [one._asdict() for one in self.agreements],
            "gaps": [list(gap) for gap in self.gaps],
            "borrowed": dict(self.borrowed),
            "spans": [list(span) for span in self.spans],
            "errors": [[start, end, dict(errors)] for start, end, errors in self.errors],
        }

    @classmethod
    def from_json(cls, entry: Mapping[str, Any]) -> "Filling":
        """Raises KeyError, TypeError or ValueError if the entry is damaged."""
        return cls(
            str(entry["station"]),
            int(entry["shift"]),
            None if entry["day_to_day"] is None else float(entry["day_to_day"]),
            str(entry["refusal"]),
            tuple(Agreement(**one) for one in entry["agreements"]),
            tuple(
                Gap(INPUTS[ext].ext, int(start), int(end), str(source), str(reason))
                for ext, start, end, source, reason in entry["gaps"]
            ),
            {
                INPUTS[ext].ext: height and float(height)
                for ext, height in entry["borrowed"].items()
            },
            Spans.joining(map(tuple, entry["spans"])),
            tuple(
                FillError(int(start), int(end), {code: float(e) for code, e in errors.items()})
                for start, end, errors in entry["errors"]
            ),
        )

"""When each input has data: span, step, gaps, and whether the inputs overlap."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, duration_text, stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.check.spans import exclusion_of, runs
from lhfa_core.records.series import Inputs, Series
from lhfa_core.settings.inputs import INPUTS


@dataclass(frozen=True)
class Coverage:
    """The unbroken stretches of one series."""

    series: Series
    starts: Array
    ends: Array

    @property
    def gaps(self) -> Array:
        return self.starts[1:] - self.ends[:-1]

    @property
    def share(self) -> float:
        return float((self.ends - self.starts).sum() / (self.ends[-1] - self.starts[0]))

    def shares(self, edges: Array) -> Array:
        """The share with data of each interval between `edges`."""
        after = np.cumsum(self.ends - self.starts)
        before = after - (self.ends - self.starts)
        knots = np.column_stack([self.starts, self.ends]).ravel()
        covered = np.interp(edges, knots, np.column_stack([before, after]).ravel())
        return np.diff(covered) / np.diff(edges)


def coverage(series: Series) -> Coverage:
    if series.is_unbroken:
        return Coverage(series, series.time[[0]], series.time[[-1]] + series.step)
    ends = series.time + series.durations
    breaks = np.flatnonzero(series.time[1:] > ends[:-1])
    return Coverage(series, series.time[np.append(0, breaks + 1)], ends[np.append(breaks, -1)])


def coverage_rows(coverages: Iterable[Coverage]) -> list[list[str]]:
    """A heading, then a line for each input."""
    rows = [["File", "Quantity", "From", "To", "Step", "Records", "Gaps", "Coverage", "Range"]]
    for covered in coverages:
        series, quantity = covered.series, INPUTS[covered.series.ext]
        longest = f", up to {duration_text(covered.gaps.max())}" if covered.gaps.size else ""
        rows.append(
            [
                series.label,
                quantity.name,
                stamp_text(series.time[0]),
                stamp_text(series.time[-1]),
                duration_text(series.step),
                f"{series.time.size:,}",
                counted(covered.gaps.size, "gap") + longest,
                f"{int(1000 * covered.share) / 10:g} %",
                f"{series.values.min():.4g} to {series.values.max():.4g} {quantity.unit}",
            ]
        )
    return rows


def gaps(inputs: Inputs) -> Iterator[Notice]:
    """One sentence for all the files that have the same gaps."""
    labels: dict[str, list[str]] = {}
    for series in inputs.values():
        report()
        covered = coverage(series)
        if covered.gaps.size:
            longest = int(covered.gaps.argmax())
            start, end = covered.ends[longest], covered.starts[longest + 1]
            text = (
                f"{counted(covered.gaps.size, 'gap')}, {100 * (1 - covered.share):.3g} % of the "
                f"span; the longest is {duration_text(end - start)} from {stamp_text(start)}."
            )
            labels.setdefault(text, []).append(series.label)
            yield from _stray(series, start, end)
    yield from (Notice(f"{listed(some)}: {text}") for text, some in labels.items())


def _stray(series: Series, start: int, end: int) -> Iterator[Notice]:
    before = int(np.searchsorted(series.time, start))
    strays = min(series.time[:before], series.time[before:], key=len)
    if end - start > 300 * DAY and strays.size <= max(3, series.time.size // 1000):
        stray = strays[-1] if strays[0] < start else strays[0]
        yield Caution(
            f"{series.label}: the time stamp {stamp_text(stray)} lies "
            f"{duration_text(end - start)} from the rest of the record. Is its year mistyped?"
        ).needing(*exclusion_of(series.ext, *runs(strays, np.inf)))


def overlap(inputs: Inputs) -> Iterator[Notice]:
    if len(inputs) < 2:
        return
    ends = {ext: series.time[-1] + series.step for ext, series in inputs.items()}
    first_to_end = inputs[min(ends, key=lambda ext: ends[ext])]
    last_to_start = max(inputs.values(), key=lambda series: series.time[0])
    shared = ends[first_to_end.ext] - last_to_start.time[0]
    whole = max(ends.values()) - min(series.time[0] for series in inputs.values())
    if shared <= 0:
        yield Caution(
            f"{first_to_end.label} ({first_to_end.span_text}) and {last_to_start.label} "
            f"({last_to_start.span_text}) do not overlap. Check their dates."
        )
    elif shared < 0.8 * whole:
        yield Notice(
            f"The inputs overlap for only {duration_text(shared)} of {duration_text(whole)}: "
            f"{last_to_start.label} starts at {stamp_text(last_to_start.time[0])}, and "
            f"{first_to_end.label} ends at {stamp_text(first_to_end.time[-1])}."
        )

"""When each input has data: span, step, gaps, and whether the inputs overlap."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, HOUR, duration_text, stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.check.spans import exclusion_of, runs
from lhfa_core.records.ice import stated_ice
from lhfa_core.records.series import Inputs, Series
from lhfa_core.records.spans import Spans
from lhfa_core.settings.config import Config
from lhfa_core.settings.filling import FILLED, WEATHER, one_sunlight
from lhfa_core.settings.inputs import INPUTS

_WORTH_FILLING, _DEAD_AFTER = 3 * HOUR, 3 * DAY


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
        return Spans(self.starts, self.ends).seconds(edges[:-1], edges[1:]) / np.diff(edges)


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


def _can_add_station(config: Config) -> bool:
    return config.method == "revised" and not config.fill_from


def gaps(inputs: Inputs, config: Config) -> Iterator[Notice]:
    """One sentence for all the files that have the same gaps. Ice is not a gap."""
    alike: dict[tuple[str, int, int], list[Series]] = {}
    for series in inputs.values():
        report()
        covered, ice = coverage(series), stated_ice(config)
        holes = Spans(covered.ends[:-1], covered.starts[1:]).without(ice)
        if holes:
            start, end = _longest(holes)
            first, last = covered.starts[0], covered.ends[-1]
            share = (holes.ends - holes.starts).sum() / (last - first - ice.seconds(first, last))
            text = (
                f"{counted(len(holes), 'gap')}, {100 * share:.3g} % of the "
                f"{'open water' if ice else 'span'}; the longest is {duration_text(end - start)} "
                f"from {stamp_text(start)}."
            )
            alike.setdefault((text, start, end), []).append(series)
            yield from _stray(series, start, end)
    for (text, start, end), some in alike.items():
        notice = Notice(f"{listed(series.label for series in some)}: {text}")
        fillable = end - start >= _WORTH_FILLING and any(series.ext in FILLED for series in some)
        needs = [Need("station")] if fillable and _can_add_station(config) else []
        yield notice.at(some[0].ext, start, end).needing(*needs)


def dead_sensors(inputs: Inputs, config: Config) -> Iterator[Notice]:
    """Days without one of the weather inputs, in which the rest of the buoy went on working."""
    weather = [ext for ext in inputs if ext in WEATHER]
    if not _can_add_station(config) or "wtr" not in inputs or len(weather) < 2:
        return
    spans = {ext: _stretches(inputs[ext], config) for ext in ("wtr", *weather)}
    any_weather = Spans.joining(span for ext in weather for span in spans[ext])
    working = spans["wtr"].within(any_weather).without(stated_ice(config))
    for ext in one_sunlight(weather):
        start, end = _longest(working.without(spans[ext]))
        if end - start >= _DEAD_AFTER:
            yield (
                Caution(
                    f"{inputs[ext].label} has no {INPUTS[ext].name} for "
                    f"{duration_text(end - start)} from {stamp_text(start)}, while other sensors "
                    "work. Totals leave those days out. A second weather station can fill them."
                )
                .at(ext, start, end)
                .needing(Need("station"))
            )


def _longest(spans: Spans) -> tuple[int, int]:
    if not spans:
        return 0, 0
    longest = (spans.ends - spans.starts).argmax()
    return int(spans.starts[longest]), int(spans.ends[longest])


def _stretches(series: Series, config: Config) -> Spans:
    """When an input has values, its own or interpolated. Days of sunlight are never interpolated.

    Short breaks are passed over, so that they do not cut another input's gap into pieces.
    """
    covered = coverage(series)
    interpolated = 0 if INPUTS[series.ext].is_sunlight else config.fill_gaps
    breaks = np.flatnonzero((covered.gaps >= _WORTH_FILLING) & (covered.gaps > interpolated))
    return Spans(covered.starts[np.append(0, breaks + 1)], covered.ends[np.append(breaks, -1)])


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

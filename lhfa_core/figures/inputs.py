"""The inputs as they were read, on one time axis, with what was found and decided about them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lhfa_core.base.notices import Caution, Need, Notice, Place
from lhfa_core.base.progress import report
from lhfa_core.base.times import EPOCH, stamp_text
from lhfa_core.figures.look import BLUE, GREY, ORANGE, PURPLE, VERMILION, Look, titled
from lhfa_core.figures.marks import FILLED_COLOUR, cut_to, shade, shade_ice
from lhfa_core.figures.stack import Keys, Panel, Span, heading, stacked_figure
from lhfa_core.figures.thinning import FOOT, HEAD, Track, draw_line, draw_refined
from lhfa_core.lake.check import DataCheck
from lhfa_core.records.ice import stated_ice
from lhfa_core.records.screening import excluded, exclusions_of
from lhfa_core.records.season import Gap
from lhfa_core.records.series import Series
from lhfa_core.records.spans import Spans
from lhfa_core.results.period import bounds
from lhfa_core.results.readout import cell_text
from lhfa_core.settings.config import Config, checked
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.kinds import Exclusion


def place_of(exclusion: Exclusion) -> Place:
    first, last = ((moment - EPOCH).total_seconds() for moment in (exclusion.first, exclusion.last))
    return Place(exclusion.ext, first, last + 1)


def _asked_for(need: Need) -> Iterable[Place]:
    if need.name == "ice":  # which belongs to no one input
        return (Place("", *bounds(period)) for period in checked("ice", need.value) or ())
    return map(place_of, checked("exclude", need.value)) if need.name == "exclude" else ()


def places_of(notice: Notice) -> list[Place]:
    """Where in the record a finding lies: as it says, or else where its remedy applies.

    The longest place comes first: that is the one that its words name.
    """
    places = notice.places or [place for need in notice.needs for place in _asked_for(need)]
    return sorted(places, key=lambda place: place.start - place.end)


def _spans(places: Iterable[Place | Gap]) -> Spans:
    return Spans.joining((int(place.start), int(place.end)) for place in places)


@dataclass(frozen=True, eq=False)
class CheckedInputs:
    """A data check, and the settings that it was made with."""

    found: DataCheck
    config: Config

    @cached_property
    def panels(self) -> dict[str, list[Series]]:
        """The lake's series for each input: the whole chain for the water, none if borrowed."""
        borrowed = self.found.filling.borrowed if self.found.filling else ()
        panels: dict[str, list[Series]] = {ext: [] for ext in borrowed}
        panels |= {one.ext: [one] for one in self.found.series if not one.in_chain}
        if chain := [one for one in self.found.series if one.in_chain]:
            panels["wtr"] = chain
        return {ext: panels[ext] for ext in INPUTS if ext in panels}

    def series_in(self, name: str) -> list[Series]:
        """For an input's name, or a thermistor's."""
        return self.panels.get(name, [one for one in self.found.series if one.name == name])

    @cached_property
    def span(self) -> Span:
        series = self.found.series
        return min(one.time[0] for one in series), max(one.time[-1] + one.step for one in series)

    @property
    def exclusions(self) -> Sequence[Exclusion]:
        """Those in force: the original method uses every record."""
        return self.config.exclude if self.config.method == "revised" else ()

    @cached_property
    def ice(self) -> Spans:
        return stated_ice(self.config)

    @cached_property
    def _findings(self) -> list[tuple[Place, Notice]]:
        warnings = (notice for notice in self.found.notices if isinstance(notice, Caution))
        return [(place, notice) for notice in warnings for place in places_of(notice)]

    def findings_in(self, name: str) -> list[tuple[Place, Notice]]:
        names = {name, *(one.name for one in self.series_in(name))}
        return [(place, notice) for place, notice in self._findings if place.name in names]

    def exclusions_in(self, name: str) -> list[Exclusion]:
        return [e for one in self.series_in(name) for e in exclusions_of(one, self.exclusions)]

    def gaps_in(self, name: str) -> list[Gap]:
        gaps = self.found.filling.gaps if self.found.filling else ()
        return [gap for gap in gaps if gap.ext == name]

    def readout(self, seconds: float, name: str) -> str:
        """What a panel holds at a clock reading, in words."""
        return "    ".join(
            dict.fromkeys([stamp_text(seconds // 60 * 60), *self._at(seconds, name)])
        )

    def _at(self, seconds: float, name: str) -> Iterator[str]:
        series = self.series_in(name)
        station = [one for one in self.found.station if one.ext == name]
        top_and_bottom = [series[0], series[-1]] if len(series) > 1 else series
        for one in [*top_and_bottom, *station]:
            row = np.searchsorted(one.time, seconds, "right") - 1
            if row >= 0 and seconds < one.time[row] + one.durations[row]:
                which = one.label if one in station else one.name
                yield f"{which} {cell_text(float(one.values[row]), 4)} {INPUTS[one.ext].unit}"
        for exclusion in self.exclusions_in(name):
            if (place := place_of(exclusion)).start <= seconds < place.end:
                yield f"excluded: {exclusion.reason}" if exclusion.reason else "excluded"
        for gap in self.gaps_in(name):
            if gap.start <= seconds < gap.end:
                yield gap_fate(gap)
        yield from (text for at, text in self.findings_in(name) if at.start <= seconds < at.end)


def gap_fate(gap: Gap) -> str:
    if not gap.filled:
        return f"not filled: {gap.reason}"
    return f"filled {'by' if gap.source == 'interpolation' else 'from'} {gap.source}"


def _draw_series(
    inputs: CheckedInputs, series: Series, colour: str, axes: Axes, look: Look
) -> None:
    """What is excluded is grey, and does not stretch the axis."""
    report()
    left_out = excluded(series, inputs.exclusions)
    track = partial(Track, series.time, series.durations)
    if not left_out.any():
        draw_line(axes, track(series.values), colour, width=look.line_width)
        return
    grey = track(np.where(left_out, series.values, np.nan))
    if left_out.all():
        draw_line(axes, grey, GREY, width=look.line_width)
    else:
        draw_refined(axes, grey.line, color=GREY, linewidth=0.6, marker=".", markersize=3)
        kept = track(np.where(left_out, np.nan, series.values))
        draw_line(axes, kept, colour, width=look.line_width)


def _draw_lines(inputs: CheckedInputs, name: str, axes: Axes, look: Look) -> Keys:
    series, keys = inputs.series_in(name), Keys()
    for station in (one for one in inputs.found.station if one.ext == name):
        track = Track(station.time, station.durations, station.values)
        draw_line(axes, track, ORANGE, width=0.6).set_alpha(0.7)
        keys["the station, uncorrected"] = Line2D([], [], color=ORANGE, alpha=0.7)
    if len(series) == 1:
        _draw_series(inputs, series[0], look.for_line(BLUE), axes, look)
    elif series:
        colours = list(map(to_hex, colormaps["viridis"](np.linspace(0.8, 0.25, len(series)))))
        for one, colour in zip(series[::-1], colours[::-1], strict=True):
            _draw_series(inputs, one, look.for_line(colour), axes, look)
        for end in (0, -1):
            keys[f"{series[end].depth:g} m"] = Line2D([], [], color=look.for_line(colours[end]))
    for fill in (one for one in inputs.found.fills if one.ext == name):
        track = Track(fill.time, fill.durations, fill.values)
        draw_line(axes, track, look.for_line(FILLED_COLOUR), width=look.line_width)
    return keys


def _title(inputs: CheckedInputs, name: str, ext: str) -> str:
    series, quantity = inputs.series_in(name), INPUTS[ext].name
    title = quantity[0].upper() + quantity[1:]
    if not series:
        return f"{title}, all from the station"
    if len(series) > 1:
        return f"{title} at {len(series)} depths"
    return title if series[0].depth is None else f"{title} at {series[0].depth:g} m"


def _draw(inputs: CheckedInputs, name: str, axes: Axes, look: Look) -> Keys:
    ext, whole = name if name in INPUTS else "wtr", inputs.span
    heading(axes, look, f"{ext} ({INPUTS[ext].unit})", _title(inputs, name, ext))
    keys = _draw_lines(inputs, name, axes, look)
    proposed = Spans.of_days(inputs.found.proposed_ice)
    keys |= shade_ice(axes, cut_to(inputs.ice, whole), cut_to(proposed, whole))
    start, end = np.clip(bounds(inputs.config.period), *whole).astype(int)
    outside = cut_to(Spans.joining([(whole[0], start), (end, whole[1])]), whole)
    findings = _spans(place for place, _ in inputs.findings_in(name))
    left_out, gaps = _spans(map(place_of, inputs.exclusions_in(name))), inputs.gaps_in(name)
    for spans, label, colour, strip in (
        (outside, "outside the period", GREY, None),
        (findings, "warning", VERMILION, FOOT),
        (left_out, "excluded", PURPLE, FOOT),
        (_spans(gap for gap in gaps if gap.filled), "filled", FILLED_COLOUR, HEAD),
        (_spans(gap for gap in gaps if not gap.filled), "not filled", GREY, HEAD),
    ):
        keys |= shade(axes, cut_to(spans, whole), label, colour, strip=strip)
    return keys


def inputs_figure(inputs: CheckedInputs, names: Sequence[str], look: Look) -> Figure:
    """A panel for each of these inputs or thermistors."""
    panels = []
    for name in names:
        height = 1.5 if len(inputs.series_in(name)) > 1 else 1
        panels.append(Panel(name, partial(_draw, inputs, name), None, height))
    return stacked_figure(look, titled(inputs.found.lake, "inputs as read"), panels, inputs.span)

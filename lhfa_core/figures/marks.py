"""What is marked along a time axis: ice, filled rows, and the flags that tell something."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from lhfa_core.base.times import HOUR
from lhfa_core.figures.look import GREY, NORMAL, SKY, Look
from lhfa_core.figures.stack import Keys, Span
from lhfa_core.figures.thinning import ABOVE, FOOT, HEAD, Strip, draw_spans
from lhfa_core.records.spans import Spans
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import Flag

FILLED_COLOUR, ICE_COLOUR = "#8A63D2", SKY
# Most days have an hour of these, so they are marked only in short rows, and where they prevail.
_ROUTINE = (
    Flag.FILLED
    | Flag.CLIPPED
    | Flag.CALM
    | Flag.STABILITY_LIMIT
    | Flag.EXTRAPOLATED
    | Flag.MIXED_TO_DEEPEST_SENSOR
)


def cut_to(spans: Spans, span: Span) -> Spans:
    starts, ends = spans.starts.clip(*span), spans.ends.clip(*span)
    return Spans(starts[starts < ends], ends[starts < ends])


def shade(
    axes: Axes,
    spans: Spans,
    label: str,
    colour: str,
    alpha: float = 0.2,
    strip: Strip | None = None,
) -> Keys:
    """Behind the data. A solid `strip` shows also in front of bars, and in grey print."""
    if not spans:
        return {}
    draw_spans(axes, spans, facecolor=colour, alpha=alpha)
    if strip:
        draw_spans(axes, spans, strip, facecolor=colour, zorder=3)
    return {label: Patch(facecolor=(colour, alpha), edgecolor=colour, linewidth=bool(strip))}


def shade_ice(axes: Axes, ice: Spans, proposed: Spans) -> Keys:
    keys = shade(axes, ice, "ice", ICE_COLOUR, 0.28)
    return keys | shade(axes, proposed, "possible ice", ICE_COLOUR, 0.12)


def mark_season(axes: Axes, result: Result, code: str, look: Look) -> Keys:
    """Shade the ice, and the rows in which this output rests on a filled input."""
    whole, filled = rows_span(result), result.spans_of(result.filled_rows(code))
    ice, proposed = cut_to(result.ice, whole), cut_to(result.possible_ice, whole)
    colour = look.for_line(FILLED_COLOUR)
    return shade_ice(axes, ice, proposed) | shade(axes, filled, "filled rows", colour, strip=HEAD)


def mark_above(axes: Axes, result: Result, code: str, look: Look) -> list[Patch]:
    """The same along the top of a panel that is all colour. Gives the legend's entries."""
    filled, keys = result.spans_of(result.filled_rows(code)), []
    for label, spans, colour in (
        ("ice", result.ice, (ICE_COLOUR, 1)),
        ("possible ice", result.possible_ice, (ICE_COLOUR, 0.5)),
        ("filled rows", filled, (look.for_line(FILLED_COLOUR), 1)),
    ):
        if spans := cut_to(spans, rows_span(result)):
            draw_spans(axes, spans, ABOVE, facecolor=colour, clip_on=False)
            keys.append(Patch(facecolor=colour, linewidth=0, label=f"{label} (strip above)"))
    if keys:
        axes.set_title(axes.get_title("left"), loc="left", color=look.ink, size=NORMAL, pad=9)
    return keys


def mark_flags(axes: Axes, result: Result, code: str) -> Keys:
    """A strip along the foot of an output's panel. The readout names every flag of a row."""
    if code not in result.flags:
        return {}
    flags, known = result.flags[code].astype(np.uint16), ~np.isnan(result.columns[code])
    grave = (flags & Flag.NOT_CONVERGED.value) > 0  # however long the row, and with no value too
    if not (result.proposed_ice or result.ice):  # else the shading tells of the cold water
        grave |= known & ((flags & Flag.POSSIBLE_ICE.value) > 0)
    routine, keys = np.zeros(known.size, bool), Keys()
    for flag in _ROUTINE if result.step <= HOUR else ():
        rows = known & ((flags & flag.value) > 0)
        if np.count_nonzero(rows) < 0.5 * np.count_nonzero(known):  # else it is the rule
            routine |= rows
    for marked, least_share in ((routine, 0.5), (grave, 0)):
        if spans := result.spans_of(marked):
            draw_spans(axes, spans, FOOT, least_share, facecolor=GREY, zorder=3)
            keys["flagged rows"] = Patch(facecolor=GREY, linewidth=0)
    return keys

"""Budget against stored heat: does the lake warm as Qtot says?"""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.figures.look import (
    BLUE,
    GREY,
    SMALL,
    VERMILION,
    Look,
    day_numbers,
    dress,
    legend,
    new_figure,
    say_across,
    time_axis,
    titled,
)
from lhfa_core.figures.marks import mark_season
from lhfa_core.figures.stack import Keys, Panel, heading, stacked_figure
from lhfa_core.results.closure import USUAL_CAUSES, budget_and_storage
from lhfa_core.results.period import rows_span
from lhfa_core.results.readable import number
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import periods_of, span_of
from lhfa_core.results.totals import Accumulation
from lhfa_core.settings.error_band import band_legend
from lhfa_core.studies.study import Study

RESIDUAL_TEXT = f"The usual causes of a residual are {USUAL_CAUSES}. This figure cannot tell which."
_RESIDUAL_TITLE = "Qtot − Qstore by month (pale: data for under half of it)"
_MEGAJOULES = 1e-6
_MOST_POINTS = 6000
_LONGEST_JOINED_GAP = 3 * DAY
_LEAST_SCALE = 10  # W/m², so that a trifling residual looks like one
_FULL_MONTH = 0.5  # a month with a smaller share of its time is drawn pale


def _budget_and_storage(result: Result) -> tuple[Array, Array]:
    terms = budget_and_storage(result)
    if terms is None:
        raise LhfaError(
            "This view needs the outputs Qtot and Qstore, and Qtot_sd for its error band. Qstore "
            "needs the revised method, a thermistor chain, and a .bth file or the mean depth.",
            needs=[Need("outputs", "Qtot, Qstore, Qres, Qtot_sd")],
        )
    if np.isnan(terms[0]).all():
        raise LhfaError(
            "No row of open water has both Qtot and Qstore. Look for gaps in the data check."
        )
    return terms


def _marked_output(result: Result) -> str:
    """The one whose filled rows are those of the budget."""
    return next(code for code in ("Qres", "Qtot", "Qe") if code in result.columns)


def _curve(result: Result, rate: Array) -> tuple[Array, Array]:
    """Day numbers and MJ/m², thinned, with a break at each gap."""
    summed = Accumulation(result, rate * _MEGAJOULES)
    stride = max(1, summed.time.size // _MOST_POINTS)
    kept = np.zeros(summed.time.size, bool)
    kept[::stride] = kept[-1] = True
    gaps = summed.stretch_starts[1:] - summed.stretch_ends[:-1]
    visible = gaps >= (stride - 1) * result.step
    breaks = summed.stretch_ends[:-1][visible]
    kept |= np.isin(summed.time, [breaks, summed.stretch_starts[1:][visible]])
    time, amounts = summed.time[kept], summed.amounts[kept]
    places = np.searchsorted(time, breaks, "right")
    return day_numbers(np.insert(time, places, breaks)), np.insert(amounts, places, np.nan)


def _draw_sums(result: Result, total: Array, stored: Array, axes: Axes, look: Look) -> Keys:
    heading(
        axes,
        look,
        "Heat gained (MJ/m²)",
        "Summed from the start of the run, over the rows of open water that have both",
    )
    days, gained = _curve(result, total)
    idealised = result.facts.basin is not None and result.facts.basin.idealised
    stored_label = "Stored heat (approximate: idealised basin)" if idealised else "Stored heat"
    keys: Keys = {
        "Qtot": axes.plot(days, gained, color=look.ink, linewidth=1.3)[0],
        stored_label: axes.plot(*_curve(result, stored), color=VERMILION, linewidth=1.3)[0],
    }
    keys |= mark_season(axes, result, _marked_output(result), look)
    if "Qtot_sd" not in result.columns:
        return keys | {"for an error band, select Qtot_sd": Line2D([], [], linewidth=0)}
    # The errors are biases, so they add up row by row and not in quadrature.
    row_errors = np.where(np.isnan(total), np.nan, np.nan_to_num(result.columns["Qtot_sd"]))
    _, error = _curve(result, row_errors)
    style: dict = {"color": GREY, "alpha": 0.3, "linewidth": 0}
    axes.fill_between(days, gained - error, gained + error, **style)
    estimated = "Qtot" in result.estimated
    return keys | {band_legend("Qtot", result.config, estimated): Patch(**style)}


def _draw_residuals(result: Result, residual: Array, axes: Axes, look: Look) -> Keys:
    summed, months = Accumulation(result, residual), periods_of(result, "month")
    set_title = heading(axes, look, "Residual (W/m²)", _RESIDUAL_TITLE)

    def follow_view(_: Axes) -> None:
        amount, seconds = summed.between(*(day * DAY for day in axes.get_xlim()))
        mean = f"{round(amount / seconds)} W/m²".replace("-", "−") if seconds > 0 else "unknown"
        set_title(f"{_RESIDUAL_TITLE}; the mean here is {mean}")

    axes.callbacks.connect("xlim_changed", follow_view)
    first, last = rows_span(result)
    edges = day_numbers(months.edges.clip(first, last))
    days = months.seconds_in(~np.isnan(residual)) / DAY
    for month, mean in enumerate(months.mean(residual)):
        if days[month]:
            left, right = edges[month : month + 2]
            alpha = 1 if days[month] >= _FULL_MONTH * months.days[month] else 0.35
            axes.bar((left + right) / 2, mean, 0.92 * (right - left), color=BLUE, alpha=alpha)
    axes.axhline(0, color=look.ink, linewidth=0.6)
    axes.update_datalim([(first / DAY, -_LEAST_SCALE), (first / DAY, _LEAST_SCALE)])
    axes.use_sticky_edges = False
    axes.autoscale_view(scalex=False)
    return mark_season(axes, result, _marked_output(result), look)


def _draw_chain(result: Result, axes: Axes, look: Look) -> Keys:
    heading(axes, look, "Depth (m)", "The thermistor chain")
    chain = result.chain_map
    if chain is None or np.isnan(chain.temperatures).all():
        axes.set_yticks([])
        say_across(axes, look, "These saved results do not hold the chain. Run again to see it.")
        return {}
    between = (chain.depths[1:] + chain.depths[:-1]) / 2
    depth_edges = np.concatenate([[0], between, [2 * chain.depths[-1] - between[-1]]])
    time_edges = day_numbers(np.append(chain.grid.starts, chain.grid.end))
    image = axes.pcolorfast(
        time_edges, depth_edges, np.ma.masked_invalid(chain.temperatures), cmap="viridis"
    )
    axes.set_ylim(depth_edges[-1], 0)
    axes.grid(False)
    width = 0.45 if look.printed else 0.24
    scale = axes.inset_axes((0.9 - width, 1.02, width, 0.05))
    low, high = np.floor(np.nanmin(chain.temperatures)), np.floor(np.nanmax(chain.temperatures)) + 1
    image.set_clim(low, high)
    bar = axes.figure.colorbar(image, cax=scale, orientation="horizontal", ticks=[])
    bar.outline.set_visible(False)
    # Beside the bar: above it they would run into the ticks of the next panel.
    style: dict = {"color": look.ink, "size": SMALL - 1, "transform": scale.transAxes}
    scale.text(-0.02, 0, number(low, 0), ha="right", **style)
    scale.text(1.02, 0, f"{number(high, 0)} °C", **style)
    return {}


def stored_heat_figure(result: Result, look: Look) -> Figure:
    total, stored = _budget_and_storage(result)
    span = span_of(result, ~np.isnan(total))
    panels = [
        Panel("heat_gained", partial(_draw_sums, result, total, stored), span, 2),
        Panel("residual", partial(_draw_residuals, result, total - stored), span, 1.2),
        Panel("chain", partial(_draw_chain, result), span, 1.6),
    ]
    return stacked_figure(
        look, titled(result.lake, "budget against stored heat"), panels, rows_span(result)
    )


def factor_figure(study: Study, look: Look) -> Figure:
    """Of a calibration to stored heat. Each half is shown with the factor of the other."""
    days, halves = study.columns["days"], study.columns["factor"]
    figure = new_figure(look, titled(study.subject, "calibration to stored heat"))
    panels = figure.subplots(1, 2, sharey=True)
    time, middle = days["dateTime"].view(np.int64), halves["days"][0]
    curves = {
        "available": ("Net radiation less stored heat", VERMILION, "-"),
        "turbulent": ("Qe + Qh as computed", GREY, "--"),
        "turbulent_unfitted": ("Qe + Qh with the other half's factor", BLUE, "-."),
    }
    for half, rows in enumerate((slice(middle), slice(middle, None))):
        factor = f"{halves['factor'][half]:.2f}".replace("nan", "unknown")
        title = f"{halves['part'][half].capitalize()}: its own factor is {factor}"
        axes = dress(panels[half], look, y="" if half else "Summed heat (MJ/m²)", title=title)
        gaps = np.flatnonzero(np.diff(time[rows]) > _LONGEST_JOINED_GAP) + 1
        for name, (label, colour, dashes) in curves.items():
            summed = np.cumsum(days[name][rows]) * DAY * _MEGAJOULES
            x, y = (np.insert(a, gaps, np.nan) for a in (day_numbers(time[rows] + DAY), summed))
            axes.plot(x, y, dashes, color=colour, label=label)
        time_axis(axes, 6)
    legend(figure, look, list(panels[0].lines))
    return figure

"""The views of a result, by name."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.figure import Figure

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.progress import report
from lhfa_core.figures.budget import bar_period, budget_figure
from lhfa_core.figures.daily import cycle_figure, heat_map_figure
from lhfa_core.figures.look import LIGHT, Look
from lhfa_core.figures.monthly import monthly_figure
from lhfa_core.figures.stability import stability_figure
from lhfa_core.figures.stored_heat import RESIDUAL_TEXT, stored_heat_figure
from lhfa_core.figures.time_series import series_figure
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import budget_rows, quantities
from lhfa_core.settings.outputs import OUTPUTS

_FIRST = ("Qtot", "Evap", "Qe", "Qh", "wTemp", "Qsin", "Qlnet", "tau")
_PANELS = 4


@dataclass(frozen=True)
class Choices:
    codes: tuple[str, ...]  # the panels of the time series; the first serves views of one output
    period: str = ""  # one of the view's; if empty, whichever suits the result


class View(NamedTuple):
    title: str
    draw: Callable[[Result, Look, Choices], Figure]
    periods: tuple[str, ...] = ()
    of_one_output: bool = False
    remark: str = ""  # for the caption of a printed figure


VIEWS = {
    "series": View("Time series", lambda r, look, c: series_figure(r, look, c.codes)),
    "monthly": View("Summary by month", lambda r, look, c: monthly_figure(r, look)),
    "budget": View(
        "Heat budget", lambda r, look, c: budget_figure(r, look, c.period), ("month", "day")
    ),
    "cycle": View(
        "Daily cycle",
        lambda r, look, c: cycle_figure(r, look, c.codes[0], c.period or "season"),
        ("season", "month"),
        True,
    ),
    "heatmap": View("Heat map", lambda r, look, c: heat_map_figure(r, look, c.codes[0]), (), True),
    "stability": View("Stability", lambda r, look, c: stability_figure(r, look)),
    "stored_heat": View(
        "Budget against stored heat",
        lambda r, look, c: stored_heat_figure(r, look),
        remark=RESIDUAL_TEXT,
    ),
}


def opening_period(result: Result, view: str) -> str:
    """The one of a view's periods that it shows until the user chooses."""
    if view == "budget":
        return bar_period(result, budget_rows(result))
    return next(iter(VIEWS[view].periods), "")


def leading_codes(result: Result) -> tuple[str, ...]:
    """The outputs to show until the user chooses."""
    codes = quantities(result) or list(result.columns)
    first = [code for code in _FIRST if code in codes]
    errors = [code for code in codes if code.endswith("_sd")]
    others = [code for code in codes if code not in (*first, *errors)]
    leading = first + others if first else others + errors
    return tuple(leading[:_PANELS])


def output_titles(result: Result) -> dict[str, str]:
    """The outputs that can be drawn, the leading ones first, as a list shows them."""
    codes = [*leading_codes(result), *quantities(result)]
    return {code: f"{OUTPUTS[code].name} ({code})" for code in codes}


def all_views(result: Result) -> Iterator[tuple[str, Figure]]:
    """Each view that the result's outputs allow."""
    for name, view in VIEWS.items():
        report(f"Drawing: {view.title.lower()}")
        try:
            figure = view.draw(
                result, LIGHT, Choices(leading_codes(result), opening_period(result, name))
            )
        except LhfaError:
            continue
        yield name, figure

"""The figures of the Results page: how each is drawn on screen, and for print."""

from functools import partial

from matplotlib.figure import Figure

from lhfa_core.figures.journal import STACKED_VIEWS, journal_figure, panel_titles, usual_panels
from lhfa_core.figures.look import PRINT
from lhfa_core.figures.stack import least_height
from lhfa_core.figures.two_runs import comparison_figure, comparison_titles, panels_for
from lhfa_core.figures.views import VIEWS, Choices
from lhfa_core.results.comparison import Comparison
from lhfa_core.results.readout import comparison_readout, readout
from lhfa_core.results.result import Result
from lhfa_core.storage.figure_choices import FigureChoices
from lhfa_gui.widgets.figure_form import Printable
from lhfa_gui.widgets.viewer import Drawing

_LEAST_HEIGHTS = {"budget": least_height(4), "stored_heat": least_height(4)}  # inches


def _printable(result: Result, view: str, choices: Choices) -> Printable:
    draw = partial(journal_figure, result)
    if view not in STACKED_VIEWS:
        panels = choices.codes if VIEWS[view].of_one_output else ()
        return Printable(draw, view, choices.period, panels)
    usual = usual_panels(result, view)
    panels = choices.codes if view == "series" else usual
    return Printable(draw, view, choices.period, panels, panel_titles(result), panels == usual)


def view_drawing(result: Result, view: str, choices: Choices) -> Drawing:
    series = view == "series"
    return Drawing(
        lambda look: VIEWS[view].draw(result, look, choices),
        f"{result.lake}_{view}",
        (lambda seconds, _: readout(result, choices.codes, seconds)) if series else None,
        least_height(len(choices.codes)) if series else _LEAST_HEIGHTS.get(view, 2.4),
        printable=_printable(result, view, choices),
    )


def comparison_drawing(comparison: Comparison, code: str) -> Drawing:
    def for_print(choices: FigureChoices) -> Figure:
        return comparison_figure(comparison, PRINT, choices.panels)

    return Drawing(
        lambda look: comparison_figure(comparison, look, panels_for(code)),
        f"{comparison.current.lake}_comparison",
        lambda seconds, _: comparison_readout(comparison, code, seconds),
        least_height(2),
        printable=Printable(
            for_print, panels=panels_for(code), offered=comparison_titles(comparison)
        ),
    )

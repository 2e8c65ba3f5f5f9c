"""A result's figure for a journal: any view, or any panels that share the time axis."""

from matplotlib.figure import Figure

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import listed, quoted, suggestion
from lhfa_core.figures.budget import budget_panels
from lhfa_core.figures.look import PRINT, titled
from lhfa_core.figures.stack import stacked_figure
from lhfa_core.figures.time_series import series_panel, series_title, without_flags
from lhfa_core.figures.views import VIEWS, Choices, leading_codes, opening_period, output_titles
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import quantities
from lhfa_core.results.totals import TOTALS, rates
from lhfa_core.settings.outputs import BUDGET_TERMS
from lhfa_core.storage.figure_choices import FigureChoices

STACKED_VIEWS = ("series", "budget")


def _budget_titles(result: Result) -> dict[str, str]:
    bars = {"budget": "Heat budget, as bars"} if result.columns.keys() & BUDGET_TERMS.keys() else {}
    return bars | {f"{code}_total": f"{TOTALS[code].name}, summed" for code in rates(result)}


def panel_titles(result: Result) -> dict[str, str]:
    """The panels that can be stacked, by name."""
    return _budget_titles(result) | output_titles(result)


def usual_panels(result: Result, view: str) -> tuple[str, ...]:
    return tuple(_budget_titles(result)) if view == "budget" else leading_codes(result)


def _panel_names(result: Result, choices: FigureChoices) -> list[str]:
    if not choices.panels:
        return list(usual_panels(result, choices.view))
    offered = panel_titles(result) if choices.view in STACKED_VIEWS else quantities(result)
    known = {name.lower(): name for name in offered}
    if lacking := [name for name in choices.panels if name.lower() not in known]:
        raise LhfaError(
            f"These results cannot give the panel {listed(map(quoted, lacking))}. Add what it "
            f"needs to the outputs, or choose the panels from {', '.join(offered)}."
        )
    return [known[name.lower()] for name in choices.panels]


def journal_figure(result: Result, choices: FigureChoices) -> Figure:
    """For `printing.set_for_print`."""
    if choices.view not in VIEWS:
        raise LhfaError(f"Unknown view {quoted(choices.view)}. {suggestion(choices.view, VIEWS)}")
    stacked = choices.view in STACKED_VIEWS
    periods = VIEWS["budget" if stacked else choices.view].periods
    if periods and choices.by not in ("", *periods):
        raise LhfaError(f"This figure can be by {listed(periods, 'or')}, not {quoted(choices.by)}.")
    result = result if choices.flags else without_flags(result)
    names = _panel_names(result, choices) if stacked or VIEWS[choices.view].of_one_output else []
    if not stacked or not names:
        period = choices.by or opening_period(result, choices.view)
        figure = VIEWS[choices.view].draw(result, PRINT, Choices(tuple(names), period))
        figure.set_label(VIEWS[choices.view].remark)
        return figure
    of_budget = {panel.name: panel for panel in budget_panels(result, choices.by)}
    panels = [of_budget.get(name) or series_panel(result, name) for name in names]
    only_budget = of_budget.keys() >= set(names)
    title = titled(result.lake, "heat budget") if only_budget else series_title(result)
    return stacked_figure(PRINT, title, panels, rows_span(result))

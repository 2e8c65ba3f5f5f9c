"""Calibration to stored heat: the offer in the view of stored heat, and the fit's dialog."""

from functools import partial

from PySide6.QtWidgets import QDialog, QFrame, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.figures.stored_heat import RESIDUAL_TEXT, factor_figure
from lhfa_core.results.factor import factor_of, stale_factor_notices
from lhfa_core.studies.from_files import calibration_of_lake
from lhfa_core.studies.heat_calibration import BY_CONSTRUCTION, doubts
from lhfa_core.studies.study import Study
from lhfa_gui.actions.saving import choose_folder, save_study
from lhfa_gui.context import Context
from lhfa_gui.model.runs import StudyRun
from lhfa_gui.pages.study import lake_and_config
from lhfa_gui.widgets.basic import STRETCH, button, card, column, fit_to_screen, label, row, styled
from lhfa_gui.widgets.viewer import Drawing, Viewer


def _adopt(context: Context, **settings: str) -> None:
    """Change the settings, in one step of undo, and run with the outputs that test them."""
    with context.document.one_step():
        context.change(**settings)
        context.wanted.emit(Need("outputs", "Qstore, Qres"))


def _card(title: str, figure: str, detail: str) -> QFrame:
    parts = ((title, "caption"), (figure, "figure"), (detail, "caption"))
    return card(column(*(styled(label(text), role) for text, role in parts)))


def _signed(residual: float) -> str:
    return f"{residual:+.0f}".replace("-", "−").replace("+nan", "unknown")


def _cards(study: Study) -> list[QFrame]:
    fit, evaporation = study.columns["factor"], study.columns["evaporation"]
    halves = " and ".join(f"{factor:.2f}".replace("nan", "none") for factor in fit["factor"][:2])
    before, after = (
        " and ".join(map(_signed, fit[name][:2])) for name in ("residual", "residual_unfitted")
    )
    computed, calibrated = evaporation["total_mm"]
    return [
        _card(
            "Factor on latent and sensible heat",
            study.settings["turbulent_factor"],
            f"{halves} in the two halves of {fit['days'][-1]:,} days",
        ),
        _card(
            "Residual on each half, when it was not fitted",
            f"{after} W/m²",
            f"{before} W/m² with no factor",
        ),
        _card(
            f"Evaporation over {evaporation['days'][0]:,} open-water days",
            "{:,.0f} to {:,.0f} mm".format(*sorted((computed, calibrated))),
            f"{computed:,.0f} as computed, {calibrated:,.0f} with the factor",
        ),
    ]


class CalibrationDialog(QDialog):
    def __init__(self, context: Context, study: Study) -> None:
        super().__init__(context.window)
        self.setWindowTitle("Calibration to stored heat")
        self.study, self.viewer = study, Viewer(context)
        self.use = styled(button("&Use this factor and run", self.accept), "primary")
        saving = partial(save_study, context, StudyRun(study, None))
        self.save = button(
            "&Save…",
            partial(choose_folder, context, saving),
            "Write the tables, the figure and the lines for a .hfx into a folder",
        )
        self.setLayout(
            column(
                row(*_cards(study)),
                label(f"{BY_CONSTRUCTION} Report both totals, as a range.", wrap=True),
                *(styled(label(doubt, wrap=True), "warning") for doubt in doubts(study)),
                self.viewer,
                row(self.save, STRETCH, self.use, button("Close", self.reject)),
                grow=self.viewer,
            )
        )
        said = {BY_CONSTRUCTION, *doubts(study)}
        self.viewer.show_notices([notice for notice in study.notices if notice not in said])
        self.viewer.show_figure(
            Drawing(partial(factor_figure, study), f"{study.subject}_calibration")
        )
        self.accepted.connect(lambda: _adopt(context, **study.settings))
        # A warning's button may change what the factor was fitted with.
        context.draft_changed.connect(self.reject)
        context.wanted.connect(self.reject)
        self.finished.connect(self.deleteLater)
        fit_to_screen(self, 960, 640)


def fit_to_stored_heat(context: Context) -> None:
    """Fit the factor with the settings of the Configure page, and offer it."""
    context.document.look()
    try:
        lake, config = lake_and_config(context)
    except LhfaError as error:
        context.failed(error)
        return

    def offer(study: Study) -> None:
        if context.draft.faults or context.draft.config != config:
            fit_to_stored_heat(context)  # the settings were changed meanwhile
        else:
            CalibrationDialog(context, study).open()

    failed = context.asking_date_order(partial(fit_to_stored_heat, context))
    work = partial(calibration_of_lake, lake, config)
    context.jobs.start("Calibrating", work, offer, failed)


class CalibrationBar(QWidget):
    """Over the figure of stored heat: the factor in force, and the buttons that change it."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.words = context, label(wrap=True)
        self.fit = button(
            "&Calibrate…",
            partial(fit_to_stored_heat, context),
            "Find the factor on latent and sensible heat that closes the budget",
        )
        self.remove = button(
            "Remove the factor", lambda: _adopt(context, turbulent_factor="1"), "And run again"
        )
        self.setLayout(layout := row(self.words, self.remove, self.fit, grow=self.words))
        layout.setContentsMargins(0, 0, 0, 0)
        context.changed.connect(self._refresh)
        context.jobs.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        context, run = self._context, self._context.document.shown
        factor = factor_of(run.result) if run else 1
        words = f"Latent and sensible heat are multiplied by {factor:g}. {BY_CONSTRUCTION}"
        stale = stale_factor_notices(run.result) if run else []
        self.words.setText(RESIDUAL_TEXT if factor == 1 else " ".join(stale) or words)
        self.remove.setVisible(factor != 1)
        for control in (self.fit, self.remove):
            control.setEnabled(bool(context.lake and context.lake.inputs and not context.jobs.busy))

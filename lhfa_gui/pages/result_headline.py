"""The few figures that stand over the time series, for the span that it shows."""

from functools import partial

from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from lhfa_core.base.notices import Need
from lhfa_core.base.times import duration_text
from lhfa_core.results.headline import KeyFigure, headline, span_within
from lhfa_core.results.period import days_between
from lhfa_core.results.result import Result
from lhfa_gui.context import Context
from lhfa_gui.pointers import button_text
from lhfa_gui.widgets.basic import STRETCH, OneLine, column, label, row, styled

_FIGURES = 4
_LINKS = {"outputs": "Add", "mean_depth": "Give…", "ice": "Ice…", "calibrate": "Show"}
_TONES = {"plain": "caption", "good": "success", "doubtful": "warning"}


class _Cell(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.title = styled(OneLine(), "caption")
        self.value, self.detail = label(), label(wrap=True)
        self.remedy, self._need = styled(QPushButton(autoDefault=False), "link"), Need("")
        self.remedy.clicked.connect(lambda: context.wanted.emit(self._need))
        small = self.font()
        small.setPointSizeF(0.92 * small.pointSizeF())  # a caption's, in every colour
        self.detail.setFont(small)
        middle = row(self.value, self.remedy, STRETCH)
        self.value.setMinimumHeight(self.fontMetrics().height() + 5)  # as with the link beside it
        self.setLayout(layout := column(self.title, middle, self.detail, STRETCH))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)

    def show_figure(self, figure: KeyFigure) -> None:
        self.title.setText(figure.title)
        self.value.setText(figure.value)
        styled(self.detail, _TONES[figure.tone]).setText(figure.detail)
        self.remedy.setVisible(bool(figure.needs))
        if figure.needs:
            self._need = need = figure.needs[0]
            self.remedy.setText("Add ±" if need.value.endswith("_sd") else _LINKS[need.name])
            self.remedy.setToolTip(button_text(need))


def _figures(result: Result, span: tuple[int, int] | None) -> tuple[str, list[KeyFigure]]:
    if (shown := span_within(result, span)) is None:
        return "No rows here", []
    days = days_between(*shown)
    words = f"{days.first}\nto {days.last}\n{duration_text(shown[1] - shown[0])}"
    return words, headline(result, span)


class Headline(QFrame):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._asked: tuple[Result, tuple[int, int] | None] | None = None
        self.span = styled(label(), "caption")
        self.cells = [_Cell(context) for _ in range(_FIGURES)]
        self.span.setAccessibleName("The period shown")
        self.span.setMinimumWidth(self.fontMetrics().horizontalAdvance("to 8888-88-88 "))
        styled(self, "card").setLayout(layout := row(self.span))
        layout.setSpacing(12)
        for cell, width in zip(self.cells, (11, 11, 9, 12), strict=True):
            layout.addWidget(cell, width)
        self._row = layout
        self.set_compact(False)
        self.clear()

    def set_compact(self, compact: bool) -> None:
        """On a low screen, the panels need the room."""
        margin = 2 if compact else 8
        self._row.setContentsMargins(12, margin, 12, margin)
        for cell in self.cells:
            styled(cell.value, "heading" if compact else "figure")

    def clear(self) -> None:
        """So that one run's figures never stand over another's plot."""
        self._context.jobs.drop(self)
        self._asked = None
        self._show(("", []))

    def show_for(self, result: Result, span: tuple[int, int] | None) -> None:
        if (result, span) != self._asked:
            self._asked = result, span
            self._context.jobs.quietly(self, partial(_figures, result, span), self._show)

    def _show(self, outcome: tuple[str, list[KeyFigure]]) -> None:
        words, self.figures = outcome
        self.span.setText(words)
        blank = [KeyFigure(" ", " ", " ")] * _FIGURES
        for cell, figure in zip(self.cells, self.figures or blank, strict=True):
            cell.show_figure(figure)

"""The table beside the monthly chart."""

import textwrap

from PySide6.QtWidgets import QWidget

from lhfa_core.results.readable import is_month, readable_notes, readable_summary
from lhfa_core.results.result import Result
from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import column, label, styled
from lhfa_gui.widgets.table import Table

_HEADING_WIDTH = 16  # characters


def _wrapped(heading: str) -> str:
    return "\n".join(textwrap.fill(line, _HEADING_WIDTH) for line in heading.splitlines())


class SummaryTable(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.table, self.notes = Table(), styled(label(wrap=True), "caption")
        self.table.setAccessibleName("Summary by month and year")
        self.setLayout(layout := column(self.table, self.notes, grow=self.table))
        layout.setContentsMargins(0, 0, 0, 0)

    def show_result(self, result: Result) -> None:
        def ready(table: dict[str, list[str]]) -> None:
            columns = {_wrapped(heading): cells for heading, cells in table.items()}
            totals = [row for row, name in enumerate(table["Period"]) if not is_month(name)]
            self.table.show_columns(columns, pinned=True, figures=True, bold=totals)

        self.table.show_columns({})
        self.notes.setText(" ".join(readable_notes(result)))
        self._context.jobs.quietly(self, lambda: readable_summary(result), ready)

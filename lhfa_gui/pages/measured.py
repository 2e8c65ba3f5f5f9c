"""The page that compares the schemes with measured flux."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QLineEdit

from lhfa_core.base.errors import LhfaError
from lhfa_core.settings.kinds import flag_values, wind_sector
from lhfa_core.studies.from_files import comparison_of_lake
from lhfa_core.studies.measured_flux import Selection
from lhfa_core.studies.study import Study
from lhfa_gui.context import Context
from lhfa_gui.pages.study import StudyPage, path_in
from lhfa_gui.widgets.basic import named, row

Value = TypeVar("Value")


def _optional(field: QLineEdit, convert: Callable[[str], Value]) -> Value | None:
    try:
        return convert(field.text()) if field.text().strip() else None
    except ValueError as error:
        raise LhfaError(f"{field.accessibleName().capitalize()}: {error}.") from None


class MeasuredPage(StudyPage):
    introduction = (
        "Score each scheme against eddy covariance, and find the lake's roughness length and "
        "energy balance.\n\nChoose EddyPro's full output, a FLUXNET or AmeriFlux file, "
        "or any table with H and LE (upward positive).\n"
        "The example lake's folder has one, ending in _flux.txt."
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Com&pare")
        self.file, self.flags = QLineEdit(), QLineEdit(placeholderText="all; or 0, 1")
        self.flag_column, self.sector = (
            QLineEdit(placeholderText="the usual ones"),
            QLineEdit(placeholderText="all; or 105-240"),
        )
        self.stamps = QComboBox()
        self.stamps.addItem("usual for the file", None)
        for place in ("start", "middle", "end"):
            self.stamps.addItem(f"{place} of the period", place)
        fields = {
            "flags to keep": self.flags,
            "flag column": self.flag_column,
            "wind sector (°)": self.sector,
            "time stamp at": self.stamps,
        }
        self.lay_out(
            row(*self.file_row("&Measured flux", self.file), grow=self.file),
            row(
                *(part for name, field in fields.items() for part in (named(name, field), field)),
                self.run,
            ),
        )

    def work(self) -> Callable[[], Study]:
        selection = Selection(
            _optional(self.flags, flag_values),
            _optional(self.flag_column, str.strip),
            _optional(self.sector, wind_sector),
            self.stamps.currentData(),
        )
        lake, config, doubts = self.lake_and_config()
        path = path_in(self.file, "a table of measured flux")
        return partial(comparison_of_lake, lake, config, path, selection, doubts)

"""The page that compares the schemes with measured flux."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QLineEdit

from lhfa_core.base.errors import LhfaError
from lhfa_core.settings.kinds import flag_values, wind_sector
from lhfa_core.studies.flux_columns import FluxFilter
from lhfa_core.studies.from_files import comparison_of_lake
from lhfa_core.studies.study import Study
from lhfa_gui.context import Context
from lhfa_gui.memory import TABLES
from lhfa_gui.pages.study import StudyPage, lake_and_config, path_in
from lhfa_gui.pointers import FLUX_FIELDS
from lhfa_gui.widgets.basic import button, holding, label, named, row

Value = TypeVar("Value")
_FLUX_FILES = TABLES.replace("*.csv", "*.csv *.zip", 1)


def _optional(field: QLineEdit, convert: Callable[[str], Value]) -> Value | None:
    try:
        return convert(field.text()) if field.text().strip() else None
    except ValueError as error:
        raise LhfaError(f"{field.accessibleName().capitalize()}: {error}.") from None


def _summary(study: Study) -> str:
    table = study.columns["coefficients"]
    parts = (
        f"{name.replace('_', ' ')} {value:g} ({f'fitted to {flux}' if count else 'not fitted'})"
        for name, value, flux, count in zip(
            table["coefficient"], table["value"], table["fitted_to"], table["n"], strict=True
        )
    )
    return f"Coefficients (× 0.001): {', '.join(parts)}"


class MeasuredPage(StudyPage):
    introduction = (
        "Score each scheme against eddy covariance, fit the lake's own coefficients, and find its "
        "roughness length and energy balance.\n\nChoose EddyPro's full output, a Campbell flux "
        "table, a FLUXNET or AmeriFlux file or zip,\nor any table with H and LE "
        "(upward positive).\nThe example lake's folder has one, ending in _flux.txt."
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Com&pare")
        self.file, self.flags = QLineEdit(), QLineEdit(placeholderText="all; or 0, 1")
        self.flag_column = QLineEdit(placeholderText="the usual ones")
        self.sector = QLineEdit(placeholderText="all; or 105-240")
        self.stamps = QComboBox()
        self.stamps.addItem("usual for the file", None)
        for place in ("start", "middle", "end"):
            self.stamps.addItem(f"{place} of the period", place)
        self._fields: dict[str, QLineEdit | QComboBox] = {
            "flags": self.flags,
            "flag_column": self.flag_column,
            "sector": self.sector,
            "measured_stamps": self.stamps,
        }
        labels = FLUX_FIELDS | {"sector": f"{FLUX_FIELDS['sector']} (°)"}
        fields = {labels[name]: field for name, field in self._fields.items()}
        self.fitted = label(wrap=True)
        self.use = button(
            "&Use these coefficients",
            self.use_coefficients,
            "Set the lake scheme, with these coefficients, on the Configure page",
        )
        self._calibration = holding(row(self.fitted, self.use, grow=self.fitted))
        self.lay_out(
            row(*self.file_row("&Measured flux", self.file, _FLUX_FILES), grow=self.file),
            row(
                *(part for name, field in fields.items() for part in (named(name, field), field)),
                self.run,
            ),
            row(self._calibration),
        )

    def point_to(self, name: str) -> None:
        """Put the cursor in one of `FLUX_FIELDS`."""
        self._fields[name].setFocus()
        self.context.say(f'Choose "{FLUX_FIELDS[name]}" above, then press Compare.')

    def refresh(self) -> None:
        super().refresh()
        settings = self.study.settings if self.study else {}
        self._calibration.setVisible(bool(settings))
        self.use.setEnabled(not self.context.jobs.busy and self.outdated.isHidden())
        if self.study and settings:
            self.fitted.setText(_summary(self.study))

    def use_coefficients(self) -> None:
        self.refresh()  # coefficients that were fitted to other settings or files must not be used
        if self.study is None or not self.use.isEnabled():
            return
        was_original = self.context.draft.texts["method"] != "revised"
        self.context.change(**self.study.settings)
        method = "the revised method and " if was_original else ""
        self.context.say(
            f"The Configure page now has {method}the lake scheme with these coefficients. "
            "Publish to use and save them."
        )

    def work(self) -> Callable[[], Study]:
        selection = FluxFilter(
            _optional(self.flags, flag_values),
            _optional(self.flag_column, str.strip),
            _optional(self.sector, wind_sector),
            self.stamps.currentData(),
        )
        lake, config = lake_and_config(self.context)
        path = path_in(self.file, "a table of measured flux")
        return partial(comparison_of_lake, lake, config, path, selection)

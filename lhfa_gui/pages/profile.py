"""The page that fits profiles."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QLineEdit

from lhfa_core.base.times import stamp_text
from lhfa_core.figures.profile_curves import profile_figure
from lhfa_core.studies.from_files import profiles_in_file
from lhfa_core.studies.profiles import KARMAN, fit_options
from lhfa_core.studies.study import Study
from lhfa_gui.context import Context
from lhfa_gui.pages.study import StudyPage, path_in
from lhfa_gui.widgets.basic import STRETCH, named, row
from lhfa_gui.widgets.viewer import Drawing


class ProfilePage(StudyPage):
    introduction = (
        "Fit roughness lengths and displacement heights to readings from a mast.\n\n"
        "The table needs "
        "the columns dateTime, height (m), wnd, airT, and q (kg/kg) or rh.\n"
        "A row at height 0 gives "
        "the surface values. The example lake's folder has one, ending in _mast.txt."
    )
    needs_lake = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Fi&t")
        self.file = QLineEdit()
        self.karman = QDoubleSpinBox(minimum=0.3, maximum=0.5, singleStep=0.01, value=KARMAN)
        self.altitude = QDoubleSpinBox(minimum=-500, maximum=9000, decimals=0)
        self._lake_altitude = 0.0
        self.zero, self.shared = QCheckBox("d = 0 (open water)"), QCheckBox("one d and z0 for all")
        self.dry = QCheckBox("leave humidity out of L")
        self.lay_out(
            row(*self.file_row("&Profiles", self.file), grow=self.file),
            row(
                named("von Kármán constant", self.karman),
                self.karman,
                named("altitude (m)", self.altitude),
                self.altitude,
                self.zero,
                self.shared,
                self.dry,
                STRETCH,
                self.run,
            ),
        )
        context.draft_changed.connect(self._follow_altitude)
        self._follow_altitude()

    def _follow_altitude(self) -> None:
        """A mast elsewhere can have its own, until the lake's changes."""
        draft = self.context.draft
        if not draft.faults and draft.config.altitude != self._lake_altitude:
            self._lake_altitude = draft.config.altitude
            self.altitude.setValue(self._lake_altitude)

    def work(self) -> Callable[[], Study]:
        dry, zero, shared = (box.isChecked() for box in (self.dry, self.zero, self.shared))
        options = fit_options(self.karman.value(), dry, zero, shared, self.altitude.value())
        order = self.context.draft.texts["date_order"] or None
        return partial(profiles_in_file, path_in(self.file, "a table of profiles"), options, order)

    def views(self, study: Study) -> dict[str, Drawing | str]:
        stamps = study.columns["fit"]["dateTime"].astype("int64")
        return super().views(study) | {
            f"Figure: {stamp_text(stamp)}": Drawing(
                partial(profile_figure, study, row=number), f"{study.subject}_profile"
            )
            for number, stamp in enumerate(stamps)
        }

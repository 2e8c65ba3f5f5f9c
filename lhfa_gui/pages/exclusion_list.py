"""The Data check page's list of excluded periods."""

from collections.abc import Sequence

from lhfa_gui.actions.excluding import exclude
from lhfa_gui.context import Context
from lhfa_gui.dialogs.exclusion import ExclusionDialog
from lhfa_gui.model.exclusions import ExcludedPeriod, excluded_periods, inputs_text
from lhfa_gui.pages.period_list import PeriodList


class ExclusionList(PeriodList[ExcludedPeriod]):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Excluded", lines=4)
        self.exts: Sequence[str] = ()  # the inputs to choose from
        context.changed.connect(self.refresh)
        self.refresh(select_new=False)

    def _text(self, period: ExcludedPeriod) -> str:
        lake = self._context.lake
        inputs = inputs_text(period.exts, lake.inputs if lake else ())
        what = f"{inputs}: {period.reason}" if period.reason else inputs
        return f"{what}\n{period.first[:16]} to {period.last[:16]}"

    def refresh(self, select_new: bool = True) -> None:
        draft = self._context.draft
        periods = excluded_periods(draft.exclusions)
        self.show_entries({period: self._text(period) for period in periods}, select_new)
        if periods and draft.texts["method"] == "original":
            self.say("not by the original method", doubtful=True)
        else:
            self.say("" if periods else "drag on the plot to add")

    def ask(self, period: ExcludedPeriod, replacing: str = "") -> None:
        dialog = ExclusionDialog(self, self.exts, period)
        if dialog.exec():
            if replacing:
                self._context.document.exclude(add=dialog.value(), remove=replacing)
            else:
                exclude(self._context, dialog.value())
        dialog.deleteLater()

    def change(self, entry: ExcludedPeriod) -> None:
        self.ask(entry, replacing=entry.setting)

    def discard(self, entries: Sequence[ExcludedPeriod]) -> None:
        self._context.document.exclude(remove="; ".join(entry.setting for entry in entries))

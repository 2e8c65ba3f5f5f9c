"""The Data check page's list of frozen periods: those that are set, or else those proposed."""

from collections.abc import Iterable, Sequence
from datetime import date

from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.records.spans import Spans
from lhfa_core.results.period import bounds, days_between
from lhfa_core.settings.config import SETTINGS, checked
from lhfa_core.settings.kinds import Period
from lhfa_gui.context import Context
from lhfa_gui.dialogs.ice import IceDialog
from lhfa_gui.pages.period_list import PeriodList
from lhfa_gui.widgets.basic import button, row, styled


def _day_at(seconds: float) -> date | None:
    return days_between(seconds, seconds).first


class IceList(PeriodList[Period]):
    """Any change to a proposal accepts the rest of it."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Ice", lines=3)
        self.proposed: Sequence[Period] = ()
        self.accept = button("Accept these dates", lambda: self._set(self.proposed))
        self.none = button("No ice", lambda: self._set(()), "The lake did not freeze")
        self.column.addLayout(row(self.accept, self.none, grow=self.accept))
        context.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        draft = self._context.draft
        ice = None if "ice" in draft.faults else checked("ice", draft.texts["ice"])
        periods = self.proposed if ice is None else ice
        self.show_entries({period: str(period) for period in periods}, select_new=ice is not None)
        undecided = ice is None and bool(periods)
        styled(self.accept, "primary" if undecided else "").setEnabled(undecided)
        self.none.setEnabled(ice is None)
        if draft.texts["method"] == "original":
            self.say("needs the revised method", doubtful=bool(ice))
        elif undecided:
            self.say("proposed; counted as open water", doubtful=True)
        elif ice is None:
            self.say("no dates proposed")
        else:
            self.say("drag an edge on the plot to move it" if ice else "none, as you have said")

    def _set(self, periods: Iterable[Period]) -> None:
        in_order = checked("ice", list(periods))
        self._context.wanted.emit(Need("ice", SETTINGS["ice"].kind.text(in_order)))

    def ask(self, period: Period, replacing: Period | None = None) -> None:
        dialog = IceDialog(self, period)
        if dialog.exec():
            self._replace(replacing, dialog.value())
        dialog.deleteLater()

    def _replace(self, old: Period | None, new: Period) -> None:
        """The new period also takes the place of any that it overlaps."""
        covered = Spans.of_days([new])
        kept = (one for one in self.entries if one != old and not covered.seconds(*bounds(one)))
        self._set([*kept, new])

    def change(self, entry: Period) -> None:
        self.ask(entry, replacing=entry)

    def discard(self, entries: Sequence[Period]) -> None:
        self._set(one for one in self.entries if one not in entries)

    def move_edge(self, edge: float, moment: float) -> None:
        """To the midnight nearest a clock reading [s]. At least one day is left."""
        midnight = DAY * round(moment / DAY)
        for period in self.entries:
            start, end = bounds(period)
            if edge == start:
                moved = Period(_day_at(min(midnight, end - DAY)), period.last)
            elif edge == end:
                moved = Period(period.first, _day_at(max(midnight - DAY, start)))
            else:
                continue
            self._replace(period, moved)
            return

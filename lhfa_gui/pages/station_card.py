"""On the Data check page: the station that fills the gaps, and how well it serves."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtWidgets import QComboBox, QFrame

from lhfa_core.base.notices import Need
from lhfa_core.base.times import duration_text, stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.figures.inputs import gap_fate
from lhfa_core.records.season import Filling
from lhfa_core.results.readable import number
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, label, row, styled

_ABOUT = "A second weather record, from the shore, an airport or ERA5, can fill the lake's gaps."


def gap_rows(filling: Filling) -> list[tuple[str, ...]]:
    """A heading, then a line for each gap."""
    rows = [
        (
            INPUTS[gap.ext].name,
            stamp_text(gap.start),
            duration_text(gap.end - gap.start),
            gap_fate(gap),
        )
        for gap in filling.gaps
    ]
    return [("Input", "From", "Length", "What became of it"), *rows]


def _facts(filling: Filling) -> Iterator[str]:
    filled = sum(gap.filled for gap in filling.gaps)
    yield (
        f"{filled:,} of {counted(len(filling.gaps), 'gap')} filled." if filling.gaps else "No gaps."
    )
    if filling.agreements:
        yield (
            f"Its clock was moved by {filling.shift:+d} h." if filling.shift else "Clock not moved."
        )
    if filling.day_to_day is not None:
        yield f"Day-to-day weather: r = {number(filling.day_to_day, 2)}"
    for one in filling.agreements:
        difference = f"{one.difference:+z.1f} {INPUTS[one.ext].unit}".replace("-", "−")
        yield f"{one.ext}: r = {number(one.correlation, 2)}, lake {difference}"
    yield from (f"{ext}: all the station's, uncorrected" for ext in filling.borrowed)


class StationCard(QFrame):
    """The page connects `gaps` and `agreement`."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._stations: Sequence[str] = ()
        self.choice, self.refusal, self.facts = QComboBox(), label(wrap=True), label(wrap=True)
        self.choice.setAccessibleName("Fill gaps from")
        self.choice.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.add = button(
            "Import…",
            partial(context.wanted.emit, Need("station")),
            "Make a station from a download",
        )
        self.gaps = styled(button("List the gaps", lambda: None), "link")
        self.agreement = styled(button("Plot the agreement", lambda: None), "link")
        layout = column(
            styled(label("Fill gaps from a station"), "heading"),
            row(self.choice, self.add, grow=self.choice),
            self.refusal,
            styled(self.facts, "caption"),
            row(self.gaps, self.agreement, STRETCH),
        )
        layout.setContentsMargins(10, 7, 10, 7)
        layout.setSpacing(5)
        styled(self, "card").setLayout(layout)
        self.choice.activated.connect(self._chosen)
        context.draft_changed.connect(self._list_stations)
        self.show_filling((), None)

    def _chosen(self) -> None:
        if name := self.choice.currentData():
            self._context.wanted.emit(Need("fill_from", name))
        else:
            self._context.change(fill_from="")
        self._list_stations()  # the user may have declined the revised method

    def _list_stations(self) -> None:
        chosen = self._context.draft.texts["fill_from"].strip()
        self.choice.clear()
        for name in dict.fromkeys(["", *self._stations, chosen]):
            self.choice.addItem(name or "No station", name)
        self.choice.setCurrentIndex(self.choice.findData(chosen))

    def show_filling(self, stations: Sequence[str], filling: Filling | None) -> None:
        self._stations = stations
        self._list_stations()
        alert(self.refusal, f"Not used: {filling.refusal}" if filling and filling.refusal else "")
        self.facts.setText("\n".join(_facts(filling)) if filling else _ABOUT)
        self.gaps.setVisible(bool(filling and filling.gaps))
        self.agreement.setVisible(bool(filling and filling.agreements))

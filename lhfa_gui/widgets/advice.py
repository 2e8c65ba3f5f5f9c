"""The strip that says what the lake lacks, or what it can now give, with the way forward."""

from PySide6.QtWidgets import QFrame

from lhfa_core.base.notices import Caution, Notice
from lhfa_gui.context import Context
from lhfa_gui.theme import icon
from lhfa_gui.widgets.basic import button, label, picture, row, styled
from lhfa_gui.widgets.notices import RemedyRow


class AdviceStrip(QFrame):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._notice: Notice | None = None
        self._mark, self.words = picture("info"), label(wrap=True)
        self.remedies = RemedyRow(context)
        self.put_away = styled(button("Put away", self._put_away, "For this lake"), "link")
        parts = (self._mark, self.words, self.remedies, self.put_away)
        self.setLayout(layout := row(*parts, grow=self.words))
        layout.setContentsMargins(8, 2, 3, 2)
        context.changed.connect(self._refresh)
        context.jobs.changed.connect(lambda: self.setEnabled(not context.jobs.writing))
        self.hide()

    def _put_away(self) -> None:
        if self._notice:
            self._context.check_warning(self._notice, True)

    def _refresh(self) -> None:
        notice = self._context.document.advice.notice
        if notice == self._notice:
            return
        self._notice, is_warning = notice, isinstance(notice, Caution)
        self.remedies.offer(notice.needs if notice else ())
        styled(self, "banner" if is_warning else "offer")
        self._mark.setPixmap(icon("warning" if is_warning else "info").pixmap(16))
        self.words.setText(notice or "")
        self.setVisible(notice is not None)

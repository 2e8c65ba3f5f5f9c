"""The status bar's progress and Cancel."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from lhfa_gui.jobs import Jobs
from lhfa_gui.widgets.basic import OneLine, button


class Status(QStatusBar):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs, self._said = jobs, ""
        self.text = OneLine()
        self.setSizeGripEnabled(False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(200)
        self.cancel = button("Cancel", jobs.cancel)
        self.cancel.setShortcut("Esc")
        self.text.setMinimumHeight(self.cancel.sizeHint().height())
        self.addWidget(self.text, 1)
        self.addPermanentWidget(self.bar)
        self.addPermanentWidget(self.cancel)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._refresh)
        jobs.changed.connect(self._refresh)
        jobs.was_cancelled.connect(lambda files: self.say(f"Cancelled. {files}"))
        self._refresh()

    def say(self, text: str) -> None:
        self._said = text
        self._refresh()

    def _refresh(self) -> None:
        job = self._jobs.shown
        self.bar.setVisible(job is not None)
        self.cancel.setVisible(job is not None)
        if job is None:
            self._timer.stop()
            self.text.setText(self._said)
            return
        self._said, share = "", job.share
        self._timer.start()
        self.text.setText("Cancelling…" if job.cancelled else f"{job.stage}…")
        self.bar.setMaximum(0 if share is None else 100)
        self.bar.setValue(int(100 * (share or 0)))

"""How the results on screen stand to the lake's settings and files."""

from functools import partial

from PySide6.QtWidgets import QWidget

from lhfa_gui.actions.publishing import publish
from lhfa_gui.context import Context
from lhfa_gui.widgets.banner import Banner
from lhfa_gui.widgets.basic import column


class ResultStatus(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.state = context, ""
        self.earlier = Banner("Back to the latest", partial(context.document.view, None))
        self.outdated = Banner("Run again", partial(publish, context))
        self.setLayout(layout := column(self.earlier, self.outdated))
        layout.setContentsMargins(0, 0, 0, 0)

    def refresh(self) -> None:
        document, lake = self._context.document, self._context.lake
        run, has_inputs = document.shown, bool(lake and lake.inputs)
        self.earlier.say(
            f"These are earlier results: {run.path}" if run and document.viewed else ""
        )
        self.earlier.button.setVisible(document.run is not None)
        if run is None:
            self.outdated.say("")
        elif run.was_read and not has_inputs:
            self.outdated.say(
                "The lake's input files are not in this folder, so it is not known whether these "
                "results are up to date."
            )
        elif run.basis is None:
            self.outdated.say(
                "The settings of these results are unknown. They may not be those of the "
                "Configure page."
            )
        else:
            self.outdated.say_outdated(document.changes_since(run.basis))
        self.outdated.button.setVisible(has_inputs)
        self.outdated.button.setEnabled(not self._context.jobs.busy)
        self.setVisible(bool(self.earlier.text() or self.outdated.text()))
        if run is None:
            self.state = ""
        elif not document.is_saved(run):
            self.state = "Not saved"
        elif run.was_read:
            self.state = "Read from the file"
        else:
            self.state = "Out of date" if self.outdated.text() else "Saved"

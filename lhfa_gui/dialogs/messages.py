"""Short messages and questions."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from lhfa_core.base.errors import DateOrderError
from lhfa_core.settings.config import DATE_ORDERS
from lhfa_core.version import CITATION, PROGRAM, __version__
from lhfa_gui.widgets.basic import literal

Icon = QMessageBox.Icon


def bullets(lines: Iterable[str]) -> str:
    return "".join(f"\n  •  {line}" for line in lines)


def choose(
    parent: QWidget,
    text: str,
    answers: Sequence[str],
    leave: str = "Cancel",
    icon: Icon = Icon.Question,
) -> int | None:
    """The number of the answer; None for `leave`."""
    box = QMessageBox(icon, PROGRAM, text, parent=QApplication.activeModalWidget() or parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    buttons = [
        box.addButton(literal(answer), QMessageBox.ButtonRole.AcceptRole) for answer in answers
    ]
    box.setDefaultButton(box.addButton(leave, QMessageBox.ButtonRole.RejectRole))
    box.exec()
    box.deleteLater()
    return next((i for i, button in enumerate(buttons) if button is box.clickedButton()), None)


def refuse(parent: QWidget, text: str) -> None:
    choose(parent, text, (), "OK", Icon.Warning)


def confirm(parent: QWidget, text: str, action: str) -> bool:
    return choose(parent, text, [action]) == 0


def ask_date_order(parent: QWidget, error: DateOrderError) -> str | None:
    orders = list(error.readings)
    answer = choose(
        parent,
        f"{error.problem}\n\nWhich is right?",
        [DATE_ORDERS[order].capitalize() for order in orders],
    )
    return None if answer is None else orders[answer]


def about(parent: QWidget) -> None:
    text = (
        f"{PROGRAM} {__version__}\n\nIn a publication, give this version and the method that you "
        f"used, and cite:\n\n{CITATION}\n\nThis program reimplements the MATLAB program of "
        "Woolway et al. "
        "and GLEON, who have not endorsed it. It is free software under the MIT licence, "
        "and uses Qt "
        "under the LGPL, version 3."
    )
    if choose(parent, text, ["Copy the citation"], "Close", Icon.Information) == 0:
        QApplication.clipboard().setText(CITATION)

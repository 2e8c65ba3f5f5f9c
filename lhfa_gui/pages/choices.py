"""What a page's own controls and files were when its work began."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QLineEdit,
    QListWidget,
    QWidget,
)

from lhfa_core.tables.fingerprints import FileState, state_of


def _value(control: QWidget) -> str | None:
    """None for a widget that holds no choice."""
    if isinstance(control, QCheckBox):
        return "ticked" if control.isChecked() else "not ticked"
    if isinstance(control, QComboBox):
        return control.currentText()
    if isinstance(control, QListWidget):
        return ", ".join(control.item(number).text() for number in range(control.count()))
    if isinstance(control, QLineEdit | QDoubleSpinBox) and control.accessibleName():
        return control.text().strip()
    return None


class Choices:
    def __init__(self, controls: Iterable[QWidget]) -> None:
        self._values = {control: _value(control) for control in controls}
        self._files: dict[Path, FileState | None] = {}

    def watch(self, paths: Iterable[Path]) -> None:
        self._files = {path: state_of(path) for path in paths}

    def changes(self) -> list[str]:
        reasons = []
        for control, was in self._values.items():
            if (now := _value(control)) != was:
                name = (
                    control.text() if isinstance(control, QCheckBox) else control.accessibleName()
                )
                reasons.append(f"{name.rstrip(':')} was {was or 'empty'}, now {now or 'empty'}")
        changed = (path for path, state in self._files.items() if state_of(path) != state)
        return [*reasons, *(f"{path.name} has changed" for path in changed)]

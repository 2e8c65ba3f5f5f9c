"""Light and dark. The window follows the system unless the user chooses."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

THEMES = {
    "System": Qt.ColorScheme.Unknown,
    "Light": Qt.ColorScheme.Light,
    "Dark": Qt.ColorScheme.Dark,
}
_Role = QPalette.ColorRole


def is_dark() -> bool:
    return QApplication.palette().color(_Role.Window).lightness() < 128


def alert_colour() -> QColor:
    return QColor("#FFB066" if is_dark() else "#B34700")


def _palette(dark: bool) -> QPalette:
    palette = QPalette(QColor("#383838" if dark else "#EFEFEF"))
    shades = {_Role.Base: "#1E1E1E", _Role.AlternateBase: "#2A2A2A", _Role.Link: "#56B4E9"}
    for role, colour in shades.items() if dark else ():
        palette.setColor(role, QColor(colour))
    palette.setColor(_Role.Highlight, QColor("#0072B2"))
    palette.setColor(_Role.PlaceholderText, QColor("#8C8C8C"))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8C8C8C"))
    return palette


def apply_theme(name: str) -> None:
    QApplication.styleHints().setColorScheme(THEMES[name])
    QApplication.setPalette(QPalette())
    if name != "System" and is_dark() != (name == "Dark"):  # some Linux desktops ignore the request
        QApplication.setPalette(_palette(name == "Dark"))

"""The look, light and dark. It is the same on every system: Fusion, with `resources/window.qss`."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QDir, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette
from PySide6.QtWidgets import QApplication

from lhfa_core.base.shipped import shipped_folder

THEMES = {
    "System": Qt.ColorScheme.Unknown,
    "Light": Qt.ColorScheme.Light,
    "Dark": Qt.ColorScheme.Dark,
}
# For QApplication. setStyle would do the same, but makes the window start a tenth slower.
STYLE_ARGUMENTS = ("-style", "fusion")
_TYPE_SIZES = {"caption_size": 0.92, "figure_size": 1.5, "title_size": 2.0}  # of the system's
_Role = QPalette.ColorRole


@dataclass(frozen=True)
class Colours:
    window: str
    card: str
    field: str
    border: str  # of a card
    edge: str  # of a control
    text: str
    muted: str
    disabled: str
    accent: str
    accent_tint: str
    primary: str  # under white text
    primary_hover: str
    success: str
    warning: str
    warning_edge: str
    warning_tint: str


# fmt: off
LIGHT = Colours(
    window="#F3F5F7", card="#FFFFFF", field="#FFFFFF", border="#DDE2E7", edge="#BEC6CF",
    text="#1F2933", muted="#5A6673", disabled="#8A949F",
    accent="#0066A1", accent_tint="#E3F0F9", primary="#0072B2", primary_hover="#005E94",
    success="#0F7A50", warning="#9E4A00", warning_edge="#EBC48C", warning_tint="#FFF5E5",
)
DARK = Colours(
    window="#191D22", card="#23282E", field="#1C2126", border="#343B43", edge="#4C5560",
    text="#E4E8EC", muted="#A3ADB8", disabled="#76808B",
    accent="#62B8EE", accent_tint="#223A4B", primary="#0B72B0", primary_hover="#0A6399",
    success="#57CF9B", warning="#FFB366", warning_edge="#75532A", warning_tint="#362B1D",
)
# fmt: on


def is_dark() -> bool:
    return QApplication.palette().color(_Role.Window).lightness() < 128


def colours() -> Colours:
    return DARK if is_dark() else LIGHT


@cache
def icon(name: str) -> QIcon:
    """Each is drawn in a colour that shows on both themes."""
    drawing, made = QIcon(str(shipped_folder("resources") / "icons" / f"{name}.svg")), QIcon()
    for size in (16, 32):
        made.addPixmap(drawing.pixmap(size))
    faded = drawing.pixmap(32)  # Qt's own way to show a grey as disabled makes it brighter
    with QPainter(faded) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
        painter.fillRect(faded.rect(), QColor(0, 0, 0, 90))
    made.addPixmap(faded, QIcon.Mode.Disabled)
    return made


def _palette(shades: Colours) -> QPalette:
    palette = QPalette(QColor(shades.card), QColor(shades.window))
    texts = (_Role.Text, _Role.WindowText, _Role.ButtonText)
    roles = dict.fromkeys(texts, shades.text) | {
        _Role.Base: shades.card,
        _Role.AlternateBase: shades.window,
        _Role.Highlight: shades.primary,
        _Role.HighlightedText: "white",
        _Role.Accent: shades.primary,
        _Role.Link: shades.accent,
        _Role.PlaceholderText: shades.disabled,
    }
    for role, colour in roles.items():
        palette.setColor(role, QColor(colour))
    for role in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(shades.disabled))
    return palette


def _style_sheet(shades: Colours) -> str:
    size = QApplication.font().pointSizeF()
    sizes = {name: f"{share * size:.1f}pt" for name, share in _TYPE_SIZES.items()}
    template = Template((shipped_folder("resources") / "window.qss").read_text("utf-8"))
    return template.substitute(asdict(shades) | sizes)


def apply_theme(name: str) -> None:
    application, hints = QApplication.instance(), QApplication.styleHints()
    assert isinstance(application, QApplication)
    hints.setColorScheme(THEMES[name])  # for the title bar and the system's dialogs
    scheme = hints.colorScheme() if name == "System" else THEMES[name]
    shades = DARK if scheme == Qt.ColorScheme.Dark else LIGHT
    if not application.styleSheet():
        QDir.addSearchPath("icons", str(shipped_folder("resources") / "icons"))
    if application.styleSheet() != (sheet := _style_sheet(shades)):
        application.setPalette(_palette(shades))
        application.setStyleSheet(sheet)

"""The `.plt` file: the style of the figure saved for each output."""

import re
from dataclasses import dataclass, replace

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.settings.kinds import Choice, Kind, Number
from lhfa_core.tables.sources import Source, short_text


@dataclass(frozen=True)
class FigureStyle:
    """Lengths are in inches."""

    width: float = 6
    height: float = 3
    left: float = 0.75
    right: float = 0.1
    top: float = 0.4
    bottom: float = 0.4
    file_type: str = "png"
    resolution: float = 150
    font: str | None = None
    font_size: float = 12


_LENGTH = Number(0, 100_000)
_TYPES = ("png", "pdf", "svg", "eps", "tiff", "tif", "jpeg", "jpg", "bmp")
_PER_INCH = {"inches": 1, "centimeters": 2.54, "cm": 2.54, "points": 72, "pixels": 96}
_LENGTHS = ("width", "height", "left", "right", "top", "bottom")
MOST_PIXELS = 100e6
_FIELDS: dict[str, tuple[str, Kind | None]] = {
    "figUnits": ("units", Choice(tuple(_PER_INCH))),
    "figWidth": ("width", _LENGTH),
    "figHeight": ("height", _LENGTH),
    "leftMargin": ("left", _LENGTH),
    "rightMargin": ("right", _LENGTH),
    "topMargin": ("top", _LENGTH),
    "botMargin": ("bottom", _LENGTH),
    "figType": ("file_type", Choice(_TYPES)),
    "figRes": ("resolution", Number(20, 2400)),
    "fontName": ("font", None),
    "fontSize": ("font_size", Number(2, 100)),
    "heatMapMin": ("", None),
    "heatMapMax": ("", None),
}


def read_style(source: Source | None, notices: list[Notice]) -> FigureStyle:
    if source is None:
        return FigureStyle()
    known = {name.lower(): field for name, field in _FIELDS.items()}
    found: dict = {}
    for number, line in enumerate(short_text(source), 1):
        pair = re.fullmatch(r"(\w+)[\s=,;]+(.+)", re.sub(r"[#%].*|[\"']", "", line).strip(" \t,;"))
        if not pair:
            continue
        where = f"{source.label}, line {number}"
        if pair[1].lower() not in known:
            hint = suggestion(pair[1], _FIELDS)
            notices.append(Caution(f"{where}: {quoted(pair[1])} is unknown and unused. {hint}"))
            continue
        field, kind = known[pair[1].lower()]
        try:
            found[field] = kind.convert(pair[2]) if kind else pair[2]
        except ValueError as error:
            raise LhfaError(f"{where}: {pair[1]} {error}. Correct that line.") from None
    found.pop("", None)
    per_inch = _PER_INCH[found.pop("units", "inches")]
    found |= {name: found[name] / per_inch for name in _LENGTHS if name in found}
    style = replace(FigureStyle(), **found)
    if min(style.width - style.left - style.right, style.height - style.top - style.bottom) < 0.2:
        raise LhfaError(f"{source.label}: the margins leave no room to plot. Make them smaller.")
    if style.width * style.height * style.resolution**2 > MOST_PIXELS:
        raise LhfaError(
            f"{source.label}: the figure is over 100 megapixels. Lower its size or figRes."
        )
    return style

"""What all figures share: colours, type, time axes, and saving."""

import warnings
from dataclasses import dataclass
from functools import cache
from itertools import cycle
from pathlib import Path
from threading import RLock
from typing import IO

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter, ScalarFormatter

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY
from lhfa_core.figures.time_ticks import TimeFormatter, TimeLocator
from lhfa_core.settings.scheme_catalogue import SCHEMES

# Okabe and Ito's palette, which colour-blind readers can tell apart.
ORANGE, SKY, GREEN = "#E69F00", "#56B4E9", "#009E73"
BLUE, VERMILION, PURPLE, GREY = "#0072B2", "#D55E00", "#CC79A7", "#8C8C8C"

_TERMS = {
    ORANGE: "Qs Qsin Qsr",
    GREEN: "Qlnet Qlin Qlout",
    BLUE: "Qe Evap rh10 C_E C_EN C_E10 C_E10N",
    VERMILION: "Qh t10 C_H C_HN C_H10 C_H10N",
    PURPLE: "tau u10 u10N uSt_a uSt_aN C_D C_DN C_D10 C_D10N",
    SKY: "wTemp rhow",
}
_COLOURS = {code: colour for colour, codes in _TERMS.items() for code in codes.split()}
# So that print works in grey, the budget's areas differ in lightness and every line is dark.
_PRINTED_FILLS = {"Qsin": "#F7DC7A", "Qlnet": "#63BFA0", "Qe": "#1B78B5", "Qh": "#8A2D06"}
_PRINTED_LINES = {ORANGE: "#9A6700", SKY: "#1F6F9E", PURPLE: "#A04A7B", GREEN: "#007A59"}
_IN_TURN = cycle((SKY, ORANGE, GREEN, PURPLE, VERMILION, BLUE))
SCHEME_COLOURS = dict(zip(SCHEMES, _IN_TURN, strict=False)) | {"neutral": GREY}
SIZE = (10.0, 6.0)  # inches
NAMED_BY_TITLE = "named by its title"  # as a panel's label: keep the title, even in print
SMALL, NORMAL = 8.5, 9.5  # points
_WIDE_FONTS = (
    "Microsoft YaHei",
    "Malgun Gothic",
    "Hiragino Sans",
    "Arial Unicode MS",
    "Noto Sans CJK JP",
)


@dataclass(frozen=True)
class Look:
    paper: str
    ink: str
    faint: str
    printed: bool = False  # for a journal, whose readers may print it in grey
    dpi: float = 100  # on screen

    def colour(self, code: str) -> str:
        """Of an output's line."""
        return self.for_line(_COLOURS.get(code.removesuffix("_sd"), self.ink))

    def for_line(self, colour: str) -> str:
        """Dark enough for print, or light enough for dark paper."""
        if self.printed:
            return _PRINTED_LINES.get(colour, colour)
        shades = np.array(to_rgb(colour))
        dim = self.paper != "#FFFFFF" and shades.mean() < 0.45
        return to_hex(tuple(0.25 + 0.75 * shades)) if dim else colour

    def fill(self, code: str) -> str:
        """Of a budget term's area."""
        return _PRINTED_FILLS[code] if self.printed else self.colour(code)

    @property
    def line_width(self) -> float:
        return 0.6 if self.printed else 0.9


LIGHT = Look("#FFFFFF", "#1F2933", "#E8EBEE")
DARK = Look("#23282E", "#E4E8EC", "#373E46")
PRINT = Look("#FFFFFF", "#000000", "#E6E6E6", printed=True)


@cache
def name_fonts() -> list[str]:
    """matplotlib's own font, then any that the system has for other scripts."""
    installed = set(font_manager.get_font_names())
    return ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in installed)]


def new_figure(look: Look, title: str) -> Figure:
    figure = Figure(SIZE, look.dpi, facecolor=look.paper, layout="constrained")
    figure.suptitle(title, color=look.ink, size=11, parse_math=False, family=name_fonts())
    return figure


def titled(subject: str, what: str) -> str:
    return f"{subject}: {what}" if subject else what[0].upper() + what[1:]


class WholeNumbers(ScalarFormatter):
    """Each tick carries its own power of ten: one beside the axis is easily hidden or missed."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_powerlimits((-4, 6))

    def __call__(self, x: float, pos: int | None = None) -> str:
        digits, power = super().__call__(x, pos), super().get_offset()
        if not power or not digits:
            return digits
        return digits + power.removeprefix("1") if digits.strip("−0.") else "0"

    def get_offset(self) -> str:
        return ""


def dress(axes: Axes, look: Look, x: str = "", y: str = "", title: str = "") -> Axes:
    axes.set_facecolor(look.paper)
    axes.tick_params(which="both", colors=look.ink, labelsize=SMALL)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.grid(color=look.faint, linewidth=0.6)
    axes.set_axisbelow(True)
    for axis, label in ((axes.xaxis, x), (axes.yaxis, y)):
        axis.set_label_text(label, color=look.ink, size=NORMAL)
        axis.set_major_formatter(WholeNumbers())
    if look.printed:  # `printing` moves this axis's power of ten into its label
        axes.yaxis.set_major_formatter(ScalarFormatter(useOffset=False))
    if title:
        axes.set_title(title, loc="left", color=look.ink, size=NORMAL, pad=3)
    return axes


def say_across(axes: Axes, look: Look, words: str) -> None:
    """Why a panel is empty."""
    axes.text(0.5, 0.5, words, ha="center", color=look.ink, size=NORMAL, transform=axes.transAxes)


def legend(figure: Figure, look: Look, handles: list, columns: int = 6) -> None:
    """One legend below the panels, where it hides no data."""
    figure.legend(
        handles=handles,
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        columnspacing=1.1,
        handlelength=1.5,
        handletextpad=0.5,
        labelcolor=look.ink,
        fontsize=SMALL,
    )


def log_scale(axes: Axes, which: str) -> None:
    """Plain labels: matplotlib's formula typesetter is not safe on two threads."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def one_to_one(axes: Axes, look: Look, *values: Array) -> None:
    """Equal axes that hold every one of these values, and the line on which x equals y."""
    known = np.concatenate([np.ravel(some) for some in values])
    known = known[np.isfinite(known)]
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    margin = 0.05 * (high - low) or 0.05 * abs(high) or 1
    limits = low - margin, high + margin
    axes.plot(limits, limits, color=look.ink, linewidth=0.7, linestyle="--")
    axes.set(xlim=limits, ylim=limits, aspect="equal")


def day_numbers(seconds: Array) -> Array:
    """matplotlib's time coordinate."""
    return seconds / DAY


def time_axis(axes: Axes, most_ticks: int = 10) -> None:
    axes.xaxis.set_major_locator(TimeLocator(most_ticks))
    axes.xaxis.set_major_formatter(TimeFormatter())


# matplotlib's settings and its formula typesetter are shared by all threads.
typesetting = RLock()
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from", UserWarning)


def save_figure(figure: Figure, target: Path | IO[bytes], file_type: str, dpi: float = 200) -> None:
    """Text stays text in a PDF or SVG, so that it can be searched and edited."""
    with (
        typesetting,
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42, "ps.fonttype": 42}),
    ):
        options: dict = {}
        if file_type in ("tif", "tiff"):
            options["pil_kwargs"] = {"compression": "tiff_lzw"}
        figure.savefig(
            target, format=file_type, dpi=dpi, facecolor=figure.get_facecolor(), **options
        )

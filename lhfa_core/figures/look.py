"""What all figures share: colours, type, time axes, and saving."""

import warnings
from dataclasses import dataclass
from datetime import UTC
from functools import cache
from itertools import cycle
from pathlib import Path
from threading import Lock
from typing import IO

import matplotlib
from matplotlib import dates, font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY
from lhfa_core.settings.scheme_catalogue import SCHEMES

# Okabe and Ito's palette, which colour-blind readers can tell apart.
ORANGE, SKY, GREEN, YELLOW = "#E69F00", "#56B4E9", "#009E73", "#F0E442"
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
_IN_TURN = cycle((SKY, ORANGE, GREEN, PURPLE, VERMILION, BLUE))
SCHEME_COLOURS = dict(zip(SCHEMES, _IN_TURN, strict=False)) | {"neutral": GREY}
SIZE = (10.0, 6.0)  # inches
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

    def colour(self, code: str) -> str:
        return _COLOURS.get(code.removesuffix("_sd"), self.ink)


LIGHT = Look("#FFFFFF", "#1A1A1A", "#E2E2E2")
DARK = Look("#1E1E1E", "#E8E8E8", "#3C3C3C")


@cache
def name_fonts() -> list[str]:
    """matplotlib's own font, then any that the system has for other scripts."""
    installed = set(font_manager.get_font_names())
    return ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in installed)]


def new_figure(look: Look, title: str) -> Figure:
    figure = Figure(SIZE, facecolor=look.paper, layout="constrained")
    figure.suptitle(title, color=look.ink, size=11, parse_math=False, family=name_fonts())
    return figure


def titled(subject: str, what: str) -> str:
    return f"{subject}: {what}" if subject else what[0].upper() + what[1:]


def dress(axes: Axes, look: Look, x: str = "", y: str = "", title: str = "") -> Axes:
    axes.set_facecolor(look.paper)
    axes.tick_params(which="both", colors=look.ink, labelsize=SMALL)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.grid(color=look.faint, linewidth=0.6)
    axes.set_axisbelow(True)
    for axis, label in ((axes.xaxis, x), (axes.yaxis, y)):
        axis.set_label_text(label, color=look.ink, size=NORMAL)
        axis.get_offset_text().set(color=look.ink, size=SMALL)
    axes.ticklabel_format(useOffset=False)
    if title:
        axes.set_title(title, loc="left", color=look.ink, size=NORMAL, pad=3)
    return axes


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


def day_numbers(seconds: Array) -> Array:
    """matplotlib's time coordinate."""
    return seconds / DAY


def time_axis(axes: Axes, most_ticks: int = 10) -> None:
    """Stamps are clock readings, so they are drawn as if in UTC: no zone moves them."""
    locator = dates.AutoDateLocator(UTC, minticks=3, maxticks=max(most_ticks, 7))
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, UTC))


_saving = Lock()
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from", UserWarning)


def save_figure(figure: Figure, target: Path | IO[bytes], file_type: str, dpi: float = 200) -> None:
    """Text stays text in a PDF or SVG, so that it can be searched and edited."""
    with (
        _saving,
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42, "ps.fonttype": 42}),
    ):
        figure.savefig(target, format=file_type, dpi=dpi, facecolor=figure.get_facecolor())

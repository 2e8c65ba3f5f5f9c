"""Draws docs/images/validation.png from the field data: python -m tests.validation_figure"""

import sys
from pathlib import Path

from lhfa_core.figures.look import BLUE, GREY, LIGHT, SKY, VERMILION, dress, new_figure
from tests import field_sites
from tests.outside import FIELD

TARGET = Path(__file__).parents[1] / "docs" / "images" / "validation.png"
SPELLED = {
    "col_de_porte": "Col de Porte",
    "greenland_kpc": "Greenland KPC",
    "sodankyla": "Sodankylä",
}
ESTIMATES = {
    "crawford-duchon": ("Crawford and Duchon", GREY, "o"),
    "multisite": ("multisite", BLUE, "D"),
    "no sunlight": ("multisite, no sunlight record", VERMILION, "x"),
}
SCHEMES = {
    "zeng": ("zeng", SKY, "o"),
    "lake": ("lake", VERMILION, "s"),
    "calibrated": ("calibrated, on the other half", BLUE, "D"),
}
FLUXES = {
    "LE": "Latent heat, RMSE (W/m²)",
    "H": "Sensible heat, RMSE (W/m²)",
    "ustar": "u*, RMSE (m/s)",
}


def dots(axes, errors, styles):
    """A row for each site, with a mark for each estimate."""
    rows = range(len(errors))
    axes.hlines(rows, errors.min(axis=1), errors.max(axis=1), color=GREY, linewidth=0.8)
    # Each mark is smaller than the one under it, so that a tie hides neither.
    for size, (column, (label, colour, marker)) in zip((11, 7, 5), styles.items(), strict=True):
        axes.plot(errors[column], rows, marker, color=colour, label=label, markersize=size)
    axes.set_yticks(rows, errors.index)
    axes.set(ylim=(len(errors) - 0.5, -0.5), xlim=(0, 1.1 * errors.max(axis=None)))


def draw():
    figure = new_figure(LIGHT, "Error against instruments: further left is better")
    left, right = figure.subfigures(1, 2)

    errors = field_sites.radiometers()["hourly"].sort_index(
        level=["in_fit", "site"], ascending=[False, True]
    )
    errors.index = [
        SPELLED.get(site, site.replace("_", " ").title())
        + (" (in the fit)" if in_fit == "yes" else "")
        for site, in_fit, _ in errors.index
    ]
    axes = dress(left.subplots(), LIGHT, "Hourly incoming long-wave, RMSE (W/m²)")
    dots(axes, errors, ESTIMATES)
    left.legend(handles=axes.lines, loc="outside lower center", ncols=2, frameon=False, fontsize=9)

    rmse = field_sites.lakes()["rmse"]
    for axes, (flux, label) in zip(right.subplots(3), FLUXES.items(), strict=True):
        by_lake = rmse.xs(flux, level="flux").unstack()[list(SCHEMES)]
        dots(dress(axes, LIGHT, label), by_lake, SCHEMES)
    right.legend(handles=axes.lines, loc="outside lower center", ncols=2, frameon=False, fontsize=9)
    return figure


if __name__ == "__main__":
    if not FIELD.is_dir():
        sys.exit("Set LHFA_FIELD_DATA to the folder of field data.")
    draw().savefig(TARGET, dpi=100, metadata={"Software": None})

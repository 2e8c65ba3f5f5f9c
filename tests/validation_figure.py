"""Draws docs/images/validation.png from the field data: python -m tests.validation_figure"""

import sys
from pathlib import Path

from lhfa_core.figures.look import BLUE, GREY, LIGHT, VERMILION, dress, legend, new_figure
from tests import budget_lakes
from tests.outside import FIELD

TARGET = Path(__file__).parents[1] / "docs" / "images" / "validation.png"
WEATHER = {"lake": "on the lake", "shore": "shore", "remote": "remote"}


def draw():
    lakes = budget_lakes.budgets().join(budget_lakes.sites()["weather_from"])
    lakes = lakes.drop(budget_lakes.UNSCORED).sort_values(["weather_from", "residual"])
    rows = range(len(lakes))
    figure = new_figure(LIGHT, "The budget against stored heat at 16 lakes")
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))

    dress(left, LIGHT, "Mean Qtot − Qstore (W/m²)", title="With the recommended settings")
    dress(right, LIGHT, "Factor on Qe and Qh", title="The factor that closes it")

    error = lakes["Qtot_sd"]
    band = left.barh(rows, 2 * error, 0.6, -error, color=GREY, alpha=0.3, label="± Qtot_sd")
    (residual,) = left.plot(lakes["residual"], rows, "o", color=VERMILION, label="residual")
    left.axvline(0, color=LIGHT.ink, linewidth=0.8)
    names = [
        f"{lake.replace('_', ' ').title().replace('jarvi', 'järvi')} ({WEATHER[place]})"
        for lake, place in lakes["weather_from"].items()
    ]
    left.set_yticks(rows, names)
    left.set(ylim=(len(lakes) - 0.4, -0.6), ylabel="Lake (where its weather was measured)")
    left.set_xlim(-40, 65)

    halves = right.hlines(
        rows, lakes["first"], lakes["second"], color=BLUE, label="from one half to the other"
    )
    (whole,) = right.plot(lakes["factor"], rows, "D", color=BLUE, label="whole record")
    right.axvline(1, color=LIGHT.ink, linewidth=0.8)
    legend(figure, LIGHT, [residual, band, whole, halves])
    return figure


if __name__ == "__main__":
    if not FIELD.is_dir():
        sys.exit("Set LHFA_FIELD_DATA to the folder of field data.")
    draw().savefig(TARGET, dpi=100, metadata={"Software": None})

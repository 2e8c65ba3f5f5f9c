import io
import re
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from lhfa_core import LhfaError, analyze
from lhfa_core.figures.journal import journal_figure
from lhfa_core.figures.legibility import shown_texts
from lhfa_core.figures.look import PRINT, new_figure, save_figure
from lhfa_core.figures.notation import with_factor, with_powers, with_symbols
from lhfa_core.figures.printing import set_for_print
from lhfa_core.settings.outputs import BUDGET_TERMS, OUTPUTS, Group
from lhfa_core.storage.figure_choices import (
    FigureChoices,
    read_choices,
    remember_choices,
    remembered_choices,
    remembered_path,
    with_choices,
)
from tests.support import AWKWARD_NAME, config, weather

STORED = Path(__file__).parents[2] / "stored" / "figure-1" / "figure.json"


@pytest.fixture(autouse=True)
def own_choices(tmp_path, monkeypatch):
    monkeypatch.setenv("LHFA_CONFIG_DIR", str(tmp_path / "config"))


@pytest.fixture(scope="module")
def summer():
    frame = weather(days=92)
    frame.iloc[240:288] = np.nan
    result = analyze(frame, config())
    result.lake = AWKWARD_NAME
    return result


def printed(result, **changes):
    choices = with_choices(FigureChoices(), changes)
    return set_for_print(journal_figure(result, choices), choices)


def saved(figure, file_type, dpi=72):
    file = io.BytesIO()
    save_figure(figure, file, file_type, dpi)
    return file.getvalue()


@pytest.mark.parametrize(
    "changes",
    [
        {"width": "one-column"},
        {"width": "one-column", "view": "budget", "titles": "Y"},
        {"width": "one-column", "view": "stability"},
    ],
    ids=str,
)
def test_no_text_is_small_clipped_or_overlapping(summer, changes):
    assert printed(summer, **changes).faults == []


def test_a_cramped_figure_says_so(summer):
    assert "overlap" in " ".join(printed(summer, width=45, height=30, font_size=12).faults)
    assert "6.0 pt" in printed(summer, font_size=6, panels="Qe").faults[0]


def test_the_file_has_the_size_the_panels_and_editable_text(summer):
    figure, caption, _ = printed(summer, width=85, height=100, panels="wTemp,Evap_total,qe")
    labels = [axes.get_ylabel().replace("\n", " ") for axes in figure.axes]
    assert labels == [r"$T_{\mathrm{w}}$ (°C)", "Σ$E$ (mm)", r"$Q_{\mathrm{e}}$ (W m⁻²)"]
    assert [axes.get_title() for axes in figure.axes] == ["(a)", "(b)", "(c)"]
    assert not any("Water" in text.get_text() for text in shown_texts(figure))
    assert caption.startswith(AWKWARD_NAME) and "(c) Latent heat flux, positive out" in caption

    assert Image.open(io.BytesIO(saved(figure, "png", 254))).size == (850, 1000)
    svg = saved(figure, "svg")
    assert "Jun2021" in re.sub(r"\s", "", "".join(ElementTree.fromstring(svg).itertext()))
    assert min(map(float, re.findall(rb"font(?:-size)?:[^;\"]*?([\d.]+)px", svg))) >= 7
    pdf = saved(figure, "pdf")
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf and b"/MediaBox [ 0 0 240.9" in pdf


def test_titles_on_and_letters_and_symbols_off(summer):
    figure, _, _ = printed(summer, panels="Qe,Qh", titles="Y", letters="N", symbols="N")
    texts = {text.get_text() for text in shown_texts(figure)}
    assert texts >= {"Qe (W/m²)", "Latent heat flux, positive out of the lake"}


def test_a_title_keeps_its_own_line_break():
    figure = new_figure(PRINT, "Scores")
    for axes, name in zip(figure.subplots(1, 2), ("Zeng", "Lake"), strict=True):
        axes.set_title(f"{name}\nRMSE 12.0", loc="left")
    printed = set_for_print(figure, FigureChoices(titles=True))
    assert [axes.get_title() for axes in figure.axes] == [
        "(a) Zeng\nRMSE 12.0",
        "(b) Lake\nRMSE 12.0",
    ]
    assert "(a) Zeng RMSE 12.0." in printed.caption


def test_the_budgets_colours_differ_in_grey():
    weights = (0.299, 0.587, 0.114)  # ITU-R BT.601
    greys = sorted(np.dot(weights, to_rgb(PRINT.fill(code))) for code in BUDGET_TERMS)
    assert min(lighter - darker for darker, lighter in pairwise(greys)) > 0.1


def test_notation():
    assert with_powers("Evap (mm/day), Qtot (MJ/m²), z/L") == "Evap (mm d⁻¹), Qtot (MJ m⁻²), z/L"
    assert with_factor("B (m² s⁻³)", -8) == "B (10⁻⁸ m² s⁻³)"
    for code, output in OUTPUTS.items():
        assert with_symbols(code).startswith("$") or output.group is Group.ROW, code


def test_the_command_line_uses_the_remembered_choices(lake, lhfa):
    remember_choices(FigureChoices(width=127, height=50.8, type="png", dpi=100, panels=("Qe",)))
    assert "Latent heat" in lhfa("run", lake, "--figure")
    assert Image.open(lake / "Temperate_figure.png").size == (500, 200)
    told = lhfa("run", lake / "Temperate_results.txt", "--figure", "view=budget", "type=svg")
    assert "Heat gained" in told and (lake / "Temperate_figure.svg").exists()


@pytest.mark.parametrize(
    ("word", "told"),
    [
        ("width=3", "one-column"),
        ("widht=85", "Did you mean width"),
        ("85", "NAME=VALUE"),
        ("panels=Qx", "Evap_total"),
        ("view=buget", "Did you mean budget"),
        ("by=year", "month or day"),
        ("absent.json", "absent.json"),
    ],
)
def test_a_wrong_choice_is_explained(lake, lhfa, word, told):
    assert told in lhfa("run", lake, "--set", "write=N", "--figure", word, status=1)


@pytest.mark.parametrize("content", ["", "[]", '{"format": 2}', '{"format": 1, "choices": 3}'])
def test_damaged_choices_are_reported_and_not_used(content):
    remember_choices(FigureChoices(width=85))
    remembered_path().write_text(content)
    notices = []
    assert remembered_choices(notices) == FigureChoices() and "figure.json" in notices[0]
    with pytest.raises(LhfaError, match="delete it"):
        read_choices(remembered_path())


def test_stored_choices_open_whole():
    expected = FigureChoices(
        85, 120.5, 9, 600, "svg", False, True, False, True, "budget", "day", ("budget", "wTemp")
    )
    assert read_choices(STORED) == expected
    remember_choices(expected)
    assert remembered_choices([]) == expected


def test_a_bands_legend_is_true_without_the_marks():
    result = analyze(weather(days=3), config(outputs="Qtot", extra_outputs="Qtot_sd"))
    figure, _, faults = printed(result, width=85)
    (key,) = figure.legends[0].texts
    assert "long-wave estimate" in key.get_text().replace("\n", " ") and not faults

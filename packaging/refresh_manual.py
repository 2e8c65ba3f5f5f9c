"""Write the manual's generated parts: docs/reference.md, and screenshots of the example lake."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from start import ROOT

from lhfa_core.base.wording import listed
from lhfa_core.example.example_lake import STATION_DOWNLOAD
from lhfa_core.lake.hfx import POSITIONAL
from lhfa_core.settings.config import RECOMMENDED, SETTINGS
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import FLAG_MEANINGS, OUTPUTS, Output
from lhfa_core.settings.water_side import unmet

DOCS = ROOT / "docs"
_SIZE = (1340, 700)
_PAGE = """\
# Settings and outputs

## Settings

Each can be typed in the window, given as `--set NAME=VALUE`, or passed to `Config` in Python.

The **recommended settings** are {new}.
A new lake in the window starts with them. Elsewhere you must ask for them, so that old scripts keep
their numbers.

These are lines 3 to 13 of the `.hfx`, as in MATLAB:

{positional}

These follow as `name = value` lines. All but `method`, `period` and `date_order` belong to the
revised method; the original method keeps them in the file and warns that they are unused. A
`.hfx` with no `method` line means `original`.

{named}

## Inputs

{inputs}

## Outputs

In the order of the results file. `par` stands in for `sw`. Qlnet can also come from `lwnet`, or
from `lw` and `wtr`; by the revised method Qlin can come from `lw`, or from `lwnet` and `wtr`.
With `longwave = multisite`, Qlin and Qlnet do not need `sw`.

{outputs}

## Extra outputs

MATLAB does not know these, so they are listed under `extra_outputs` and need the revised method.
`coverage` is the share of a row's steps that have a value, for the selected output that has
fewest. The `_sd` outputs are [standard errors](uncertainty.md). Those from `Qstore` on are for
[stored heat, mixing and gas exchange](water-side.md).

{extra}

## Flags

`flags` is the sum of the bits that apply to any step of the row, for any selected output:

{flags}
"""


def _table(head: tuple[str, ...], rows: Iterable[Iterable[object]]) -> str:
    return "\n".join(
        f"| {' | '.join(map(str, row))} |" for row in (head, ["---"] * len(head), *rows)
    )


def _settings(names: Iterable[str]) -> str:
    rows = (
        (
            f"`{name}`",
            one.label,
            one.help,
            one.kind.accepts,
            one.kind.text(one.default) or "not set",
        )
        for name in names
        for one in [SETTINGS[name]]
    )
    return _table(("Name", "In the window", "Meaning", "Values", "Default"), rows)


def _outputs(outputs: Iterable[Output]) -> str:
    rows = (
        (f"`{one.code}`", one.title, one.unit or "–", ", ".join(needs) or "–")
        for one in outputs
        for needs in [(*one.group.inputs, *unmet([one.code], "", ()).values())]
    )
    return _table(("Code", "Name", "Unit", "Needs"), rows)


def reference_page() -> str:
    inputs = (
        (f"`.{one.ext}`", one.name, one.unit, f"{one.lowest:g} to {one.highest:g}")
        for one in INPUTS.values()
    )
    return _PAGE.format(
        positional=_settings(POSITIONAL),
        named=_settings(name for name in SETTINGS if name not in POSITIONAL),
        new=listed(f"`{name} = {text}`" for name, text in RECOMMENDED.items()),
        inputs=_table(("File", "Quantity", "Unit", "Possible values"), inputs),
        outputs=_outputs(one for one in OUTPUTS.values() if not one.extra),
        extra=_outputs(one for one in OUTPUTS.values() if one.extra),
        flags=_table(
            ("Bit", "Meaning"), ((bit.value, text) for bit, text in FLAG_MEANINGS.items())
        ),
    )


def take_screenshots(folder: Path) -> None:
    from PIL import Image
    from PySide6.QtCore import QSignalBlocker
    from PySide6.QtWidgets import QWidget

    from lhfa_gui.actions.exporting import save_figure
    from lhfa_gui.application import Application
    from lhfa_gui.self_test import SelfTest
    from lhfa_gui.theme import apply_theme

    os.environ["LHFA_CONFIG_DIR"] = str(folder)  # so that no remembered choices show
    _application, driver = Application(), SelfTest(folder)
    window = driver.window

    def shoot(name: str, dialog: QWidget | None = None) -> None:
        driver.settle()
        window.context.say("")  # it names the temporary folder
        target = DOCS / "images" / f"{name}.png"
        (dialog or window).grab().save(str(target))
        with Image.open(target) as picture:
            small = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2)
        small.save(target, optimize=True)

    def show_view(name: str) -> None:
        view = window.page("results").view
        view.setCurrentIndex(view.findData(name))
        view.activated.emit(view.currentIndex())

    def import_station() -> None:
        window.import_files([driver.lake / STATION_DOWNLOAD], station=True)
        driver.settle()
        dialog = window.importer
        dialog.resize(*_SIZE)
        dialog.place.station.setText("Shore")
        for name, text in {
            "temperature_height": "2",
            "humidity_height": "2",
            "utc_offset": "1",
        }.items():
            dialog.site.fields[name].setText(text)
        driver.settle()
        with QSignalBlocker(dialog.place.folder):  # it names the temporary folder
            dialog.place.folder.setText("Documents")
            shoot("import", dialog)
            dialog.place.folder.setText(str(driver.lake))
        dialog.run.click()

    apply_theme("Light")
    window.resize(*_SIZE)
    window.show()
    window.open_example(driver.lake)  # and then the steps of the tutorial
    shoot("configure")
    window.turn_to("check")
    shoot("check")
    import_station()
    shoot("filled")
    window.page("check").run.click()
    shoot("results")
    for name in ("monthly", "stored_heat", "budget"):
        show_view(name)
        shoot(name)
    figure_dialog = save_figure(window.context, window.page("results").viewer)
    assert figure_dialog, "the budget view has a figure to save"
    shoot("figure", figure_dialog)
    figure_dialog.reject()
    window.turn_to("schemes")
    window.page("schemes").run.click()
    shoot("schemes")
    driver.close()


if __name__ == "__main__":
    (DOCS / "images").mkdir(exist_ok=True)
    (DOCS / "reference.md").write_text(reference_page(), encoding="utf-8", newline="\n")
    with tempfile.TemporaryDirectory() as scratch:
        take_screenshots(Path(scratch))

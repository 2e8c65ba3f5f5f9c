import shutil

from PySide6.QtWidgets import QLabel

from lhfa_core import read_config
from lhfa_core.base.notices import Need
from lhfa_core.example.example_lake import MEASURED
from lhfa_core.results.closure import closure_of
from lhfa_gui.pages.calibration import CalibrationDialog


def test_fitted_coefficients_reach_the_configuration(user, example, tmp_path):
    folder = shutil.copytree(example, tmp_path / "example")
    user.open(folder / "SimulatedLake.hfx")
    page = user.turn_to("measured")
    assert not page.use.isVisible()
    page.file.setText(str(folder / MEASURED))
    user.click(page.run)
    vapour = page.study.tables["coefficients"]["value"].iloc[-1]
    assert f"neutral vapour {vapour:g} (fitted to LE)" in page.fitted.text()
    user.pick(page.view, "calibration")
    height = user.context.draft.texts["wind_height"]
    user.context.change(wind_height="7")
    assert not page.use.isEnabled()  # they were fitted for another height
    user.context.change(wind_height=height)
    user.click(page.use)
    user.turn_to("configure")
    user.publish(plot="N")
    saved = read_config(folder / "SimulatedLake.hfx")
    assert (saved.scheme, saved.neutral_vapour) == ("lake", vapour)
    assert saved.calibration.coefficients["neutral_vapour"] == vapour


def test_the_warning_about_flags_leads_to_their_field(user, example):
    user.open(example / "SimulatedLake.hfx")
    page = user.turn_to("measured")
    page.file.setText(str(example / MEASURED))
    user.click(page.run)
    buttons = {need.name: button for button, need in page.viewer.notices.buttons.items()}
    user.click(buttons["flags"])
    assert page.focusWidget() is page.flags
    page.flags.setText("0")
    user.click(page.run)
    assert "no flag values were chosen" not in " ".join(page.viewer.notices.notices)


def test_the_factor_is_fitted_adopted_and_undone(user, example, tmp_path):
    user.open(shutil.copytree(example, tmp_path / "example") / "SimulatedLake.hfx")
    page = user.publish(
        plot="N", write="N", resolution="86400", wind_height="30", period="2023-06-01 to 2023-07-20"
    )
    before = closure_of(page.result)
    user.context.wanted.emit(Need("calibrate"))
    user.settle()
    dialog = user.window.findChild(CalibrationDialog)
    words = " ".join(label.text() for label in dialog.findChildren(QLabel))
    assert "does not prove the evaporation" in words and "Use at least 60" in words
    user.click(dialog.use)
    after = closure_of(page.result)
    assert abs(after.residual) < 1 < before.residual
    assert after.verdict == "Closed by calibration" and page.calibration.remove.isVisible()
    assert not any("out of date" in notice for notice in page.result.notices)
    user.context.document.undo()
    assert user.context.draft.config.turbulent_factor == 1

import shutil

from lhfa_core import read_config
from lhfa_core.example.example_lake import MEASURED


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
    assert "no flag values were chosen" not in page.viewer.notices.toPlainText()

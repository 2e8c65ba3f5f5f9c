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

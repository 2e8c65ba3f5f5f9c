import shutil

import pandas as pd
import pytest

from lhfa_core.settings.config import RECOMMENDED
from lhfa_gui.model.output_choice import lacks


@pytest.fixture
def lake(lake):
    """With a second thermistor."""
    surface = pd.read_csv(lake / "Temperate.wtr", sep="\t", index_col=0).iloc[:, 0]
    chain = pd.DataFrame({"wtr_0.5": surface, "wtr_6": surface / 2})
    chain.to_csv(lake / "Temperate.wtr", sep="\t")
    return lake


def test_an_output_is_grey_until_it_has_what_it_needs(user, lake):
    user.open(lake)
    user.context.change(method="revised", outputs="Qtot", extra_outputs="Qstore")

    def lacking():
        return lacks(user.context.draft.texts, user.context.lake)

    assert lacking()["Qstore"] == ".bth (or mean depth)"
    assert lacking()["wSt"] == "the light extinction" and "k600" not in lacking()
    assert not user.page.publish.isEnabled() and "mean depth" in user.page.obstacle.text()
    user.context.change(mean_depth="4", gas_model="vachon-prairie")
    assert "Qstore" not in lacking() and lacking()["k600"] == "the lake area"
    (lake / "Temperate.meta").write_text("0.5\taverageKd\tm^-1\n")
    user.notice_changes()
    assert "wSt" not in lacking()
    page = user.publish()
    user.pick(page.view, "Budget against stored heat")
    assert [axes.get_label() for axes in page.viewer.plot.figure.axes][-1] == "chain"


def test_only_a_new_configuration_starts_with_the_newer_settings(user, lake, tmp_path):
    user.open(lake)
    assert user.context.draft.texts["longwave"] == "crawford-duchon"
    bare = shutil.copytree(
        lake, tmp_path / "bare", ignore=shutil.ignore_patterns("*.hfx", "*.sw", "*.par", "*.lw*")
    )
    user.open(bare)
    assert RECOMMENDED.items() <= user.context.draft.texts.items()
    assert "Qlnet" in user.context.draft.config.outputs


def test_a_lower_sensor_is_shown_and_excluded(user, lake):
    user.open(lake)
    user.context.change(method="revised", exclude="wtr_6 2021-06-29 to 2021-06-29")
    page = user.turn_to("check")
    assert page.exclusions.list.item(0).text().startswith("thermistor at 6 m")
    for view, marked in {"All inputs": True, "at 6 m": True, "at 0.5 m": False}.items():
        user.pick(page.view, view)
        keys = [text.get_text() for one in page.viewer.plot.figure.legends for text in one.texts]
        assert ("excluded" in keys) == marked

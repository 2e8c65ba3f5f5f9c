import shutil

import pytest

from lhfa_core.exports.methods_text import methods_paragraph
from tests.support import edit, rename_lake, set_line


def write_pressure(lake):
    (lake / "Temperate.pres").write_text("2021-06-28 00:00\t950\n2021-06-28 01:00\t950\n")


def test_a_changed_setting_shows_wherever_the_old_one_was_used(user, lake):
    user.open(lake)
    page, schemes = user.publish(), user.turn_to("schemes")
    user.click(schemes.run)
    old = schemes.study
    user.context.change(wind_height="3")
    expected = "Out of date: wind height was 2.85, now 3."
    assert schemes.outdated.text() == page.status_banners.outdated.text() == expected
    assert page.state.text() == "Out of date"
    user.click(schemes.outdated.button)
    assert not schemes.outdated.isVisible() and schemes.study is not old
    user.turn_to("results")
    user.click(page.status_banners.outdated.button)
    assert page.state.text() == "Saved" and page.result.config.wind_height == 3


def test_what_changes_no_number_outdates_nothing(user, lake):
    user.open(lake)
    page = user.publish(outputs="Qe, Qh")
    user.context.change(outputs="Qh, Qe", plot="Y", wind_height="2,850", scheme="coare")
    (lake / "Temperate.wnd").write_bytes((lake / "Temperate.wnd").read_bytes())
    set_line(lake / "Temperate.sw", 2, "")
    user.notice_changes()
    assert page.state.text() == "Saved" and not page.status_banners.isVisible()


def test_a_file_that_is_added_is_noticed_by_every_page(user, lake, tmp_path, qtbot):
    (lake / "Temperate.sw").rename(tmp_path / "sw")
    user.open(lake)
    user.context.change(method="revised")
    check = user.turn_to("check")
    assert not user.page.publish.isEnabled() and len(check.found.coverages) == 4
    (tmp_path / "sw").rename(lake / "Temperate.sw")
    qtbot.waitUntil(lambda: len(check.found.coverages) == 5, timeout=20_000)
    user.settle()
    page = user.publish()
    write_pressure(lake)
    user.notice_changes()
    assert "Temperate.pres is new" in page.status_banners.outdated.text()
    schemes = user.turn_to("schemes")
    user.click(schemes.run)
    latent = user.publish().result.columns["Qe"]
    assert schemes.study.columns["series"]["Qe_zeng"] == pytest.approx(latent)


def test_a_lake_opens_as_it_was_left(user, lake, example):
    user.open(lake)
    (lake / "Temperate.lw").write_text("2021-06-28 00:00\tNaN\n")
    before = user.publish(latitude="43", outputs="Qe, Qtot", method="revised").result
    user.open(example)
    user.open(lake)
    page = user.window.page("results")
    assert user.page.load.isChecked() and user.context.draft.config == before.config
    assert page.isVisible() and not page.status_banners.isVisible()
    assert page.result.columns["Qe"] == pytest.approx(before.columns["Qe"], rel=1e-4)
    edit(lake / "Temperate.wnd", "2.12", "2.13")
    user.notice_changes()
    assert page.status_banners.outdated.text() == "Out of date: Temperate.wnd has changed."


def test_a_run_made_outside_the_window_is_shown(user, lake, lhfa):
    user.open(lake)
    lhfa("run", lake, "--set", "latitude=10")
    user.notice_changes()
    assert "latitude was 10, now 54.4" in user.turn_to("results").status_banners.outdated.text()


def test_results_are_shown_with_their_own_lake(user, lake, lhfa, example, tmp_path):
    lhfa("run", lake, "--out", tmp_path / "out")
    user.open(example)
    user.open(tmp_path / "out" / "Temperate_results.txt")
    window = user.window
    assert window.windowTitle().startswith("Temperate") and not window.bar.span.text()
    assert window.bar.lakes.currentText() == window.page("results").result.lake == "Temperate"
    assert "not known whether" in window.page("results").status_banners.outdated.text()


@pytest.mark.parametrize("name", ["Buoy_LW", "Buoy_par", "Buoy.pres"])
def test_a_lakes_name_says_nothing_of_its_inputs(user, lake, example, name):
    rename_lake(lake, name)
    user.open(lake)
    page = user.publish(method="revised")
    computed = methods_paragraph(page.result)[0]
    user.open(example)
    user.open(lake)
    assert methods_paragraph(page.result)[0] == computed
    assert "was measured" not in computed and "PAR" not in computed


def test_a_tool_follows_its_own_file_and_choices(user, example, tmp_path, qtbot):
    page = user.turn_to("profile")
    page.file.setText(str(shutil.copy(example / "SimulatedLake_mast.txt", tmp_path)))
    user.click(page.run)
    page.altitude.setValue(400)
    set_line(tmp_path / "SimulatedLake_mast.txt", 2, "")
    qtbot.waitUntil(page.outdated.isVisible)
    assert "was 0, now 400; SimulatedLake_mast.txt has changed" in page.outdated.text()


def test_a_rerun_keeps_the_view_the_panels_and_the_zoom(user, lake):
    user.open(lake)
    page = user.publish(outputs="Qe, Qh, wTemp")
    page.panels.menu().actions()[0].trigger()
    user.settle()
    page.viewer.plot.zoom(0.3)
    user.settle()
    spans = [span for span, _ in page.viewer.plot.limits]
    user.publish(wind_height="4")
    assert [span for span, _ in page.viewer.plot.limits] == spans and len(spans) == 2
    user.pick(page.view, "Table")
    user.publish(wind_height="5")
    assert page.viewer.table.isVisible() and page.state.text() == "Saved" and not user.told


def test_a_findings_button_excludes_it_and_notes_are_folded_away(user, lake):
    for line in range(30, 90):
        stamp = (lake / "Temperate.wtr").read_text().splitlines()[line - 1].split("\t")[0]
        set_line(lake / "Temperate.wtr", line, f"{stamp}\t16")
    user.open(lake)
    notices = user.turn_to("check").viewer.notices
    (exclude,) = notices.buttons
    assert "stuck" in " ".join(notices.notices) and not notices.is_open
    user.click(exclude)
    assert "revised method?" in user.told[0] and not user.context.draft.exclusions
    user.answers = ["Change and exclude"]
    user.click(exclude)
    assert "stuck" not in " ".join(notices.notices) and not notices.warnings

import pytest

from lhfa_core import read_config
from tests.support import results, set_line

EXCLUSION = "wtr 2021-06-29 00:00 to 2021-06-29 05:00"


def everything(folder):
    return {file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_matlabs_files_outlast_any_number_of_runs_and_can_be_restored(user, lake):
    matlabs = b"DateTime\tQe (W m^{-2})\r\n2021-06-28 00:00\t12.5\r\n"
    (lake / "Temperate_results.txt").write_bytes(matlabs)
    hfx = (lake / "Temperate.hfx").read_bytes()
    user.open(lake)
    for height in "345":
        page = user.publish(outputs="Qe", wind_height=height)
    assert {matlabs, hfx} <= everything(lake) and not user.told

    def choose(with_results):
        user.click(user.window.bar.history)
        dialog = user.window.history
        rows = [row for row, entry in enumerate(dialog.entries) if entry.results]
        dialog.list.setCurrentItem(dialog.list.topLevelItem(rows[with_results]))
        return dialog

    dialog = choose(-1)
    items = map(dialog.list.topLevelItem, range(len(dialog.entries)))
    shown = [item.text(1).split()[0] for item in items if not item.isHidden()]
    assert shown == ["Results"] * 3 + ["Settings"]  # a row for each run, and MATLAB's .hfx
    assert dialog.list.currentItem().text(2) == "always" and "kB in" in dialog.total.text()
    user.click(dialog.view)
    assert page.result.columns["Qe"].tolist() == [12.5] and page.status_banners.earlier.isVisible()
    user.click(page.status_banners.earlier.button)
    assert page.result.config.wind_height == 5
    user.click(choose(0).restore)
    assert page.result.config.wind_height == user.context.draft.config.wind_height == 4
    user.click(choose(-1).restore)
    assert (lake / "Temperate_results.txt").read_bytes() == matlabs


@pytest.mark.parametrize("leave", ["close", "open"])
def test_unsaved_work_is_asked_about_and_saved(user, lake, example, leave):
    def go():
        user.window.close() if leave == "close" else user.window.open_paths([example])
        user.settle()
        return not user.window.isVisible() or user.context.lake.name != "Temperate"

    user.open(lake)
    user.publish(write="N")
    measured = user.turn_to("measured")
    hours = (f"2021-06-{28 + n // 24} {n % 24:02}:00\t{n % 7}\t{40 + n}\n" for n in range(72))
    (flux := lake.parent / "flux.txt").write_text("dateTime\tH\tLE\n" + "".join(hours))
    measured.file.setText(str(flux))
    user.click(measured.run)
    user.context.change(latitude="40")
    assert user.window.isWindowModified() and not go()
    assert all(words in user.told[0] for words in ("settings", "results", "measured flux"))
    user.answers = ["Save"]
    assert go()
    assert read_config(lake / "Temperate.hfx").latitude == 40 and len(results(lake)) == 120
    assert list(lake.glob("Temperate_*scores.txt"))


def test_discarding_writes_nothing_and_saved_work_needs_no_question(user, lake, example):
    before = everything(lake)
    user.open(lake)
    user.context.change(latitude="40")
    user.answers = ["Discard"]
    user.open(example)
    assert user.context.lake.name == "SimulatedLake" and everything(lake) == before
    user.open(lake)
    user.context.change(latitude="41")
    assert user.window.menus.save.shortcut().toString() == "Ctrl+S"
    user.window.menus.save.trigger()
    user.window.close()
    user.settle()
    assert len(user.told) == 1 and not user.window.isVisible()
    assert read_config(lake / "Temperate.hfx").latitude == 41


def test_an_exclusion_outlasts_the_tick(user, lake):
    user.open(lake)
    user.answers = ["Start from new settings"]
    user.click(user.page.load)
    user.context.document.exclude(EXCLUSION)
    user.click(user.page.load)
    assert not user.page.load.isChecked() and "excluded periods" in user.told[1]
    user.answers = ["Keep"]
    user.click(user.page.load)
    assert user.context.draft.exclusions == [EXCLUSION]
    assert user.page.load.isChecked() and user.context.draft.config.latitude == 54.4


def test_a_hfx_that_is_edited_outside_is_reloaded_and_not_rewritten(user, lake):
    user.open(lake)
    set_line(lake / "Temperate.hfx", 5, "7 # measured again in May")
    edited = (lake / "Temperate.hfx").read_bytes()
    assert user.publish().result.config.wind_height == 7
    assert (lake / "Temperate.hfx").read_bytes() == edited and not user.told


@pytest.mark.parametrize(
    ("answer", "height", "latitude"), [("Both", 7, 40), ("The file's", 7, 54.4), ("Mine", 2.85, 40)]
)
def test_if_both_sides_changed_the_user_is_asked(user, lake, answer, height, latitude):
    user.open(lake)
    user.context.change(latitude="40")
    set_line(lake / "Temperate.hfx", 5, "7")
    edited = (lake / "Temperate.hfx").read_bytes()
    assert user.publish().result is None and user.window.conflict.isVisible()
    user.answers = [answer]
    config = user.publish().result.config
    assert (config.wind_height, config.latitude) == (height, latitude)
    assert edited in everything(lake) and not user.window.conflict.isVisible()


def test_a_hfx_that_cannot_be_read_is_replaced_only_after_asking(user, lake):
    (lake / "Temperate.hfx").write_text("half a file")
    user.open(lake)
    assert "ends at line 1" in user.page.hint.text() and user.publish(plot="N").result is None
    user.answers = ["Replace"]
    assert user.publish().result and b"half a file" in everything(lake)


def test_results_that_are_overwritten_outside_are_unsaved_again(user, lake):
    user.open(lake)
    page = user.publish()
    (lake / "Temperate_results.txt").write_text("MATLAB's")
    user.notice_changes()
    assert page.state.text() == "Not saved" and user.window.isWindowModified()

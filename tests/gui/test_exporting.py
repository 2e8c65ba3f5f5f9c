from lhfa_core.base.notices import Caution
from lhfa_gui.actions.exporting import export, save_figure


def test_out_of_date_results_are_exported_only_when_asked_and_say_so(user, lake, tmp_path):
    user.open(lake)
    page = user.publish(outputs="wTemp", wind_height="3")
    result, doubt = page.result, Caution("Look at the anemometer.")
    result.notices.append(doubt)
    user.context.document.check_warning(doubt, True)
    user.context.change(wind_height="4")
    target = tmp_path / "report.html"
    export(user.context, result, "html", target)
    user.settle()
    assert "out of date: wind height was 3, now 4" in user.told[0] and not target.exists()
    user.answers.append("Export them as they are")
    export(user.context, result, "html", target)
    user.settle()
    assert "when exported: wind height was 3, now 4" in target.read_text("utf-8")
    assert f"{doubt} (Marked as checked.)" in target.read_text("utf-8")
    assert save_figure(user.context, page.viewer, result) is None and len(user.told) == 3
    assert not any("out of date" in notice for notice in result.notices)

    user.click(user.window.bar.history)
    changes = user.window.history.list.topLevelItem(0).text(1)
    assert changes == "Settings before “33 outputs removed; wind height: 2.85 to 3”"


def test_an_export_waits_for_work_that_began_while_its_file_was_chosen(user, lake, tmp_path):
    user.open(lake)
    result, target = user.publish(outputs="wTemp").result, tmp_path / "fluxes.csv"
    user.context.jobs.start("Checking", lambda: None, lambda _: None)
    export(user.context, result, "csv", target)
    user.settle()
    assert "wTemp" in target.read_text("utf-8")

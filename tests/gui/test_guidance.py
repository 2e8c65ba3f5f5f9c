"""The window always shows a way forward, and stays calm about it."""

import shutil

import pytest
from PySide6.QtGui import QColor

from lhfa_core.base.notices import Need
from lhfa_core.base.shipped import shipped_folder
from lhfa_core.settings.config import RECOMMENDED
from lhfa_gui.theme import DARK, LIGHT
from lhfa_gui.widgets.tabs import PAGES


@pytest.fixture
def new_lake(lake):
    (lake / "Temperate.hfx").unlink()
    return lake


def texts_of(buttons):
    return [button.text() for button in buttons]


def test_a_missing_input_is_named_and_the_fluxes_are_offered_once_it_comes(user, new_lake):
    air = new_lake / "Temperate.airT"
    content = air.read_bytes()
    air.unlink()
    user.open(new_lake)
    user.publish(plot="N")
    advice = user.window.advice
    assert advice.isVisible() and "no air temperature" in advice.words.text()
    assert texts_of(advice.remedies.buttons) == ["Import…", "Add a station…"]
    air.write_bytes(content)
    user.notice_changes()
    user.click(advice.remedies.buttons[0])
    assert {"Qe", "Qtot", "Evap_sd"} <= user.context.document.run.result.columns.keys()
    assert not advice.isVisible()


def test_a_station_is_no_lake_supplies_an_input_and_can_be_out_of_date(user, new_lake):
    for ext in ("wnd", "rh", "airT"):
        shutil.copyfile(new_lake / f"Temperate.{ext}", new_lake / f"Airport.{ext}")
    (new_lake / "Temperate.airT").unlink()
    user.open(new_lake)
    bar, document = user.window.bar, user.context.document
    assert bar.lakes.currentText() == "Temperate" and not bar.marks["airT"].found
    user.pick(user.page.method.fields["fill_from"], "Airport")
    assert bar.lakes.count() == 1 and bar.marks["airT"].found
    user.publish(outputs="Qe", write="N")
    assert document.is_current(document.run)
    with (new_lake / "Airport.airT").open("a") as file:
        file.write("\n")
    user.notice_changes()
    assert document.changes_since(document.run.basis) == ["Airport.airT has changed"]


def test_a_new_lake_with_a_chain_starts_with_its_test_and_error_bars(user, example, tmp_path):
    folder = shutil.copytree(example, tmp_path / "new", ignore=shutil.ignore_patterns("*.hfx"))
    user.open(folder)
    draft = user.context.draft
    assert {"Qstore", "Qres", "Evap_sd", "Qtot_sd"} <= set(draft.codes)
    assert RECOMMENDED.items() <= draft.texts.items() and not user.page.recommended.isVisible()


def test_the_recommended_settings_are_listed_and_are_one_step(user, lake):
    user.open(lake)
    start, user.answers = user.context.draft, ["Use them"]
    user.click(user.page.recommended)
    assert "method: from original to revised" in user.told[0]
    assert RECOMMENDED.items() <= user.context.draft.texts.items()
    user.context.document.undo()
    assert user.context.draft == start


def test_a_remedy_of_the_revised_method_asks_before_it_leaves_the_original(user, lake):
    user.open(lake)
    user.answers = ["Cancel", "Change the method"]
    for method, ice in (("original", ""), ("revised", "2021-06-29 to 2021-06-30")):
        user.context.wanted.emit(Need("ice", "2021-06-29 to 2021-06-30"))
        assert {"method": method, "ice": ice}.items() <= user.context.draft.texts.items()


def test_outputs_that_cannot_be_had_are_not_added_and_the_refusal_has_the_remedy(
    user, example, tmp_path
):
    skipped = shutil.ignore_patterns("*.hfx", "*.bth", "*.meta")
    user.open(shutil.copytree(example, tmp_path / "new", ignore=skipped))
    user.answers = ["Change mean depth…"]
    user.context.wanted.emit(Need("outputs", "Qstore, Qres"))
    field = user.page.method.fields["mean_depth"]
    assert "Qstore" not in user.context.draft.codes and user.window.focusWidget() is field
    user.type(field, "6")
    assert "Qstore and Qres" in user.window.advice.words.text()


def test_only_the_settings_that_apply_are_shown(user, lake):
    user.open(lake)
    method = user.page.method
    user.page.point_to("scheme")
    user.context.change(method="revised")
    assert method.fields["scheme"].isVisible() and not method.fields["neutral_heat"].isVisible()
    user.pick(method.fields["scheme"], "lake")
    assert method.fields["neutral_heat"].isVisible()
    user.context.change(method="original")
    assert method.fields["method"].isVisible() and not method.fields["scheme"].isVisible()


def test_a_default_shows_as_one_until_the_user_speaks(user, new_lake):
    user.open(new_lake)
    fields, document = user.page.parameters.fields, user.context.document
    user.type(fields["latitude"], "54")
    assert not fields["latitude"].property("role")
    assert fields["altitude"].property("role") == "default"
    document.undo()
    assert fields["latitude"].property("role") == "default"
    warned = user.publish(outputs="Qe, Qsin", write="N").result.notices
    assert any(Need("latitude") in notice.needs for notice in warned)
    user.turn_to("configure")
    user.click(user.page.confirm)
    assert "latitude was confirmed" in document.changes_since(document.run.basis)
    assert not [notice for notice in user.publish().result.notices if "default" in notice]
    assert not user.page.defaults.isVisibleTo(user.page)


def test_a_checked_warning_is_put_away_for_the_lake_and_stays_in_the_results(user, lake):
    user.open(lake)
    page = user.publish(outputs="Qe", wind_height="200")
    pane, document = page.viewer.notices, user.context.document
    assert not pane.is_open and pane.height() < 2.5 * pane.fontMetrics().height()
    warning = pane.warnings[0]
    user.click(pane.put_away[warning])
    user.notice_changes()
    assert warning not in pane.warnings and document.is_current(document.run)
    user.open(lake)
    assert warning in page.result.notices and warning not in pane.warnings
    user.click(pane.put_away[warning])
    assert warning in pane.warnings


def test_the_manual_opens_at_the_page_in_view_and_can_be_searched(user):
    assert all((shipped_folder("docs") / page.manual).is_file() for page in PAGES.values())
    user.window.turn_to("results")
    user.window.menus.manual.trigger()
    manual = user.window.manual
    assert manual.browser.source().fileName() == PAGES["results"].manual
    manual.search.setText("evaporation")
    first = manual.browser.textCursor()
    assert first.selectedText().lower() == "evaporation"
    manual.search.returnPressed.emit()
    assert manual.browser.textCursor().position() > first.position()
    manual.search.setText("evaporation zzzz")
    assert "No page" in manual.found.text()


def contrast(*colours):
    """As WCAG 2.1 defines it."""

    def luminance(colour):
        parts = QColor(colour).getRgbF()[:3]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("shades", [LIGHT, DARK], ids=["light", "dark"])
def test_all_text_has_the_contrast_that_wcag_asks(shades):
    for ink in (shades.text, shades.muted, shades.accent, shades.success, shades.warning):
        for paper in (shades.window, shades.card, shades.warning_tint, shades.accent_tint):
            assert contrast(ink, paper) >= 4.5, (ink, paper)
    assert contrast("white", shades.primary) >= 4.5

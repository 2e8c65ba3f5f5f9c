"""From a run to a paper: the period, the summary, two runs, and the figure for print."""

import pandas as pd
import pytest
from PIL import Image
from PySide6.QtCore import QDate, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMenu

from lhfa_core.base.notices import Need
from lhfa_gui.dialogs.figure import FigureDialog
from tests.support import results


@pytest.fixture
def page(user, lake):
    user.open(lake / "Temperate.hfx")
    return user.publish(outputs="Qe, Qh, Evap", write="N", plot="N")


def choose(user, menu, words):
    menu.aboutToShow.emit()
    (action,) = (one for one in menu.actions() if words in one.text() and one.isVisible())
    assert action.isEnabled()
    action.trigger()
    user.settle()


def cells(table):
    model = table.model()
    columns = range(model.columnCount())
    return [[model.index(r, c).data() for c in columns] for r in range(model.rowCount())]


def test_the_date_fields_and_the_inputs_overlap(user, lake):
    lines = (lake / "Temperate.wnd").read_text().splitlines(keepends=True)
    (lake / "Temperate.wnd").write_text(lines[0] + "".join(x for x in lines if "-07-01 " in x))
    user.open(lake / "Temperate.hfx")
    user.page.fold.setChecked(True)
    field = user.page.method.fields["period"]
    user.type(field.first, "2021-06-29")
    assert user.context.draft.texts["period"] == "2021-06-29 to"
    field.days[1].menu.aboutToShow.emit()
    field.days[1].calendar.clicked.emit(QDate(2021, 6, 28))
    assert "ends before it starts" in user.page.method.faults["period"].text()
    user.click(field.overlap)
    assert user.context.draft.texts["period"] == "2021-07-01 to 2021-07-01"
    user.click(field.whole)
    assert user.context.draft.config.period is None
    user.context.change(period="2021-06-29 to", method="revised", fill_from="Shore")
    for remedy in (Need("period", "all"), Need("fill_from", "none")):
        user.context.wanted.emit(remedy)
    assert not field.first.text() and user.page.gist.text() == "revised method"


def test_the_period_as_zoomed(user, page):
    def as_zoomed():
        dialog = QApplication.activeModalWidget()
        dialog.field.zoomed.click()
        dialog.ok.click()

    page.viewer.plot.zoom(0.5)
    user.settle()
    QTimer.singleShot(0, as_zoomed)
    user.click(page.period)
    assert str(page.result.config.period) == "2021-06-29 to 2021-07-01"
    assert len(page.result.table) == 72 and page.viewer.plot.zoomed_span is None


def test_the_summary_keeps_its_period_in_view_and_is_what_is_exported(
    user, page, tmp_path, monkeypatch
):
    user.pick(page.view, "Summary")
    table = page.summary.table
    assert table.verticalHeader().isVisible()
    heading = table.model().headerData
    assert heading(0, Qt.Orientation.Vertical).startswith("Whole run")
    fonts = [heading(row, Qt.Orientation.Vertical, Qt.ItemDataRole.FontRole) for row in range(3)]
    assert [bool(font and font.bold()) for font in fonts] == [True, True, False]
    assert "are not scaled up" in page.summary.notes.text() and page.viewer.plot
    monkeypatch.setattr(user.context.memory, "choose_target", lambda *_: tmp_path / "out.csv")
    choose(user, page.export.menu(), "CSV")
    exported = pd.read_csv(tmp_path / "out.csv", index_col="period")
    assert exported.loc["all", "Evap_total (mm)"] == pytest.approx(
        page.result.table["Evap"].sum() / 24
    )


def test_comparing_with_the_previous_run_and_the_other_method(user, page):
    before = page.result.table["Qe"].mean()
    user.publish(wind_height="6")
    choose(user, page.comparing.menu, "previous run")
    assert cells(page.comparing.settings) == [["wind height (m)", "6", "2.85"]]
    (difference,) = (float(row[3]) for row in cells(page.comparing.means) if "Qe" in row[0])
    assert difference == pytest.approx(page.result.table["Qe"].mean() - before, rel=1e-4)
    assert [axes.get_label() for axes in page.viewer.plot.figure.axes] == [
        "Evap",
        "Evap_difference",
    ]

    choose(user, page.comparing.menu, "revised method")
    assert cells(page.comparing.settings) == [["method", "original", "revised"]]
    user.publish(wind_height="3")
    assert page.comparing.comparison is None and page.view.currentData() == "series"


def test_comparing_with_results_in_the_history_that_have_no_record(user, lake, lhfa):
    lhfa("run", lake)
    (lake / "Temperate_run.json").unlink()
    earlier = results(lake)["Qe"].mean()
    user.open(lake / "Temperate.hfx")
    page = user.publish(outputs="Qe", resolution="86400", plot="N")
    page.comparing.fill_menu()
    history = page.comparing.menu.findChildren(QMenu)[-1]
    choose(user, history, "Replaced")
    assert "cannot be compared" in page.comparing.about_settings.text()
    assert float(cells(page.comparing.means)[0][2]) == pytest.approx(earlier, rel=1e-4)


def test_the_figure_is_saved_as_previewed_and_its_choices_are_kept(
    user, page, lake, lhfa, tmp_path
):
    def opened():
        choose(user, page.export.menu(), "figure")
        return next(one for one in user.window.findChildren(FigureDialog) if one.isVisible())

    page.viewer.plot.zoom(0.5)
    user.settle()
    dialog = opened()
    user.pick(dialog.form.format, "One column")
    dialog.form.numbers["dpi"].setValue(254)
    dialog.form.panels.list.item(1).setCheckState(Qt.CheckState.Unchecked)
    dialog.form.panels.down.click()
    user.qtbot.waitUntil(lambda: len(dialog.printed.figure.axes) == 2, timeout=30_000)
    figure = dialog.printed.figure
    assert [axes.get_label() for axes in figure.axes] == ["Qh", "Evap"]
    assert figure.axes[0].get_xlim() == page.viewer.plot.zoomed_span
    assert not dialog.preview.pixmap().isNull() and not dialog.faults.text()
    dialog.save_as(tmp_path / "figure.png")
    user.settle()
    size = Image.open(tmp_path / "figure.png").size
    assert size == (850, round(254 * figure.get_figheight()))

    dialog = opened()
    assert (dialog.form.choices.width, dialog.form.choices.panels) == (85, ("Qh", "Evap"))
    dialog.reject()
    lhfa("run", lake, "--figure", "--out", tmp_path)
    assert Image.open(tmp_path / "Temperate_figure.png").size == size

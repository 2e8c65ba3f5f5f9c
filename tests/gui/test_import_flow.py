import pandas as pd
import pytest
from PySide6.QtCore import QRect

from lhfa_core.base.notices import Caution

WEATHER = "time,site,Water temp,wind_10m (m/s),Air temp (F),RH,battery\n" + "".join(
    f"2022-07-01 1{hour}:00,{site},{water},3,{59 + 9 * hour},70,12\n"
    for hour in range(3)
    for site, water in (("North", 18), ("South", 24))
)


def importing(user, path, text, name="L"):
    path.write_text(text)
    user.open(path)
    dialog = user.window.importer
    user.type(dialog.name, name)
    user.settle()
    return dialog


def test_import_asks_once_and_then_takes_two_clicks(user, tmp_path):
    text = "time,WS_1,WS_2,Water temp\n2022-0{}-01 10:00,1,2,18\n"
    dialog = importing(user, tmp_path / "7.csv", text.format(7))
    assert dialog.preview.table.model().index(0, 3).data() == "18"
    assert "WS_1 or WS_2" in dialog.question.text() and not dialog.run.isEnabled()
    user.pick(dialog.columns["wnd"], "WS_2")
    user.pick(dialog.units["wnd"], "km/h")
    user.click(dialog.run)
    assert user.context.lake.inputs == ["wtr", "wnd"]
    assert "from WS_2" in user.window.page("check").viewer.notices.toPlainText()

    dialog = importing(user, tmp_path / "8.csv", text.format(8), name="")
    assert "WS_1 or WS_2" in dialog.question.text()  # it may be another lake
    user.click(dialog.same_lake)
    user.click(dialog.run)
    assert pd.read_csv(tmp_path / "L.wnd", sep="\t")["wnd"].tolist() == pytest.approx([2 / 3.6] * 2)


def test_the_site_is_asked_for_and_reaches_the_configuration(user, tmp_path):
    dialog = importing(user, tmp_path / "met.csv", WEATHER)
    assert "North or South" in dialog.question.text() and "--" not in dialog.question.text()
    user.pick(dialog.rows.lists["site"], "South")
    assert (
        dialog.inputs.ranges["airT"].text() == "15 to 25 °C" and dialog.inputs.plots["airT"].lines
    )
    assert "not used: battery" in dialog.account.notices.toPlainText()
    assert "latitude, altitude, temperature height and humidity" in dialog.question.text()
    assert not dialog.run.isEnabled()
    typed = {
        "latitude": "-38",
        "altitude": "280",
        "temperature_height": "3",
        "humidity_height": "x",
    }
    for name, text in typed.items():
        dialog.site.fields[name].setText(text)
    user.settle()
    assert dialog.question.text().startswith("humidity height") and not dialog.run.isEnabled()
    dialog.site.fields["humidity_height"].setText("3")
    user.settle()
    user.click(dialog.run)
    config = user.context.draft.config
    assert (config.latitude, config.altitude, config.wind_height) == (-38, 280, 10)
    assert pd.read_csv(tmp_path / "L.wtr", sep="\t")["wtr"].tolist() == [24] * 3


def test_day_numbers_ask_for_their_year_and_warnings_stay_warnings(user, tmp_path):
    dialog = importing(user, tmp_path / "model.dat", "Time [d]\twnd\n365\t3\n366\tx\n367\t4\n")
    assert "year" in dialog.question.text() and dialog.options.epoch.isVisible()
    told = []
    dialog.imported.connect(lambda lake, notices: told.extend(notices))
    dialog.options.epoch.setText("1981")
    user.settle()
    user.click(dialog.run)
    assert "1982-01-01 00:00\t3" in (tmp_path / "L.wnd").read_text()
    assert isinstance(told[0], Caution)


def test_everything_can_be_reached_on_a_small_screen(user, tmp_path):
    """1366 by 768 pixels at 150 % leave about 910 by 470."""
    dialog = importing(user, tmp_path / "met.csv", WEATHER.replace("RH", "RH " + "long " * 60))
    dialog.resize(910, 430)
    user.settle()
    assert dialog.size().toTuple() == (910, 430)
    for control in (dialog.run, dialog.name, dialog.later, *dialog.site.fields.values()):
        assert dialog.rect().contains(
            QRect(control.mapTo(dialog, control.rect().topLeft()), control.size())
        )
    assert not dialog.tabs.widget(0).horizontalScrollBar().maximum()

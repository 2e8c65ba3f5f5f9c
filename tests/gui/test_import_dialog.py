"""The dialog by itself. `test_import_flow.py` has it in the whole window, which is slower."""

import threading
from types import SimpleNamespace

import pandas as pd
import pytest
from PySide6.QtCore import QItemSelectionModel, QMimeData, QPointF, QRect, QSettings, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

from lhfa_core.base.notices import Caution
from lhfa_core.lake.site import known_site
from lhfa_gui.context import Context
from lhfa_gui.dialogs.importing import ImportDialog, study
from lhfa_gui.memory import Memory
from lhfa_gui.theme import apply_theme
from tests.gui.conftest import User

Selection = QItemSelectionModel.SelectionFlag
WEATHER = "time,site,Water temp,wind_10m (m/s),Air temp (F),RH,battery\n" + "".join(
    f"2022-07-01 1{hour}:00,{site},{water},3,{59 + 9 * hour},70,12\n"
    for hour in range(3)
    for site, water in (("North", 18), ("South", 24))
)


def hourly(header, *rows):
    return f"time,{header}\n" + "".join(f"2022-07-01 1{i}:00,{r}\n" for i, r in enumerate(rows))


@pytest.fixture
def user(qtbot, tmp_path):
    apply_theme("Light")
    window, failures = QWidget(), []
    memory = Memory(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
    window.configure = None
    window.context = Context(window, memory, SimpleNamespace(failed=failures.append), lambda: None)
    yield (driver := User(qtbot, window))
    driver.settle()
    window.deleteLater()
    assert not failures


@pytest.fixture
def importing(user, tmp_path):
    """Opens the dialog on files with these texts."""

    def start(*texts, name="L"):
        first = len(list(tmp_path.glob("*.csv")))
        paths = [tmp_path / f"{'abcdef'[first + i]}.csv" for i in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        dialog = ImportDialog(user.context)
        dialog.open()
        dialog.add_files(paths)
        enter(user, dialog.place.name, name)
        return dialog

    return start


@pytest.fixture
def written(tmp_path):
    return lambda name: pd.read_csv(tmp_path / name, sep="\t", index_col=0)


def enter(user, field, text):
    user.type(field, text)
    user.settle()


def head(dialog, name):
    return dialog.grid.head([heading.name for heading in dialog.grid.headings].index(name))


def roles(dialog):
    return [heading.role for heading in dialog.grid.headings]


def listed(dialog, place=0):
    item = dialog.tables.topLevelItem(place)
    return [item.text(column).strip() for column in range(4)]


def test_the_site_is_asked_for_and_kept(user, importing, written, tmp_path):
    dialog = importing(WEATHER)
    assert "North or South" in dialog.messages.text and "--" not in dialog.messages.text
    user.click(dialog.messages.buttons["North"])
    user.pick(dialog.rows.lists["site"], "South")
    air = head(dialog, "Air temp (F)")
    assert (air.unit.currentText(), air.range.text()) == ("°F", "59 to 77") and air.plot.lines
    assert dialog.results.ranges["airT"].text() == "15 to 25 °C"
    assert "not used: battery" in dialog.messages.text
    assert "latitude, altitude, temperature height and humidity" in dialog.status.text()
    assert not dialog.run.isEnabled()
    typed = {"latitude": -38, "altitude": 280, "temperature_height": 3, "humidity_height": "x"}
    for name, text in typed.items():
        dialog.site.fields[name].setText(str(text))
    user.settle()
    assert dialog.status.text().startswith("humidity height") and not dialog.run.isEnabled()
    enter(user, dialog.site.fields["humidity_height"], "3")
    user.click(dialog.run)
    site = known_site(study.lake_in(tmp_path, "L"))
    assert (site["latitude"], site["altitude"], site["wind_height"]) == (-38, 280, 10)
    assert written("L.wtr")["wtr"].tolist() == [24] * 3


def test_day_numbers_ask_for_their_year_and_warnings_stay_warnings(user, importing, written):
    dialog = importing("Time [d]\twnd\n365\t3\n366\tx\n367\t4\n")
    assert "year" in dialog.messages.text and dialog.reading.epoch.property("role") == "fault"
    told = []
    dialog.imported.connect(lambda lake, notices, station: told.extend(notices))
    enter(user, dialog.reading.epoch, "1981")
    assert "warning" in dialog.status.text()
    user.click(dialog.run)
    assert written("L.wnd")["wnd"]["1982-01-01 00:00"] == 3
    assert isinstance(told[0], Caution)


def test_the_date_order_is_asked_in_place_and_can_be_changed(user, importing, tmp_path):
    dialog = importing("date,wnd\n01/02/2022 10:00,3\n01/03/2022 10:00,4\n")
    user.click(dialog.messages.buttons["Day first"])
    assert listed(dialog) == ["a.csv", "2022-02-01 10:00", "2022-03-01 10:00", "wnd"]
    user.pick(dialog.reading.order, "month first")
    assert listed(dialog)[1] == "2022-01-02 10:00"
    user.click(dialog.remove)
    dialog.add_files([tmp_path / "a.csv"])
    user.settle()
    assert "Day first" in dialog.messages.buttons  # the next files may be another logger's


def test_a_file_that_is_not_understood_opens_and_can_be_told(user, importing, written):
    rows = "".join(f"{3 + day};{day}~07~22;{day}h30\n" for day in range(1, 6))
    dialog = importing(f"Raft\nwnd;a;b\n{rows}")
    assert listed(dialog)[3] == "not understood" and not dialog.run.isEnabled()
    assert dialog.grid.model().index(2, 1).data() == "1~07~22"
    dialog.grid.menu_at(1, None).actions()[0].trigger()
    user.settle()
    user.pick(head(dialog, "a").role, "time")
    user.pick(head(dialog, "b").role, "time")
    assert dialog.reading.time.text() == "2, 3" and roles(dialog) == ["", "time", "time"]
    enter(user, dialog.reading.format.lineEdit(), "%d~%m~%y %Hh%M")
    assert listed(dialog) == ["a.csv", "2022-07-01 01:30", "2022-07-05 05:30", "wnd"]
    user.click(dialog.run)
    assert written("L.wnd")["wnd"]["2022-07-02 02:30"] == 5


def test_a_wrong_guess_of_the_time_can_be_overruled_and_restored(user, importing):
    dialog = importing(hourly("sampled,wnd", "2021-05-01 08:00,3", "2021-05-02 08:00,4"))
    user.pick(head(dialog, "time").role, "not used")
    assert "has no time now" in dialog.messages.text and not dialog.run.isEnabled()
    user.pick(head(dialog, "sampled").role, "time")
    assert listed(dialog)[1] == "2021-05-01 08:00" and dialog.run.isEnabled()
    user.click(dialog.reading.again)
    assert listed(dialog)[1] == "2022-07-01 10:00" and not dialog.reading.time.text()


def test_a_file_that_is_no_table_is_named_and_can_be_removed(user, importing):
    dialog = importing(hourly("wnd", 3, 4), "Notes\nnone\n", b"MATLAB 5.0" + bytes(range(256)))
    assert dialog.tables.current == 1 and "c.csv is a MATLAB file" in dialog.messages.text
    assert "b.csv" in dialog.messages.text and not dialog.run.isEnabled()
    user.click(dialog.remove)
    user.click(dialog.messages.buttons["Take it off the list"])
    assert dialog.tables.topLevelItemCount() == 1 and dialog.run.isEnabled()


def test_channels_are_given_their_depths(user, importing, written):
    dialog = importing(hourly("A,B", "20,15", "21,16"))
    dialog.grid.selectRow(1)
    dialog.grid.selectionModel().select(dialog.grid.model().index(1, 0), Selection.Deselect)
    menu = dialog.grid.menu_at(1, 1)
    next(action for action in menu.actions() if "water" in action.text()).trigger()
    user.settle()
    for name, depth in (("A", "0,5"), ("B", "6.5")):
        enter(user, head(dialog, name).metres, depth)
    for row in (0, 1):  # with no header, the columns have other names for a while
        dialog.reading.header.setValue(row)
        user.settle()
    user.click(dialog.run)
    assert written("L.wtr").iloc[0].to_dict() == {"wtr_0.5": 20, "wtr_6.5": 15}


def test_a_chain_shows_its_depths_beside_a_sondes_depth(user, importing, written):
    dialog = importing(hourly("wtr_1,wtr_4,Depth (m)", "20,15,1.1", "21,16,1.2"))
    depth = head(dialog, "wtr_4").metres
    assert roles(dialog) == ["time", "wtr", "wtr", ""]
    assert depth.isVisible() and depth.placeholderText() == "4 m"
    assert dialog.results.ranges["wtr"].text() == "15 to 21 °C"
    enter(user, depth, "4.5")
    user.click(dialog.run)
    assert list(written("L.wtr")) == ["wtr_1", "wtr_4.5"]


def test_a_chain_keeps_its_unit_when_a_sensor_is_left_out(user, importing, written):
    dialog = importing(hourly("wtr_1,wtr_4", "35.6,35", "35.6,35"))
    user.pick(head(dialog, "wtr_1").unit, "°F")
    user.pick(head(dialog, "wtr_4").role, "not used")
    user.click(dialog.run)
    assert written("L.wtr").iloc[0].to_dict() == pytest.approx({"wtr_1": 2})


def test_a_unit_does_not_pass_to_the_file_that_replaces_its_own(user, importing, written, tmp_path):
    dialog = importing(hourly("wind speed", 10, 12, 14))
    user.pick(head(dialog, "wind speed").unit, "km/h")
    user.click(dialog.remove)
    (other := tmp_path / "other.csv").write_text(hourly("Wind (m/s)", 5, 6, 7))
    dragged, actions = QMimeData(), Qt.DropAction
    dragged.setUrls([QUrl.fromLocalFile(other)])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier
    drop = QDropEvent(QPointF(), actions.MoveAction | actions.CopyAction, dragged, *keys)
    dialog.dropEvent(drop)
    assert drop.dropAction() == actions.CopyAction  # or the file manager may delete the download
    user.settle()
    user.click(dialog.run)
    assert written("L.wnd")["wnd"].tolist() == [5, 6, 7]


def test_single_loggers_become_one_chain(user, importing, written):
    dialog = importing(hourly("Water temp", 20, 21, 22), hourly("Water temp", 9, 10, 11))
    assert not dialog.run.isEnabled()
    for field, depth in zip(dialog.tables.depths, "18", strict=True):
        assert field.isVisible()
        enter(user, field, depth)
    dialog.tables.choose(1)
    assert dialog.grid.model().index(1, 1).data() == "9"
    user.click(dialog.run)
    assert written("L.wtr").iloc[0].to_dict() == {"wtr_1": 20, "wtr_8": 9}


def test_a_dew_point_chosen_as_humidity_is_asked_about(user, importing, written):
    rows = (f"2022-07-01 {h:02}:00,{20 + h / 10},{10 + h / 10}\n" for h in range(24))
    dialog = importing("time,Air temp (C),x7\n" + "".join(rows))
    user.pick(head(dialog, "x7").role, "humidity")
    assert head(dialog, "x7").unit.currentIndex() == -1 and not dialog.run.isEnabled()
    user.pick(dialog.messages.lists[0], "dew point, °C")
    user.click(dialog.run)
    # Saturation at 10 and 20 °C is 12.28 and 23.39 hPa (CRC Handbook).
    assert written("L.rh")["rh"].iloc[0] == pytest.approx(100 * 12.28 / 23.39, abs=0.2)


def test_a_profile_with_no_header_is_told_its_depths(user, importing, written):
    rows = (f"2022-07-0{d} 00:00,{z},{20 - z}\n" for d in range(1, 5) for z in (1, 5))
    dialog = importing("".join(rows))
    user.pick(head(dialog, "column 3").role, "water temperature")
    user.click(dialog.messages.buttons["It is the depth"])
    assert roles(dialog) == ["time", "depth", "wtr"]
    user.click(dialog.run)
    assert written("L.wtr").iloc[0].to_dict() == {"wtr_1": 19, "wtr_5": 15}


def test_one_component_of_the_wind_is_never_taken_as_its_speed(user, importing, written):
    dialog = importing(hourly("Water temp,east,north", "18,3,4", "18,6,8"))
    user.pick(head(dialog, "east").role, "u or v")
    assert "Choose the other" in dialog.messages.text and not dialog.run.isEnabled()
    user.pick(head(dialog, "north").role, "u or v")
    user.pick(head(dialog, "east").role, "not used")
    assert roles(dialog)[2:] == ["", "component"] and not dialog.run.isEnabled()
    user.pick(head(dialog, "east").role, "u or v")
    user.click(dialog.run)
    assert written("L.wnd")["wnd"].tolist() == [5, 10]


def test_any_column_can_choose_the_rows(user, importing, written):
    dialog = importing(hourly("wnd,mast", "3,up", "0,down", "5,up"))
    dialog.grid.menu_at(1, 2).actions()[-1].trigger()
    user.settle()
    assert dialog.rows.lists["mast"].currentText() == "up"
    user.click(dialog.run)
    assert written("L.wnd")["wnd"].tolist() == [3, 5]


def test_a_long_table_has_a_column_for_each_variable(importing):
    rows = (f"2022-07-01 1{h}:00,{v}\n" for h in range(4) for v in ("wind speed,3", "battery,12"))
    dialog = importing("time,variable,value\n" + "".join(rows))
    names = [heading.name for heading in dialog.grid.headings]
    wind = names.index("wind speed")
    assert names[:3] == ["time", "variable", "value"] and roles(dialog)[wind] == "wnd"
    assert [dialog.grid.model().index(row, wind).data() for row in (1, 2, 3)] == ["3", "", "3"]


def test_a_table_of_depths_and_areas_is_said_to_be_a_basin(importing):
    dialog = importing("Depth (m),Area (m2)\n0,5000\n2,3000\n4,0\n")
    assert "5,000 m² at the surface" in dialog.messages.text and dialog.run.isEnabled()


@pytest.fixture
def overlapping(user, importing):
    user.click(importing(hourly("wnd", 1, 2, 3)).run)
    dialog = importing(hourly("wnd", 7, 8, 3, 9))
    assert "replace 2 values" in dialog.messages.text and not dialog.run.isEnabled()
    return dialog


@pytest.mark.parametrize(
    ("answer", "wind"), [("Replace them", [7, 8, 3, 9]), ("Add only what is missing", [1, 2, 3, 9])]
)
def test_no_value_is_replaced_unasked(user, overlapping, written, answer, wind):
    user.click(overlapping.messages.buttons[answer])
    user.click(overlapping.run)
    assert written("L.wnd")["wnd"].tolist() == wind


def test_other_values_can_be_kept_as_a_station(user, overlapping, written, tmp_path):
    dialog, names = overlapping, []
    dialog.imported.connect(lambda lake, notices, station: names.extend([lake.name, station]))
    user.click(dialog.messages.buttons["Keep as a separate station"])
    enter(user, dialog.place.station, "l")
    assert "name of its own" in dialog.status.text()
    enter(user, dialog.place.station, "Shore")
    assert "station's own wind height and UTC offset" in dialog.status.text()
    enter(user, dialog.site.fields["wind_height"], "10")
    enter(user, dialog.site.fields["utc_offset"], "-5")
    user.click(dialog.run)
    assert names == ["L", "Shore"]
    assert written("L.wnd")["wnd"].tolist() == [1, 2, 3]
    assert written("Shore.wnd")["wnd"].tolist() == [7, 8, 3, 9]
    assert known_site(study.lake_in(tmp_path, "Shore")) == {"wind_height": 10, "utc_offset": -5}
    assert not known_site(study.lake_in(tmp_path, "L"))


def test_what_is_typed_during_a_slow_study_is_kept_and_used(user, importing, written, monkeypatch):
    dialog = importing(hourly("Water temp", 20, 21))
    go_on, plan_import, plans = threading.Event(), study.plan_import, []

    def slowly(*arguments):
        plans.append(go_on.wait(30))
        return plan_import(*arguments)

    monkeypatch.setattr(study, "plan_import", slowly)
    monkeypatch.setattr(study, "open_files", None)  # nothing here is a reason to read them again
    depth = head(dialog, "Water temp").metres
    user.type(depth, "1.")
    user.type(dialog.place.name, "Long Mere")
    assert not dialog.run.isEnabled()
    go_on.set()
    user.settle()
    assert plans == [True, True] and depth.text() == "1."
    user.qtbot.keyClick(depth, Qt.Key.Key_5)
    user.settle()
    user.click(dialog.run)
    assert list(written("Long Mere.wtr")) == ["wtr_1.5"]


def test_everything_can_be_reached_on_a_small_screen(user, importing):
    """1366 by 768 pixels at 150 % leave about 910 by 470."""
    dialog = importing(WEATHER.replace("RH", "RH " + "long " * 60))
    dialog.resize(910, 430)
    user.settle()
    assert dialog.size().toTuple() == (910, 430)
    answer, role = dialog.messages.buttons["South"], head(dialog, "site").role
    for control in (
        dialog.run,
        dialog.place.name,
        dialog.reading.again,
        dialog.remove,
        answer,
        role,
    ):
        assert control.visibleRegion().boundingRect() == control.rect()
        assert dialog.rect().contains(
            QRect(control.mapTo(dialog, control.rect().topLeft()), control.size())
        )

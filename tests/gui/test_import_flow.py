import pandas as pd
import pytest

from lhfa_core.base.notices import Need

TEXT = "time,WS_1,WS_2,Water temp\n2022-0{}-01 10:00,1,2,18\n"


def test_a_first_download_a_second_and_a_station(user, tmp_path):
    def dropped(name, text):
        (tmp_path / name).write_text(text)
        user.open(tmp_path / name)
        return user.window.importer

    dialog = dropped("7.csv", TEXT.format(7))
    user.type(dialog.place.name, "L")
    user.type(dialog.site.fields["wind_height"], "3")
    user.settle()
    assert "WS_1 or WS_2" in dialog.messages.text and not dialog.run.isEnabled()
    user.click(dialog.messages.buttons["WS_2"])
    user.pick(dialog.grid.head(2).unit, "km/h")
    user.click(dialog.run)
    assert user.context.lake.inputs == ["wtr", "wnd"]
    assert user.context.draft.config.wind_height == 3

    dialog = dropped("8.csv", TEXT.format(8))
    assert "WS_1 or WS_2" in dialog.messages.text  # it may be another lake
    user.click(dialog.place.same_lake)
    user.click(dialog.run)
    assert pd.read_csv(tmp_path / "L.wnd", sep="\t")["wnd"].tolist() == pytest.approx([2 / 3.6] * 2)

    (tmp_path / "downloads").mkdir()
    (download := tmp_path / "downloads" / "met.csv").write_text("time,wnd\n2022-07-01 10:00,4\n")
    user.context.memory.choose_files = lambda *_, **__: [download]
    user.context.wanted.emit(Need("station"))
    user.settle()
    dialog = user.window.importer
    user.type(dialog.place.station, "Airport")
    user.settle()
    user.click(dialog.site.later)
    user.click(dialog.run)
    assert (tmp_path / "Airport.wnd").exists() and user.context.lake.name == "L"
    assert user.context.draft.config.fill_from == "Airport"

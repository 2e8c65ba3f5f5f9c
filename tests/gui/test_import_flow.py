import pandas as pd
import pytest


def test_import_asks_once_and_then_takes_one_click(user, tmp_path):
    for month in (7, 8):
        (tmp_path / f"{month}.csv").write_text(
            f"time,WS_1,WS_2,Water temp\n2022-0{month}-01 10:00,1,2,18\n"
        )
    user.open(tmp_path / "7.csv")
    dialog = user.window.importer
    user.type(dialog.name, "L")
    user.settle()
    assert dialog.preview.model().index(0, 3).data() == "18"
    assert "WS_1 or WS_2" in dialog.question.text() and not dialog.run.isEnabled()
    user.pick(dialog.columns["wnd"], "WS_2")
    user.pick(dialog.units["wnd"], "km/h")
    user.click(dialog.run)
    assert user.context.lake.inputs == ["wtr", "wnd"]
    assert "from WS_2" in user.window.page("check").viewer.notices.toPlainText()
    user.open(tmp_path / "8.csv")
    user.click(user.window.importer.run)
    assert pd.read_csv(tmp_path / "L.wnd", sep="\t")["wnd"].tolist() == pytest.approx([2 / 3.6] * 2)

import os
import shutil
import threading
from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog

from lhfa_core import run as running
from lhfa_core.base.progress import report
from lhfa_core.exports import saving
from lhfa_gui.dialogs.crash import log_path
from tests.support import edit, results


@pytest.fixture
def endless(monkeypatch):
    """Makes a run last until it is cancelled. The event is set once it has begun."""
    begun = threading.Event()

    def run(*_):
        begun.set()
        while not threading.Event().wait(0.005):
            report("Running", 0.5)

    monkeypatch.setattr(running, "run_lake", run)
    return begun


def test_from_opening_a_lake_to_its_results_file(user, lake, lhfa, tmp_path, monkeypatch):
    def watched(*arguments):
        seen.append(
            (
                page.viewer.plot.isVisible(),
                not page.viewer.plot.canvas.frame.isNull(),
                threading.current_thread(),
            )
        )
        return save_run(*arguments)

    seen, save_run = [], saving.save_run
    monkeypatch.setattr(saving, "save_run", watched)
    lhfa("run", lake, "--out", tmp_path)
    user.open(lake)
    page = user.window.page("results")
    user.click(user.page.publish)
    ((on_screen, drawn, thread),) = seen
    assert on_screen and drawn and thread is not threading.main_thread()
    panels = page.viewer.plot.figure.axes
    assert len(panels) == 4 and panels[0].get_shared_x_axes().joined(panels[0], panels[3])
    assert (lake / "Temperate_results.txt").read_bytes() == (
        tmp_path / "Temperate_results.txt"
    ).read_bytes()
    assert page.state.text() == "Saved" and not user.told


def test_esthwaite(user, field, tmp_path):
    for file in (field / "esthwaite").glob("Esthwaite.*"):
        shutil.copyfile(file, tmp_path / file.name)
    user.open(tmp_path)
    user.publish()
    ours, theirs = (
        results(tmp_path, "Esthwaite"),
        results(field / "esthwaite" / "matlab", "Esthwaite"),
    )
    assert (ours.fillna(0) == theirs.fillna(0)).to_numpy().mean() >= 0.9997


def test_with_write_n_nothing_is_saved_until_asked(user, lake):
    user.open(lake / "Temperate.hfx")
    page = user.publish(write="N", plot="Y", outputs="Qe")
    assert not list(lake.glob("Temperate_*.*")) and page.state.text() == "Not saved"
    user.click(page.save)
    assert {file.name for file in lake.glob("Temperate_*.*")} == {
        "Temperate_results.txt",
        "Temperate_run.json",
        "Temperate_Qe.png",
    }


def test_cancel(user, lake, endless, qtbot):
    user.open(lake / "Temperate.hfx")
    user.page.publish.click()
    qtbot.waitUntil(lambda: user.window.status.bar.value() == 50)
    assert not user.page.publish.isEnabled()
    user.click(user.window.status.cancel)
    assert "Cancelled" in user.window.status.text.text() and user.page.publish.isEnabled()
    assert not list(lake.glob("Temperate_*"))


def test_closing_during_a_run(user, lake, endless, qtbot):
    user.open(lake / "Temperate.hfx")
    user.page.publish.click()
    qtbot.waitUntil(endless.is_set)
    user.window.close()
    qtbot.waitUntil(lambda: not user.window.isVisible())
    assert user.context.jobs.idle and not list(lake.glob("Temperate_*"))


def test_a_refusal_is_a_message_and_the_last_result_stays(user, lake):
    user.open(lake / "Temperate.hfx")
    first = user.publish(write="N").result
    edit(lake / "Temperate.wnd", "2.12", "two")
    user.window.tabs.setCurrentIndex(0)
    assert user.publish().result is first
    assert "Temperate.wnd, line 3" in user.told[0]


def test_an_unexpected_error_gives_details_and_a_log(user, lake, monkeypatch):
    monkeypatch.setattr(running, "run_lake", lambda *_: {}[lake.name])
    log_path().unlink(missing_ok=True)
    user.open(lake / "Temperate.hfx")
    user.publish()
    details = user.told.pop()
    assert "KeyError: 'lake'" in details and details in log_path().read_text("utf-8")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no read-only folders by mode")
def test_from_a_read_only_folder_the_results_are_saved_elsewhere(user, lake, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "elsewhere"))
    lake.chmod(0o555)
    try:
        user.open(lake / "Temperate.hfx")
        user.answers = ["Run anyway", "Save somewhere else…"]
        user.publish(latitude="50")
    finally:
        lake.chmod(0o755)
    assert all("read-only" in text for text in user.told) and len(user.told) == 2
    assert len(results(tmp_path / "elsewhere")) == 120


def test_a_results_file_held_open_survives(user, lake, monkeypatch):
    def opened(path, mode="r", *rest, **named):
        if path == earlier and mode == "r+b":
            raise PermissionError(13, "Permission denied")  # what Windows says of a file in use
        return plain_open(path, mode, *rest, **named)

    (earlier := lake / "Temperate_results.txt").write_text("earlier")
    plain_open = Path.open
    monkeypatch.setattr(Path, "open", opened)
    user.open(lake / "Temperate.hfx")
    assert user.publish().state.text() == "Not saved"
    assert "open in another program" in user.told[0] and earlier.read_text() == "earlier"


def test_ambiguous_dates_are_asked_about_and_the_answer_kept(user, tmp_path):
    (tmp_path / "L.wtr").write_text("01/02/2021 10:00\t4\n")
    user.open(tmp_path)
    user.answers = ["Day first"]
    user.publish(plot="N")
    assert str(results(tmp_path, "L").index[0].date()) == "2021-02-01"
    assert "date_order = dmy" in (tmp_path / "L.hfx").read_text()

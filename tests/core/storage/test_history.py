import json
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import pytest

from lhfa_core.base.errors import SaveError
from lhfa_core.lake.finding import Lake, lakes_at, places_under
from lhfa_core.lake.history_changes import what_differed
from lhfa_core.lake.restoring import restore
from lhfa_core.storage import history, transaction
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History
from lhfa_core.storage.results_file import read_results
from lhfa_core.storage.transaction import undo_interrupted

NAMES = ("L_results.txt", "L_run.json", "L_results.csv")


def contents(folder):
    files = filter(Path.is_file, folder.rglob("*"))
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def save(folder, text, names=NAMES, **options):
    with staging(History(folder, "L", **options)) as files:
        for name in names:
            files.write(folder / name, [f"{text} {name}".encode()], backup=True)


def test_matlabs_results_are_kept_for_good_and_ten_of_our_own(lake, lhfa):
    (lake / "Temperate_results.txt").write_text("MATLAB's")
    (lake / "Temperate_results.txt.bak").write_text("older still")
    for altitude in range(13):
        lhfa("run", lake, "--set", "outputs=rhoa", f"altitude={100 * altitude}")
    *own, first = History(lake, "Temperate").entries()
    assert [read_results(entry.results).config.altitude for entry in own] == [
        100 * number for number in range(11, 1, -1)
    ]
    assert not any(entry.for_good for entry in own)
    assert set(contents(first.folder).values()) == {b"MATLAB's", b"older still"}


def test_saves_of_settings_do_not_push_results_out(tmp_path):
    for number in range(3):
        save(tmp_path, number)
    for number in range(13):
        save(tmp_path, number, ["L.hfx"])
    entries = History(tmp_path, "L").entries()
    results = [entry.results.read_text() for entry in entries if entry.results]
    assert results == ["1 L_results.txt", "0 L_results.txt"]
    assert sum("L.hfx" in entry.sizes for entry in entries) == 10


@pytest.mark.parametrize("kind", ["symbolic", "hard"])
def test_the_history_keeps_what_a_link_held(tmp_path, kind):
    elsewhere, link = tmp_path / "raw.txt", tmp_path / "L.wtr"
    elsewhere.write_text("measured")
    with suppress(OSError):
        link.symlink_to("raw.txt") if kind == "symbolic" else link.hardlink_to(elsewhere)
    if not link.exists():  # Wine makes no symbolic link, and does not say so
        pytest.skip("this account or disk cannot make links")
    save(tmp_path, "new", ["L.wtr"])
    assert elsewhere.read_text() == "measured"
    elsewhere.write_text("changed later")
    assert contents(History(tmp_path, "L").entries()[0].folder) == {"L.wtr": b"measured"}


def test_each_entry_says_what_differed(lake, lhfa):
    (lake / "Temperate_results.txt").write_text("MATLAB's")
    lhfa("run", lake, "--set", "outputs=Qe")
    revised = ("run", lake, "--set", "method=revised", "outputs=Qe,Qh")
    lhfa(*revised)
    with staging(History(lake, "Temperate", for_good=True)) as files:
        wind = lake / "Temperate.wnd"
        files.write(wind, [wind.read_bytes(), b"2021-07-03 00:00\t3\n"])
    lhfa(*revised, "albedo=0.07")
    assert what_differed(History(lake, "Temperate").entries(), lake) == [
        "albedo: fresnel-diffuse to 0.07; other data in Temperate.wnd",
        "records added to Temperate.wnd",
        "method: original to revised; Qh added",
        "results with unknown settings",
    ]


def test_a_first_save_and_the_same_save_again_make_no_history(lake, lhfa):
    lhfa("run", lake)
    lhfa("run", lake)
    assert not (lake / "Temperate_history").exists()


def test_a_file_that_was_changed_outside_is_not_ours(tmp_path):
    for number in range(3):
        save(tmp_path, number)
    (tmp_path / "L_results.csv").write_text("edited in place")
    (History(tmp_path, "L").entries()[0].folder / "L_results.txt").write_text("edited there")
    (tmp_path / "L_run.json.bak").write_text("edited backup")
    for number in range(3, 20):
        save(tmp_path, number)
    kept = set(contents(tmp_path).values())
    assert {b"edited in place", b"edited there", b"edited backup"} <= kept
    assert b"5 L_results.csv" not in kept


def test_what_an_import_replaces_is_kept_for_good(tmp_path):
    for number in range(14):
        save(tmp_path, number, ["L.wtr"], for_good=True)
    assert [entry.for_good for entry in History(tmp_path, "L").entries()] == [("L.wtr",)] * 13


def kept_for_good(folder):
    return [entry.for_good for entry in History(folder, "L").entries()]


def test_an_import_keeps_for_good_even_what_this_program_wrote(tmp_path):
    for number in range(2):
        save(tmp_path, number, ["L.hfx"])
    save(tmp_path, "imported", ["L.hfx"], for_good=True)
    assert kept_for_good(tmp_path)[0] == ("L.hfx",)


def test_matlabs_results_are_kept_even_if_ours_are_the_same_bytes(tmp_path):
    (tmp_path / "L_results.txt").write_text("same L_results.txt")
    save(tmp_path, "same", ["L_results.txt"])
    assert kept_for_good(tmp_path) == [("L_results.txt",)]


def test_a_users_file_is_not_made_ours_by_saving_the_same_or_by_restoring_it(tmp_path):
    for number in range(2):
        save(tmp_path, number, ["L.plt"])  # so that there is an index
    (tmp_path / "L.hfx").write_text("same L.hfx")
    save(tmp_path, "same", ["L.hfx"])
    save(tmp_path, "other", ["L.hfx"])
    assert kept_for_good(tmp_path)[0] == ("L.hfx",)
    restore(History(tmp_path, "L").entries()[0], Lake("L", tmp_path))
    save(tmp_path, "last", ["L.hfx"])
    assert kept_for_good(tmp_path)[0] == ("L.hfx",)


def test_entries_of_one_second_stay_apart_after_one_is_deleted(tmp_path, monkeypatch):
    class Stopped(datetime):
        @classmethod
        def now(cls):
            return cls(2021, 6, 1)

    monkeypatch.setattr(history, "datetime", Stopped)
    for number in range(3):
        save(tmp_path, number)
    shutil.rmtree(History(tmp_path, "L").entries()[-1].folder)
    save(tmp_path, "last")
    kept = [entry.results.read_text() for entry in History(tmp_path, "L").entries()]
    assert kept == ["2 L_results.txt", "1 L_results.txt"]


@pytest.mark.parametrize("index", ["", "[1]", json.dumps({"written": 1, "own": {"a": 2}})])
def test_a_damaged_index_loses_nothing(tmp_path, index):
    for number in range(12):
        save(tmp_path, number)
    before = set(contents(tmp_path / "L_history").values())
    before.remove(History(tmp_path, "L").index_path.read_bytes())
    History(tmp_path, "L").index_path.write_text(index)
    save(tmp_path, "last")
    assert before < set(contents(tmp_path).values())


def test_the_history_is_no_lake_in_a_folder_or_a_zip(tmp_path):
    for number in range(2):
        save(tmp_path / "lake", number, ["L.wtr", "L.hfx"])
    with zipfile.ZipFile(tmp_path / "lake.zip", "w") as archive:
        for name, content in contents(tmp_path / "lake").items():
            archive.writestr(name, content)
    homes = [lake.home.name for place in places_under(tmp_path) for lake in lakes_at(place)]
    assert sorted(homes) == ["lake", "lake.zip"]


def reader_holds(monkeypatch, name, attempts):
    """What Windows does while another program reads the file."""

    def replace(path, target):
        if target.name == name and "history" not in target.parent.parent.name and attempts:
            attempts.pop()
            raise PermissionError(13, "Access is denied")
        return plain(path, target)

    plain = Path.replace
    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(transaction.time, "sleep", lambda seconds: None)


def test_a_file_that_is_being_read_is_waited_for(tmp_path, monkeypatch):
    save(tmp_path, "old")
    reader_holds(monkeypatch, "L_results.csv", [1, 2, 3])
    save(tmp_path, "new")
    assert all((tmp_path / name).read_text().startswith("new") for name in NAMES)


def test_if_it_stays_open_the_save_is_undone(tmp_path, monkeypatch):
    save(tmp_path, "old")
    before = contents(tmp_path)
    reader_holds(monkeypatch, "L_results.csv", [1] * 99)
    with pytest.raises(SaveError, match=r"L_results\.csv .* open in another program"):
        save(tmp_path, "new")
    assert contents(tmp_path) == before and len(list(tmp_path.iterdir())) == len(NAMES)


# Dies, with no clean-up, just before its nth change to the disk.
KILLED = """
import os, sys
from pathlib import Path
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History
folder, left = Path(sys.argv[1]), int(sys.argv[2])
def count(event, arguments):
    global left
    # On Windows, renaming a file to itself only asks whether it is in use.
    left -= event in sys.argv[3].split(",") and arguments[0] != arguments[1]
    if left == 0:
        os._exit(9)
sys.addaudithook(count)
with staging(History(folder, "L")) as files:
    for name in sys.argv[4:]:
        files.write(folder / name, [f"new {name}".encode()], backup=True)
"""


def killed(folder, step, events="os.rename,os.remove,os.link"):
    command = [sys.executable, "-c", KILLED, str(folder), str(step), events, *NAMES[:2]]
    return subprocess.run(command, cwd=Path(__file__).parents[3], check=False).returncode


def test_a_save_killed_at_each_step_leaves_all_old_files_or_all_new(tmp_path):
    save(tmp_path / "start", "old", NAMES[:2])
    old, outcomes, status = contents(tmp_path / "start"), [], 9
    while status:
        folder = shutil.copytree(tmp_path / "start", tmp_path / str(len(outcomes)))
        status = killed(folder, len(outcomes) + 1)
        assert status in (0, 9)
        undo_interrupted(folder)
        found = {name: text for name, text in contents(folder).items() if ".tmp/" not in name}
        outcomes.append("old" if found == old else "new")
        if found != old:
            assert all(found[name].startswith(b"new") for name in old)
            assert all(found[f"{name}.bak"] == old[name] for name in old)
            assert contents(History(folder, "L").entries()[0].folder) == old
    assert outcomes.count("old") > 8 and outcomes == sorted(outcomes, reverse=True)


def test_undoing_spares_a_file_that_was_changed_after_the_kill(tmp_path):
    save(tmp_path, "old", NAMES[:2])
    assert killed(tmp_path, 7, "os.rename") == 9
    assert (tmp_path / NAMES[0]).read_text().startswith("new")
    (tmp_path / NAMES[0]).write_text("MATLAB's")
    undo_interrupted(tmp_path)
    assert {b"MATLAB's", b"old L_results.txt"} <= set(contents(tmp_path).values())


def test_a_save_at_work_is_not_taken_for_a_dead_one(tmp_path):
    with staging() as files:
        files.write(tmp_path / "a", [b"a"])
        undo_interrupted(tmp_path)
    assert contents(tmp_path) == {"a": b"a"}


def test_a_disk_with_no_links(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(95, "Operation not supported")

    save(tmp_path, "old")
    monkeypatch.setattr(Path, "hardlink_to", refuse)
    save(tmp_path, "new")
    assert History(tmp_path, "L").entries()[0].results.read_text() == "old L_results.txt"


def test_a_stored_history_of_format_1_is_listed_and_still_pruned(tmp_path, monkeypatch):
    stored = Path(__file__).parents[2] / "stored" / "history-1"
    old = History(shutil.copytree(stored, tmp_path / "lake"), "Mere")
    own, foreign = old.entries()
    assert read_results(own.results).config.wind_height == 3 and not own.for_good
    monkeypatch.setattr(history, "OWN_KEPT", 1)
    with staging(old) as files:
        files.write(old.home / "Mere_results.txt", [b"new"])
    newest, kept = old.entries()
    assert read_results(newest.results).config.wind_height == 4 and kept == foreign

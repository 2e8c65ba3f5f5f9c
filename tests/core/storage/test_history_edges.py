"""What the history must never delete, and where its files came from."""

import shutil
from pathlib import Path

import pytest

from lhfa_core.storage.history import OWN_KEPT, History, home_of
from tests.core.storage.test_history import contents, save


def test_what_an_import_replaces_is_kept_for_good_even_if_this_program_wrote_it(tmp_path):
    save(tmp_path, "first", ["L.hfx"])
    save(tmp_path, "second", ["L.hfx"])
    save(tmp_path, "imported", ["L.hfx"], for_good=True)
    for number in range(OWN_KEPT + 2):
        save(tmp_path, number, ["L.hfx"])
    kept = [(entry.folder / "L.hfx").read_text() for entry in History(tmp_path, "L").entries()]
    assert "second L.hfx" in kept and "0 L.hfx" not in kept


def test_someone_elses_file_does_not_become_ours_by_being_saved_unchanged(tmp_path):
    save(tmp_path, "first", ["L.hfx"])
    save(tmp_path, "second", ["L.hfx"])
    (tmp_path / "L.hfx").write_text("theirs L.hfx")
    save(tmp_path, "theirs", ["L.hfx"])
    save(tmp_path, "ours", ["L.hfx"])
    assert History(tmp_path, "L").entries()[0].for_good == ("L.hfx",)


def test_a_backup_is_told_from_a_kept_file_by_its_bytes_not_its_size_and_date(tmp_path):
    save(tmp_path, "a", ["L.hfx"])
    save(tmp_path, "b", ["L.hfx"])
    (backup := tmp_path / "L.hfx.bak").write_text("z L.hfx")
    shutil.copystat(History(tmp_path, "L").entries()[0].folder / "L.hfx", backup)
    save(tmp_path, "c", ["L.hfx"])
    assert b"z L.hfx" in contents(tmp_path / "L_history").values()


@pytest.mark.parametrize(
    ("folder", "home"),
    [
        ("lake/L_history/2026-01-02_030405", "lake"),
        ("lake/runs/2026-01-02_030405", "lake/runs/2026-01-02_030405"),
        ("lake/L_history/mine", "lake/L_history/mine"),
    ],
)
def test_only_a_dated_folder_of_a_history_leads_back_to_the_lake(folder, home):
    assert home_of(Path(folder, "L_results.txt")) == Path(home)

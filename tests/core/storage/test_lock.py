import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from lhfa_core.base.errors import SaveError
from lhfa_core.lake.finding import one_lake
from lhfa_core.storage import lock
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History
from lhfa_core.storage.transaction import locked, undo_interrupted

START = """
import sys
from pathlib import Path
from lhfa_core.storage import lock
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History
from lhfa_core.storage.transaction import locked
folder, lock.PATIENCE = Path(sys.argv[1]), 120
"""
HOLD = """
with staging(History(folder, "Mere")) as files:
    files.write(folder / "Mere.wtr", [b"theirs"])
    print(flush=True)
    sys.stdin.read()
"""
APPEND = """
print(flush=True)
sys.stdin.read()
for number in range(12):
    with locked(folder, "Mere"):
        path = folder / "Mere.wtr"
        earlier = path.read_bytes() if path.exists() else b""
        with staging(History(folder, "Mere", for_good=True)) as files:
            files.write(path, [earlier, b"x"])
"""


@contextmanager
def another_program(script, folder):
    """It has reached its `print`, and goes on when its input is closed."""
    command, pipe = [sys.executable, "-c", START + script, str(folder)], subprocess.PIPE
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], stdin=pipe, stdout=pipe) as other:
        assert other.stdout.readline()
        yield other


def save(folder, lake):
    with staging(History(folder, lake)) as files:
        files.write(folder / f"{lake}.wtr", [b"ours"])


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(lock, "PATIENCE", 0.1)


def test_three_programs_that_read_and_then_write_lose_nothing(tmp_path):
    folder = tmp_path / "new" / "lake"
    with (
        another_program(APPEND, folder) as first,
        another_program(APPEND, folder) as second,
        another_program(APPEND, folder) as third,
    ):
        for program in (first, second, third):
            program.stdin.close()
    assert (folder / "Mere.wtr").read_bytes() == b"x" * 36
    kept = [entry.sizes["Mere.wtr"] for entry in History(folder, "Mere").entries()]
    assert kept == list(range(35, 0, -1))
    assert sorted(path.name for path in folder.iterdir()) == ["Mere.wtr", "Mere_history"]


def test_the_second_writer_is_told_and_other_lakes_and_readers_go_on(tmp_path):
    with another_program(HOLD, tmp_path):
        with pytest.raises(SaveError, match="MERE is busy"):
            save(tmp_path, "MERE")
        save(tmp_path, "Tarn")
        assert one_lake(tmp_path).name == "Tarn"
    assert (tmp_path / "Mere.wtr").read_bytes() == b"theirs"


@pytest.mark.parametrize("then", [undo_interrupted, lambda folder: save(folder, "Mere")])
def test_a_killed_holder_leaves_nothing_lasting(tmp_path, then):
    with another_program(HOLD, tmp_path) as other:
        other.kill()
    assert list(tmp_path.glob(".*.lock"))
    then(tmp_path)
    assert not list(tmp_path.glob(".*"))


def test_work_that_saves_nothing_leaves_no_folder(tmp_path):
    with locked(tmp_path / "new" / "lake", "Mere"):
        pass
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="Windows ignores the mark on a folder")
def test_a_read_only_lake_opens_and_runs(lake, lhfa, tmp_path):
    before = sorted(lake.iterdir())
    lake.chmod(0o555)
    try:
        with locked(lake, "Temperate"):
            assert sorted(lake.iterdir()) == before
        lhfa("run", lake, "--out", tmp_path / "out")
        with pytest.raises(SaveError, match="read-only"):
            save(lake, "Temperate")
    finally:
        lake.chmod(0o755)
    assert (tmp_path / "out" / "Temperate_results.txt").exists()

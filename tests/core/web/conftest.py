import io
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from lhfa_core.web import process, runs
from lhfa_core.web.guards import ServerAddress
from lhfa_core.web.limits import Limits
from lhfa_core.web.pages import create_app
from tests.serving import eventually

# Stands in for the worker, and starts in a moment. The upload's name says what it does.
STAND_IN = """
import json, pathlib, time
name = json.loads(pathlib.Path("job.json").read_text())["zip_name"]
if name == "greedy.zip":
    memory = b"x" * 100_000_000
if name in ("wordy.zip", "kept.zip"):
    pathlib.Path("download").write_bytes(bytes(3_000_000 if name == "wordy.zip" else 1_500_000))
if name == "slow.zip":
    pathlib.Path("progress.json").write_text('{"stage": "Reading <i>", "share": 0.25}')
if name in ("slow.zip", "greedy.zip", "wordy.zip"):
    time.sleep(300)
with open("download", "ab") as download:
    download.write(pathlib.Path("upload").read_bytes())
pathlib.Path("outcome.json").write_text('{"lakes": [{"name": "Mere"}], "refusal": ""}')
"""


@pytest.fixture
def stand_in(monkeypatch):
    monkeypatch.setattr(process, "WORKER", (sys.executable, "-S", "-c", STAND_IN))
    monkeypatch.setattr(runs, "_IDLE_INTERVAL", 0.05)


@pytest.fixture
def page(tmp_path):
    """Makes the application, with no socket."""

    def make(site=None, **limits):
        folder = tmp_path / "server"
        folder.mkdir()
        all_runs = stack.enter_context(runs.Runs(folder, Limits(**limits)))
        client = create_app(all_runs, site or ServerAddress()).test_client()

        def upload(name="Mere.zip", content=b"zip", headers=None, **fields):
            data = {"lake": (io.BytesIO(content), name), **fields}
            return client.post("/runs", data=data, headers=headers)

        def download(address):
            def get():
                return client.get(f"{address}/results.zip", buffered=True)

            eventually(lambda: get().status_code != 202)
            return get()

        return SimpleNamespace(
            client=client,
            folder=folder,
            upload=upload,
            download=download,
            run=lambda address: all_runs.get(address.rpartition("/")[2]),
        )

    with ExitStack() as stack:
        yield make

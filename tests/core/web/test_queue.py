"""The queue and its limits, with a stand-in for the run's process."""

import re
import time
import weakref
from types import SimpleNamespace

import psutil
import pytest

from lhfa_core.web import process, runs
from tests.serving import eventually, has_ended

pytestmark = pytest.mark.usefixtures("stand_in")


def process_of(site, address):
    eventually(lambda: "Reading" in site.client.get(address).text)
    return psutil.Process(site.run(address).process._process.pid)


def test_a_run_shows_its_progress_and_its_place_and_answers_202(page):
    site = page(jobs=1)
    working, first, second = (site.upload("slow.zip").location for _ in range(3))
    process_of(site, working)
    shown = site.client.get(working).text
    assert "Reading &lt;i&gt;" in shown and 'value="0.25"' in shown and "refresh" in shown
    assert "next to start" in site.client.get(first).text
    assert "1 run before yours" in site.client.get(second).text
    for address in (working, second):
        response = site.client.get(f"{address}/results.zip")
        assert (response.status_code, response.headers["Retry-After"]) == (202, "2")


def test_ids_are_long_and_nothing_lists_them(page):
    site = page()
    ids = {site.upload().location.removeprefix("/runs/") for _ in range(3)}
    assert len(ids) == 3 and all(re.fullmatch(r"[\w-]{32}", run_id) for run_id in ids)
    visible = [site.client.get(path).text for path in ("/", "/runs", "/runs/", "/runs/other")]
    visible += [path.name for path in site.folder.iterdir()]
    assert not any(run_id in text for run_id in ids for text in visible)


@pytest.mark.parametrize("limits", [{"jobs": 1, "queue": 1}, {"kept_runs": 2}])
def test_a_full_server_answers_503_until_there_is_room(page, limits):
    site = page(**limits)
    working = site.upload("slow.zip").location
    process_of(site, working)
    second = site.upload("slow.zip").location
    refused = site.upload()
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "60")
    assert len(list(site.folder.iterdir())) == 2
    site.client.delete(second)
    assert site.upload().status_code == 303


def test_kept_results_count_against_the_disk(page):
    site = page(upload_mb=1, run_disk_mb=2, disk_mb=3)
    kept = site.upload("kept.zip").location
    assert site.download(kept).status_code == 200
    refused = site.upload()
    assert refused.status_code == 503 and "no room" in refused.text
    site.client.delete(kept)
    assert site.upload().status_code == 303


@pytest.mark.parametrize(
    ("name", "limits", "words"),
    [
        ("greedy.zip", {"memory_mb": 60}, "memory limit of 60 MB"),
        ("wordy.zip", {"upload_mb": 1, "run_disk_mb": 2}, "limit of 2 MB for its files"),
    ],
)
def test_a_run_past_a_limit_is_stopped_and_harms_no_other(page, name, limits, words):
    site = page(**limits)
    stopped, other = site.upload(name).location, site.upload(content=b"mine").location
    response = site.download(stopped)
    assert response.status_code == 422 and words in response.text
    assert not site.run(stopped).folder.exists()
    assert site.download(other).data == b"mine"


def test_a_run_past_its_time_is_stopped_and_the_next_gets_its_own_time(page, monkeypatch):
    site = page(jobs=1)
    overdue, following = site.upload("slow.zip").location, site.upload(content=b"mine").location
    worker = process_of(site, overdue)
    monkeypatch.setattr(process, "time", SimpleNamespace(monotonic=lambda: time.monotonic() + 601))
    assert "time limit of 10 min" in site.download(overdue).text
    assert has_ended(worker)
    assert site.download(following).data == b"mine"


def test_a_run_that_is_killed_says_so_and_harms_no_other(page):
    site = page(jobs=1)
    killed, following = site.upload("slow.zip").location, site.upload(content=b"mine").location
    process_of(site, killed).kill()
    assert "ended before it was complete" in site.download(killed).text
    assert site.download(following).data == b"mine"


def test_a_process_that_cannot_start_is_a_refusal(page, monkeypatch, tmp_path):
    monkeypatch.setattr(process, "WORKER", (str(tmp_path / "no-python"),))
    site = page()
    response = site.download(site.upload().location)
    assert response.status_code == 422 and "no-python" not in response.text


def test_deleting_a_run_ends_its_process(page):
    site = page()
    address = site.upload("slow.zip").location
    worker = process_of(site, address)
    assert "were deleted" in site.client.post(f"{address}/delete", follow_redirects=True).text
    assert has_ended(worker) and not list(site.folder.iterdir())
    assert site.client.get(address).status_code == 404


def test_a_run_is_deleted_after_an_hour(page, monkeypatch):
    site = page()
    address = site.upload().location
    site.download(address)
    assert "deleted in 60 minutes" in site.client.get(address).text
    monkeypatch.setattr(runs, "time", SimpleNamespace(time=lambda: time.time() + 3601))
    eventually(lambda: not list(site.folder.iterdir()))
    assert site.download(address).status_code == 404


def test_a_folder_that_is_in_use_is_deleted_later(page, monkeypatch):
    site = page()
    address = site.upload().location
    site.download(address)
    with monkeypatch.context() as in_use:
        in_use.setattr(runs, "removed", lambda folder: False)
        assert site.client.delete(address).status_code == 204
        assert list(site.folder.iterdir())
    eventually(lambda: not list(site.folder.iterdir()))


def test_deleted_runs_leave_nothing_in_the_servers_memory(page):
    site = page(jobs=1)
    process_of(site, site.upload("slow.zip").location)
    references = []
    for _ in range(20):
        address = site.upload().location
        references.append(weakref.ref(site.run(address)))
        site.client.delete(address)
    eventually(lambda: not any(reference() for reference in references), patience=30)

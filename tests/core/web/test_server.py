"""A real `lhfa serve` on 127.0.0.1. The long versions are in tests/benchmarks/upload_page.py."""

import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import pytest

from lhfa_core.cli import serving
from lhfa_core.web.folders import server_folder
from lhfa_core.web.limits import MEGABYTE
from tests.serving import ON_WINE, PATIENCE, eventually, has_ended, lake_files, served, zipped


def announced_upload(server, size):
    """A connection that has sent an upload's headers, and none of its body."""
    connection = HTTPConnection(server.url.removeprefix("http://"), timeout=PATIENCE)
    connection.putrequest("POST", "/runs")
    connection.putheader("Content-Type", "multipart/form-data; boundary=x")
    connection.putheader("Content-Length", size)
    connection.endheaders()
    return closing(connection)


def test_refusals_come_before_the_body_and_reach_a_sender_who_goes_on(tmp_path):
    with served(tmp_path, upload_mb=1, arriving_mb=1) as server:
        with announced_upload(server, 3 * MEGABYTE) as connection:
            response = connection.getresponse()
            assert response.status == 413 and b"limit of 1 MB" in response.read()
            connection.send(bytes(3 * MEGABYTE))
            connection.request("GET", "/")
            assert connection.getresponse().status == 200
        assert server.upload(bytes(20 * MEGABYTE)).status_code == 413

        def small_post():
            return server.request("POST", "/runs", data=bytes(100_000))

        with announced_upload(server, MEGABYTE):
            eventually(lambda: small_post().status_code == 503)
            assert small_post().headers["Retry-After"] == "60"
        eventually(lambda: small_post().status_code == 400)

        assert server.request("GET", "/", headers={"Host": "other.example"}).status_code == 403
        other_page = {"Origin": "https://other.example"}
        assert server.request("POST", "/runs", headers=other_page).status_code == 403


def test_uploads_at_once_are_queued_or_told_to_wait_and_stopping_leaves_nothing(tmp_path):
    content = zipped(lake_files())
    with served(tmp_path, jobs=1, queue=3) as server, ThreadPoolExecutor(8) as senders:
        server.start(content)
        workers = eventually(server.workers)
        workers[-1].suspend()
        responses = list(senders.map(server.upload, [content] * 8))
        assert sorted(response.status_code for response in responses) == [303] * 3 + [503] * 5
        assert len({response.headers["Location"] for response in responses if response.ok}) == 3
        if ON_WINE:
            workers[-1].kill()
            pytest.skip("Wine does not deliver Ctrl+Break, so the server cannot be asked to stop")
        assert server.stop() == 0
    assert all(map(has_ended, workers))
    assert not list(tmp_path.iterdir())


def test_a_killed_server_takes_its_runs_along_and_the_next_clears_up(tmp_path, monkeypatch):
    many_lakes = {}
    for number in range(100):
        many_lakes |= lake_files(f"Mere{number}")
    with served(tmp_path) as server:
        server.start(zipped(many_lakes))
        workers = eventually(server.workers)
        server.process.kill()
    eventually(lambda: all(map(has_ended, workers)))
    assert list(tmp_path.iterdir()) and not list(tmp_path.rglob("outcome.json"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with server_folder() as first, server_folder() as second:
        assert set(tmp_path.iterdir()) == {first, second}


def test_a_port_in_use_is_explained(lhfa):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        printed = lhfa("serve", "--port", taken.getsockname()[1], status=1)
    assert "cannot listen on port" in printed and "--port NUMBER" in printed


@pytest.mark.parametrize(
    ("is_frozen", "words"), [(True, "not included in the installed app"), (False, "needs flask")]
)
def test_without_the_extra_the_command_says_how_to_get_it(lhfa, monkeypatch, is_frozen, words):
    monkeypatch.setattr(sys, "frozen", is_frozen, raising=False)
    monkeypatch.setattr(serving, "find_spec", lambda name: None)
    printed = lhfa("serve", status=1)
    assert words in printed and "packaging/start.py serve" in printed

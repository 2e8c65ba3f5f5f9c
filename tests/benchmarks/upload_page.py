"""The upload page's long checks: python -m tests.benchmarks.upload_page [NAME ...]

Each starts its own server on 127.0.0.1, sends a fixed number of simulated lakes, and stops it.
"""

import os
import platform
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

from lhfa_core.web.limits import MEGABYTE, Limits
from tests.benchmarks.workload import Figure, Workload, python
from tests.serving import eventually, has_ended, lake_files, served, unzipped, zipped

_AT_ONCE, _RUNS, _WINDOW = 20, 200, 20


def _results_by_command(folder, content, lake):
    (folder / "sent.zip").write_bytes(content)
    python("-m", "lhfa_core", "run", folder / "sent.zip", "--out", folder / "by-command")
    return (folder / "by-command" / f"{lake}_results.txt").read_bytes()


def _results_by_page(server, run, lake="Mere"):
    response = server.download(run, patience=1800)
    return unzipped(response.content)[f"{lake}_results.txt"] if response.ok else None


def twenty_at_once(folder):
    """All have the same name and different results. The queue is too short for them all."""
    zips = [zipped(lake_files(outputs="u10", wind_height=1 + n / 4)) for n in range(_AT_ONCE)]
    expected = [_results_by_command(folder, content, "Mere") for content in zips]
    assert len(set(expected)) == _AT_ONCE
    together = threading.Barrier(_AT_ONCE)
    with served(folder / "server", queue=12) as server, ThreadPoolExecutor(_AT_ONCE) as senders:

        def send(content, results):
            together.wait()
            response = server.upload(content)
            if response.status_code == 503 and "Retry-After" in response.headers:
                return "busy"
            is_right = _results_by_page(server, response.headers["Location"]) == results
            return "right" if is_right else "wrong"

        answers = list(senders.map(send, zips, expected))
    yield Figure("own results, of twenty at once", answers.count("right"), least=12)
    busy = f"{answers.count('busy')} got a 503"
    yield Figure("wrong answers", answers.count("wrong"), most=0, detail=busy)


def killed_and_overdue(folder):
    content = zipped(lake_files())
    expected = _results_by_command(folder, content, "Mere")
    with served(folder / "server", jobs=3, seconds=60) as server:
        killed = server.start(content)
        eventually(server.workers)[-1].suspend()
        first_workers = server.workers()
        overdue = server.start(content)
        eventually(lambda: server.workers()[len(first_workers) :])[-1].suspend()
        beside = server.start(content)
        first_workers[-1].kill()
        explained = [
            "ended before it was complete" in server.download(killed).text,
            "time limit of 1 min" in server.download(overdue).text,
        ]
        right = [_results_by_page(server, r) == expected for r in (beside, server.start(content))]
    yield Figure("killed and overdue runs that say so", sum(explained), least=2)
    yield Figure("right results beside and after them", sum(right), least=2)


def memory_over_many_runs(folder):
    """No run is deleted, so the server has all of them to remember."""
    content = zipped(lake_files())
    expected = _results_by_command(folder, content, "Mere")
    with served(folder / "server", keep_minutes=600) as server, ThreadPoolExecutor(2) as senders:
        process = psutil.Process(server.process.pid)

        def one_run(_):
            run = server.start(content)
            assert _results_by_page(server, run) == expected
            assert server.request("GET", run).ok
            return process.memory_info().rss / MEGABYTE

        sizes = list(senders.map(one_run, range(_RUNS)))
        open_files = len(process.open_files())
    early, late = median(sizes[_WINDOW : 2 * _WINDOW]), median(sizes[-_WINDOW:])
    detail = f"{early:.1f} MB, {late:.1f} MB; {open_files} files open"
    yield Figure("memory at runs 181-200 over runs 21-40", late / early, most=1.05, detail=detail)


def stopping(folder):
    content = zipped(lake_files())
    with served(folder / "server") as server:
        assert server.download(server.start(content)).ok
        for _ in range(6):
            server.start(content)
        workers = eventually(lambda: len(server.workers()) > 1 and server.workers())
        assert server.stop() == 0
    yield Figure("processes left", sum(not has_ended(worker) for worker in workers), most=0)
    yield Figure("files and folders left", len(list(server.temporary.rglob("*"))), most=0)


def year_within_limits(folder):
    """A year of 1-minute records, with every MATLAB output at a resolution of 60 s."""
    files = {path.name: path.read_bytes() for path in Workload(folder).lake(1).iterdir()}
    content, limits, memory_bytes = zipped(files), Limits(), 0
    with served(folder / "server") as server:
        start, run = time.monotonic(), server.start(content)
        worker = eventually(server.workers)[-1]
        with suppress(psutil.NoSuchProcess):
            while not has_ended(worker):
                memory_bytes = max(memory_bytes, worker.memory_info().rss)
                time.sleep(0.02)
        seconds = time.monotonic() - start
        assert _results_by_page(server, run, "Lake") == _results_by_command(folder, content, "Lake")
        disk_bytes = sum(path.stat().st_size for path in server.temporary.rglob("*"))
    yield Figure("a year's zip [MB]", len(content) / MEGABYTE, most=limits.upload_mb)
    unpacked_bytes = sum(map(len, files.values()))
    yield Figure("unpacked [MB]", unpacked_bytes / MEGABYTE, most=limits.unpacked_mb)
    yield Figure("its run's memory [MB]", memory_bytes / MEGABYTE, most=limits.memory_mb)
    yield Figure("its run's folder [MB]", disk_bytes / MEGABYTE, most=limits.run_disk_mb)
    yield Figure("its run's time [s]", seconds, most=limits.seconds)


CHECKS = {
    "twenty": twenty_at_once,
    "killed": killed_and_overdue,
    "memory": memory_over_many_runs,
    "stop": stopping,
    "year": year_within_limits,
}


def main(names):
    if not set(names) <= set(CHECKS):
        sys.exit(f"Choose from {', '.join(CHECKS)}.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    all_met = True
    for name in names or CHECKS:
        with tempfile.TemporaryDirectory() as folder:
            for figure in CHECKS[name](Path(folder)):
                print(figure, flush=True)
                all_met &= figure.least <= figure.value <= figure.most
    sys.exit(not all_met)


if __name__ == "__main__":
    main(sys.argv[1:])

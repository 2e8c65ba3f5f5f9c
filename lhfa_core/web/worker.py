"""The process of one run: python -m lhfa_core.web.worker SERVER_PID MEMORY_MB, in its folder."""

import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from lhfa_core.web.job import Progress, read_job, write_outcome, write_progress
from lhfa_core.web.limits import MEGABYTE

_PROGRESS_INTERVAL = 0.5  # s


class _ProgressFile:
    def __init__(self) -> None:
        self._stage, self._due = Progress().stage, 0.0

    def show(self, stage: str | None, share: float | None) -> None:
        is_new_stage = stage not in (None, self._stage)
        if is_new_stage or (share is not None and time.monotonic() >= self._due):
            self._stage, self._due = stage or self._stage, time.monotonic() + _PROGRESS_INTERVAL
            with suppress(OSError):  # Windows cannot replace a file while the server reads it
                write_progress(Path(), Progress(self._stage, share))


def _end_with_server(server_pid: int) -> None:
    """A server that is killed outright can no longer hold this process to its limits."""
    with suppress(psutil.NoSuchProcess):
        server = psutil.Process(server_pid)
        while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)


def _cap_memory(memory_mb: int) -> None:
    """Stops one huge request between two of the server's looks. Only Linux enforces this."""
    if sys.platform == "linux":
        import resource

        most_bytes = 2 * memory_mb * MEGABYTE  # memory that is reserved but unused counts too
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))


def main(server_pid: int, memory_mb: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which ends its runs
    threading.Thread(target=_end_with_server, args=[server_pid], daemon=True).start()
    from lhfa_core.web.lakes import run_upload  # slow, so only once the above is in place

    _cap_memory(memory_mb)
    write_outcome(Path(), run_upload(read_job(Path()), _ProgressFile().show))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

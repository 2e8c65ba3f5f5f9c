"""Starting one run's process, and holding it to its limits by watching it."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from lhfa_core.base.limits import size_text
from lhfa_core.base.times import duration_text
from lhfa_core.web.folders import folder_bytes
from lhfa_core.web.job import Outcome, read_outcome
from lhfa_core.web.limits import MEGABYTE, Limits

# -P keeps the run's folder, where a stranger names the files, off the path of imports.
WORKER = (sys.executable, "-P", "-X", "utf8", "-m", "lhfa_core.web.worker")
ENDED_EARLY = Outcome(
    refusal="The run ended before it was complete. Send the zip again. If that happens again, "
    "tell the person who runs this server."
)


class RunProcess:
    def __init__(self, folder: Path, limits: Limits) -> None:
        self._folder, self._limits = folder, limits
        self._deadline = time.monotonic() + limits.seconds
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path),
            "OPENBLAS_NUM_THREADS": "1",  # each thread would reserve memory that is never used
            **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder)),
        }
        self._process = subprocess.Popen(
            [*WORKER, str(os.getpid()), str(limits.memory_mb)],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )

    def _family(self) -> list[psutil.Process]:
        """In a virtual environment on Windows, Python is a launcher and its child."""
        process = psutil.Process(self._process.pid)
        return [process, *process.children()] if os.name == "nt" else [process]

    def _memory_bytes(self) -> int:
        try:
            return sum(process.memory_info().rss for process in self._family())
        except psutil.Error:  # it has just ended
            return 0

    def _passed_limit(self) -> str | None:
        memory_bytes = self._limits.memory_mb * MEGABYTE
        disk_bytes = self._limits.run_disk_mb * MEGABYTE
        if time.monotonic() > self._deadline:
            return f"time limit of {duration_text(self._limits.seconds)}"
        if self._memory_bytes() > memory_bytes:
            return f"memory limit of {size_text(memory_bytes)}"
        if folder_bytes(self._folder) > disk_bytes:
            return f"limit of {size_text(disk_bytes)} for its files"
        return None

    def outcome(self) -> Outcome | None:
        """None while it is still at work. Past a limit, it is stopped."""
        if self._process.poll() is not None:
            try:
                return read_outcome(self._folder)
            except OSError:
                return ENDED_EARLY
        if limit := self._passed_limit():
            self.stop()
            return Outcome(
                refusal=f"The run was stopped at this server's {limit}. Send fewer lakes or a "
                "shorter period, or select fewer outputs or a longer output resolution."
            )
        return None

    def stop(self) -> None:
        if self._process.poll() is None:
            with suppress(psutil.Error):
                for child in self._family()[1:]:
                    child.kill()
                    child.wait(5)
            self._process.kill()
        self._process.wait()

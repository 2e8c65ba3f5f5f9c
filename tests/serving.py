"""Zips, and a real `lhfa serve` on 127.0.0.1, for the upload page's tests and its long checks."""

import ctypes
import io
import os
import signal
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import requests

from tests.outside import REFERENCE

ROOT = Path(__file__).parents[1]
PATIENCE = 120  # s; only so that a fault ends in a failure and not in a hang
ON_WINE = os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version")


def lake_files(name="Mere", outputs="wTemp", wind_height=2, folder=""):
    """The simulated reference lake Temperate by another name. Few outputs keep a run short."""
    files = {
        path.suffix: path.read_bytes() for path in (REFERENCE / "Temperate").glob("Temperate.*")
    }
    lines = files[".hfx"].decode().splitlines()
    lines[2], lines[4] = outputs, str(wind_height)
    files[".hfx"] = "\n".join(lines).encode()
    return {f"{folder}{name}{suffix}": content for suffix, content in files.items()}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def eventually(condition, patience=PATIENCE):
    """What `condition` gives, once that is true."""
    deadline = time.monotonic() + patience
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return outcome


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def is_worker(process):
    if ON_WINE:  # it does not give another process's command line
        return process.name() == "python.exe"
    return "lhfa_core.web.worker" in process.cmdline()


class Server:
    def __init__(self, process, temporary):
        self.process, self.temporary = process, temporary
        self.url = process.stdout.readline().split()[-1].removesuffix("/")

    def request(self, method, path, **options):
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            return session.request(
                method, self.url + path, timeout=PATIENCE, allow_redirects=False, **options
            )

    def upload(self, content):
        return self.request("POST", "/runs", files={"lake": ("Mere.zip", content)})

    def start(self, content):
        """Gives the run's path."""
        response = self.upload(content)
        assert response.status_code == 303, response.text
        return response.headers["Location"]

    def download(self, run, patience=PATIENCE):
        deadline = time.monotonic() + patience
        while (response := self.request("GET", f"{run}/results.zip")).status_code == 202:
            assert time.monotonic() < deadline, "the run never ended"
            time.sleep(0.25)
        return response

    def workers(self):
        """The runs' processes, oldest first."""
        found = []
        for process in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error, OSError):  # it has just ended
                if is_worker(process):
                    found.append(process)
        return sorted(found, key=lambda process: (process.create_time(), process.pid))

    def stop(self):
        self.process.send_signal(signal.CTRL_BREAK_EVENT if os.name == "nt" else signal.SIGTERM)
        return self.process.wait(PATIENCE)


@contextmanager
def served(temporary, **limits):
    """The server, with all its temporary files under `temporary`."""
    temporary.mkdir(exist_ok=True)
    flags = [f"--limit={name}={number}" for name, number in limits.items()]
    with subprocess.Popen(
        [sys.executable, "-m", "lhfa_core", "serve", "--host=127.0.0.1", "--port=0", *flags],
        cwd=ROOT,
        env=os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary)),
        stdout=subprocess.PIPE,
        text=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    ) as process:
        try:
            server = Server(process, temporary)
            yield server
            if process.poll() is None and not ON_WINE:  # Wine does not deliver Ctrl+Break
                server.stop()
        finally:
            process.kill()

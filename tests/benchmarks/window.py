"""The window. With no display it is drawn off screen."""

import os
import shutil
import sys
import time
from functools import cache, partial
from pathlib import Path
from tempfile import mkdtemp

from tests.benchmarks.workload import Figure, best_of, python, ratio

_BARE = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
class Window(QMainWindow):
    def paintEvent(self, event): os._exit(0)
application = QApplication([]); window = Window(); window.show(); application.exec()
"""
_OURS = """
import os, lhfa_gui.app, lhfa_gui.window
lhfa_gui.window.MainWindow.paintEvent = lambda self, event: os._exit(0)
lhfa_gui.app.main([])
"""


def _choose_screen():
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


def start_against_bare_window(workload):
    _choose_screen()
    ours, bare = (best_of(7, partial(python, "-c", code)) for code in (_OURS, _BARE))
    yield ratio("window on screen over a bare one", ours, bare, most=3)


class _Pulse:
    """Notes the longest time for which the window's thread did not answer a timer."""

    def __init__(self):
        from PySide6.QtCore import QTimer

        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._beat)
        self._timer.start()
        self._last, self._longest = time.perf_counter(), 0

    def _beat(self):
        now = time.perf_counter()
        self._last, self._longest = now, max(self._longest, now - self._last)

    def wait(self, seconds=0, until=lambda: True):
        from PySide6.QtCore import QEventLoop, QTimer

        end = time.perf_counter() + seconds
        while time.perf_counter() < end or not until():
            loop = QEventLoop()
            QTimer.singleShot(10, loop.quit)
            loop.exec()

    def longest_ms(self):
        longest, self._longest, self._last = self._longest, 0, time.perf_counter()
        return 1000 * longest


@cache
def _application():
    from lhfa_gui.application import Application

    _choose_screen()
    return Application()


def _window_on(lake, workload):
    """With a copy of the lake, which has no earlier results."""
    from PySide6.QtCore import QSettings

    from lhfa_gui.window import MainWindow

    _application()
    folder = Path(shutil.copytree(lake, Path(mkdtemp(dir=workload.folder), "lake")))
    window = MainWindow(QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat))
    window.resize(1280, 720)
    window.show()
    window.open_paths([folder])
    pulse = _Pulse()
    pulse.wait(3, lambda: window.context.jobs.idle)
    return window, pulse


def _publish(window, pulse, **settings):
    """Until the results are on screen and saved."""
    document = window.context.document
    earlier = document.run
    window.turn_to("configure")
    window.context.change(**settings)
    window.configure.publish.click()
    pulse.wait(until=lambda: document.run is not earlier and document.run.path)


def _close(window, pulse):
    window.close_without_asking()
    pulse.wait(until=lambda: window.context.jobs.idle)
    window.context.document.open(None)


def publishing_again(workload):
    times = []
    for _ in range(7):
        window, pulse = _window_on(workload.lake(1), workload)
        first = best_of(1, partial(_publish, window, pulse, resolution="3600"))
        pulse.wait(0.5)
        times.append((best_of(1, partial(_publish, window, pulse, wind_height="3")), first))
        _close(window, pulse)
    again, first = map(min, zip(*times, strict=True))
    yield ratio("Publish after one change over the first Publish", again, first, most=0.5)


def pauses_and_cancel(workload):
    window, pulse = _window_on(workload.lake(10), workload)
    jobs = window.context.jobs

    pulse.longest_ms()
    start = time.perf_counter()
    window.configure.publish.click()
    pulse.wait(until=lambda: window.page_name == "results")
    computing, page = time.perf_counter() - start, window.page("results")
    pulse.wait(until=lambda: page.state.text() == "Saved")
    yield Figure("longest pause in a ten-year run and its saving, ms", pulse.longest_ms(), most=200)

    for factor in [0.5] * 14 + [2] * 14:
        page.viewer.plot.zoom(factor)
        pulse.wait(0.1)
    yield Figure("longest pause in zooming, ms", pulse.longest_ms(), most=200)

    delays = []
    for share in (0.05, 0.2, 0.35, 0.5, 0.65, 0.8):
        window.context.change(write="N")
        window.configure.publish.click()
        pulse.wait(share * computing)
        start = time.perf_counter()
        window.status.cancel.click()
        pulse.wait(until=lambda: not jobs.busy)
        delays.append(time.perf_counter() - start)
    yield Figure("longest wait for Cancel, s", max(delays), most=1)
    _close(window, pulse)

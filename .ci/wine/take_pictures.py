"""Save a picture of the window after each step of the self-test, and then of each page."""

import re
import sys
import tempfile
from pathlib import Path

from lhfa_gui.application import Application
from lhfa_gui.self_test import SelfTest
from lhfa_gui.widgets.tabs import PAGES


def take_pictures(driver: SelfTest, folder: Path) -> None:
    def save(name: str) -> None:
        driver.settle()
        driver.window.grab().save(str(folder / (re.sub(r"\W+", "-", name.lower()) + ".png")))

    driver.window.resize(1280, 680)
    for number, step in enumerate(driver.steps(), 1):
        save(f"step {number:02} {step}")
    for number, (name, page) in enumerate(PAGES.items(), 1):
        driver.window.turn_to(name)
        save(f"page {number} {page.title}")


if __name__ == "__main__":
    application = Application()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        self_test = SelfTest(Path(scratch))
        try:
            take_pictures(self_test, Path(sys.argv[1]))
        finally:
            self_test.close()

"""The upload page in real Chromium."""

import os
import shutil
from contextlib import contextmanager

import pytest
from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from tests.serving import PATIENCE, eventually, lake_files, served, unzipped, zipped

BROWSER, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
pytestmark = pytest.mark.skipif(not (BROWSER and DRIVER), reason="Chromium is not installed")

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def chromium(folder):
    """Its downloads go to `folder`."""
    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    for flag in (*FLAGS, f"--user-data-dir={folder / 'profile'}"):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as browser:
        yield browser


def element(browser, selector):
    """Waits for it, across the reloads of the progress page."""
    waiting = WebDriverWait(browser, PATIENCE, ignored_exceptions=[WebDriverException])
    return waiting.until(lambda _: browser.find_element(By.CSS_SELECTOR, selector))


def drop(browser, path, target):
    box = element(browser, target).rect
    place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        browser.execute_cdp_cmd("Input.dispatchDragEvent", {"type": step, "data": data, **place})


def fits_the_screen(browser):
    return browser.execute_script("return document.documentElement.scrollWidth") <= 360


def test_from_upload_to_download_on_a_phone(tmp_path, lhfa):
    name = "Võrts & 'järv'"
    sent, large = tmp_path / "Mere.zip", tmp_path / "large.zip"
    sent.write_bytes(zipped(lake_files(name, "t10")))
    large.write_bytes(bytes(2_000_000))
    lhfa("run", sent, "--out", tmp_path / "by-command")
    with served(tmp_path / "server", upload_mb=1) as server, chromium(tmp_path) as browser:
        phone = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
        browser.get(server.url)
        drop(browser, large, "h1")
        eventually(lambda: "limit of 1 MB" in element(browser, "#problem").text)

        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
        browser.get(server.url)
        assert fits_the_screen(browser)
        drop(browser, sent, "#lake")
        eventually(lambda: element(browser, "#lake").get_attribute("value"))
        element(browser, "button").click()
        element(browser, "#download").click()
        eventually((tmp_path / "Mere_results.zip").exists)
        files = unzipped((tmp_path / "Mere_results.zip").read_bytes())
        results = f"{name}_results.txt"
        assert files[results] == (tmp_path / "by-command" / results).read_bytes()
        assert {f"{name}_{end}" for end in ("run.json", "report.html", "series.png")} <= set(files)
        assert not [file for file in files if not file.startswith((name, "messages.txt"))]
        assert element(browser, "h2").text == name
        assert "original method" in element(browser, ".warning").text
        assert fits_the_screen(browser)

        report = element(browser, "iframe")
        browser.execute_script("arguments[0].scrollIntoView()", report)
        browser.switch_to.frame(report)
        assert name in element(browser, "h1").text
        assert "system-ui" in element(browser, "body").value_of_css_property("font-family")
        eventually(lambda: element(browser, "img").get_property("naturalWidth") > 500)
        browser.switch_to.default_content()
        assert browser.get_log("browser") == []  # nothing failed, or was blocked by the policy

        element(browser, "#delete").click()
        assert "were deleted" in element(browser, ".note").text
        assert not list(server.temporary.glob("*/*"))


def test_the_example_zip_holds_the_example_lake(page, example):
    files = unzipped(page().client.get("/example.zip").data)
    assert files == {path.name: path.read_bytes() for path in example.iterdir()}

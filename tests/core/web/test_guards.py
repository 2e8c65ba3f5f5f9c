"""What the upload page refuses before any run starts."""

import re
from pathlib import PurePosixPath, PureWindowsPath

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lhfa_core.base.errors import LhfaError
from lhfa_core.web.guards import ServerAddress
from lhfa_core.web.limits import MEGABYTE, Limits, TooLargeError, limits_from
from lhfa_core.web.uploads import check_zip, zip_name
from tests.serving import zipped
from tests.support import damaged

pytestmark = pytest.mark.usefixtures("stand_in")


def test_only_loopback_names_are_answered_on_loopback(page):
    client = page().client
    for host in ("localhost", "LOCALHOST:8000", "127.0.0.1:9000", "[::1]:8000"):
        assert client.get("/", headers={"Host": host}).status_code == 200, host
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example:8000"):
        for path in ("/", "/example.zip", "/runs/any"):
            assert client.get(path, headers={"Host": host}).status_code == 403, host


@pytest.mark.parametrize("on_loopback", [True, False])
def test_another_sites_page_can_neither_start_nor_delete_a_run(page, on_loopback):
    site = page(ServerAddress(on_loopback))
    own = site.upload(headers={"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"})
    for headers in (
        {"Origin": "https://other.example"},
        {"Origin": "http://localhost:8888"},
        {"Origin": "null"},
        {"Origin": "http://["},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert site.upload(headers=headers).status_code == 403, headers
        assert site.client.post(f"{own.location}/delete", headers=headers).status_code == 403
    followed_link = site.client.get(own.location, headers={"Sec-Fetch-Site": "cross-site"})
    assert followed_link.status_code == 200 and len(list(site.folder.iterdir())) == 1


def test_behind_a_proxy_the_public_address_is_accepted(page):
    site = page(ServerAddress(public_url="https://lakes.example/heat"))
    for host in ("lakes.example", "127.0.0.1:8000"):
        headers = {"Host": host, "Origin": "https://lakes.example"}
        assert site.upload(headers=headers).status_code == 303
    assert site.client.get("/", headers={"Host": "other.example"}).status_code == 403
    assert site.upload(headers={"Origin": "https://other.example"}).status_code == 403


def test_every_answer_has_the_policy_and_names_no_other_site(page):
    site = page()
    for path in ("/", "/runs", "/nothing", "/static/page.css", site.upload().location):
        response = site.client.get(path, buffered=True)
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert not re.search(r"https?:|\"//", response.text)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (bytes(MEGABYTE + 1), "larger than the limit of 1 MB"),
        (bytes(2 * MEGABYTE), "larger than the limit of 1 MB"),
        (zipped({"a.wtr": bytes(3 * MEGABYTE)}), "would unpack to 3 MB; the limit is 2 MB"),
        (zipped(dict.fromkeys("abcd", "")), "limit of 3 files"),
        (zipped(dict.fromkeys((letter * 60_000 for letter in "abc"), "")), "limit of 3 files"),
    ],
    ids=["one byte over", "large", "unpacked", "files", "long listing"],
)
def test_a_zip_past_a_limit_gets_413_and_is_not_kept(page, content, words):
    site = page(upload_mb=1, unpacked_mb=2, files=3)
    response = site.upload(content=content)
    assert response.status_code == 413 and words in response.text
    assert not list(site.folder.iterdir())
    assert site.upload(content=bytes(MEGABYTE)).status_code == 303


def test_an_incomplete_form_is_explained(page):
    site = page()
    for response, words in (
        (site.client.post("/runs"), "No zip was sent"),
        (site.upload(name=""), "No zip was sent"),
        (site.upload(method="best"), "The method must be"),
    ):
        assert response.status_code == 400 and words in response.text


def test_the_zips_name_stays_text_in_the_page_and_the_headers(page):
    site = page()
    address = site.upload("../<b>Võrts & ';\tjärv.ZIP").location
    assert "_b_Võrts &amp; &#39;;_järv.zip" in site.client.get(address).text
    assert site.download(address).headers["Content-Disposition"] == (
        'attachment; filename="_b_Vorts & \';_jarv_results.zip"; '
        "filename*=UTF-8''_b_V%C3%B5rts%20&%20%27%3B_j%C3%A4rv_results.zip"
    )


@given(st.text('./\\: aõ湖"<*\r\n\0\u202e', max_size=80))
@example("NUL.zip")
@example("湖" * 300)
def test_any_name_becomes_one_plain_file_name(sent_name):
    name = zip_name(sent_name)
    assert PureWindowsPath(name).name == PurePosixPath(name).name == name
    assert name.isprintable() and len(name.encode()) < 255
    assert PurePosixPath(name).suffix == ".zip" and name.split(".")[0].upper() != "NUL"


@given(content=damaged([zipped({"Mere.wtr": "1 2 3", "Võrts/Mere.hfx": "Y"})]))
def test_a_damaged_zip_is_left_to_the_run_or_is_too_large(tmp_path, content):
    (tmp_path / "upload").write_bytes(content)
    try:
        check_zip(tmp_path / "upload", Limits())
    except TooLargeError as error:
        assert "limit" in str(error)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        ({"second": "5"}, "Did you mean seconds"),
        ({"jobs": "0"}, "whole number"),
        ({"jobs": "two"}, "whole number"),
        ({"disk_mb": "100"}, "1224 or more"),
    ],
)
def test_a_wrong_limit_is_explained(texts, words):
    with pytest.raises(LhfaError, match=words):
        limits_from(texts)

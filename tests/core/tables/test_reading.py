"""Lake files as people save them."""

import re
import zipfile
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lhfa_core import Config, LhfaError
from lhfa_core.base import limits
from lhfa_core.base.errors import DateOrderError
from lhfa_core.lake.finding import lakes_at, one_lake
from lhfa_core.lake.inputs import read_inputs
from lhfa_core.tables import sources
from tests.support import damaged, read, said

TIMES = [datetime(2021, 3, 12, 22) + timedelta(hours=hours) for hours in range(30)]
VALUES = [round(0.37 * number - 2.5, 2) for number in range(30)]


def table(stamp="%Y-%m-%d %H:%M", gap="\t", head="dateTime\tairT\n", value="{}"):
    write = stamp if callable(stamp) else lambda moment: moment.strftime(stamp)
    rows = (
        write(moment) + gap + value.format(number) + "\n"
        for moment, number in zip(TIMES, VALUES, strict=True)
    )
    return head.replace("\t", gap) + "".join(rows)


def twelve_hour(moment):
    return (
        f"{moment.month}/{moment.day}/{moment.year} "
        f"{moment.hour % 12 or 12}:00:00\u202f{'AP'[moment.hour // 12]}M"
    )


PLAIN = table()
LINES = PLAIN.splitlines(keepends=True)
FORMS = {
    "mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "code page": table(head="Datum\tLufttemperatur °C\n").encode("cp1252"),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "commas": table(gap=","),
    "comma and space": table(gap=", "),
    "semicolons and decimal commas": table(gap=";").replace(".", ","),
    "quoted decimal commas": table(gap=",", value='"{}"').replace(".", ","),
    "spaces": table(gap="   "),
    "spaces and decimal commas": table(gap=" ").replace(".", ","),
    "quotes": table('"%Y-%m-%d %H:%M"', head='"dateTime"\t"airT"\n', value='"{}"'),
    "title": "Buoy 3, exported 2024-01-05\n\n" + PLAIN,
    "details above": "Site\tNorth basin\nExport date\t2024-01-05 10:00\nSerial\t1234\n\n" + PLAIN,
    "units": table(head="dateTime\tairT\n\tdeg C\n"),
    "no header": table(head=""),
    "blank rows": PLAIN.replace("\n", "\n \n", 3) + "\t\n\t\n\n",
    "trailing separator": PLAIN.replace("\n", "\t\n"),
    "joined downloads": "".join(LINES[:9]) + "\ufeff" + LINES[0] + "".join(LINES[9:]),
    "row names": LINES[0]
    + "".join(f'"{n}"\t{line}' for n, line in enumerate(LINES[1:], 1))
    + '"31"\tNA\tNA\n',
    "row names and spaces": '"dateTime" "airT"\n'
    + "".join(f'"{n}" {line.expandtabs(1)}' for n, line in enumerate(LINES[1:], 1)),
    "index column": "\t" + LINES[0] + "".join(f"{n}\t{line}" for n, line in enumerate(LINES[1:])),
    "value first": "".join("\t".join(line.strip().split("\t")[::-1]) + "\n" for line in LINES),
    "out of order": LINES[0] + "".join(LINES[:0:-1]),
    "no last line end": PLAIN.rstrip(),
    "cut in the stamp": PLAIN + "2021-03-14 0",
    "cut after the date": PLAIN + "2021-03-14",
    "exponents": table(value="{:e}"),
    "minus sign": table(value="{}").replace("\t-", "\t−"),
    "seconds": table("%Y-%m-%d %H:%M:%S.000"),
    "T and Z": table("%Y-%m-%dT%H:%M:%SZ"),
    "offset": table("%Y-%m-%d %H:%M-05:00"),
    "one-digit hours": table(lambda t: f"{t:%Y-%m-%d} {t.hour}:00"),
    "24:00": table(lambda t: f"{t - timedelta(hours=1):%Y-%m-%d} {t.hour or 24:02d}:00"),
    "bare midnight": PLAIN.replace(" 00:00", ""),
    "AM and PM": table(twelve_hour),
    "day first": table("%d.%m.%Y %H.%M"),
    "month name": table("%d-Mar-%Y %H:%M:%S"),
    "month name first": table("March %d, %Y %H:%M"),
    "two columns": table("%Y-%m-%d\t%H:%M", head="date\ttime\tairT\n"),
    "two columns, one name": table("%d/%m/%Y\t%H:%M"),
    "date and hour": table("%Y-%m-%d\t%H", head="date\thour\tairT\n"),
    "five columns": table("%Y\t%m\t%d\t%H\t%M", head="year\tmonth\tday\thour\tminute\tairT\n"),
    "day of year": table("%Y\t%j\t%H%M", head="Year\tDOY\tHHMM\tairT\n"),
    "compact": table("%Y%m%d%H%M"),
    "spreadsheet days": table(lambda t: f"{(t - datetime(1899, 12, 30)) / timedelta(1):.4f}"),
    "MATLAB days": table(lambda t: f"{t.toordinal() + 366 + t.hour / 24:.8f}"),
}


@pytest.mark.parametrize("chunk", [1 << 20, 54])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_plain_one(form, chunk, monkeypatch):
    monkeypatch.setattr(sources, "CHUNK_BYTES", chunk)
    found = read(FORMS[form])
    assert (found.times, found.values) == (TIMES, VALUES)
    assert not said(found, level="warning")


def test_a_single_row():
    assert read("2021-03-12 22:00\t4.5").values == [4.5]


@pytest.mark.parametrize(
    "cell",
    [
        "",
        "NaN",
        "nan",
        "NA",
        "#VALUE!",
        "#name?",
        "#N/A",
        '"NAN"',
        "-9999",
        "-999",
        "6999",
        "7999",
        "INF",
    ],
)
def test_missing(cell):
    found = read(PLAIN.replace("\t-2.13", f"\t{cell}"))
    assert found.times == TIMES[:1] + TIMES[2:]
    assert said(found, "taken as missing") == cell[-1:].isdigit()


def test_a_code_that_can_be_a_reading_is_one():
    assert read("2021-01-01 00:00\t999\n", "pres").values == [999]


def test_a_cut_value_is_never_used_silently():
    assert said(read(table(value="{:.2f}")[:-3]), "cut short and was left out")
    assert said(read(PLAIN[:-4]), "may be cut short", level="warning")


def test_shared_stamps_are_averaged():
    found = read(PLAIN + "2021-03-12 22:00\t-1.5\n")
    assert found.values[0] == -2
    assert said(found, "averaged")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\t-2.13", "\tabout 3", 'line 3: "about 3" in airT is not a number'),
        ("03-12 23:00", "02-30 23:00", "line 3: there is no such date"),
        ("03-12 23:00", "03-12 25:00", "line 3"),
        ("2021-03-12 22:00", "221-03-12 22:00", "line 2"),
        ("-2.13\n", "-2.13", "line 3"),
        ("\t-2.13", "\t-2\t13", "line 3: it has 3 cells"),
    ],
)
def test_damage_is_refused_by_line(old, new, words):
    with pytest.raises(LhfaError, match=re.escape(f"L.airT, {words}")):
        read(PLAIN.replace(old, new))


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(LhfaError, match="decimal commas"):
        read(table(gap=",").replace(".", ","))


def test_thousands_are_decided_by_the_column_or_refused():
    stamps = "2021-06-01 10:00\t{}\n2021-06-01 11:00\t{}\n"
    assert read(stamps.format("987.5", "1,234"), "par").values == [987.5, 1234]
    assert read(stamps.format("987,5", "1.234"), "par").values == [987.5, 1234]
    assert read(stamps.format("16,463", "16,654"), "wtr").values == [16.463, 16.654]
    with pytest.raises(LhfaError, match=r"could mean 1234 or 1\.234"):
        read(stamps.format("987", "1,234"), "par")


def test_ambiguous_dates_are_never_guessed():
    text = "".join(f"0{day}/02/2021 0{hour}:00\t5\n" for day in (1, 2, 3) for hour in (1, 2))
    with pytest.raises(DateOrderError, match=r"day first .* or month first"):
        read(text)
    assert read(text, date_order="dmy").times[-1] == datetime(2021, 2, 3, 2)
    assert read(text, date_order="mdy").times[-1] == datetime(2021, 3, 2, 2)
    assert read("Date (dd/mm/yyyy)\tT\n" + text).times[-1] == datetime(2021, 2, 3, 2)


def test_offsets_that_change_with_summer_time():
    found = read("2021-10-31T02:30+02:00\t1\n2021-10-31T02:30+01:00\t2\n")
    assert found.times == [datetime(2021, 10, 31, 1, 30), datetime(2021, 10, 31, 2, 30)]
    assert said(found, "UTC+01:00")


def test_files_on_different_clocks_are_aligned(tmp_path):
    (tmp_path / "L.wtr").write_text("2021-06-01T12:00+02:00\t1\n")
    (tmp_path / "L.wnd").write_text("2021-06-01T10:00Z\t1\n")
    data = read_inputs(one_lake(tmp_path), ["wtr", "wnd"], Config())
    assert data.inputs["wtr"].time == data.inputs["wnd"].time
    assert said(data, "moved to UTC+02:00")


@pytest.mark.parametrize(
    "names",
    [
        "temp2\ttemp0.5\ttemp10",
        "wtr_1\twtr_0.5\twtr_10",
        "wtr0.5\twtr_surface\twtr1",
        "2\t0,5\t10",
        "doobs_0\twtr_1\twtr_2",
        "T 2 m\tT 50 cm\tT 1 m",
        "wtr.2\twtr.0.5\twtr.10",
    ],
)
def test_the_surface_is_the_shallowest_column(names):
    found = read(f"dateTime\t{names}\n2021-06-01 00:00\t10\t20\t5\n", "wtr")
    assert found.values == [20]
    assert said(found, f"taken from {names.split(chr(9))[1]}")


def test_a_joined_download_with_other_columns_is_refused():
    with pytest.raises(LhfaError, match="line 3: a new header"):
        read(
            "dateTime\twtr_0\twtr_9\n2021-06-01 00:00\t20\t5\ndateTime\twtr_9\twtr_0\n"
            "2021-06-02 00:00\t5\t20\n",
            "wtr",
        )


@pytest.mark.parametrize(
    ("ext", "name", "words"),
    [
        ("sw", "PAR", "right file"),
        ("wnd", "wind (Bft)", "says Bft"),
        ("wnd", "wnd_10", "wind height"),
    ],
)
def test_a_header_that_disagrees_is_a_warning(ext, name, words):
    assert said(read(f"dateTime\t{name}\n2021-06-01 00:00\t5\n", ext), words, level="warning")


def test_file_names(tmp_path):
    for name in (
        "Big_Lake.RH",
        "big_lake.wnd.txt",
        "Big_Lake_wtr.txt",
        "Big_Lake_results.txt",
        "._Big_Lake.sw",
        "Big_Lake.airT.bak",
    ):
        (tmp_path / name).touch()
    assert [lake.inputs for lake in lakes_at(tmp_path)] == [["wtr", "wnd", "rh"]]


@pytest.mark.parametrize(
    ("limit", "value"), [("FILE_BYTES", 100), ("LINE_BYTES", 15), ("ROWS", 10)]
)
def test_limits(limit, value, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(LhfaError, match="limit"):
        read(PLAIN)


def test_a_zip_that_unpacks_to_too_much(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ZIP_BYTES", 10_000)
    with zipfile.ZipFile(tmp_path / "L.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("L.wtr", bytes(20_000))
    with pytest.raises(LhfaError, match="would unpack"):
        lakes_at(tmp_path / "L.zip")


@given(
    st.lists(st.floats(-80, 55), min_size=1, max_size=30),
    st.sampled_from(["{!r}", "{:.3f}", "{:.15g}", "{:E}"]),
)
def test_numbers_are_read_as_python_reads_them(numbers, form):
    cells = [form.format(number) for number in numbers]
    assert read(
        "".join(f"{moment}\t{cell}\n" for moment, cell in zip(TIMES, cells, strict=False))
    ).values == list(map(float, cells))


@given(
    st.lists(
        st.datetimes(datetime(1900, 1, 1), datetime(2100, 1, 1)).map(
            lambda t: t.replace(microsecond=0)
        ),
        min_size=1,
        unique=True,
    )
)
def test_stamps_are_read_as_python_writes_them(moments):
    assert read("".join(f"{moment.isoformat()},1\n" for moment in moments)).times == sorted(moments)


@settings(max_examples=400)
@given(
    damaged([form if isinstance(form, bytes) else form.encode() for form in FORMS.values()]),
    st.sampled_from(["airT", "wtr"]),
)
def test_any_bytes_give_a_result_or_a_clear_error(content, ext):
    try:
        found = read(content, ext)
    except LhfaError as error:
        assert f"L.{ext}" in str(error)
    else:
        assert found.times == sorted(set(found.times)) and np.isfinite(found.values).all()

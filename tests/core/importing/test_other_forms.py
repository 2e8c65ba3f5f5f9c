"""NetCDF, JSON and zips, and files that are no tables. All are invented."""

import gzip
import json
import zipfile
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
from hypothesis import given

from lhfa_core import LhfaError
from lhfa_core.base import limits
from lhfa_core.importing.mapping import saved_mapping
from lhfa_core.tables.sources import Source
from lhfa_core.tables.workbooks import tables_in
from tests.support import damaged

HOURS = np.arange(0, 48, 3)
SUN = np.maximum(0, 700 * np.sin((HOURS - 6) * np.pi / 12)).round()
# Each with its unit, and its values in the cell at 46°N, 89.75°W.
ERA5 = {
    "t2m": ("K", 288.15), "d2m": ("K", 283.15), "u10": ("m s**-1", -3), "v10": ("m s**-1", 4),
    "sp": ("Pa", 96_000), "ssrd": ("J m**-2", SUN * 3600),
}  # fmt: skip


def add(file, name, dimensions, values, kind="f8", **attributes):
    variable = file.createVariable(name, kind, dimensions)
    variable.setncatts(attributes)
    variable[:] = values


def era5(path, names=ERA5, classic=False):
    """As the Climate Data Store writes it: packed and classic until 2024, and then NetCDF-4."""
    time = "time" if classic else "valid_time"
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET" if classic else "NETCDF4") as f:
        for name, size in {time: HOURS.size, "latitude": 3, "longitude": 2}.items():
            f.createDimension(name, size)
        since = np.datetime64("2023-07-14") - np.datetime64("1900" if classic else "1970")
        hours = HOURS + 24 * since.astype(int)
        units = "hours since 1900-01-01 00:00:00.0" if classic else "seconds since 1970-01-01"
        add(f, time, time, hours * (1 if classic else 3600), "i4", units=units)
        add(f, "latitude", "latitude", [46.25, 46, 45.75], units="degrees_north")
        add(f, "longitude", "longitude", [270, 270.25], units="degrees_east")
        for name in names:
            unit, values = ERA5[name]
            grid = np.zeros((HOURS.size, 3, 2))
            grid[:, 1, 1] = values
            packing = {"scale_factor": np.abs(grid).max() / 30_000} if classic else {}
            kind, axes = "i2" if classic else "f4", (time, "latitude", "longitude")
            add(f, name, axes, grid, kind, units=unit, standard_name="unknown", **packing)


@pytest.mark.parametrize("form", ["classic", "four", "zip"])
def test_era5_becomes_a_station_from_the_lakes_own_cell(folder, form):
    folder.write("buoy.csv", "time (UTC-06:00),wtr", "2023-07-14 00:00,20", "2023-07-14 01:00,20")
    folder.imports("buoy.csv --set latitude=46.01 longitude=-89.7 wind_height=2")
    if form == "zip":
        with zipfile.ZipFile("era5", "w") as archive:
            for name, names in {"instant.nc": list(ERA5)[:-1], "accum.nc": ["ssrd"]}.items():
                era5(name, names)
                archive.write(name)
    else:
        era5("era5", classic=form == "classic")
    assert "warning" not in folder.imports("era5 --station ERA5")
    found = {
        f.suffix[1:]: pd.read_csv(f, sep="\t", index_col=0) for f in Path("out").glob("ERA5.*")
    }
    noon = {ext: table.loc["2023-07-14 12:00", ext] for ext, table in found.items()}
    assert noon == pytest.approx({"airT": 15, "rh": 72, "wnd": 5, "pres": 960, "sw": 700}, rel=2e-3)
    station, lake = (saved_mapping(Path("out"), name) for name in ("ERA5", "L"))
    assert (station.utc_offset, station.site["wind_height"].value) == (0, 10)
    assert (lake.utc_offset, lake.site["wind_height"].value) == (-360, 2)


def test_a_grid_needs_a_position_that_it_covers(folder):
    era5("era5.nc")
    assert "--set longitude=VALUE" in folder.imports("era5.nc", status=1)
    assert "west is negative" in folder.imports("era5.nc --set latitude=46 longitude=89.7", 1)


def mooring(**time):
    with netCDF4.Dataset("a.nc", "w") as file:
        file.createDimension("z", 3), file.createDimension("t", None)
        add(file, "t", "t", [0, 0.5, 1], **{"units": "days since 2023-7-4 6:00 +01:00", **time})
        add(file, "z", "z", [-4, -2, -0.5], units="m", positive="up")
        values = np.ma.masked_equal([[9, 9, 9], [15, 0, 15], [20, 21, 22]], 0)
        add(file, "temp", ("z", "t"), values, units="degree_Celsius")
        add(file, "x1", "t", [1, 2, 3], units="knots", standard_name="wind_speed")


def test_depths_standard_names_missing_values_and_the_clock(folder):
    mooring()
    folder.imports("a.nc --map 'wtr=temp 0.5 m,temp 2 m,temp 4 m'")
    row = folder.table("wtr").fillna(-1).loc["2023-07-04 18:00"]
    assert row.to_dict() == {"wtr_0.5": 21, "wtr_2": -1, "wtr_4": 9}
    assert folder.series("wnd").iloc[0] == pytest.approx(1852 / 3600)
    assert saved_mapping(Path("out"), "L").utc_offset == 60


def test_netcdf_that_cannot_be_used(folder, monkeypatch):
    mooring(calendar="360_day")
    assert "a model's calendar" in folder.imports("a.nc", status=1)
    mooring(units="steps")
    assert "has no time" in folder.imports("a.nc", status=1)
    Path("cut.nc").write_bytes(Path("a.nc").read_bytes()[:900])
    assert "is damaged" in folder.imports("cut.nc", status=1)
    monkeypatch.setattr(limits, "COLUMNS", 3)
    assert "limit of 3 variables" in folder.imports("a.nc", status=1)


RECORDS = [{"time": f"2023-07-14T0{h}:00", "air_temp": 10 + h} for h in range(3)]
FORMS = {
    "a list": json.dumps(RECORDS, indent=1),
    "wrapped": json.dumps(
        {"links": [{"to": "x"}], "features": [{"properties": r} for r in RECORDS]}
    ),
    "a record on each line": "\n".join(map(json.dumps, RECORDS)),
    "in a code fence": f"```json\n{json.dumps(RECORDS, indent=1)}\n```",
    "with comments and a last comma": '/* the "buoy" */ [ // hourly\n'
    + "".join(json.dumps({**r, "from": "ftp://a/*b,]"}) + ", // good\n" for r in RECORDS)
    + "]",
    "columns with units": json.dumps(
        {
            "hourly_units": {"time": "iso8601", "air_temp": "°F"},
            "hourly": {"time": [r["time"] for r in RECORDS], "air_temp": [50, 51.8, 53.6]},
        }
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_json(folder, form):
    folder.write("a.json", FORMS[form])
    folder.imports("a.json")
    assert folder.series("airT").tolist() == pytest.approx([10, 11, 12])


def test_damaged_json_is_refused_with_its_line(folder):
    folder.write("a.json", "/* the", "buoy */", *map(json.dumps, RECORDS), '{"time": ?}')
    assert "a.json, line 6: the JSON is damaged" in folder.imports("a.json", status=1)


def lists(folder, **sheets):
    content = {
        name: [{"time": f"2023-07-{day}T0{hour}:00", **row} for hour in range(3)]
        for day, (name, row) in enumerate(sheets.items(), 14)
    }
    folder.write("a.json", json.dumps({"lake": "Mere", **content}))


def test_each_list_is_a_sheet_and_rival_thermometers_are_asked_about(folder):
    lists(folder, visits={"water_temp": 9}, buoy={"temp1": 20, "temp4": 15, "temp9": 8})
    assert "visits or buoy? Use --sheet NAME" in folder.imports("a.json", status=1)
    folder.imports("a.json --sheet buoy")
    assert list(folder.table("wtr")) == ["wtr_1", "wtr_4", "wtr_9"]


def test_sheets_may_spell_a_depth_differently(folder):
    lists(folder, old={"1 m": 20, "5 m": 9}, new={"1.0 m": 20, "3.0 m": 15, "5.0 m": 9})
    folder.imports_as_suggested("a.json")
    assert folder.table("wtr").count().to_dict() == {"wtr_1": 6, "wtr_3": 3, "wtr_5": 6}


@given(damaged([form.encode() for form in FORMS.values()]))
def test_damaged_json_gives_a_table_or_a_printable_refusal(content):
    try:
        assert tables_in(Source("a.json", Path(), content=content))[0][1].sample
    except LhfaError as refusal:
        assert "a.json" in str(refusal) and str(refusal).isprintable()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.rds", gzip.compress(bytes(range(256)), mtime=0), "write.csv"),
        ("a.RData", b"RDX3\nX\n\0\0\0\3", "write.csv"),
        ("a.hobo", b"HOBO" + bytes(range(256)), "HOBOware"),
        ("a.rsk", b"SQLite format 3\0", "Ruskin"),
        ("a.csv", bytes(range(256)), "not a text file"),
        ("a.json", b'{"name": "Mere"}', "not a list of records"),
        ("a.csv", b"time" + b",x" * 2001 + b"\n", "limit of 2,000 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(folder, name, content, words):
    Path(name).write_bytes(content)
    said = folder.imports(name, status=1)
    assert words in said and said.strip().isprintable()

"""Known series, scattered into tables of many shapes: the import returns them, or asks."""

import tempfile
from pathlib import Path

import numpy as np
from hypothesis import Phase, event, given, note, settings
from hypothesis import strategies as st

from lhfa_core.importing.mapping import ImportMapping
from lhfa_core.importing.opening import open_files
from lhfa_core.importing.plan import plan_import
from lhfa_core.importing.questions import Answers
from lhfa_core.lake.finding import Lake

HOURS = 12
START = np.datetime64("2021-06-14T06:00")
TEMPERATURES = {"°C": (1, 0), "degF": (1.8, 32), "K": (1, 273.15)}
# For each input: its names, the range of its values, and its units as a factor and an offset.
QUANTITIES = {
    "wtr": (["Water temperature", "WaterTemp", "wtr", "Temp"], (5, 25), TEMPERATURES),
    "airT": (["Air temperature", "AirT", "T_air"], (0, 30), TEMPERATURES),
    "wnd": (["Wind speed", "WS"], (1, 9), {"m/s": (1, 0), "km/h": (3.6, 0), "kn": (1.943844, 0)}),
    "rh": (["Relative humidity", "RH"], (40, 98), {"%": (1, 0), "fraction": (0.01, 0)}),
    "sw": (["Solar radiation", "SWin"], (0, 900), {"W m-2": (1, 0), "MJ/m2": (0.0036, 0)}),
    "pres": (["Air pressure", "BP"], (960, 1010), {"hPa": (1, 0), "kPa": (0.1, 0)}),
}  # fmt: skip
DECOYS = {
    "oxygen": ("mg/L", 6, 11),
    "Q": ("", 0.9, 1),
    "Pressure": ("psi g", 1, 2),
    "wind_force": ("", 1, 6),
    "Wind gust": ("m/s", 5, 20),
    "Wind direction": ("degrees", 0, 360),
    "Inside Hum": ("%", 30, 50),
    "Panel temp": ("°C", 10, 40),
    "Net radiation": ("W m-2", -80, 500),
    "Solar voltage": ("V", 11, 14),
}
SHAPES = ["unit in name", "unit first", "row of units", "unit in cells", "preamble", "long"]


def _scattered(draw, random, sites):
    """The truth for each site and input, and what is written: name, unit, values and flags."""
    truth, written = {site: {} for site in sites}, {site: [] for site in sites}
    for ext in draw(st.lists(st.sampled_from(list(QUANTITIES)), min_size=1, unique=True)):
        names, span, units = QUANTITIES[ext]
        name, unit = draw(st.sampled_from(names)), draw(st.sampled_from(list(units)))
        flagged = draw(st.booleans())
        for site in sites:
            values, bad = random.uniform(*span, HOURS), flagged & (np.arange(HOURS) % 5 == 3)
            truth[site][ext] = np.where(bad, np.nan, values)
            cells = np.where(bad, span[1], values) * units[unit][0] + units[unit][1]
            written[site].append((name, unit, cells, np.where(bad, 4, 1) if flagged else None))
    for name in draw(st.lists(st.sampled_from(list(DECOYS)), max_size=4, unique=True)):
        unit, *span = DECOYS[name]
        for site in sites:
            written[site].insert(0, (name, unit, random.uniform(*span, HOURS), None))
    return truth, written


def _long(written, key):
    rows = []
    for site, series in written.items():
        for name, unit, cells, flags in series:
            for hour, cell in enumerate(cells):
                flag = "1" if flags is None else str(flags[hour])
                rows.append([f"{START + 60 * hour}", site, name, unit, f"{cell:.7f}", flag])
    return [["time", key, "variable", "unit", "value", "qc_agg"]], rows


def _wide(written, key, shape):
    names, units, notes, rows = ["time", key], ["", ""], [], []
    for name, unit, _, flags in next(iter(written.values())):
        first = shape == "unit first" and len(unit) > 1 and " " not in unit
        in_name = shape == "unit in name" or (shape == "unit first" and not first)
        title = f"{unit} {name}" if first else f"{name} ({unit})" if in_name else name
        names += [title] if flags is None else [title, f"{title.split(' (')[0]}_qc_agg"]
        units += [unit] if flags is None else [unit, ""]
        notes.append([f"# {name}: measured each hour [{unit}]"])
    for site, series in written.items():
        for hour in range(HOURS):
            rows.append([f"{START + 60 * hour}", site])
            for _, unit, cells, flags in series:
                rows[-1].append(f"{cells[hour]:.7f}" + (f" {unit}" if "cells" in shape else ""))
                rows[-1] += [] if flags is None else [str(flags[hour])]
    header = {"row of units": [names, units], "preamble": [*notes, names]}
    return header.get(shape, [names]), rows


@settings(max_examples=70, phases=[Phase.generate])
@given(st.data())
def test_the_import_returns_the_series_or_asks(data):
    draw = data.draw
    random = np.random.default_rng(draw(st.integers(0, 999)))
    sites = draw(st.sampled_from([["North"], ["North", "South"], ["7", "12", "40"]]))
    key, shape = (
        draw(st.sampled_from(["site", "Station ID", "raft"])),
        draw(st.sampled_from(SHAPES)),
    )
    truth, written = _scattered(draw, random, sites)
    header, rows = _long(written, key) if shape == "long" else _wide(written, key, shape)
    if draw(st.booleans()):
        random.shuffle(rows)
    site, answers, separator = (
        draw(st.sampled_from(sites)),
        Answers(),
        draw(st.sampled_from(",;\t")),
    )

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        path.write_text("".join(separator.join(row) + "\n" for row in header + rows), "utf-8")
        files = open_files([path], None)
        for _ in range(4):
            plan = plan_import(files, Lake("L", Path(folder)), ImportMapping(), answers)
            if not plan.questions:
                break
            question = plan.questions[0]
            event(f"asks: {question.kind}")
            if question.kind == "where":
                assert (question.subject, set(question.options)) == (key, set(sites))
                answers.where[key] = (site,)
            else:  # only a bare "Temp" leaves a doubt
                names = [name for name in plan.selections[0].columns if name in question.text]
                answers.columns["wtr"] = (next(name for name in names if "Temp" in name),)

    note(header)
    assert not plan.questions
    assert len(sites) == 1 or answers.where
    for ext in truth[site].keys() - plan.records.keys():
        assert ext == "wtr" and any("No column was taken as the water" in n for n in plan.notices)
    for ext, records in plan.records.items():
        assert records.time.tolist() == [
            (START + 60 * n).astype("M8[s]").astype(int) for n in range(HOURS)
        ]
        np.testing.assert_allclose(records.main_at(records.time), truth[site][ext], atol=1e-3)

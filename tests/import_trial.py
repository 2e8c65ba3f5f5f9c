"""How often a wrong choice of column passes the import in silence: `python -m tests.import_trial`.

Real weather is stripped of its names and units, and each column is offered as each input. The
warning that every wind with no unit gets is not counted.
"""

import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from lhfa_core import LhfaError
from lhfa_core.importing.mapping import ImportMapping
from lhfa_core.importing.opening import open_files
from lhfa_core.importing.plan import plan_import
from lhfa_core.importing.questions import Answers
from lhfa_core.importing.writing import finished
from lhfa_core.lake.finding import Lake
from lhfa_core.physics import air
from tests.field_sites import FIELD

RECORDS = ("pairs/*/*.csv", "budgets/*/weather.csv", "longwave/*.csv", "measured/*.csv")
OFFERED_AS = ("wtr", "airT", "wnd", "rh", "sw", "lw", "lwnet", "pres")
# The inputs that they are most easily taken for.
LOOK_ALIKES = {
    "dew point": "rh", "dew point in °F": "rh", "vapour pressure": "rh", "deficit in hPa": "rh",
    "deficit in kPa": "rh", "specific humidity": "rh", "wind in km/h": "wnd", "PAR": "sw",
    "sunlight in kJ/m²": "sw", "net radiation": "lwnet", "air in °F": "airT", "water in °F": "wtr",
}  # fmt: skip
FORTNIGHTS = 4  # of each record


def fortnights():
    for path in sorted(path for pattern in RECORDS for path in FIELD.glob(pattern)):
        frame = pd.read_csv(path, index_col=0).filter(OFFERED_AS)
        if {"airT", "rh"} <= set(frame):
            frame = frame.set_axis(pd.to_datetime(frame.index)).resample("h").mean()
            parts = (part.dropna(axis=1, thresh=300) for _, part in frame.resample("14D"))
            whole = [part for part in parts if {"airT", "rh"} <= set(part)]
            yield from whole[:: max(1, len(whole) // FORTNIGHTS)][:FORTNIGHTS]


def with_look_alikes(frame):
    given = frame.reindex(columns=OFFERED_AS)
    vapour = air.vapour_pressure(given["airT"], given["rh"].clip(1, 100))
    deficit = air.saturation_vapour_pressure(given["airT"]) - vapour
    dew_point = air.dew_point(vapour)
    derived = (
        dew_point, dew_point * 1.8 + 32, vapour, deficit, deficit / 10,
        1000 * air.specific_humidity(vapour, 1000), 3.6 * given["wnd"], given["sw"] / 0.4957,
        3.6 * given["sw"], 0.93 * given["sw"] - 70, given["airT"] * 1.8 + 32,
        given["wtr"] * 1.8 + 32,
    )  # fmt: skip
    return frame.assign(**dict(zip(LOOK_ALIKES, derived, strict=True))).dropna(axis=1, how="all")


def is_silent(files, columns):
    answers = Answers({ext: (name,) for ext, name in columns.items()})
    try:
        plan = plan_import(files, Lake("L", Path("nowhere")), ImportMapping(), answers)
        warnings = [notice for notice in finished(plan).notices if notice.level == "warning"]
    except LhfaError:
        return False
    return not plan.questions and all("read as m/s" in warning for warning in warnings)


def trial(folder):
    """For each quantity and what it was offered as, whether each fortnight passed in silence."""
    passed = defaultdict(list)
    for number, frame in enumerate(map(with_look_alikes, fortnights())):
        names = {name: f"c{chr(97 + n)}x" for n, name in enumerate(frame)}
        path = folder / f"{number}.csv"
        frame.rename(columns=names).round(3).to_csv(path, index_label="time")
        files = open_files([path], None)
        for name in frame:
            for ext in [LOOK_ALIKES[name]] if name in LOOK_ALIKES else OFFERED_AS:
                beside = "wtr" if ext == "airT" else "airT"  # chosen rightly, as is usual
                others = {beside: names[beside]} if beside in frame and beside != name else {}
                passed[name, ext].append(is_silent(files, {**others, ext: names[name]}))
    return passed


def main():
    with tempfile.TemporaryDirectory() as folder:
        passed = trial(Path(folder))
    shares = pd.Series({key: 100 * np.mean(silent) for key, silent in passed.items()})
    print("Passed in silence [%]; a row is what it was, a column what it was offered as")
    print(shares.unstack().reindex([*OFFERED_AS, *LOOK_ALIKES]).round().to_string(na_rep=""))
    kinds = defaultdict(list)
    for (name, ext), silent in passed.items():
        kinds["right" if name == ext else "look-alike" if name in LOOK_ALIKES else "other"] += (
            silent
        )
    for kind, silent in kinds.items():
        print(f"{kind}: {sum(silent):,} of {len(silent):,} in silence")


if __name__ == "__main__":
    main()

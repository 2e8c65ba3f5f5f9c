"""Energy balance: net radiation against the measured fluxes and the change in stored heat."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.physics.water import heat_content
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Series, impossible
from lhfa_core.revised.averaging import Averager
from lhfa_core.studies.study import Columns, from_rows

_TERMS = ("Rn", "H", "LE", "residual", "storage")


@dataclass(frozen=True)
class Storage:
    """A thermistor chain, and the lake's area at increasing depths."""

    time: Array
    temperatures: dict[float, Array]  # by depth, increasing
    bed_depths: Array
    areas: Array

    def change(self, days: Grid) -> Array:
        """Heat gained in each day [W/m²]; NaN where the chain has a gap at either midnight."""
        table = np.column_stack(list(self.temperatures.values()))
        content = heat_content(
            np.array(list(self.temperatures)), table, self.bed_depths, self.areas
        )
        time, rows = np.unique(self.time[~np.isnan(content)], return_index=True)
        if time.size < 2:
            return np.full(days.size, np.nan)
        series = Series("wtr", "", time, content[~np.isnan(content)][rows])
        edges = np.append(days.starts, days.end)
        after = np.searchsorted(time, edges).clip(1, time.size - 1)
        close = (time[after] - time[after - 1] <= max(series.step, 3 * HOUR)) | (
            time[after] == edges
        )
        return (
            np.diff(np.where(close, np.interp(edges, time, series.values, np.nan, np.nan), np.nan))
            / DAY
        )


def storage_of(
    time: Array, chain: Mapping[float, Array], areas: Mapping[float, float], label: str
) -> Storage | None:
    """None if fewer than two thermistors work."""
    bed_depths, sizes = np.array(sorted(areas.items()), float).reshape(-1, 2).T
    if (
        bed_depths.size < 2
        or bed_depths[0] != 0
        or not sizes[0] > 0
        or not (np.diff(sizes) <= 0).all()
        or sizes[-1] < 0
    ):
        raise LhfaError(
            f"{label} must give the area at two or more depths, starting at 0 m "
            "and shrinking with depth."
        )
    screened = {
        depth: np.where(impossible("wtr", values), np.nan, values)
        for depth, values in sorted(chain.items())
    }
    working = {
        depth: values for depth, values in screened.items() if np.mean(~np.isnan(values)) > 0.5
    }
    return Storage(time, working, bed_depths, sizes) if len(working) > 1 else None


def _balance(basis: str, terms: Columns) -> dict:
    used = ~np.isnan(sum(terms.values()))
    if not used.any():
        return {"basis": basis, "n": 0}
    means = {name: values[used].mean() for name, values in terms.items()}
    available = means["Rn"] - means.get("storage", 0)
    return {
        "basis": basis,
        "n": used.sum(),
        **means,
        "closure": (means["H"] + means["LE"]) / (available or np.nan),
    }


def closure_study(
    grid: Grid,
    net: Array,
    sensible: Array,
    latent: Array,
    storage: Storage | None,
    min_coverage: float,
    notices: list[Notice],
) -> dict[str, Columns]:
    residual = net - sensible - latent
    terms = {"Rn": net, "H": sensible, "LE": latent, "residual": residual}
    days = Grid.covering(grid.start, grid.end, DAY)
    daily_mean = Averager(grid, days, min_coverage).mean
    daily = {name: daily_mean(values + 0 * residual) for name, values in terms.items()}
    rows = [_balance("records, without storage", terms), _balance("days, without storage", daily)]
    if storage:
        daily["storage"] = storage.change(days)
        rows.append(_balance("days, with storage", daily))
    else:
        notices.append(
            Notice(
                "A lake stores much of its net radiation, so the balance cannot close without "
                "that term. It needs a thermistor chain and a .bth file."
            )
        )
    if not rows[-1]["n"]:
        notices.append(
            Notice(
                f"No day has every term of the energy balance for {100 * min_coverage:g} % of the "
                "time; a lower min_coverage admits more days."
            )
        )
    return {
        "closure": from_rows(rows, ("basis", "n", *_TERMS, "closure")),
        "balance": {"dateTime": days.starts.astype("datetime64[s]"), **daily},
    }

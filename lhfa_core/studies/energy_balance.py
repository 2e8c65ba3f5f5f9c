"""Energy balance: net radiation against the measured fluxes and the change in stored heat."""

from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.times import DAY
from lhfa_core.check.chain import sound_records
from lhfa_core.records.basin import LakeFacts
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import Chain
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.stored_heat import stored_heat_fields
from lhfa_core.settings.config import Config
from lhfa_core.studies.study import Columns, from_rows

_TERMS = ("Rn", "H", "LE", "residual", "storage")


@dataclass(frozen=True)
class Storage:
    """What a lake offers for its stored heat. The chain may be empty, and the basin unknown."""

    chain: Chain
    facts: LakeFacts

    def change(self, days: Grid, config: Config, notices: list[Notice]) -> Array | None:
        """Qstore [W/m²] for each day; None without a chain or a basin."""
        if not self.chain:
            return None
        basin = self.facts.with_settings(config).with_any_basin(max(self.chain)).basin
        if basin is None:
            return None
        chain = sound_records(self.chain, config, notices, (days.start, days.end))
        return stored_heat_fields(chain, basin, days, config, notices).values["Qstore"]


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
    config: Config,
    notices: list[Notice],
) -> dict[str, Columns]:
    residual, min_coverage = net - sensible - latent, config.min_coverage
    terms = {"Rn": net, "H": sensible, "LE": latent, "residual": residual}
    days = Grid.covering(grid.start, grid.end, DAY)
    daily_mean = Averager(grid, days, min_coverage).mean
    complete = ~np.isnan(residual)
    daily = {name: daily_mean(np.where(complete, values, np.nan)) for name, values in terms.items()}
    rows = [_balance("records, without storage", terms), _balance("days, without storage", daily)]
    stored = storage.change(days, config, notices) if storage else None
    if stored is not None:
        daily["storage"] = stored
        rows.append(_balance("days, with storage", daily))
    else:
        notices.append(
            Notice(
                "A lake stores much of its net radiation, so the balance cannot close without "
                "that term. It needs a thermistor chain, and a .bth file or the mean depth."
            )
        )
    if not rows[-1]["n"]:
        notices.append(
            Notice(
                f"No day has every term of the energy balance for {100 * min_coverage:g} % of the "
                "time; a lower min_coverage allows more days."
            )
        )
    return {
        "closure": from_rows(rows, ("basis", "n", *_TERMS, "closure")),
        "balance": {"dateTime": days.starts.astype("datetime64[s]"), **daily},
    }

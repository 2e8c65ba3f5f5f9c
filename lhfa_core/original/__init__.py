"""`method = original`: the arithmetic of MATLAB's version 1.1.2, faults included.

Published work rests on these numbers. Do not correct anything here.
"""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.threads import by_blocks
from lhfa_core.original import radiation, turbulence
from lhfa_core.original.faults import fault_notices
from lhfa_core.original.time_axis import common_records
from lhfa_core.physics.water import water_density
from lhfa_core.records.series import Inputs
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.outputs import OUTPUTS, Group


def compute(inputs: Inputs, config: Config) -> Result:
    codes = result_codes(config)
    groups = {OUTPUTS[code].group for code in codes}
    records = common_records(inputs, config)
    time, data = records.time, records.values
    measured = "lwnet" in data or "lw" in data
    estimates = "Qlin" in codes or (bool(groups & {Group.NET, Group.TOTAL}) and not measured)
    cloud = radiation.cloud(time, data, config) if estimates else None

    def block(rows: slice) -> dict[str, Array]:
        given = {ext: values[rows] for ext, values in data.items()}
        found: dict[str, Array] = {}
        if "wtr" in given:
            found["wTemp"] = given["wtr"]
            found["rhow"] = water_density(given["wtr"])
            found["Qlout"] = radiation.emitted(given["wtr"])
        if Group.AIR in groups:
            found["rhoa"] = turbulence.density(given["airT"], given["rh"], config)
        if Group.NEUTRAL in groups:
            found |= turbulence.neutral_outputs(given["wnd"], config)
        if groups & {Group.TURBULENT, Group.TOTAL}:
            found |= turbulence.outputs(given, config)
        if groups & {Group.SHORTWAVE, Group.TOTAL}:
            found |= radiation.shortwave_outputs(time[rows], given["sw"], config)
        if cloud is not None:
            found["Qlin"] = radiation.sky(time[rows], given["airT"], given["rh"], cloud[rows])
        if "Qlnet" in codes:
            found["Qlnet"] = _net_longwave(given, found)
        if "Qtot" in codes:
            net = _net_longwave({} if "Qlin" in codes else given, found)
            found["Qtot"] = found["Qsin"] + net - found["Qe"] - found["Qh"]
        kept = {code: np.where(np.isinf(found[code]), np.nan, found[code]) for code in codes}
        return kept | {"misplaced": found.get("misplaced", np.zeros(rows.stop - rows.start, bool))}

    columns = by_blocks(block, time.size, "Computing")
    misplaced = float(columns.pop("misplaced").mean())
    notices = fault_notices(inputs, config, records, estimates, misplaced)
    return Result(time, records.step, columns, notices, config)


def _net_longwave(given: dict[str, Array], found: dict[str, Array]) -> Array:
    if "lwnet" in given:
        return given["lwnet"]
    return (given["lw"] if "lw" in given else found["Qlin"]) - found["Qlout"]

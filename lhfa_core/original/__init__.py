"""`method = original`: the arithmetic of MATLAB's version 1.1.2, faults included.

Published work rests on these numbers. Do not correct anything here.
"""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.threads import by_blocks
from lhfa_core.original import radiation, turbulence
from lhfa_core.original.faults import fault_notices
from lhfa_core.original.time_axis import Records, common_records
from lhfa_core.physics.water import water_density
from lhfa_core.records.series import Inputs
from lhfa_core.results.period import in_period
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.outputs import OUTPUTS, Group


def compute(inputs: Inputs, config: Config) -> Result:
    codes = result_codes(config)
    records = common_records(inputs, config)
    time, groups = records.time, {OUTPUTS[code].group for code in codes}
    measured = "lwnet" in records.values or "lw" in records.values
    estimates = "Qlin" in codes or (bool(groups & {Group.NET, Group.TOTAL}) and not measured)
    columns = _columns(records, config, estimates)
    faulty_rows = columns.pop("misplaced")[in_period(time, config.period)]
    misplaced = float(faulty_rows.mean()) if faulty_rows.size else 0.0
    notices = fault_notices(inputs, config, records, estimates, misplaced)
    return Result(time, records.step, columns, notices, config)


def _columns(records: Records, config: Config, estimates: bool) -> dict[str, Array]:
    """The outputs, and `misplaced`. Long-wave is estimated if `estimates`."""
    codes = result_codes(config)
    groups = {OUTPUTS[code].group for code in codes}
    time, data = records.time, records.values
    cloud = radiation.cloud(time, data, config) if estimates else None

    def block(rows: slice) -> dict[str, Array]:
        block_inputs = {ext: values[rows] for ext, values in data.items()}
        computed: dict[str, Array] = {}
        if "wtr" in block_inputs:
            computed["wTemp"] = block_inputs["wtr"]
            computed["rhow"] = water_density(block_inputs["wtr"])
            computed["Qlout"] = radiation.emitted(block_inputs["wtr"])
        if Group.AIR in groups:
            computed["rhoa"] = turbulence.density(block_inputs["airT"], block_inputs["rh"], config)
        if Group.NEUTRAL in groups:
            computed |= turbulence.neutral_outputs(block_inputs["wnd"], config)
        if groups & {Group.TURBULENT, Group.TOTAL}:
            computed |= turbulence.outputs(block_inputs, config)
        if groups & {Group.SHORTWAVE, Group.TOTAL}:
            computed |= radiation.shortwave_outputs(time[rows], block_inputs["sw"], config)
        if cloud is not None:
            computed["Qlin"] = radiation.sky(
                time[rows], block_inputs["airT"], block_inputs["rh"], cloud[rows]
            )
        if "Qlnet" in codes:
            computed["Qlnet"] = _net_longwave(block_inputs, computed)
        if "Qtot" in codes:
            net = _net_longwave({} if "Qlin" in codes else block_inputs, computed)
            computed["Qtot"] = computed["Qsin"] + net - computed["Qe"] - computed["Qh"]
        kept = {code: np.where(np.isinf(computed[code]), np.nan, computed[code]) for code in codes}
        return kept | {
            "misplaced": computed.get("misplaced", np.zeros(rows.stop - rows.start, bool))
        }

    return by_blocks(block, time.size, "Computing")


def _net_longwave(block_inputs: dict[str, Array], computed: dict[str, Array]) -> Array:
    if "lwnet" in block_inputs:
        return block_inputs["lwnet"]
    return (block_inputs["lw"] if "lw" in block_inputs else computed["Qlin"]) - computed["Qlout"]

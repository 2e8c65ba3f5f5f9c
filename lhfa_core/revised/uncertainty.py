"""The `_sd` outputs: first-order propagation of the sensors' accuracies.

Each sensor's error is a bias, so the whole run is repeated with that sensor reading one standard
error high and one low. Averaging then cannot shrink the error, as it cannot in the field.
"""

import numpy as np

from lhfa_core.notices import DAY
from lhfa_core.outputs import Group
from lhfa_core.physics.constants import Array
from lhfa_core.revised.rows import Rows

# RMSE of the long-wave estimate against a radiometer [W/m²]; see docs/validation.md.
ESTIMATE_ERROR_HOURLY, ESTIMATE_ERROR_DAILY = 25.0, 16.0


def standard_errors(rows: Rows, codes: list[str]) -> dict[str, Array]:
    if not codes:
        return {}
    workspace, config = rows.workspace, rows.workspace.config
    accuracies = {
        "wtr": config.accuracy_water,
        "airT": config.accuracy_air,
        "rh": config.accuracy_humidity,
        "wnd": config.accuracy_wind,
        "sw": config.accuracy_shortwave * ("Qtot" in codes),
    }
    variances = {code: rows.column(code).values * 0 for code in codes}
    for ext, accuracy in accuracies.items():
        if accuracy:
            high, low = (Rows(workspace.biased(ext, sign * accuracy), codes) for sign in (1, -1))
            for code in codes:
                variances[code] += ((high.column(code).values - low.column(code).values) / 2) ** 2
    if "Qtot" in codes:
        daily = workspace.table_grid.step >= DAY
        share = np.nan_to_num(rows.averaged(Group.INCOMING, "estimated").values)
        variances["Qtot"] += (
            share * (ESTIMATE_ERROR_DAILY if daily else ESTIMATE_ERROR_HOURLY)
        ) ** 2
    return {f"{code}_sd": np.sqrt(variance) for code, variance in variances.items()}

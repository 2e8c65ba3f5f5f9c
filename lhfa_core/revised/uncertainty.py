"""The `_sd` outputs: the accuracies of the sensors and of the scheme, propagated.

Each sensor's error is a bias, so the whole run is repeated with biased sensors. Averaging then
cannot shrink the error, as it cannot in the field.

Where a flux is linear in the errors, this is first-order propagation. That alone is up to a third
too small in light wind and stable air, where two errors multiply; so the sensors are biased in
pairs, at the points of a rule that is exact for any quadratic response.
"""

import math
from collections.abc import Collection
from itertools import combinations, product

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import only_cancelling
from lhfa_core.base.threads import repeats
from lhfa_core.revised.rows import Rows
from lhfa_core.revised.workspace import Biases
from lhfa_core.settings.outputs import Group

# For four normal errors: each pair at ±√3 standard errors, and the remaining weight at no error.
_REACH, _WEIGHT = math.sqrt(3), 1 / 36


def _turbulent_parts(code: str) -> tuple[str, ...]:
    return ("Qh", "Qe") if code == "Qtot" else (code,)


def _changes(rows: Rows, biases: Biases, codes: Collection[str]) -> dict[str, Array]:
    biased = rows.biased(biases, codes)
    with only_cancelling():
        return {code: biased.column(code).values - rows.column(code).values for code in codes}


def _weather_variances(rows: Rows, codes: list[str]) -> dict[str, Array]:
    """Σ w d² − (Σ w d)² over the points of the rule, where d is the change in an output."""
    config = rows.workspace.config
    accuracies = {
        "wtr": config.accuracy_water,
        "airT": config.accuracy_air,
        "rh": config.accuracy_humidity,
        "wnd": config.accuracy_wind,
    }
    points = [
        {ext: sign * _REACH * accuracies[ext] for ext, sign in zip(pair, signs, strict=True)}
        for pair, signs in product(combinations(accuracies, 2), product((1, -1), repeat=2))
        if any(accuracies[ext] for ext in pair)
    ]
    turbulent_codes = {part for code in codes for part in _turbulent_parts(code)}

    # In long-wave two errors simply add, so each is worked out once.
    single_biases = {bias for point in points for bias in point.items() if "Qtot" in codes}
    longwave_changes = {
        (ext, bias): _changes(rows, {ext: bias}, ["Qlnet"])["Qlnet"]
        for ext, bias in single_biases
        if bias and ext != "wnd"
    }

    def changes_at(point: Biases) -> dict[str, Array]:
        changes = _changes(rows, point, turbulent_codes)
        if "Qtot" in codes:
            longwave = sum(longwave_changes.get(bias, 0) for bias in point.items())
            changes["Qtot"] = longwave - changes["Qh"] - changes["Qe"]
        return changes

    # 0, and NaN where the output is empty.
    sums, squares = ({code: rows.column(code).values * 0 for code in codes} for _ in range(2))
    steps = rows.fields(Group.TURBULENT).grid.size
    for changes in repeats(changes_at, points, steps, "Standard errors"):
        for code in codes:
            sums[code] += changes[code]
            squares[code] += changes[code] ** 2
    return {code: _WEIGHT * squares[code] - (_WEIGHT * sums[code]) ** 2 for code in codes}


def _radiation_variance(rows: Rows) -> Array:
    accuracy = rows.workspace.config.accuracy_shortwave
    high, low = (_changes(rows, {"sw": sign * accuracy}, ["Qtot"])["Qtot"] for sign in (1, -1))
    estimate_error = np.nan_to_num(rows.averaged(Group.INCOMING, "estimate_error").values)
    return ((high - low) / 2) ** 2 + estimate_error**2


def _scheme_variance(rows: Rows, code: str) -> Array:
    """The bias is the same share of Qh and of Qe, so in Qtot it is that share of their sum."""
    flux = np.sum([rows.column(part).values for part in _turbulent_parts(code)], axis=0)
    return (rows.workspace.config.accuracy_scheme / 100 * flux) ** 2


def standard_errors(rows: Rows, codes: list[str]) -> dict[str, Array]:
    variances = _weather_variances(rows, codes) if codes else {}
    if "Qtot" in codes:
        variances["Qtot"] += _radiation_variance(rows)
    return {
        f"{code}_sd": np.sqrt(variance + _scheme_variance(rows, code))
        for code, variance in variances.items()
    }

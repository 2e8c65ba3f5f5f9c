"""Numbers as text for reading: table cells, and the row under the cursor."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import stamp_text
from lhfa_core.results.comparison import Comparison
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import FLAG_MEANINGS, OUTPUTS, Flag


def cell_text(cell: object, digits: int = 5) -> str:
    """A table's cell for reading on screen or paper."""
    if not isinstance(cell, float):
        return str(cell)
    if np.isnan(cell):
        return "–"
    return f"{cell:.0f}" if abs(cell) >= 10**digits else f"{cell:.{digits}g}"


def with_units(columns: Mapping[str, Array]) -> dict[str, Array]:
    """The same table, with the unit in each heading that is an output's code."""
    return {
        OUTPUTS[name].label if name in OUTPUTS and OUTPUTS[name].unit else name: values
        for name, values in columns.items()
    }


def text_rows(columns: Iterable[Array]) -> Iterator[tuple[str, ...]]:
    """A table's rows, to four digits."""
    cells = ([cell_text(cell, 4) for cell in values.tolist()] for values in columns)
    return zip(*cells, strict=True)


def _nearest_row(result: Result, seconds: float) -> int | None:
    after = int(np.searchsorted(result.time, seconds).clip(max=result.time.size - 1))
    row = min(max(after - 1, 0), after, key=lambda row: abs(result.time[row] - seconds))
    return row if abs(result.time[row] - seconds) <= result.durations[row] else None


def comparison_readout(comparison: Comparison, code: str, seconds: float) -> str:
    rows = comparison.aligned[0]
    if (row := _nearest_row(rows, seconds)) is None:
        return "no data here"
    now, then = (float(run.columns[code][row]) for run in comparison.aligned)
    return (
        f"{stamp_text(rows.time[row])}    this run {cell_text(now, 4)}    other run "
        f"{cell_text(then, 4)}    difference {cell_text(now - then, 4)} {OUTPUTS[code].unit}"
    )


def _flag_name(flag: Flag) -> str:
    names = {Flag.FILLED: "interpolated", Flag.STATION_FILLED: "filled"}
    return names.get(flag) or str(flag.name).lower().replace("_", " ")


def readout(result: Result, codes: Iterable[str], seconds: float) -> str:
    """The row nearest to a clock reading, in words."""
    if (row := _nearest_row(result, seconds)) is None:
        return "no data here"
    parts, bits = [stamp_text(result.time[row])], 0
    for code in codes:
        error = result.columns.get(f"{code}_sd")
        spread = "" if error is None else f" ± {cell_text(float(error[row]), 2)}"
        parts.append(
            f"{code} {cell_text(float(result.columns[code][row]), 4)}{spread} "
            f"{OUTPUTS[code].unit}".strip()
        )
        bits |= int(result.flags[code][row]) if code in result.flags else 0
    flags = [_flag_name(flag) for flag in FLAG_MEANINGS if bits & flag]
    if flags:
        parts.append(f"({', '.join(flags)})")
    return "    ".join(parts)

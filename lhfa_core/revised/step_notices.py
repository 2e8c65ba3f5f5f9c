"""Warnings about some of the steps of a working grid."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.records.grid import Grid


def warning_about(grid: Grid, where: Array, text: str, *needs: Need) -> list[Notice]:
    """One warning if any step is marked. `{steps}` in the text stands for how many and when."""
    count = int(np.count_nonzero(where))
    if not count:
        return []
    first = stamp_text(grid.start + int(np.argmax(where != 0)) * grid.step)
    steps = f"{counted(count, 'step')} (the first at {first})"
    return [Caution(text.replace("{steps}", steps)).needing(*needs)]

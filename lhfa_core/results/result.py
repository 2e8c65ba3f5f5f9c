"""What a run gives."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.records import spacing
from lhfa_core.records.basin import LakeFacts
from lhfa_core.records.grid import Grid
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Flag
from lhfa_core.version import __version__


class ChainMap(NamedTuple):
    grid: Grid
    depths: Array  # [m], increasing
    temperatures: Array  # [°C], a row for each depth and a column for each step


if TYPE_CHECKING:
    import pandas as pd

    from lhfa_core.check.timing import Coverage


@dataclass(eq=False, repr=False)
class Result:
    """The outputs of one run. `table` and `notices` are public; the rest may change."""

    time: Array  # start of each period [s since 1970]
    step: int  # length of a period [s]
    columns: dict[str, Array]
    notices: list[Notice]
    config: Config | None  # unknown for a results file that has no run record
    flags: Mapping[str, Array] = field(default_factory=dict)  # by output; revised method only
    lake: str = ""
    files: Mapping[str, str] = field(default_factory=dict)  # SHA-256 by the input's name
    inputs: tuple[str, ...] = ()  # the extensions of those that the run used
    passed_over: Mapping[str, str] = field(default_factory=dict)  # as `files`, but unused
    version: str = __version__  # of the program that computed it
    coverages: Sequence["Coverage"] = ()
    facts: LakeFacts = field(default_factory=LakeFacts)  # as the water-side outputs used them
    chain_map: ChainMap | None = None  # with stored heat
    recorded_estimates: Collection[str] | None = None  # a results file has no flags by output

    @property
    def estimated(self) -> Collection[str]:
        """The outputs in which estimated long-wave enters any row."""
        if self.recorded_estimates is not None:
            return self.recorded_estimates
        bit = Flag.LONGWAVE_ESTIMATED.value
        return [code for code, flags in self.flags.items() if (flags & bit).any()]

    @cached_property
    def table(self) -> "pd.DataFrame":
        """One column for each output code, indexed by the start of each period."""
        import pandas as pd

        index = pd.DatetimeIndex(self.time.astype("datetime64[s]"), name="DateTime")
        return pd.DataFrame(self.columns, index=index, copy=False)

    @cached_property
    def durations(self) -> Array:
        """How long each row lasts [s]. The original method has no rows in a gap."""
        return spacing.durations(np.diff(self.time), self.step)

    def __repr__(self) -> str:
        return f"<Result: {self.time.size} rows of {', '.join(self.columns)}>"

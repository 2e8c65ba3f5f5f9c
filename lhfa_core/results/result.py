"""What a run gives."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.records import spacing
from lhfa_core.records.basin import LakeFacts
from lhfa_core.records.grid import Grid
from lhfa_core.records.ice import stated_ice
from lhfa_core.records.season import Filling
from lhfa_core.records.spans import Spans, marked_runs
from lhfa_core.settings.config import Config
from lhfa_core.settings.kinds import Period
from lhfa_core.settings.outputs import Flag
from lhfa_core.version import __version__

if TYPE_CHECKING:
    import pandas as pd

    from lhfa_core.check.timing import Coverage


class ChainMap(NamedTuple):
    grid: Grid
    depths: Array  # [m], increasing
    temperatures: Array  # [°C], a row for each depth and a column for each step


@dataclass(eq=False, repr=False)
class Result:
    """The outputs of one run. Only `table`, `zoned_table` and `notices` are public."""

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
    home: Path | None = None  # the folder or zip of the lake's files
    zone: tzinfo | None = None  # of the frame that it came from
    clock: int = 0  # with a zone: seconds by which `time` is ahead of UTC
    filling: Filling | None = None  # with a station
    proposed_ice: tuple[Period, ...] = ()  # seems frozen, but was computed as open water

    @property
    def revised_config(self) -> Config | None:
        """The settings, if the method was the revised one. The original ignores the later ones."""
        return self.config if self.config and self.config.method == "revised" else None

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

    @property
    def zoned_table(self) -> "pd.DataFrame":
        """`table` in the time zone of the frame that it came from, to join the two."""
        import pandas as pd

        if self.zone is None:
            return self.table
        universal = pd.DatetimeIndex((self.time - self.clock).astype("datetime64[s]"), tz="UTC")
        return self.table.set_axis(universal.tz_convert(self.zone).rename("DateTime"))

    @cached_property
    def durations(self) -> Array:
        """How long each row lasts [s]. The original method has no rows in a gap."""
        return spacing.durations(np.diff(self.time), self.step)

    def spans_of(self, rows: Array) -> Spans:
        """The time that each run of marked rows takes up."""
        firsts, stops = marked_runs(rows)
        return Spans(self.time[firsts], self.time[stops - 1] + self.durations[stops - 1])

    @cached_property
    def ice(self) -> Spans:
        return stated_ice(self.config)

    @cached_property
    def possible_ice(self) -> Spans:
        return Spans.of_days(self.proposed_ice)

    @property
    def filled_spans(self) -> Spans:
        return self.filling.spans if self.filling else Spans.joining()

    def open_seconds(self, start: Array | float, end: Array | float) -> Array:
        """The time of open water from each start to its end. Only that counts in a total."""
        return np.asarray(end - start - self.ice.seconds(start, end))

    @cached_property
    def open_durations(self) -> Array:
        """The open water in each row [s]. A partly frozen row's value is the mean of that."""
        if not self.ice:
            return self.durations
        return self.open_seconds(self.time, self.time + self.durations)

    def _shares(self, spans: Spans) -> Array:
        if not spans:
            return np.broadcast_to(0.0, self.time.size)
        return spans.seconds(self.time, self.time + self.durations) / self.durations

    @cached_property
    def frozen(self) -> Array:
        """The share of each row that is under ice."""
        return self._shares(self.ice)

    @cached_property
    def filled(self) -> Array:
        """The share of each row in which an output rests on a filled input."""
        return self._shares(self.filled_spans)

    @property
    def open_water(self) -> Array:
        """The rows in which the lake is neither said nor proposed to be frozen."""
        return np.asarray((self.frozen == 0) & (self._shares(self.possible_ice) == 0))

    def filled_rows(self, code: str) -> Array:
        """The rows in which this output has a value that rests on a filled input."""
        flags = self.flags.get(code.removesuffix("_sd"))
        bit = np.uint16(Flag.STATION_FILLED)  # some outputs' flags have only 8 bits
        marked = self.filled > 0 if flags is None else (flags & bit) > 0
        return np.asarray(marked & ~np.isnan(self.columns.get(code, 0.0)))

    def __repr__(self) -> str:
        return f"<Result: {self.time.size} rows of {', '.join(self.columns)}>"

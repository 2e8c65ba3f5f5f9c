"""One input quantity through time."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import EmptyInputError, LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import HOUR, stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.records import spacing
from lhfa_core.records.basin import LakeFacts
from lhfa_core.settings.inputs import INPUTS, sensor_name

# What loggers write for "no reading". Each counts as missing only where it cannot be a reading.
_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999)
_CODES = (*_NINES, 6999, 7999, 8888, 32767, 65535)
MISSING_CODES = (*_CODES, *(-code for code in _CODES), -32768)
_FEW = 6
DEEPEST_SURFACE = 2.0  # m; a deeper sensor does not measure the surface


@dataclass(frozen=True, eq=False)
class Series:
    """Values at increasing, distinct clock readings [s since 1970]. Never empty, never NaN."""

    ext: str
    label: str  # what to call it in a message: the file's name, or the column's
    time: Array
    values: Array
    known_step: int | None = None  # where the stamps that are left would not show it
    depth: float | None = None  # of a water thermometer [m], if known
    in_chain: bool = False  # as against the series that serves as the surface temperature

    @property
    def name(self) -> str:
        """What an exclusion calls it."""
        return sensor_name(self.depth) if self.in_chain and self.depth is not None else self.ext

    @cached_property
    def _even_step(self) -> int | None:
        return spacing.even_step(self.time)

    @property
    def is_unbroken(self) -> bool:
        """Whether every record follows the one before by the usual step."""
        return self._even_step == self.step

    @cached_property
    def step(self) -> int:
        """The usual interval between records [s]."""
        if self.known_step or self.time.size == 1:
            return self.known_step or HOUR
        return self._even_step or spacing.usual_step(np.diff(self.time))

    @cached_property
    def durations(self) -> Array:
        """How long each record lasts [s], counted from its stamp."""
        if self.is_unbroken:
            return np.broadcast_to(np.int64(self.step), self.time.size)
        return spacing.durations(np.diff(self.time), self.step, self.time)

    def intervals(self, stamps: str) -> tuple[Array, Array]:
        """Start and length [s] of what each record covers, given where its stamp lies in that."""
        if self.is_unbroken and stamps != "start":
            return self.time - (self.step if stamps == "end" else self.step // 2), self.durations
        if stamps == "end":
            backwards = self.time[::-1]
            lengths = spacing.durations(-np.diff(backwards), self.step, backwards)[::-1]
            return self.time - lengths, lengths
        return self.time - self.durations // 2 if stamps == "middle" else self.time, self.durations

    def only(self, keep: Array) -> "Series":
        if keep.all():
            return self
        return replace(self, time=self.time[keep], values=self.values[keep], known_step=self.step)

    @property
    def span_text(self) -> str:
        return f"{stamp_text(self.time[0])} to {stamp_text(self.time[-1])}"


Chain = dict[float, Series]  # a thermistor chain, by increasing depth [m]
Depths = Callable[[list[float]], list[float]]  # picks some of a chain's


@dataclass(frozen=True)
class Station:
    """A second weather record, from which gaps are filled."""

    name: str
    series: Mapping[str, Series]  # by extension; screened, and stamped as the lake's would be
    heights: Mapping[str, float] = field(default_factory=dict)  # by extension, where known [m]


class Inputs(dict[str, Series]):
    """The series that a run reads, by extension. `present` also names those it leaves unread."""

    def __init__(self, series: Iterable[Series], present: Iterable[str] = ()) -> None:
        super().__init__((one.ext, one) for one in series)
        self.present = {*self, *present}
        # Read only for the outputs that need them, and not carried into a screened copy.
        self.chain: Chain = {}
        self.facts = LakeFacts()
        self.station: Station | None = None
        # Only a cold lake, or one with gaps to fill, needs these. They give nothing if they fail.
        self.read_chain: Callable[[Depths], Chain] = lambda pick: {}
        self.read_unused: Callable[[str], Series | None] = lambda ext: None

    def sensors_below(self, part: slice) -> list[Series]:
        """Some of the thermistors below the one that serves as the surface, from the top down."""
        surface = self["wtr"].depth
        if surface is None:
            return []

        def below(depths: list[float]) -> list[float]:
            return [depth for depth in depths if round(depth, 3) > surface][part]

        def with_surface(depths: list[float]) -> list[float]:  # one sensor is no chain
            return [depth for depth in depths if round(depth, 3) == surface] + below(depths)

        chain = self.chain or self.read_chain(with_surface)
        return [chain[depth] for depth in below(list(chain))]

    @property
    def sunlight(self) -> Series | None:
        return self.get("sw") or self.get("par")


def impossible(ext: str, values: Array) -> Array:
    lowest, highest = INPUTS[ext].lowest, INPUTS[ext].highest
    if values.size and lowest <= values.min() and values.max() <= highest:
        return np.zeros(values.shape, bool)
    return (values < lowest) | (values > highest)


def missing_codes(ext: str, values: Array) -> Array:
    coded = impossible(ext, values)
    coded[coded] = np.isin(values[coded], MISSING_CODES)
    return coded


def codes_notice(label: str, coded: Array) -> Notice:
    codes = ", ".join(f"{code:g}" for code in np.unique(coded))
    return Notice(f"{label}: {counted(coded.size, 'value')} taken as missing (code {codes}).")


def _shared_stamps(ext: str, label: str, time: Array, values: Array, starts: Array) -> Notice:
    """`starts` are the first records of each distinct time stamp."""
    shared = time[starts[np.diff(starts, append=time.size) > 1]]
    lows, highs = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    text = (
        f"{label}: values that share a time stamp were averaged, at "
        f"{counted(shared.size, 'time stamp')} (the first is {stamp_text(shared[0])})."
    )
    if (highs > lows).mean() >= 0.5:
        return Caution(
            f"{text} That is most of the record. Are they from several depths or sensors, or is "
            "the time of day in a column that was not recognised? Name that column Time."
        )
    quantity, worst = INPUTS[ext], int((highs - lows).argmax())
    # More than a sensor's noise: 0.5 K in water, 1 K in air, 2 m/s, or 55 W/m² of sunlight.
    tolerance = min(quantity.spike / 8, 0.03 * (quantity.highest - quantity.lowest))
    differing = time[starts[highs - lows > tolerance]]
    if not differing.size:
        return Notice(text)
    return Caution(
        f"{text} They really differ at {differing.size:,} of those, by most at "
        f"{stamp_text(time[starts[worst]])}: {lows[worst]:g} and {highs[worst]:g} {quantity.unit}. "
        "Were two sensors mixed, or was the clock set back? Remove the wrong values from the file."
    ).at(ext, int(differing[0]), int(differing[-1]))


def tidy(ext: str, label: str, time: Array, values: Array, notices: list[Notice]) -> Series:
    """A series from records in any order, with missing values and repeated stamps."""
    coded = missing_codes(ext, values)
    if coded.any():
        notices.append(codes_notice(label, values[coded]))
    present = np.isfinite(values) & ~coded
    if not present.any():
        error = EmptyInputError(
            f"{label} holds no {INPUTS[ext].name}: every value is missing. "
            "Replace it, or remove the outputs that need it."
        )
        error.ext, error.label = ext, label
        raise error
    known_step = None
    if not present.all():
        # A few values between missing ones do not show that the sensor is a slower one.
        if present.sum() <= _FEW and present.mean() >= 0.4 and np.ptp(time):
            known_step = spacing.usual_step(np.diff(np.unique(time)))
        time, values = time[present], values[present]
    if not (time[1:] > time[:-1]).all():
        order = np.argsort(time, kind="stable")
        time, values = time[order], values[order]
        starts = np.flatnonzero(np.diff(time, prepend=time[0] - 1))
        if starts.size < time.size:
            counts = np.diff(starts, append=time.size)
            notices.append(_shared_stamps(ext, label, time, values, starts))
            time, values = time[starts], np.add.reduceat(values, starts) / counts
    return Series(ext, label, time, values, known_step)


def chain_of(
    time: Array, columns: Iterable[tuple[float, str, Array]], notices: list[Notice]
) -> Chain:
    """From each sensor's depth, label and values. Of two at one depth, the first with values."""
    chain: Chain = {}
    for depth, label, values in columns:
        depth = round(depth, 3)
        if depth in chain:
            continue
        try:
            # The surface sensor's notices already speak of missing codes and repeated times.
            chain[depth] = replace(tidy("wtr", label, time, values, []), depth=depth, in_chain=True)
        except EmptyInputError:
            notices.append(Notice(f"{label}: every value is missing, so it was not used."))
    return dict(sorted(chain.items())) if len(chain) > 1 else {}


def no_common_stamps(series: list[Series]) -> LhfaError:
    spans = "; ".join(f"{one.label} runs from {one.span_text}" for one in series)
    latest_start = max(one.time[0] for one in series)
    overlap = latest_start <= min(one.time[-1] for one in series)
    problem = f"The inputs have no time stamps in common: {spans}."
    if not overlap:
        return LhfaError(
            f"{problem} Check their dates, or remove the outputs that need them together."
        )
    return LhfaError(
        f"{problem} They cover the same period at different times: choose a longer output "
        "resolution, or the revised method, which aligns them.",
        needs=[Need("resolution"), Need("method", "revised")],
    )

"""Columns of numbers or of labels, gathered chunk by chunk in little memory."""

import unicodedata
from collections.abc import Callable
from threading import Lock
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import DTypeLike

from lhfa_core.base.arrays import Array
from lhfa_core.tables.sources import decoded


class Labels(NamedTuple):
    codes: Array  # for each row, its place in `names`
    names: list[str]

    def rows_where(self, test: Callable[[str], object]) -> Array:
        return np.array([bool(test(name)) for name in self.names])[self.codes]

    def used(self) -> list[str]:
        """The names that some row has."""
        return [self.names[code] for code in np.flatnonzero(np.bincount(self.codes))]


class LabelColumn:
    """Gathers a column chunk by chunk."""

    def __init__(self) -> None:
        self._codes: list[Array] = []
        self._places: dict[str, int] = {}

    def add(self, cells: Array) -> None:
        distinct, places = np.unique(cells, return_inverse=True)
        texts = (" ".join(decoded(cell).split()) for cell in distinct.tolist())
        texts = (unicodedata.normalize("NFC", text) for text in texts)
        codes = [self._places.setdefault(text, len(self._places)) for text in texts]
        self._codes.append(np.array(codes, np.int32)[places])

    def finished(self) -> Labels:
        return Labels(np.concatenate(self._codes), list(self._places))


class Growing:
    """It grows in place, so that it is never in memory twice."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._dtype, self._bytes = np.dtype(dtype), bytearray()

    def add(self, values: Array) -> None:
        self._bytes += np.ascontiguousarray(values, self._dtype).data

    def finished(self) -> Array:
        return np.frombuffer(self._bytes, self._dtype)


class RunLengths:
    """For a column whose value seldom changes, such as the date: each run is kept once."""

    def __init__(self) -> None:
        self._values, self._starts = Growing(np.int32), Growing(np.int64)
        self._last: int | None = None
        self.size = 0

    def add(self, values: Array) -> None:
        if values.size:
            starts = np.flatnonzero(np.append(values[0] != self._last, values[1:] != values[:-1]))
            self._values.add(values[starts])
            self._starts.add(starts + self.size)
            self._last, self.size = values[-1], self.size + values.size

    def finished(self) -> tuple[Array, Array]:
        """The value and the length of each run."""
        return self._values.finished(), np.diff(self._starts.finished(), append=self.size)

    def at(self, row: int) -> int:
        run = np.searchsorted(self._starts.finished(), row, "right") - 1
        return int(self._values.finished()[run])


_times: WeakValueDictionary[tuple[int, int, int], Array] = WeakValueDictionary()
_sharing = Lock()


def shared(time: Array) -> Array:
    """A lake's files mostly have the same time stamps, and one read-only copy serves them all."""
    time.flags.writeable = False
    with _sharing:
        earlier = _times.setdefault((time.size, int(time[0]), int(time[-1])), time)
    return earlier if earlier is time or np.array_equal(earlier, time) else time

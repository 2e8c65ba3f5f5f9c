"""Columns of text, such as a site or a flag, held as one small number for each row."""

import unicodedata
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.files.sources import decoded


class Labels(NamedTuple):
    codes: Array  # for each row, its place in `names`
    names: list[str]

    def rows_where(self, test: Callable[[str], object]) -> Array:
        return np.array([bool(test(name)) for name in self.names])[self.codes]

    def among(self, rows: Array) -> list[str]:
        """The labels that these rows have."""
        return [self.names[code] for code in np.flatnonzero(np.bincount(self.codes[rows]))]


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

"""The inputs on the working grids, each put there only once."""

from collections.abc import Mapping

from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.records.grid import Grid
from lhfa_core.revised.gridding import Gridded, Source


class InputCache:
    def __init__(self, sources: Mapping[str, Source], notices: list[Notice]) -> None:
        self._sources, self._notices = sources, notices
        self._gridded: dict[tuple[str, Grid], Gridded] = {}

    def on(self, ext: str, grid: Grid) -> Gridded:
        report()
        if (ext, grid) not in self._gridded:
            self._gridded[ext, grid] = self._sources[ext].on(grid, self._notices)
        return self._gridded[ext, grid]

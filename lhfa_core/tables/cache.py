"""Tables that are kept from one run to the next, for as long as their files do not change."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol, Self, TypeVar

from lhfa_core.tables.fingerprints import Fingerprints
from lhfa_core.tables.sources import Source


class _Table(Protocol):
    sha256: str

    def shared_copy(self) -> Self: ...


Table = TypeVar("Table", bound=_Table)


class TableCache:
    """It holds only what the latest work read, so it cannot grow."""

    def __init__(self, fingerprints: Fingerprints) -> None:
        self._fingerprints = fingerprints
        self._tables: dict[tuple[Source, Hashable], Any] = {}
        self._unused: set[tuple[Source, Hashable]] = set()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token, self._unused = _cache.set(self), set(self._tables)
        try:
            yield
        finally:
            _cache.reset(token)
        for key in self._unused:
            del self._tables[key]

    def table(self, source: Source, how: Hashable, read: Callable[[], Table]) -> Table:
        key = source, how
        self._unused.discard(key)
        if key in self._tables and self._tables[key].sha256 != self._fingerprints.of(source):
            del self._tables[key]
        if key not in self._tables:
            self._tables[key] = read()
        return self._tables[key].shared_copy()


_cache: ContextVar[TableCache | None] = ContextVar("table cache", default=None)


def cached(source: Source, how: Hashable, read: Callable[[], Table]) -> Table:
    """`how` stands for all that the reading depends on, apart from the file."""
    cache = _cache.get()
    return cache.table(source, how, read) if cache else read()

"""Array work in blocks that fit the cache, on threads."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

import numpy as np

from lhfa_core.base.progress import report

BLOCK = 32_768
_MOST_THREADS = 4  # beyond this, threads mostly wait for the interpreter lock

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_threads: ContextVar[int | None] = ContextVar("threads", default=None)


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@contextmanager
def using_threads(count: int) -> Iterator[None]:
    token = _threads.set(count)
    try:
        yield
    finally:
        _threads.reset(token)


def _thread_count() -> int:
    return _threads.get() or min(cores(), _MOST_THREADS)


def in_order(work: Callable[[Item], Outcome], items: Iterable[Item]) -> Iterator[Outcome]:
    """`map` on threads. It runs only a little ahead, so memory stays flat and Cancel is quick."""
    threads = _thread_count()
    if threads == 1:
        yield from map(work, items)
        return
    pending: deque[Future[Outcome]] = deque()
    pool = ThreadPoolExecutor(threads)
    try:
        for item in items:
            pending.append(pool.submit(copy_context().run, work, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def slices(size: int, block: int) -> list[slice]:
    return [slice(start, min(start + block, size)) for start in range(0, size, block)]


def by_blocks(
    compute: Callable[[slice], Mapping[str, np.ndarray]],
    size: int,
    stage: str,
    cost: int = 1,
    iterates: bool = False,
) -> dict[str, np.ndarray]:
    """Join the named arrays that `compute` gives for each block of `size` records.

    `cost` is the number of values that one record expands to; blocks shrink by it. Work that
    `iterates` makes many short calls, and threads then wait less for each other in larger blocks.
    """

    def quietly(block: slice) -> Mapping[str, np.ndarray]:
        # Gaps are NaN and flow through the formulae; the caller counts what comes out as NaN.
        with np.errstate(all="ignore"):
            return compute(block)

    largest = 4 * BLOCK if iterates and _thread_count() > 1 else max(1, BLOCK // cost)
    blocks = slices(size, largest)
    joined: dict[str, np.ndarray] = {}
    for block, part in zip(blocks, in_order(quietly, blocks), strict=True):
        report(stage, block.stop / size)
        for name, values in part.items():
            if name not in joined:
                joined[name] = np.empty(size, values.dtype)
            joined[name][block] = values
    return joined

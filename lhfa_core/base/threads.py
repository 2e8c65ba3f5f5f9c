"""Array work in blocks that fit the cache, on threads."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

import numpy as np

from lhfa_core.base.progress import only_cancelling, report

BLOCK = 32_768
_LARGEST_IN_BLOCKS = 4.5  # one this large just fits the memory that `_keep_freed_memory` keeps
_MOST_THREADS = 4  # beyond this, threads mostly wait for the interpreter lock

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Named = Mapping[str, np.ndarray]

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


def in_order(
    work: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None = None
) -> Iterator[Outcome]:
    """`map` on threads. It runs only a little ahead, so memory stays flat and Cancel is quick."""
    threads = threads or _thread_count()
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


def repeats(
    work: Callable[[Item], Outcome], items: Sequence[Item], size: int, stage: str
) -> Iterator[Outcome]:
    """`map` for work that is itself done in blocks, on `size` records.

    Two share the threads, so that no core is idle while one ends. More would take more memory.
    """
    threads = _thread_count()
    at_once = 2 if threads > 1 and size > BLOCK else 1

    def repeat(item: Item) -> Outcome:
        with using_threads(threads // at_once), only_cancelling():
            return work(item)

    report(stage, 0)
    for done, outcome in enumerate(in_order(repeat, items, at_once), 1):
        report(stage, done / len(items))
        yield outcome


def slices(size: int, block: int) -> list[slice]:
    return [slice(start, min(start + block, size)) for start in range(0, size, block)]


def _keep_freed_memory() -> None:
    """Once it has freed an array this large, glibc keeps one block's memory for the next.

    Otherwise a third of the time goes on page faults. The array is never touched, so costs nothing.
    """
    np.empty(30_000_000, np.uint8)


def _joined(
    compute: Callable[[slice], Named], size: int, block: int, stage: str
) -> dict[str, np.ndarray]:
    def quietly(records: slice) -> Named:
        # Gaps are NaN and flow through the formulae; the caller counts what comes out as NaN.
        with np.errstate(all="ignore"):
            return compute(records)

    blocks = slices(size, block)
    if len(blocks) > 1:
        _keep_freed_memory()
    joined: dict[str, np.ndarray] = {}
    for records, part in zip(blocks, in_order(quietly, blocks), strict=True):
        report(stage, records.stop / size)
        for name, values in part.items():
            if name not in joined:
                joined[name] = np.empty(size, values.dtype)
            joined[name][records] = values
    return joined


def by_blocks(
    compute: Callable[[slice], Named], size: int, stage: str, cost: int = 1
) -> dict[str, np.ndarray]:
    """Join the named arrays that `compute` gives for each block of `size` records.

    `cost` is the number of values that one record expands to; blocks shrink by it.
    """
    return _joined(compute, size, max(1, BLOCK // cost), stage)


def iterated_by_blocks(
    compute: Callable[[slice], Named], size: int, stage: str
) -> dict[str, np.ndarray]:
    """The same for an iteration, whose last passes cost as much for few records as for many."""
    return _joined(compute, size, _large_block(size), stage)


def _large_block(size: int) -> int:
    """With many short calls, threads wait less for each other in large blocks, and equal ones."""
    threads = _thread_count()
    if size <= BLOCK:
        return BLOCK
    blocks_each = math.ceil(size / (threads * _LARGEST_IN_BLOCKS * BLOCK))
    return math.ceil(size / (threads * blocks_each))

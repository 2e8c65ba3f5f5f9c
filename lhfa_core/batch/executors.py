"""Where a batch runs: this computer's cores, or a Dask cluster."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from lhfa_core.base.errors import Cancelled, LhfaError
from lhfa_core.base.threads import cores

_stop: Any = None  # in a worker process of our own pool: an Event, set to cancel


def _start_worker(stop: Any) -> None:
    global _stop
    _stop = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches it through `stop`


def check_stop(stage: str | None, share: float | None) -> None:
    if _stop is not None and _stop.is_set():
        raise Cancelled


@contextmanager
def local_pool(workers: int | None = None) -> Iterator[Executor]:
    """Processes that start afresh, as they must on Windows and macOS, and stop when told."""
    context = multiprocessing.get_context("spawn")
    stop = context.Event()
    pool = ProcessPoolExecutor(min(workers or cores(), 61), context, _start_worker, (stop,))
    try:
        yield pool
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise LhfaError(
            'Dask is not installed. In a checkout, run pip install ".[dask]"; '
            "the installers do not include it."
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise LhfaError(
            f"No Dask scheduler answers at {address} ({error}). Check the address."
        ) from None
    with client:
        yield client.get_executor(pure=False)

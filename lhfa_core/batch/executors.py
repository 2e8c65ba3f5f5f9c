"""Where a batch runs: this computer's cores, or a Dask cluster."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.threads import cores


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches it through the batch's permit


@contextmanager
def local_pool(workers: int | None = None) -> Iterator[Executor]:
    """Processes that start afresh, as they must on Windows and macOS."""
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(min(workers or cores(), 61), context, _start_worker)
    try:
        yield pool
    finally:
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
    try:
        yield client.get_executor(pure=False)
    finally:
        with suppress(OSError):  # the cluster may have gone away
            client.close(timeout=5)

"""Progress and cancelling, without passing a callback through every function."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

# Gets a stage's name (None: as before) and its finished share (None: unknown).
# It stops the work by raising Cancelled.
Listener = Callable[[str | None, float | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(stage: str | None = None, share: float | None = None) -> None:
    """Say how far the work is. With no arguments, only give it the chance to be cancelled."""
    if listener := _listener.get():
        listener(stage, share)


def only_cancelling() -> AbstractContextManager[None]:
    """For a part of some work that tells its own progress: the part can still be cancelled."""
    listener = _listener.get()
    return reporting_to(listener and (lambda stage, share: listener(None, None)))

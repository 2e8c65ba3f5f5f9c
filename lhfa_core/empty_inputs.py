"""Doing without an input that holds no value, where another source can stand in."""

from collections.abc import Callable, Collection
from typing import TypeVar

from lhfa_core.base.errors import EmptyInputError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.outputs import lacking_inputs

Read = TypeVar("Read")


def without_empty_inputs(
    read: Callable[[list[str]], Read],
    present: Collection[str],
    config: Config,
    notices: list[Notice],
) -> Read:
    """`read` is given the inputs that it may use."""
    try:
        return read(list(present))
    except EmptyInputError as error:
        others = [ext for ext in present if ext != error.ext]
        if any(lacking_inputs(code, config.method, others) for code in result_codes(config)):
            raise
        notices.append(Caution(f"Every value in {error.label} is missing, so it was not used."))
        return without_empty_inputs(read, others, config, notices)

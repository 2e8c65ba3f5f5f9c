"""JSON that is a list of records, as a table of text, so that it takes the same path as any."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.tables.sources import Source, decoded, too_many_columns


def starts(start: bytes) -> bool:
    return bool(re.match(rb'(\xef\xbb\xbf)?\s*(\[\s*[{\[\]]|\{\s*")', start))


def _is_table(content: Any) -> bool:
    return isinstance(content, list) and bool(content) and all(isinstance(r, dict) for r in content)


def _tables(content: Any) -> Iterator[list[dict]]:
    """A service may wrap its records in an object, or give a list for each column."""
    if _is_table(content):
        yield content
    elif isinstance(content, dict):
        columns = [value for value in content.values() if isinstance(value, list)]
        if len(columns) == len(content) > 1 and len(set(map(len, columns))) == 1:
            yield [dict(zip(content, row, strict=True)) for row in zip(*columns, strict=True)]
        for name, value in content.items():
            units = content.get(f"{name}_units")
            for table in _tables(value):
                yield [units, *table] if isinstance(units, dict) else table


def _cells(record: dict, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _cells(value, "" if name == "properties" else f"{prefix}{name} ")
        elif not isinstance(value, list):
            text = "" if value is None else str(value).replace('"', " ")
            yield " ".join(f"{prefix}{name}".split()), " ".join(text.split())


def as_table(source: Source) -> Source:
    with source.opened() as (stream, size):
        if size > limits.JSON_BYTES:
            limit = limits.size_text(limits.JSON_BYTES)
            raise LhfaError(f"{source.label} is over the limit for JSON, {limit}. Save it as CSV.")
        text = decoded(stream.read()).lstrip("\ufeff").strip()
    try:
        # Loggers write a record on each line, with no list around them.
        content = json.loads("[" + re.sub(r"\}\s*\n\{", "},{", text) + "]")
        tables = _tables(content[0] if len(content) == 1 else content)
        records = [dict(_cells(record)) for record in max(tables, key=len, default=[])]
    except (ValueError, RecursionError) as error:
        raise LhfaError(f"{source.label} is damaged JSON ({error}). Download it again.") from None
    names = list(dict.fromkeys(name for record in records for name in record))
    if not names:
        raise LhfaError(f"{source.label} is JSON, but not a list of records. Export it as CSV.")
    if len(names) > limits.COLUMNS or len(names) * len(records) > limits.CELLS:
        raise too_many_columns(source.label)
    rows = [names, *([record.get(name, "") for name in names] for record in records)]
    lines = "".join("\t".join(row) + "\n" for row in rows)
    return replace(source, content=lines.encode(errors="replace"))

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


def _tables(content: Any, path: str = "") -> Iterator[tuple[str, list[dict]]]:
    """Each by its name. A service may wrap records in an object, or give a list for each column."""
    if _is_table(content):
        yield path, content
    elif isinstance(content, dict):
        columns = {n: v for n, v in content.items() if isinstance(v, list) and not _is_table(v)}
        if len(columns) > 1 and len(set(map(len, columns.values()))) == 1:
            rows = zip(*columns.values(), strict=True)
            yield path, [dict(zip(columns, row, strict=True)) for row in rows]
        for name, value in content.items():
            units = content.get(f"{name}_units")
            for inner, table in _tables(value, f"{path} {name}".strip()):
                yield inner, [units, *table] if isinstance(units, dict) else table


def _cells(record: dict, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _cells(value, "" if name == "properties" else f"{prefix}{name} ")
        elif not isinstance(value, list):
            text = "" if value is None else str(value).replace('"', " ")
            yield " ".join(f"{prefix}{name}".split()), " ".join(text.split())


def _as_text(label: str, records: list[dict[str, str]]) -> bytes:
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(names) > limits.COLUMNS or len(names) * len(records) > limits.CELLS:
        raise too_many_columns(label)
    rows = [names, *([record.get(name, "") for name in names] for record in records)]
    return "".join("\t".join(row) + "\n" for row in rows).encode(errors="replace")


def as_sheets(source: Source) -> dict[str, Source]:
    """Several lists are like a workbook's sheets; a single one has no name."""
    with source.opened() as (stream, size):
        if size > limits.JSON_BYTES:
            limit = limits.size_text(limits.JSON_BYTES)
            raise LhfaError(f"{source.label} is over the limit for JSON, {limit}. Save it as CSV.")
        text = decoded(stream.read()).lstrip("\ufeff").strip()
    try:
        # Loggers write a record on each line, with no list around them.
        content = json.loads("[" + re.sub(r"\}\s*\n\{", "},{", text) + "]")
        tables = _tables(content[0] if len(content) == 1 else content)
        found = {name: [dict(_cells(record)) for record in table] for name, table in tables}
    except (ValueError, RecursionError) as error:
        raise LhfaError(f"{source.label} is damaged JSON ({error}). Download it again.") from None
    if not found:
        raise LhfaError(f"{source.label} is JSON, but not a list of records. Export it as CSV.")
    if len(found) == 1:
        return {"": replace(source, content=_as_text(source.label, *found.values()))}
    return {
        name: Source(f"{source.label} [{name}]", source.path, content=_as_text(source.label, rows))
        for name, rows in found.items()
    }

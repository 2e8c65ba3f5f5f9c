"""JSON that is a list of records, as a table of text, so that it takes the same path as any."""

import codecs
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.tables.sources import Source, decoded, too_many_columns

# Not JSON, but often found in it: comments, and the fence around a text copied from a web page.
_REMARK = r"//[^\n]*|/\*.*?\*/|```\w*"
_GAP = rf"(?:\s|{_REMARK})*+"
_START = re.compile(rf'{_GAP}(\[{_GAP}[{{\[\]]|\{{{_GAP}")', re.S)
_STRING = r'"(?:[^"\\\n]|\\.)*+"'


def starts(start: bytes) -> bool:
    return bool(_START.match(decoded(start.removeprefix(codecs.BOM_UTF8))))


def _without(pattern: str, text: str) -> str:
    """Strings stay whole, and every line keeps its number."""
    outside_strings = re.compile(f"({_STRING})|{pattern}", re.S)
    return outside_strings.sub(lambda match: match[1] or "\n" * match[0].count("\n"), text)


def _parsed(text: str) -> Any:
    def values_in(text: str) -> list:
        # Loggers write a record on each line, with no list around them.
        return json.loads("[" + re.sub(r"\}(\s*\n)\{", r"},\1{", text) + "]")

    try:
        values = values_in(text)
    except json.JSONDecodeError:  # perhaps for its remarks, or a comma after the last item
        values = values_in(_without(r",(?=\s*[\]}])", _without(_REMARK, text)))
    return values[0] if len(values) == 1 else values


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
        text = decoded(stream.read()).lstrip("\ufeff").rstrip()
    try:
        tables = _tables(_parsed(text))
        found = {name: [dict(_cells(record)) for record in table] for name, table in tables}
    except json.JSONDecodeError as error:
        raise LhfaError(
            f"{source.label}, line {error.lineno}: the JSON is damaged or cut short there. "
            "Correct that line, or download the file again."
        ) from None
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

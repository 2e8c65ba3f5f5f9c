"""Line breaks inside quoted cells, which a spreadsheet writes for a note or a name on two lines."""

import re
from itertools import pairwise

_MOST_BREAKS = 30  # in one record
_PART_OF_A_STAMP = re.compile(rb"\d[-/.:]\d|\d{4}")


def _is_one_record(text: bytes, separator: bytes) -> bool:
    """Two stray quotes, such as ditto or inch marks, must not swallow the records between them."""
    parts = text.split(b'"')
    outside = b"".join(parts[::2])
    for before, inside, after in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
        if b"\n" not in inside:
            continue
        edges = before.rstrip(b" ")[-1:], after.lstrip(b" ")[:1]
        if any(edge not in (b"", separator) for edge in edges):
            return False
        if inside.count(separator) >= outside.count(separator) and _PART_OF_A_STAMP.search(inside):
            return False
    return True


def on_single_lines(lines: list[bytes], separator: str) -> list[bytes]:
    """Each record on its first line. Its other lines become empty, so line numbers stay true."""
    lines = list(lines)
    unpaired = [index for index, line in enumerate(lines) if line.count(b'"') % 2]
    done = -1
    for first, last in pairwise(unpaired):
        if first <= done or last - first > _MOST_BREAKS:
            continue
        record = lines[first : last + 1]
        if _is_one_record(b"\n".join(record), separator.encode()):
            lines[first : last + 1] = [b" ".join(record), *[b""] * (last - first)]
            done = last
    return lines

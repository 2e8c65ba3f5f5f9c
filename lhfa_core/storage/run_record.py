"""The run record, `<Lake>_run.json`: what is needed to repeat a run, and to show it again."""

import base64
import json
import math
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed, quoted
from lhfa_core.records.basin import LakeFacts, basin_of
from lhfa_core.records.grid import Grid
from lhfa_core.records.season import Filling
from lhfa_core.results.result import ChainMap, Result
from lhfa_core.settings.config import Config, checked, settings_in_force
from lhfa_core.tables.sources import Source
from lhfa_core.version import PROGRAM

FORMAT = 2
_MOST_BYTES = 256 * 1024**2
_DAMAGE = (
    LhfaError,
    ValueError,
    KeyError,
    TypeError,
    AttributeError,
    RecursionError,
    OverflowError,
    zlib.error,
)


@dataclass(frozen=True)
class Record:
    notices: list[Notice]
    config: Config | None = None
    step: int | None = None
    files: dict[str, str] = field(default_factory=dict)
    passed_over: dict[str, str] = field(default_factory=dict)
    version: str = ""
    estimated: list[str] | None = None
    facts: LakeFacts = field(default_factory=LakeFacts)
    entries: Mapping[str, Any] = field(default_factory=dict)  # all of it, as it was read


def _file_list(sha256: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"name": name, "sha256": digest} for name, digest in sha256.items()]


def _files_in(listing: list[dict[str, str]]) -> dict[str, str]:
    return {str(file["name"]): file["sha256"] for file in listing}


def _notice_entry(notice: Notice) -> dict[str, Any]:
    needs = {"needs": notice.needs} if notice.needs else {}
    return {"level": notice.level, "text": str(notice), **needs}


def _notice_in(entry: dict[str, Any]) -> Notice:
    kind = Caution if entry["level"] == "warning" else Notice
    needs = (Need(str(name), str(value)) for name, value in entry.get("needs", ()))
    return kind(entry["text"]).needing(*needs)


def _facts_entry(facts: LakeFacts) -> dict[str, Any]:
    entry: dict[str, Any] = {"values": dict(facts.values), "origins": dict(facts.origins)}
    if basin := facts.basin:
        depths, areas = basin.depths.tolist(), basin.areas.tolist()
        entry["basin"] = {"file": basin.label, "depths": depths, "areas": areas}
    return entry


def _facts_in(entry: dict[str, Any]) -> LakeFacts:
    values, basin = {name: float(value) for name, value in entry["values"].items()}, None
    if shape := entry.get("basin"):
        basin = basin_of(dict(zip(shape["depths"], shape["areas"], strict=True)), shape["file"])
    return LakeFacts(values, dict(entry["origins"]), basin)


def _estimated_in(record: dict[str, Any]) -> list[str]:
    if "estimated" in record:
        return list(record["estimated"])
    # Version 2.0 said it only in a notice.
    texts = (notice["text"] for notice in record["notices"])
    was_estimated = any(text.startswith("Incoming long-wave is estimated") for text in texts)
    return ["Qlin", "Qlnet", "Qtot"] if was_estimated else []


def _packed(values: Array, kind: str) -> str:
    return base64.b64encode(zlib.compress(values.astype(kind).tobytes(), 3)).decode()


def _unpacked(text: str, kind: str, *shape: int) -> Array:
    size = math.prod(shape) * np.dtype(kind).itemsize
    if not 0 < size <= _MOST_BYTES:
        raise ValueError(shape)
    content = zlib.decompressobj().decompress(base64.b64decode(text), size)
    return np.frombuffer(content, kind).reshape(shape)


def _flags_entry(flags: Mapping[str, Array]) -> list[dict[str, str]]:
    """Most outputs have the same flags as several others."""
    groups: list[list[str]] = []
    for code, values in flags.items():
        if same := next((g for g in groups if np.array_equal(flags[g[0]], values)), None):
            same.append(code)
        else:
            groups.append([code])
    return [{"outputs": " ".join(g), "uint16": _packed(flags[g[0]], "<u2")} for g in groups]


def _flags_in(entry: list[dict[str, str]], rows: int) -> dict[str, Array]:
    flags: dict[str, Array] = {}
    for group in entry:
        flags |= dict.fromkeys(group["outputs"].split(), _unpacked(group["uint16"], "<u2", rows))
    return flags


def _chain_entry(chain: ChainMap) -> dict[str, Any]:
    return {
        "start": int(chain.grid.start),
        "step": int(chain.grid.step),
        "steps": int(chain.grid.size),
        "depths": chain.depths.tolist(),
        "float32": _packed(chain.temperatures.round(2), "<f4"),  # it is only drawn
    }


def _chain_in(entry: dict[str, Any]) -> ChainMap:
    grid = Grid(int(entry["start"]), int(entry["step"]), int(entry["steps"]))
    depths = np.array(entry["depths"], float)
    return ChainMap(grid, depths, _unpacked(entry["float32"], "<f4", depths.size, grid.size))


def with_details(result: Result, record: Record) -> Result:
    """Adds what format 2 has and the results file lacks. A damaged part costs only itself."""
    readers: dict[str, Callable[[Any], Any]] = {
        "flags": lambda entry: _flags_in(entry, result.time.size),
        "chain_map": _chain_in,
        "filling": Filling.from_json,
        "proposed_ice": lambda text: checked("ice", text),
    }
    details, damaged = {}, []
    for name in filter(record.entries.__contains__, readers):
        try:
            details[name] = readers[name](record.entries[name])
        except _DAMAGE:
            damaged.append(quoted(name))
    notices = list(result.notices)
    if damaged:
        notices.append(
            Caution(
                f"The run record is damaged at {listed(damaged)}, so figures and summaries may "
                "lack their marks of flagged, filled or frozen rows. Run the lake again."
            )
        )
    return replace(result, notices=notices, **details)


def record_bytes(result: Result, results_sha256: str) -> bytes:
    record = {
        "format": FORMAT,
        "program": PROGRAM,
        "version": result.version,
        "lake": result.lake,
        "settings": settings_in_force(result.config) if result.config else {},
        "inputs": _file_list(result.files),
        "results": {
            "rows": int(result.time.size),
            "step": int(result.step),
            "sha256": results_sha256,
        },
        "notices": [_notice_entry(notice) for notice in result.notices],
    }
    if result.flags:
        record["estimated"] = list(result.estimated)
    if result.facts.supplied:
        record["facts"] = _facts_entry(result.facts)
    if result.passed_over:
        record["passed_over"] = _file_list(result.passed_over)
    if result.proposed_ice:
        record["proposed_ice"] = "; ".join(map(str, result.proposed_ice))
    if result.filling:
        record["filling"] = result.filling.to_json()
    if result.flags:
        record["flags"] = _flags_entry(result.flags)
    if result.chain_map:
        record["chain_map"] = _chain_entry(result.chain_map)
    return (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def read_record(path: Path, results_sha256: str) -> Record:
    """The record, if it is that of these very results: MATLAB may have rewritten them since."""
    try:
        record = json.loads(Source.at(path).start(_MOST_BYTES))
        if record["results"]["sha256"] == results_sha256:
            return Record(
                [_notice_in(entry) for entry in record["notices"]],
                Config(**record["settings"]) if record["settings"] else None,
                max(1, int(record["results"]["step"])),
                _files_in(record["inputs"]),
                _files_in(record.get("passed_over", [])),
                str(record["version"]),
                _estimated_in(record),
                _facts_in(record["facts"]) if "facts" in record else LakeFacts(),
                record,
            )
    except _DAMAGE:
        pass  # the results are still worth showing
    unknown = Caution(
        "No run record describes these results, so their settings and warnings are unknown. If "
        "MATLAB wrote them, they have the faults of the original method."
    )
    return Record([unknown])

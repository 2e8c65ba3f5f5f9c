"""The run record, `<Lake>_run.json`: what is needed to repeat a run."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.records.basin import LakeFacts, basin_of
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config, settings_in_force
from lhfa_core.tables.sources import Source, short_text
from lhfa_core.version import PROGRAM

FORMAT = 1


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
    return (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def read_record(path: Path, results_sha256: str) -> Record:
    """The record, if it is that of these very results: MATLAB may have rewritten them since."""
    try:
        record = json.loads("\n".join(short_text(Source.at(path))))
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
            )
    except (
        LhfaError,
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        RecursionError,
        OverflowError,
    ):
        pass  # the results are still worth showing
    unknown = Caution(
        "No run record describes these results, so their settings and warnings are unknown. If "
        "MATLAB wrote them, they have the faults of the original method."
    )
    return Record([unknown])

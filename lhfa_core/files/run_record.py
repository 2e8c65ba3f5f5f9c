"""The run record, `<Lake>_run.json`: what is needed to repeat a run."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.files.sources import Source, short_text
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config, settings_in_force
from lhfa_core.version import PROGRAM, __version__

FORMAT = 1


@dataclass(frozen=True)
class Record:
    notices: list[Notice]
    config: Config | None = None
    step: int | None = None
    files: dict[str, str] = field(default_factory=dict)


def record_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_run.json"


def record_bytes(result: Result, results_sha256: str) -> bytes:
    record = {
        "format": FORMAT,
        "program": PROGRAM,
        "version": __version__,
        "lake": result.lake,
        "settings": settings_in_force(result.config) if result.config else {},
        "inputs": [{"name": name, "sha256": digest} for name, digest in result.files.items()],
        "results": {
            "rows": int(result.time.size),
            "step": int(result.step),
            "sha256": results_sha256,
        },
        "notices": [{"level": notice.level, "text": str(notice)} for notice in result.notices],
    }
    return (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def read_record(path: Path, results_sha256: str) -> Record:
    """The record, if it is that of these very results: MATLAB may have rewritten them since."""
    try:
        record = json.loads("\n".join(short_text(Source.at(path))))
        if record["results"]["sha256"] == results_sha256:
            return Record(
                [
                    (Caution if one["level"] == "warning" else Notice)(one["text"])
                    for one in record["notices"]
                ],
                Config(**record["settings"]) if record["settings"] else None,
                max(1, int(record["results"]["step"])),
                {one["name"]: one["sha256"] for one in record["inputs"]},
            )
    except (LhfaError, ValueError, KeyError, TypeError, RecursionError, OverflowError):
        pass  # the results are still worth showing
    unknown = Caution(
        "No run record describes these results, so their settings and warnings are unknown. If "
        "MATLAB wrote them, they have the faults of the original method."
    )
    return Record([unknown])

"""A run's folder: what the server asks of the run's process, and what that answers."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

# Neither ends in .zip, so neither can be the name that a sender gave the upload.
UPLOAD, DOWNLOAD = "upload", "download"
LAKE_FOLDERS = "results"
_JOB, _PROGRESS, _OUTCOME = "job.json", "progress.json", "outcome.json"


@dataclass(frozen=True)
class Job:
    zip_name: str  # as its sender called it
    settings: dict[str, str]  # replace those of each .hfx


@dataclass(frozen=True)
class Progress:
    stage: str = "Starting"
    share: float | None = None


@dataclass(frozen=True)
class LakeOutcome:
    name: str
    refusal: str = ""
    method: str = ""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)  # by kind; paths within the run's folder
    style_hashes: list[str] = field(default_factory=list)  # of the report's style sheets


@dataclass(frozen=True)
class Outcome:
    lakes: list[LakeOutcome] = field(default_factory=list)
    refusal: str = ""  # of the whole upload

    @property
    def has_results(self) -> bool:
        return any(not lake.refusal for lake in self.lakes)


def _write(path: Path, content: Job | Progress | Outcome) -> None:
    unfinished = path.with_suffix(".part")
    unfinished.write_text(json.dumps(asdict(content)), "ascii")
    unfinished.replace(path)


def _read(path: Path) -> Any:
    return json.loads(path.read_text("ascii"))


def write_job(folder: Path, job: Job) -> None:
    _write(folder / _JOB, job)


def read_job(folder: Path) -> Job:
    return Job(**_read(folder / _JOB))


def write_progress(folder: Path, progress: Progress) -> None:
    _write(folder / _PROGRESS, progress)


def read_progress(folder: Path) -> Progress:
    try:
        return Progress(**_read(folder / _PROGRESS))
    except OSError:
        return Progress()


def write_outcome(folder: Path, outcome: Outcome) -> None:
    _write(folder / _OUTCOME, outcome)


def read_outcome(folder: Path) -> Outcome:
    outcome = _read(folder / _OUTCOME)
    return Outcome([LakeOutcome(**lake) for lake in outcome["lakes"]], outcome["refusal"])

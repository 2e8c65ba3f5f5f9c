"""Every lake of an uploaded zip, run as `lhfa run` would, and the download that results.

The working directory is the run's folder. The core gets only relative paths, so that no message,
report or run record can name a folder of the server.
"""

import base64
import hashlib
import logging
import os
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, ordered
from lhfa_core.base.progress import Listener, reporting_to
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.lake.finding import Lake, lakes_at, no_lake, without_stations
from lhfa_core.lake.site import lake_config
from lhfa_core.run import run_and_save
from lhfa_core.storage.file_names import folded, record_path, results_path
from lhfa_core.web.hints import with_hint
from lhfa_core.web.job import DOWNLOAD, LAKE_FOLDERS, UPLOAD, Job, LakeOutcome, Outcome
from lhfa_core.web.uploads import portable_name

_FORMATS = ("html", "png")
_MESSAGES = "messages.txt"


def _refusal(error: Exception) -> str:
    if isinstance(error, LhfaError):
        return with_hint(error).replace(f"{Path.cwd()}{os.sep}", "")
    if isinstance(error, MemoryError):
        return (
            "This needs more memory than the server allows. "
            "Select fewer outputs or a longer output resolution."
        )
    logging.getLogger(__name__).error("A run failed", exc_info=error)
    return (
        "The program met an unexpected error. Please tell the person who runs this server; "
        "the details are in its log."
    )


def _lakes_in(upload: Path, station: str | None) -> list[Lake]:
    lakes = []
    for lake in without_stations(lakes_at(upload), [station]):
        candidates = {
            ext: tuple(replace(source, path=upload) for source in sources)
            for ext, sources in lake.candidates.items()
        }
        lakes.append(replace(lake, home=upload, candidates=candidates))
    if not lakes:
        raise no_lake(upload)
    return lakes


def _style_hashes(report: Path) -> list[str]:
    """With these, a content security policy can allow the report's own style and no other."""
    sheets = re.findall(rb"<style>(.*?)</style>", report.read_bytes(), re.S)
    return [base64.b64encode(hashlib.sha256(sheet).digest()).decode() for sheet in sheets]


def _run_lake(lake: Lake, settings: Mapping[str, str], folder: Path) -> LakeOutcome:
    config, notices = lake_config(lake, {**settings, "write": "Y"})
    result, saved = run_and_save(lake, config, folder, _FORMATS, notices)
    notices = ordered([*result.notices, *saved.notices])
    report = folder / (lake.name + EXPORTS["html"].ending)
    return LakeOutcome(
        lake.name,
        method=config.method,
        warnings=[with_hint(notice) for notice in notices if isinstance(notice, Caution)],
        notes=[with_hint(notice) for notice in notices if not isinstance(notice, Caution)],
        files={
            "results": str(results_path(folder, lake.name)),
            "record": str(record_path(folder, lake.name)),
            "report": str(report),
        },
        style_hashes=_style_hashes(report),
    )


def _distinct_names(lakes: list[LakeOutcome]) -> Iterator[str]:
    """Lakes that share a name get a folder each."""
    taken = {_MESSAGES}
    for lake in lakes:
        name, number = portable_name(lake.name), 1
        while folded(name) in taken:
            number += 1
            name = f"{portable_name(lake.name)}-{number}"
        taken.add(folded(name))
        yield name


def _message_lines(name: str, lake: LakeOutcome) -> Iterator[str]:
    if lake.refusal:
        yield f"{name}: no results. {lake.refusal}"
    else:
        yield f"{name}: computed by the {lake.method} method."
    yield from (f"warning: {warning}" for warning in lake.warnings)
    yield from (f"note: {note}" for note in lake.notes)
    yield ""


def _pack(lakes: list[LakeOutcome]) -> None:
    lines: list[str] = []
    with zipfile.ZipFile(DOWNLOAD, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, lake in zip(_distinct_names(lakes), lakes, strict=True):
            lines += _message_lines(name, lake)
            if lake.refusal:
                continue
            prefix = f"{name}/" if len(lakes) > 1 else ""
            for path in sorted(filter(Path.is_file, Path(lake.files["results"]).parent.iterdir())):
                archive.write(path, prefix + portable_name(path.name))
        archive.writestr(_MESSAGES, "\r\n".join(lines).encode(errors="replace"))


def _with_prefix(listener: Listener, prefix: str) -> Listener:
    return lambda stage, share: listener(stage and prefix + stage, share)


def _run_lakes(lakes: list[Lake], job: Job, listener: Listener) -> Iterator[LakeOutcome]:
    for number, lake in enumerate(lakes, 1):
        prefix = f"Lake {number} of {len(lakes)}. " if len(lakes) > 1 else ""
        try:
            with reporting_to(_with_prefix(listener, prefix)):
                outcome = _run_lake(lake, job.settings, Path(LAKE_FOLDERS, str(number)))
        except Exception as error:
            outcome = LakeOutcome(lake.name, _refusal(error))
        yield outcome


def run_upload(job: Job, listener: Listener) -> Outcome:
    """A lake that is refused does not stop the others. The upload is deleted afterwards."""
    upload = Path(job.zip_name)
    try:
        Path(UPLOAD).rename(upload)
        lakes = _lakes_in(upload, job.settings.get("fill_from"))
        outcome = Outcome(list(_run_lakes(lakes, job, listener)))
        upload.unlink()
        if outcome.has_results:
            listener("Packing the results", None)
            _pack(outcome.lakes)
    except Exception as error:
        return Outcome(refusal=_refusal(error))
    return outcome

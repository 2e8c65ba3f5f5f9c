"""Saving a run or a study: all of its files, or none."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.base.wording import counted, listed
from lhfa_core.exports.formats import EXPORTS, FIGURE_TYPES, VIEW_NAMES
from lhfa_core.exports.netcdf import write_netcdf
from lhfa_core.exports.plain import csv_text, summary_text, table_text
from lhfa_core.exports.workbook import write_workbook
from lhfa_core.lake.plt import MOST_PIXELS, FigureStyle
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import GENERAL_NOTE, summary_notes
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.storage.atomic import Staging, staging
from lhfa_core.storage.figure_choices import FigureChoices
from lhfa_core.storage.file_names import record_path, results_path
from lhfa_core.storage.history import History
from lhfa_core.storage.results_file import results_text
from lhfa_core.storage.run_record import record_bytes
from lhfa_core.studies.study import Study

if TYPE_CHECKING:  # matplotlib loads only if a figure is saved
    from matplotlib.figure import Figure

_VECTORS = (".pdf", ".svg")


class Saved(NamedTuple):
    paths: list[Path]
    notices: list[Notice]
    sha256: dict[Path, str]


def stage_figure(files: Staging, figure: "Figure", target: Path, dpi: float = 200) -> None:
    from lhfa_core.figures.look import save_figure
    from lhfa_core.figures.thinning import keep_detail

    if target.suffix.lower() in _VECTORS:
        keep_detail(figure)
    with files.file(target) as path:
        save_figure(figure, path, target.suffix[1:].lower(), dpi)


def stage_printed(files: Staging, figure: "Figure", target: Path, dpi: int) -> None:
    pixels = figure.get_size_inches().prod() * dpi**2
    if pixels > MOST_PIXELS and target.suffix.lower() not in _VECTORS:
        raise LhfaError("The figure is over 100 megapixels. Lower its size or its dpi.")
    stage_figure(files, figure, target, dpi)


def save_journal_figure(result: Result, folder: Path, choices: FigureChoices) -> Saved:
    from lhfa_core.figures.journal import journal_figure
    from lhfa_core.figures.printing import set_for_print

    printed = set_for_print(journal_figure(result, choices), choices)
    target = folder / f"{result.lake}_figure.{choices.type}"
    with staging(History(folder, result.lake)) as files:
        stage_printed(files, printed.figure, target, choices.dpi)
    caption = Notice(f"For the caption of {target.name}: {printed.caption}")
    return Saved(files.targets, [*printed.faults, caption], files.sha256)


def stage_export(files: Staging, result: Result, form: str, target: Path) -> list[Notice]:
    """`form` is a key of `formats.EXPORTS`."""
    report(f"Writing {target.name}")
    if form == "csv":
        files.write(target, csv_text(result))
    elif form == "summary":
        files.write(target, summary_text(result))
    elif form == "weather":
        from lhfa_core.exports.weather import weather_text

        text, notices = weather_text(result)
        files.write(target, text)
        return notices
    elif form == "html":
        from lhfa_core.exports.report import report_html

        files.write(target, [report_html(result).encode(errors="replace")])
    else:
        with files.file(target) as path:
            return (write_workbook if form == "xlsx" else write_netcdf)(result, path)
    return []


def _stage_results(files: Staging, result: Result, folder: Path) -> None:
    results = results_path(folder, result.lake)
    files.write(results, results_text(result), backup=True)
    record = record_bytes(result, files.sha256[results])
    files.write(record_path(folder, result.lake), [record], backup=True)


def _stage_output_figures(files: Staging, result: Result, folder: Path, style: FigureStyle) -> None:
    from lhfa_core.figures.output_figures import output_files

    for number, (code, content) in enumerate(output_files(result, style)):
        report("Saving figures", number / len(result.columns))
        files.write(folder / f"{result.lake}_{code}.{style.file_type}", [content])


def _left_from_earlier(folder: Path, lake: str, written: Collection[Path]) -> list[Notice]:
    """They stay where they are: a paper or a script may use them."""
    names = {lake + export.ending for export in EXPORTS.values()}
    stems = {f"{lake}_{name}" for name in (*OUTPUTS, *VIEW_NAMES, "figure")}
    left = sorted(
        path.name
        for path in folder.iterdir()
        if (path.name in names or path.stem in stems) and path not in written
    )
    if not left:
        return []
    shown = [*left[:3], counted(len(left) - 3, "other file")] if len(left) > 4 else left
    return [Notice(f"From an earlier run, and not replaced: {listed(shown)}.")]


def save_run(
    result: Result,
    folder: Path,
    write: bool,
    style: FigureStyle | None,
    formats: Collection[str] = (),
) -> Saved:
    """With `write`, the results file and run record; with a `style`, each output's figure."""
    notices: list[Notice] = []
    with staging(History(folder, result.lake)) as files:
        if write:
            _stage_results(files, result, folder)
        if style:
            _stage_output_figures(files, result, folder, style)
        for form in (form for form in formats if form in EXPORTS):
            notices += stage_export(
                files, result, form, folder / (result.lake + EXPORTS[form].ending)
            )
        if "summary" in formats:
            notes = (note for note in summary_notes(result) if note != GENERAL_NOTE)
            notices += [Notice(f"In the summary: {note}") for note in notes]
        if types := [form for form in formats if form in FIGURE_TYPES]:
            from lhfa_core.figures.views import all_views

            for name, figure in all_views(result):
                for file_type in types:
                    stage_figure(files, figure, folder / f"{result.lake}_{name}.{file_type}")
    if results_path(folder, result.lake) in files.changed:
        notices += _left_from_earlier(folder, result.lake, files.targets)
    return Saved(files.targets, notices, files.sha256)


def save_study(study: Study, folder: Path, file_types: Collection[str] = ("png",)) -> Saved:
    from lhfa_core.figures.look import LIGHT
    from lhfa_core.figures.study_figures import figures_of

    stem = study.subject if study.kind == "profile" else f"{study.subject}_{study.kind}"
    with staging(History(folder, study.subject)) as files:
        for name, columns in study.columns.items():
            files.write(
                folder / f"{stem}_{name}.txt", table_text(columns, "\t", 7, "NaN"), backup=True
            )
        for ending, text in study.texts.items():
            content = text.replace("\n", "\r\n").encode(errors="replace")
            files.write(folder / f"{study.subject}_{ending}", [content], backup=True)
        lines = "".join(f"{notice.level}: {notice}\r\n" for notice in study.notices)
        files.write(folder / f"{stem}_notices.txt", [lines.encode(errors="replace")])
        for name, draw in figures_of(study).items():
            report("Saving figures")
            figure = draw(study, LIGHT)
            for file_type in file_types:
                ending = "" if name == study.kind else f"_{name}"
                stage_figure(files, figure, folder / f"{stem}{ending}.{file_type}")
    return Saved(files.targets, [], files.sha256)

"""What each command does. Those used less often import their own modules, to keep `run` quick."""

from argparse import Namespace
from contextlib import nullcontext
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.wording import quoted
from lhfa_core.check.timing import coverage_rows
from lhfa_core.cli.terminal import list_written, print_table, tell
from lhfa_core.exports.saving import save_journal_figure, save_run, save_study
from lhfa_core.lake.check import check_lake
from lhfa_core.lake.finding import Lake, one_lake
from lhfa_core.lake.site import lake_config
from lhfa_core.results.readout import text_rows
from lhfa_core.run import run_and_save
from lhfa_core.settings.config import RECOMMENDED, Config, setting_named
from lhfa_core.storage.figure_choices import (
    FigureChoices,
    read_choices,
    remembered_choices,
    with_choices,
)
from lhfa_core.storage.file_names import is_results_file
from lhfa_core.storage.results_file import read_results
from lhfa_core.studies.study import Study


def _changes(arguments: Namespace) -> dict[str, str]:
    changes = dict(RECOMMENDED) if arguments.recommended else {}
    changes |= {setting_named(name): value for name, value in arguments.set}
    return changes | ({"date_order": arguments.date_order} if arguments.date_order else {})


def _opened(arguments: Namespace) -> tuple[Lake, Config, list[Notice]]:
    changes = _changes(arguments)
    lake = one_lake(arguments.path, arguments.lake, changes.get("fill_from"))
    return lake, *lake_config(lake, changes)


def _figure_choices(words: list[str], notices: list[Notice]) -> FigureChoices:
    if words and words[0].lower().endswith(".json"):
        choices, words = read_choices(Path(words[0])), words[1:]
    else:
        choices = remembered_choices(notices)
    if bare := [word for word in words if "=" not in word]:
        raise LhfaError(f"--figure takes NAME=VALUE, such as width=85; not {quoted(bare[0])}.")
    changes = {name.strip().lower(): value for name, value in (w.split("=", 1) for w in words)}
    # Panels and period belong to a view, so those of another one are not carried over.
    fresh = {"panels": "", "by": ""} if changes.get("view", choices.view) != choices.view else {}
    if "panels" in changes and "view" not in changes and choices.view != "budget":
        fresh = {"view": "series", "by": choices.by if choices.view == "series" else ""}
    return with_choices(choices, fresh | changes)


def run_command(arguments: Namespace) -> None:
    formats = list(dict.fromkeys(arguments.format))
    remarks: list[Notice] = []
    figure = None if arguments.figure is None else _figure_choices(arguments.figure, remarks)
    if is_results_file(arguments.path):
        if not (formats or figure) or arguments.set or arguments.recommended:
            raise LhfaError(
                f"{arguments.path.name} holds results, which can only be exported: give --format "
                "or --figure, and no settings. To compute them again, run the lake's .hfx."
            )
        result = read_results(arguments.path, arguments.date_order)
        folder = arguments.out or arguments.path.parent
        saved = save_run(result, folder, False, None, formats)
    else:
        lake, config, notices = _opened(arguments)
        folder = arguments.out or lake.folder
        result, saved = run_and_save(lake, config, folder, formats, notices)
        if not config.write:
            saved.notices.append(
                Notice("No results file was written: write results is N. Use --set write=Y.")
            )
    tell(ordered([*result.notices, *saved.notices, *remarks]))
    list_written(saved.paths)
    if figure:
        saved = save_journal_figure(result, folder, figure)
        tell(saved.notices)
        list_written(saved.paths)


def example_command(arguments: Namespace) -> None:
    from lhfa_core.example.example_lake import write_example

    print(
        "Wrote a simulated lake. Run it with: lhfa run "
        f"{quoted(str(write_example(arguments.folder)), 4096)}"
    )


def check_command(arguments: Namespace) -> None:
    lake, config, notices = _opened(arguments)
    found = check_lake(lake, config)
    if found.coverages:
        print_table(coverage_rows(found.coverages))
    notices = ordered([*notices, *found.notices])
    tell(notices)
    if found.refusals:
        raise LhfaError(" ".join(map(str, found.refusals)))
    print(f"Warnings: {sum(isinstance(notice, Caution) for notice in notices)}")


def batch_command(arguments: Namespace) -> int:
    from lhfa_core.batch.executors import dask_cluster
    from lhfa_core.batch.running import batch

    formats = list(dict.fromkeys(arguments.format))
    with dask_cluster(arguments.dask) if arguments.dask else nullcontext() as executor:
        study = batch(
            arguments.paths, arguments.out, _changes(arguments), executor, formats, arguments.jobs
        )
    tell(study.notices)
    list_written([arguments.out / "summary.csv"])
    return int((study.columns["summary"]["status"] != "ok").any())


def _finish(study: Study, arguments: Namespace, *shown: str) -> None:
    saved = save_study(study, arguments.out, list(dict.fromkeys(arguments.format or ["png"])))
    tell(study.notices)
    for table in (study.columns[name] for name in shown if name in study.columns):
        print_table([list(table), *text_rows(table.values())])
    list_written(saved.paths)


def schemes_command(arguments: Namespace) -> None:
    from lhfa_core.studies.from_files import schemes_of_lake

    _finish(schemes_of_lake(*_opened(arguments)), arguments, "means", "stress")


def profile_command(arguments: Namespace) -> None:
    from lhfa_core.studies.from_files import profiles_in_file
    from lhfa_core.studies.profiles import fit_options

    options = fit_options(
        arguments.karman,
        arguments.dry,
        arguments.zero_displacement,
        arguments.shared,
        arguments.altitude,
    )
    _finish(profiles_in_file(arguments.file, options, arguments.date_order), arguments)


def compare_command(arguments: Namespace) -> None:
    from lhfa_core.studies.flux_columns import FluxFilter
    from lhfa_core.studies.from_files import calibration_of_lake, comparison_of_lake

    lake, config, notices = _opened(arguments)
    selection = FluxFilter(
        arguments.flags, arguments.flag_column, arguments.sector, arguments.measured_stamps
    )
    if arguments.measured:
        study = comparison_of_lake(lake, config, arguments.measured, selection, notices)
        _finish(study, arguments, "scores", "ustar", "coefficients", "roughness", "closure")
    elif selection != FluxFilter():
        raise LhfaError("Those options select measured flux, so they need --measured FILE.")
    else:
        _finish(calibration_of_lake(lake, config, notices), arguments, "factor", "evaporation")

"""The `import` command. The engine loads only when it runs, to keep `--help` quick."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import listed, quoted, suggestion
from lhfa_core.cli.flags import add_date_order, add_out, add_pairs
from lhfa_core.cli.hints import with_flags
from lhfa_core.cli.terminal import list_written, print_table, tell
from lhfa_core.settings.config import checked, setting_named
from lhfa_core.settings.inputs import INPUTS

_PAIRS = {
    "--map": ("EXT=COLUMN", "a column's name or number; U,V for wind; none to leave out"),
    "--unit": (
        "EXT=UNIT",
        "such as F, K, knots, kPa, MJ/m2; for rh, a temperature unit means dew point",
    ),
    "--where": ("COLUMN=VALUE", "take only these rows, such as one site's; may be repeated"),
    "--set": ("NAME=VALUE", "the site: latitude, altitude, a sensor's height, utc_offset, stamps"),
}
_SWITCHES = {
    "--keep-flagged": "keep the values that a quality flag rejects",
    "--replace": "do not keep the records that the lake's files already hold",
    "--dry-run": "show what would become of every column, and write nothing",
}


def _year(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1000 <= int(text) < 3000):
        raise ArgumentTypeError(f"{quoted(text)} is not a year, such as 1981")
    return int(text)


def add_import_flags(importing: ArgumentParser) -> None:
    importing.set_defaults(action=import_command)
    importing.add_argument("files", type=Path, nargs="+", metavar="FILE")
    importing.add_argument("--lake", metavar="NAME", required=True, help="the lake's name")
    add_out(importing)
    for flag, (metavar, text) in _PAIRS.items():
        add_pairs(importing, flag, metavar, text)
    importing.add_argument(
        "--sheet", action="append", metavar="NAME", help="take only this sheet of a workbook"
    )
    importing.add_argument(
        "--epoch", type=_year, metavar="YEAR", help="day numbers count from 1 January of this year"
    )
    add_date_order(importing)
    for flag, text in _SWITCHES.items():
        importing.add_argument(flag, action="store_true", help=text)


def _by_input(pairs: list[tuple[str, str]], known: Iterable[str]) -> dict[str, str]:
    names, found = {name.lower(): name for name in known}, {}
    for word, value in pairs:
        name = names.get(word.lstrip(".").lower())
        if name is None:
            raise LhfaError(f"Unknown input {quoted(word)}. {suggestion(word, names.values())}")
        found[name] = value
    return found


def _site(pairs: list[tuple[str, str]]) -> dict[str, Any]:
    from lhfa_core.lake.site import TOLERANCES

    site = {setting_named(name): value for name, value in pairs}
    if others := [name for name in site if name not in TOLERANCES]:
        raise LhfaError(f"An import keeps only {listed(TOLERANCES)}, not {listed(others)}.")
    values = {name: checked(name, value) for name, value in site.items()}
    return {name: value for name, value in values.items() if value is not None}


def import_command(arguments: Namespace) -> None:
    from lhfa_core.headers.units import unit_named
    from lhfa_core.importing.choosing.selection import columns_called
    from lhfa_core.importing.mapping import saved_mapping
    from lhfa_core.importing.opening import open_files
    from lhfa_core.importing.plan import plan_import, selections_of, unmatched_rows
    from lhfa_core.importing.questions import DEPTH, Answers
    from lhfa_core.importing.writing import carry_out, finished, lake_in

    lake = lake_in(arguments.out, arguments.lake)
    saved = saved_mapping(lake.home, lake.name)
    answers = Answers(
        units={
            e: unit_named(text, e).name for e, text in _by_input(arguments.unit, INPUTS).items()
        },
        sheets=tuple(arguments.sheet) if arguments.sheet else None,
        site=_site(arguments.set),
        keep_flagged=arguments.keep_flagged,
        afresh=arguments.replace,
    )
    for column, value in arguments.where:
        answers.where[column] = (*answers.where.get(column, ()), value)
    files = open_files(
        arguments.files, arguments.date_order or saved.date_order, arguments.epoch or saved.epoch
    )
    selections = selections_of(files, answers, saved)
    if not unmatched_rows(selections):
        mapped = _by_input(arguments.map, [*INPUTS, DEPTH])
        answers.columns = {ext: columns_called(text, selections) for ext, text in mapped.items()}
    plan = plan_import(files, lake, saved, answers)
    questions = [with_flags(question.text) for question in plan.questions]
    if arguments.dry_run:
        print_table([("Table", "Column", "Use"), *plan.uses])
        tell(finished(plan)[1])
        print(*(f"question: {text}" for text in questions), "Nothing was written.", sep="\n")
    elif questions:
        raise LhfaError("\n".join(questions))
    else:
        paths, notices = carry_out(plan)
        tell(notices)
        list_written(paths)

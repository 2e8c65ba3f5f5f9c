"""The `import` command. The engine loads only when it runs, to keep `--help` quick."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.numbers import one_number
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
    "--depth": ("NAME=METRES", "a thermometer's depth; NAME is its column, or its logger's file"),
    "--set": ("NAME=VALUE", "the site: latitude, altitude, a sensor's height, utc_offset, stamps"),
}
_SWITCHES = {
    "--keep-flagged": "keep the values that a quality flag rejects",
    "--dry-run": "show what would become of every column, and write nothing",
}


def _year(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1000 <= int(text) < 3000):
        raise ArgumentTypeError(f"{quoted(text)} is not a year, such as 1981")
    return int(text)


def _row(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"{quoted(text)} is not a row's number, or 0 for none")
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
    importing.add_argument(
        "--header-row", type=_row, metavar="N", help="the line that names the columns; 0 for none"
    )
    importing.add_argument(
        "--time",
        metavar="COLUMN[,COLUMN...]",
        help="the time's columns in order, by name or number",
    )
    importing.add_argument(
        "--time-format", metavar="FORMAT", help="as strptime, such as '%%d.%%m.%%Y %%H:%%M'"
    )
    add_date_order(importing)
    importing.add_argument(
        "--station", metavar="NAME", help="keep the records apart, as a station beside the lake"
    )
    earlier = importing.add_mutually_exclusive_group()
    earlier.add_argument(
        "--replace",
        action="store_true",
        help="do not keep the records that the lake's files already hold",
    )
    earlier.add_argument(
        "--keep-existing", action="store_true", help="add only what the lake's files lack"
    )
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


def _depths(pairs: list[tuple[str, str]]) -> dict[str, float]:
    """Several may also stand in one argument, between commas, as a question suggests them."""
    from lhfa_core.headers.depths import DEEPEST

    depths = {}
    for pair in map("=".join, pairs):
        for name, text in re.findall(r"(.*?)=([\d.]+(?=,.*=)|[^=]*$),?", pair):
            number = one_number(text.strip().removesuffix("m"))
            if number is None or not 0 <= number[0] <= DEEPEST:
                raise LhfaError(f"{quoted(text)} is not a depth in metres below the surface.")
            depths[name.strip()] = number[0]
    return depths


def import_command(arguments: Namespace) -> None:
    from lhfa_core.headers.units import unit_named
    from lhfa_core.importing.choosing.selection import columns_called, sensor_called
    from lhfa_core.importing.mapping import saved_mapping
    from lhfa_core.importing.opening import open_files
    from lhfa_core.importing.plan import plan_import, selections_of, unmatched_rows
    from lhfa_core.importing.questions import DEPTH, Answers
    from lhfa_core.importing.writing import carry_out, finished, lake_in, position_of
    from lhfa_core.storage.file_names import folded
    from lhfa_core.tables.clock_search import NO_CHOICE, LayoutChoice

    lake = lake_in(arguments.out, arguments.lake)
    site = _site(arguments.set)
    position = position_of(lake, site)
    if arguments.station:
        station = lake_in(arguments.out, arguments.station)
        if folded(station.name) == folded(lake.name):
            raise LhfaError("A station needs another name than its lake.")
        lake = station
    saved = saved_mapping(lake.home, lake.name)
    answers = Answers(
        units={
            e: unit_named(text, e).name for e, text in _by_input(arguments.unit, INPUTS).items()
        },
        sheets=tuple(arguments.sheet) if arguments.sheet else None,
        site=site,
        keep_existing=arguments.keep_existing,
        station=bool(arguments.station),
        keep_flagged=arguments.keep_flagged,
        afresh=arguments.replace,
    )
    for column, value in arguments.where:
        answers.where[column] = (*answers.where.get(column, ()), value)
    time = tuple(arguments.time.split(",")) if arguments.time else ()
    choice = LayoutChoice(arguments.header_row, time, arguments.time_format)
    files = open_files(
        arguments.files,
        arguments.date_order or saved.date_order,
        arguments.epoch or saved.epoch,
        {} if choice == NO_CHOICE else {"": choice},
        saved.layouts,
        position,
    )
    selections = selections_of(files, answers, saved)
    if not unmatched_rows(selections):
        mapped = _by_input(arguments.map, [*INPUTS, DEPTH])
        answers.columns = {ext: columns_called(text, selections) for ext, text in mapped.items()}
        depths = _depths(arguments.depth).items()
        answers.depths = {sensor_called(name, selections): depth for name, depth in depths}
    plan = plan_import(files, lake, saved, answers)
    questions = [with_flags(question.text) for question in plan.questions]
    if arguments.dry_run:
        print_table([("Table", "Column", "Use"), *plan.uses])
        tell(finished(plan).notices)
        print(*(f"question: {text}" for text in questions), "Nothing was written.", sep="\n")
    elif questions:
        raise LhfaError("\n".join(questions))
    else:
        paths, notices = carry_out(plan)
        if arguments.station:
            use = Notice(f"A run can now fill the gaps of {arguments.lake} from {lake.name}.")
            notices.append(use.needing(Need("fill_from", lake.name)))
        tell(notices)
        list_written(paths)

"""The `import` command. The engine loads only when it runs, to keep `--help` quick."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.cli.flags import add_date_order, add_out, add_pairs
from lhfa_core.cli.terminal import list_written, tell
from lhfa_core.settings.inputs import INPUTS, input_named


def add_import_flags(importing: ArgumentParser) -> None:
    importing.set_defaults(action=import_command)
    importing.add_argument("files", type=Path, nargs="+", metavar="FILE")
    importing.add_argument("--lake", metavar="NAME", required=True, help="the lake's name")
    add_out(importing)
    add_pairs(
        importing,
        "--map",
        "EXT=COLUMN",
        "a column's name or number; U,V for wind; none to leave out",
    )
    add_pairs(
        importing,
        "--unit",
        "EXT=UNIT",
        "such as F, K, knots, kPa, fraction; for rh, a temperature unit means dew point",
    )
    add_date_order(importing)
    importing.add_argument(
        "--replace",
        action="store_true",
        help="do not keep the records that the lake's files already hold",
    )


def _by_input(pairs: list[tuple[str, str]]) -> dict[str, str]:
    found = {}
    for word, value in pairs:
        ext = input_named(word.lstrip("."))
        if ext is None:
            raise LhfaError(f"Unknown input {quoted(word)}. {suggestion(word, INPUTS)}")
        found[ext] = value
    return found


def import_command(arguments: Namespace) -> None:
    from lhfa_core.files.units import unit_named
    from lhfa_core.importing.downloads import columns_called, open_downloads
    from lhfa_core.importing.mapping import saved_mapping
    from lhfa_core.importing.proposal import propose
    from lhfa_core.importing.writing import import_downloads, lake_in

    lake = lake_in(arguments.out, arguments.lake)
    saved = saved_mapping(lake.home, lake.name)
    units = {ext: unit_named(text, ext).name for ext, text in _by_input(arguments.unit).items()}
    downloads = open_downloads(arguments.files, arguments.date_order or saved.date_order)
    columns = {
        ext: columns_called(text, downloads) for ext, text in _by_input(arguments.map).items()
    }
    proposal = propose(downloads, saved.picks, columns, units)
    paths, notices = import_downloads(downloads, proposal, lake, saved, arguments.replace)
    tell(notices)
    list_written(paths)

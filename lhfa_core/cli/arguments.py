"""The commands and their flags."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.cli.flags import add_date_order, add_out, add_pairs
from lhfa_core.cli.importing import add_import_flags
from lhfa_core.cli.serving import add_serve_flags
from lhfa_core.exports.formats import ALIASES, EXPORTS, FIGURE_TYPES
from lhfa_core.settings.config import RECOMMENDED, SETTINGS
from lhfa_core.settings.kinds import flag_values, wind_sector
from lhfa_core.version import PROGRAM, __version__


def _formats(text: str, known: tuple[str, ...] = (*EXPORTS, *FIGURE_TYPES)) -> list[str]:
    forms = [ALIASES.get(word, word) for word in text.lower().replace(",", " ").split()]
    for form in forms:
        if form not in (*known, "txt"):
            raise ArgumentTypeError(f"unknown format {quoted(form)}. {suggestion(form, known)}")
    return [form for form in forms if form in known]


def figure_formats(text: str) -> list[str]:
    return _formats(text, FIGURE_TYPES)


def positive_count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def _settings(command: ArgumentParser) -> None:
    add_pairs(command, "--set", "NAME=VALUE", f"replace a setting: {', '.join(SETTINGS)}")
    recommended = " ".join(f"{name}={text}" for name, text in RECOMMENDED.items())
    command.add_argument("--recommended", action="store_true", help=f"as --set {recommended}")
    add_date_order(command)


def _lake(command: ArgumentParser) -> None:
    command.add_argument("path", type=Path, metavar="PATH", help="a .hfx, a folder or a zip")
    command.add_argument("--lake", metavar="NAME", help="which lake, if PATH holds several")
    _settings(command)


def _exports(command: ArgumentParser) -> None:
    help = (
        f"also write these, separated by commas: {', '.join(EXPORTS)}; "
        f"and every view as {', '.join(FIGURE_TYPES)}"
    )
    command.add_argument("--format", type=_formats, action="extend", default=[], help=help)


def _study_output(command: ArgumentParser) -> None:
    add_out(command)
    command.add_argument(
        "--format",
        type=figure_formats,
        action="extend",
        help="of the figures: png (default), pdf, svg",
    )


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="lhfa",
        description="The surface energy budget of a lake, from its buoy's records.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    run = command("run", "compute a lake's outputs; for a _results.txt, only export it")
    _lake(run)
    add_out(run, required=False)
    _exports(run)
    run.add_argument(
        "--figure",
        nargs="*",
        action="extend",
        metavar="NAME=VALUE",
        help="also write a figure for print, with the choices last saved in the window (or those "
        "of a figure.json that is named first). These replace them: width (mm, one-column, "
        "two-columns or slide), height, font_size, dpi, type, letters, titles, symbols, flags, "
        "view, by, panels",
    )

    command("example", "write the simulated example lake").add_argument(
        "folder", type=Path, metavar="DIR"
    )

    _lake(command("check", "report on a lake's inputs, computing nothing"))

    add_import_flags(command("import", "turn loggers' downloads into lake files"))

    batch = command("batch", "run every lake under some folders or zips")
    batch.add_argument("paths", type=Path, nargs="+", metavar="PATH")
    add_out(batch)
    _settings(batch)
    _exports(batch)
    where = batch.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs",
        type=positive_count,
        metavar="N",
        help="lakes at once (default: one for each core)",
    )
    where.add_argument(
        "--dask", metavar="ADDRESS", help="scheduler of a Dask cluster that shares the folders"
    )

    schemes = command("schemes", "compare every bulk scheme on a lake")
    _lake(schemes)
    _study_output(schemes)

    profile = command("profile", "fit roughness lengths to wind, temperature and humidity profiles")
    profile.add_argument("file", type=Path, metavar="FILE")
    _study_output(profile)
    profile.add_argument(
        "--karman", type=float, default=0.40, metavar="K", help="von Kármán constant (default 0.40)"
    )
    profile.add_argument("--dry", action="store_true", help="leave humidity out of L")
    profile.add_argument(
        "--zero-displacement", action="store_true", help="take d = 0, as over open water"
    )
    profile.add_argument(
        "--shared", action="store_true", help="one d and z0 for wind, heat and vapour"
    )
    profile.add_argument(
        "--altitude", type=float, default=0.0, metavar="M", help="for the air's density (default 0)"
    )
    add_date_order(profile)

    compare = command(
        "compare",
        "calibrate to the lake's stored heat; or, with --measured, score the schemes against "
        "measured flux and fit the lake's coefficients",
    )
    _lake(compare)
    compare.add_argument(
        "--measured",
        type=Path,
        metavar="FILE",
        help="a table with H and LE, EddyPro's full output, or a FLUXNET file",
    )
    _study_output(compare)
    compare.add_argument(
        "--flags", type=flag_values, metavar="0,1", help="the quality flags to keep"
    )
    compare.add_argument(
        "--flag-column", metavar="NAME", help="their column, if its name is not a usual one"
    )
    compare.add_argument(
        "--sector",
        type=wind_sector,
        metavar="FROM-TO",
        help="the wind directions to keep, clockwise, in degrees",
    )
    compare.add_argument(
        "--measured-stamps",
        choices=("start", "middle", "end"),
        help="where the measured time stamps lie in their period",
    )

    add_serve_flags(command("serve", "start the upload page: a zip in, results out, in a browser"))
    return top

"""The names that users' programs rely on, found by using the program as they do.

To record a release, unpack it with `git archive` and run, with CODES all of its output codes:

    PYTHONPATH=RELEASE python tests/released_surface.py CODES > tests/released/VERSION.json
"""

import argparse
import contextlib
import importlib.util
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path
from unittest import mock

import pandas as pd
from scipy.io import netcdf_file

import lhfa_core
from lhfa_core.cli import main
from lhfa_core.cli.arguments import parser
from lhfa_gui import app

CASES = Path(__file__).parent / "cases" / "measured"
MAST = """dateTime,height,wnd,airT,rh
2023-06-01 12:00,0,,18.2,
2023-06-01 12:00,0.5,3.1,17.1,71
2023-06-01 12:00,1,3.4,16.9,69
2023-06-01 12:00,2,3.7,16.8,68
2023-06-01 12:00,4,4.0,16.7,67
"""
_UNDRAWN = mock.patch("matplotlib.figure.Figure.savefig")  # only the figures' names count here


def _parameters(function):
    """A name that may be left out, or given by position, is listed as that too."""
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        yield name
        if parameter.default is not parameter.empty:
            yield f"{name} optional"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD and function is not lhfa_core.Config:
            yield f"{name} at {place}"


def _flags(command):
    for action in command._actions:
        for flag in action.option_strings or [action.metavar]:
            yield flag
            yield from (f"{flag} {choice}" for choice in action.choices or ())
            if not action.required:
                yield f"{flag} optional"


def _window_flags():
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        app.main(["--help"])
    return re.findall(r"--[a-z-]+", text.getvalue())


def _routes():
    from flask import Flask

    from lhfa_core.web.pages import pages

    server = Flask("routes", static_folder=None)
    server.register_blueprint(pages)
    for rule in server.url_map.iter_rules():
        choices = re.search(r"<any\((.*)\):\w+>", rule.rule)
        for choice in choices[1].split(", ") if choices else [""]:
            path = re.sub(r"<[^>]*>", "*", re.sub(r"<any.*>", choice, rule.rule))
            yield from (f"{method} {path}" for method in rule.methods - {"HEAD", "OPTIONS"})


def interface():
    """Functions and their arguments, commands and their flags, and routes."""
    found = {"lhfa_core": lhfa_core.__all__, "lhfa-gui": _window_flags()}
    for name in set(lhfa_core.__all__) - {"__version__", "LhfaError", "Result"}:
        found[f"{name}()"] = _parameters(getattr(lhfa_core, name))
    found["lhfa"] = _flags(top := parser())
    (commands,) = (one for one in top._actions if isinstance(one, argparse._SubParsersAction))
    found |= {f"lhfa {name}": _flags(command) for name, command in commands.choices.items()}
    if importlib.util.find_spec("lhfa_core.web"):
        found["routes"] = _routes()
    return {topic: sorted(set(names)) for topic, names in found.items()}


def _columns(path):
    if path.suffix == ".xlsx":
        sheets = pd.read_excel(path, None, engine="calamine", nrows=1)
        return [f"{sheet}: {name}" for sheet, table in sheets.items() for name in table]
    if path.suffix == ".nc":
        with netcdf_file(path, mmap=False) as file:
            return [*file.variables, *(f":{name}" for name in file._attributes)]
    if path.suffix == ".json":
        return list(json.loads(path.read_bytes()))
    if path.suffix in (".txt", ".csv") and not re.search("notices|calibration", path.name):
        return re.split("[\t,]", path.read_text("utf-8-sig").splitlines()[0])
    return []


def written(folder, codes):
    """Each file that the commands write, with its columns."""
    lake, mast, out = folder / "lake", folder / "mast.csv", folder / "out"
    shutil.copytree(CASES / "lake", lake)
    (lake / "S.bth").write_text("depth,area\n0,1000000\n15,0\n")
    mast.write_text(MAST)
    water_side = ["light_extinction=0.5"] * ("buoy" in codes)
    everything = ["--set", f"outputs={','.join(codes)}", "resolution=86400", *water_side]
    formats = "csv,xlsx,netcdf,html,png" + ",summary" * (lhfa_core.__version__ != "2.0.0")
    formats += ",weather" * (lhfa_core.__version__ not in ("2.0.0", "2.1.1"))
    measured = CASES / "campbell-flux" / "Flux_CSFormat.dat"
    commands = {
        "run": [lake, "--format", formats, *everything],
        "run --set plot=Y": [lake, "--set", "outputs=Qe", "plot=Y", "write=N"],
        "batch": [lake, "--jobs", "1", *everything],
        "schemes": [lake],
        "profile": [mast],
        "compare": [lake, "--measured", measured],
    }
    found = {}
    for number, (title, arguments) in enumerate(commands.items()):
        target = out / str(number)
        with contextlib.redirect_stdout(io.StringIO()), _UNDRAWN:
            status = main([title.split()[0], *map(str, arguments), "--out", str(target)])
        assert status == 0, title
        for path in sorted(filter(Path.is_file, target.rglob("*"))):
            found[f"lhfa {title}: {path.relative_to(target).as_posix()}"] = _columns(path)
    return found


if __name__ == "__main__":
    codes = sys.argv[1].split(",")
    with tempfile.TemporaryDirectory() as scratch:
        surface = {"codes": codes, **interface(), **written(Path(scratch), codes)}
    lines = (f" {json.dumps(topic)}: {json.dumps(surface[topic])}" for topic in sorted(surface))
    print("{\n" + ",\n".join(lines) + "\n}")

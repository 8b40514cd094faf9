"""The e0108 command: its arguments and exit codes."""

import argparse
import io
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from . import commands
from ._version import __version__
from .errors import BAD_INPUT, FAILED, InputError, MethodWarning
from .export.api import FORMATS

HOSTS = ("excel", "libreoffice", "mac")


def _cases(text: str) -> set[int] | str:
    if text in ("all", "none"):
        return text if text == "all" else set()
    try:
        return {int(number) for number in text.split(",")}
    except ValueError:
        raise argparse.ArgumentTypeError("give all, none, or case numbers such as 1,2,5") from None


def _add_map(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("map", type=Path, help="an ESRI ASCII grid or a GeoTIFF, in metres")
    parser.add_argument("--at", type=float, nargs=2, metavar=("X", "Y"), required=True, help="the site, east and north")
    parser.add_argument("--radius", type=float, help="how much to read each way (m); default: 5000")
    parser.add_argument("--no-data", type=float, metavar="HEIGHT", help="for cells with no height, such as 0 for sea")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="e0108", description="Wind speeds, gusts and turbulence at a real site.")
    parser.add_argument("--version", action="version", version=f"e0108py {__version__}")
    subcommands = parser.add_subparsers(required=True, metavar="COMMAND")

    new = subcommands.add_parser("new", help="write a new workbook")
    new.add_argument("workbook", type=Path, nargs="?", help="SITE.xlsx, or SITE.xlsm for the button and the formulas")
    new.add_argument("--host", choices=HOSTS, help="what will open the .xlsm; default: excel, on Windows")
    new.add_argument("--example", action="store_true", help="fill in the main example")
    new.add_argument("--example-name", metavar="NAME", help="fill in another example, such as 82026-table-11.1")
    new.add_argument("--legacy-names", action="store_true", help='name the results tab "Wind speed", as E0108 does')
    new.add_argument("--force", action="store_true", help="replace an existing file")
    new.set_defaults(handler=commands.new)

    run = subcommands.add_parser("run", help="run a workbook and write a copy with the results")
    run.add_argument("workbooks", nargs="+", metavar="WORKBOOK", help="one or more files; wildcards are expanded")
    where = run.add_mutually_exclusive_group()
    where.add_argument("-o", "--output", type=Path, help="default: SITE.results.xlsx")
    where.add_argument("--out-dir", type=Path, help="a folder for the results")
    where.add_argument("--in-place", action="store_true", help="write the results into the workbook itself")
    run.set_defaults(handler=commands.run)

    report = subcommands.add_parser("report", help="write a calculation report, as one HTML file")
    report.add_argument("workbook", type=Path)
    report.add_argument("-o", "--output", type=Path, help="default: SITE.report.html")
    report.set_defaults(handler=commands.report)

    export = subcommands.add_parser("export", help="write all results as CSV or JSON, or CFD inlet profiles")
    export.add_argument("workbook", type=Path)
    export.add_argument("-o", "--output", type=Path, help="a file, or a folder for les and openfoam")
    export.add_argument("--format", choices=FORMATS, help="default: json if the output is named so, otherwise csv")
    export.set_defaults(handler=commands.export)

    terrain = subcommands.add_parser("terrain", help="fill in a workbook's topography from an elevation map")
    terrain.add_argument("workbook", type=Path)
    _add_map(terrain)
    terrain.add_argument("--reference", action="store_true", help="for the reference site, and not the target")
    terrain.add_argument("-o", "--output", type=Path, help="default: the workbook itself")
    terrain.add_argument("--force", action="store_true", help="replace existing sections")
    terrain.set_defaults(handler=commands.terrain)

    speed_up = subcommands.add_parser("speedup", help="map the speed-up around a site, as a picture and a grid")
    _add_map(speed_up)
    speed_up.add_argument("--direction", type=float, required=True, help="where the wind blows from (degrees)")
    speed_up.add_argument("--height", type=float, default=10.0, help="above the ground (m); default: 10")
    speed_up.add_argument("--z0", type=float, default=0.03, help="roughness length (m); default: 0.03")
    speed_up.add_argument("--size", type=float, help="the side of the square to map (m)")
    speed_up.add_argument("-o", "--output", type=Path, help="the name of the .png and the .asc")
    speed_up.set_defaults(handler=commands.speed_up)

    study = subcommands.add_parser("study", help="run many sites from a CSV table, to one tidy table")
    study.add_argument("table", type=Path)
    study.add_argument("--heights", type=float, nargs="+", metavar="Z", help="for rows that give none (m)")
    study.add_argument("-o", "--output", type=Path, help="default: TABLE.results.csv")
    study.set_defaults(handler=commands.study)

    old = subcommands.add_parser("import", help="carry the inputs of an E0108 workbook into a new one")
    old.add_argument("old", type=Path, help=".xls, .xlsb, .xlsx, .xlsm or .ods")
    old.add_argument("-o", "--output", type=Path, help=".xlsm or .xlsx; default: OLD.imported.xlsm")
    for site in ("target", "reference"):
        old.add_argument(f"--hilly-{site}", type=_cases, metavar="CASES", help="the ticked cases: all, none or 1,2,5")
    old.add_argument("--host", choices=HOSTS)
    old.add_argument("--force", action="store_true", help="replace an existing file")
    old.set_defaults(handler=commands.import_old)

    refresh = subcommands.add_parser("refresh", help="renew an .xlsm's macros and its path to Python, keeping all else")
    refresh.add_argument("workbook", type=Path)
    refresh.add_argument("--host", choices=HOSTS, help="default: the one that it was made for")
    refresh.set_defaults(handler=commands.refresh)

    doctor = subcommands.add_parser("doctor", help="check the installation, and let colleagues' workbooks find it")
    doctor.add_argument("workbook", type=Path, nargs="?", help="an .xlsm to check as well")
    doctor.set_defaults(handler=commands.doctor)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Exit codes: 0 for success, 2 for bad input, 1 for a file that could not be written."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe cannot take every file name
    args = _parser().parse_args(argv)
    warnings.simplefilter("always", MethodWarning)
    warnings.showwarning = lambda message, *_, **__: print(message, file=sys.stderr)
    try:
        return int(args.handler(args))
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(error, file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        return 130

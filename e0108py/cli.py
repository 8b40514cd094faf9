"""The e0108 command. Each subcommand imports what it needs, so that the command starts quickly."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from ._version import __version__
from .errors import InputError

BAD_INPUT, FAILED = 2, 1
HOSTS = ("excel", "libreoffice", "mac")


def _new(args: argparse.Namespace) -> int:
    from .workbook.creation import create

    example = args.example_name or args.example
    path = args.workbook or Path(("example" if example else "site") + (".xlsm" if args.host else ".xlsx"))
    create(path, example=example, legacy_names=args.legacy_names, overwrite=args.force, host=args.host)
    print(f"Wrote {path}")
    return 0


def _run(args: argparse.Namespace) -> int:
    from .workbook.headless import default_output, run_file

    output = args.output or default_output(args.workbook)
    run = run_file(args.workbook, output)
    for message in run.messages:
        print(message, file=sys.stderr)
    print(f"Ran {len(run.profiles)} case(s) at {len(run.job.heights)} height(s). Wrote {output}")
    return 0


def _refresh(args: argparse.Namespace) -> int:
    from .excel.builder import refresh

    refresh(args.workbook, args.host)
    print(f"Refreshed the macros of {args.workbook}")
    return 0


def _doctor(args: argparse.Namespace) -> int:
    from .excel.doctor import examine

    faults = 0
    for finding in examine(args.workbook):
        print(finding)
        faults += not finding.good
    print(f"{faults} thing(s) to mend." if faults else "All is well.")
    return FAILED if faults else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="e0108", description="Wind speeds, gusts and turbulence at a real site.")
    parser.add_argument("--version", action="version", version=f"e0108py {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    new = commands.add_parser("new", help="write a new workbook")
    new.add_argument("workbook", type=Path, nargs="?", help="SITE.xlsx, or SITE.xlsm for the button and the formulas")
    new.add_argument("--host", choices=HOSTS, help="what will open the .xlsm; default: excel, on Windows")
    new.add_argument("--example", action="store_true", help="fill in the main example")
    new.add_argument("--example-name", metavar="NAME", help="fill in another example, such as 82026-table-11.1")
    new.add_argument("--legacy-names", action="store_true", help='name the results tab "Wind speed", as E0108 does')
    new.add_argument("--force", action="store_true", help="replace an existing file")
    new.set_defaults(handler=_new)

    run = commands.add_parser("run", help="run a workbook and write a copy with the results")
    run.add_argument("workbook", type=Path)
    run.add_argument("-o", "--output", type=Path, help="default: SITE.results.xlsx")
    run.set_defaults(handler=_run)

    refresh = commands.add_parser("refresh", help="renew an .xlsm's macros and its path to Python, keeping all else")
    refresh.add_argument("workbook", type=Path)
    refresh.add_argument("--host", choices=HOSTS, help="default: the one that it was made for")
    refresh.set_defaults(handler=_refresh)

    doctor = commands.add_parser("doctor", help="check the installation, and let colleagues' workbooks find it")
    doctor.add_argument("workbook", type=Path, nargs="?", help="an .xlsm to check as well")
    doctor.set_defaults(handler=_doctor)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Exit codes: 0 for success, 2 for bad input, 1 for a file that could not be written."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe cannot take every file name
    args = _parser().parse_args(argv)
    try:
        return int(args.handler(args))
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(error, file=sys.stderr)
        return FAILED

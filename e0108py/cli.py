"""The e0108 command. Each subcommand imports what it needs, so that the command starts quickly."""

import argparse
import io
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from ._version import __version__
from .errors import InputError, MethodWarning, refusal
from .export.api import FORMATS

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
    from .workbook import batch
    from .workbook.headless import default_output

    paths = batch.expand(args.workbooks)
    if args.output and len(paths) > 1:
        raise refusal("--output", "names one file; for several workbooks use --out-dir")
    if args.out_dir:
        args.out_dir.mkdir(parents=True, exist_ok=True)
    outputs = {
        path: path if args.in_place else args.output or (args.out_dir or path.parent) / default_output(path).name
        for path in paths
    }
    if len(paths) == 1:
        outcome = batch.run_one(*outputs.popitem())
        for line in outcome.details:
            print(line, file=sys.stderr)
        if not outcome.code:
            print(outcome.summary)
        return outcome.code
    failed = {}
    for done, outcome in enumerate(batch.run_many(outputs), 1):
        print(f"[{done}/{len(paths)}] {outcome.path}: {outcome.summary}", flush=True)
        for line in outcome.details:
            print(f"{outcome.path}: {line}", file=sys.stderr)
        if outcome.code:
            failed[str(outcome.path)] = outcome.code
    names = f": {', '.join(sorted(failed))}" if failed else ""
    print(f"{len(paths) - len(failed)} of {len(paths)} workbooks ran; {len(failed)} failed{names}")
    return min(failed.values(), default=0)


def _cases(text: str) -> range | set[int]:
    if text in ("all", "none"):
        return range(1, sys.maxsize if text == "all" else 0)
    try:
        return {int(number) for number in text.split(",")}
    except ValueError:
        raise argparse.ArgumentTypeError("give all, none, or case numbers such as 1,2,5") from None


def _import(args: argparse.Namespace) -> int:
    from .workbook import layout
    from .workbook.legacy.importing import import_file

    output = args.output or args.old.with_name(f"{args.old.stem}.imported.xlsm")
    ticks = {layout.REFERENCE_SITE: args.hilly_reference, layout.TARGET_SITE: args.hilly_target}
    notes = import_file(args.old, output, ticks, host=args.host, overwrite=args.force)
    print(*notes, f"Wrote {output}", sep="\n")
    if waiting := sum(note.kind in ("Question", "Error") for note in notes):
        print(f"It will not run until you have dealt with the {waiting} question(s) or error(s) above.")
    return 0


def _report(args: argparse.Namespace) -> int:
    from .export.api import write_report

    print(f"Wrote {write_report(args.workbook, args.output)}")
    return 0


def _export(args: argparse.Namespace) -> int:
    from .export.api import export_workbook

    print(f"Wrote {export_workbook(args.workbook, args.output, format=args.format)}")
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
    run.add_argument("workbooks", nargs="+", metavar="WORKBOOK", help="one or more files; wildcards are expanded")
    where = run.add_mutually_exclusive_group()
    where.add_argument("-o", "--output", type=Path, help="default: SITE.results.xlsx")
    where.add_argument("--out-dir", type=Path, help="a folder for the results")
    where.add_argument("--in-place", action="store_true", help="write the results into the workbook itself")
    run.set_defaults(handler=_run)

    report = commands.add_parser("report", help="write a calculation report, as one HTML file")
    report.add_argument("workbook", type=Path)
    report.add_argument("-o", "--output", type=Path, help="default: SITE.report.html")
    report.set_defaults(handler=_report)

    export = commands.add_parser("export", help="write all results as CSV or JSON, or CFD inlet profiles")
    export.add_argument("workbook", type=Path)
    export.add_argument("-o", "--output", type=Path, help="a file, or a folder for les and openfoam")
    export.add_argument("--format", choices=FORMATS, help="default: json if the output is named so, otherwise csv")
    export.set_defaults(handler=_export)

    old = commands.add_parser("import", help="carry the inputs of an E0108 workbook into a new one")
    old.add_argument("old", type=Path, help=".xls, .xlsb, .xlsx, .xlsm or .ods")
    old.add_argument("-o", "--output", type=Path, help=".xlsm or .xlsx; default: OLD.imported.xlsm")
    for site in ("target", "reference"):
        old.add_argument(f"--hilly-{site}", type=_cases, metavar="CASES", help="the ticked cases: all, none or 1,2,5")
    old.add_argument("--host", choices=HOSTS)
    old.add_argument("--force", action="store_true", help="replace an existing file")
    old.set_defaults(handler=_import)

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

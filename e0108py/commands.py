"""What each subcommand of e0108 does. Each imports what it needs, so that the command starts quickly."""

import argparse
import sys
from pathlib import Path

from .errors import BAD_INPUT, FAILED, refusal


def new(args: argparse.Namespace) -> int:
    from .workbook.creation import create

    example = args.example_name or args.example
    path = args.workbook or Path(("example" if example else "site") + (".xlsm" if args.host else ".xlsx"))
    create(path, example=example, legacy_names=args.legacy_names, overwrite=args.force, host=args.host)
    print(f"Wrote {path}")
    return 0


def run(args: argparse.Namespace) -> int:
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


def import_old(args: argparse.Namespace) -> int:
    from .workbook import layout
    from .workbook.legacy.importing import import_file

    output = args.output or args.old.with_name(f"{args.old.stem}.imported.xlsm")
    ticks = {layout.REFERENCE_SITE: args.hilly_reference, layout.TARGET_SITE: args.hilly_target}
    notes = import_file(args.old, output, ticks, host=args.host, overwrite=args.force)
    print(*notes, f"Wrote {output}", sep="\n")
    if waiting := sum(note.kind in ("Question", "Error") for note in notes):
        print(f"It will not run until you have dealt with the {waiting} question(s) or error(s) above.")
    return 0


def report(args: argparse.Namespace) -> int:
    from .export.api import write_report

    print(f"Wrote {write_report(args.workbook, args.output)}")
    return 0


def export(args: argparse.Namespace) -> int:
    from .export.api import export_workbook

    print(f"Wrote {export_workbook(args.workbook, args.output, format=args.format)}")
    return 0


def refresh(args: argparse.Namespace) -> int:
    from .excel.builder import refresh

    refresh(args.workbook, args.host)
    print(f"Refreshed the macros of {args.workbook}")
    return 0


def doctor(args: argparse.Namespace) -> int:
    from .excel.doctor import examine

    faults = 0
    for finding in examine(args.workbook):
        print(finding)
        faults += not finding.good
    print(f"{faults} thing(s) to mend." if faults else "All is well.")
    return FAILED if faults else 0


def terrain(args: argparse.Namespace) -> int:
    from . import ElevationMap, fill_topography

    site = ElevationMap(args.map, args.at, radius=args.radius, no_data=args.no_data)
    picture = fill_topography(args.workbook, site, args.output, reference=args.reference, overwrite=args.force)
    print(f"Wrote {args.output or args.workbook}, with every case hilly. Check the sections on {picture}")
    return 0


def speed_up(args: argparse.Namespace) -> int:
    from . import ElevationMap

    site = ElevationMap(args.map, args.at, radius=args.radius, no_data=args.no_data)
    name = args.output or Path(f"{args.map.stem}.speed-up-{args.direction:g}deg-{args.height:g}m")
    if args.map.resolve() in (name.with_suffix(".asc").resolve(), Path(f"{name}.asc").resolve()):
        raise refusal(str(name), "would replace the map; choose another name")
    print("Wrote {} and {}".format(*site.speed_up_map(args.direction, args.height, args.z0, size=args.size).save(name)))
    return 0


def study(args: argparse.Namespace) -> int:
    from . import run_study

    def progress(done: int, total: int) -> None:
        print(f"{done} of {total} rows", end="\r" if sys.stdout.isatty() else "\n", flush=True)

    output = args.output or args.table.with_suffix(".results.csv")
    if output.resolve() == args.table.resolve():
        raise refusal(str(output), "would replace the table; choose another name")
    found = run_study(args.table, args.heights, progress=progress)
    found.to_csv(output)
    for fault in found.faults:
        print(f"{args.table}, {fault}", file=sys.stderr)
    print(f"Wrote {output}")
    return BAD_INPUT if found.faults else 0

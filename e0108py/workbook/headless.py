"""Running a workbook file, with no spreadsheet program."""

from pathlib import Path

from ..errors import refusal
from . import layout
from .calculation import Progress, Run
from .loading import WorkbookFile
from .runner import run_book
from .saving import replacing
from .xlsx.package import Package


def default_output(path: Path) -> Path:
    return path.with_name(f"{path.stem}.results{path.suffix}")


def run_file(path: Path, output: Path, progress: Progress | None = None) -> Run:
    """Write a copy of the workbook with its output sheets filled. On bad input, nothing is written."""
    if output.suffix.lower() != path.suffix.lower():
        raise refusal(str(output), f"must end in {path.suffix}, as the input does; Excel would not open it otherwise")
    file = WorkbookFile(path)
    run, tables = run_book(file.load(layout.INPUT_SHEETS), file.load, progress)
    package = Package(file.content)
    package.write_tables(tables)
    with replacing(output) as stream:
        package.save(stream)
    return run

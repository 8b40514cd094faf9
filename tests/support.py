"""What the tests, the validation page and the benchmark share."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"


def require(present, reason):
    """Skip without something that a developer may lack. CI must have everything."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def data_file(name):
    require((DATA / name).exists(), f"the validation data ../shared/data/{name} is absent")
    return DATA / name


def data_table(name):
    """A CSV file as columns, numeric where they can be."""
    with data_file(name).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    columns = {}
    for key in rows[0]:
        try:
            columns[key] = np.array([float(row[key] or "nan") for row in rows])
        except ValueError:
            columns[key] = np.array([row[key] for row in rows])
    return columns


def e0108(*arguments, **options):
    """The command, as a process of its own."""
    command = [sys.executable, "-m", "e0108py", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", **options)


def edit(path, cells, output=None):
    """Set cells given as {"Sheet!A1": value} with openpyxl, as a user's script would."""
    workbook = openpyxl.load_workbook(path, keep_vba=path.suffix == ".xlsm")
    for place, value in cells.items():
        sheet, cell = place.split("!")
        workbook[sheet][cell] = value
    workbook.save(output or path)
    return output or path


def column(sheet, letter, first_row, values):
    """Cells for `edit`, down a column."""
    return {f"{sheet}!{letter}{row}": value for row, value in enumerate(values, first_row)}


def sheet_rows(path, name):
    workbook = openpyxl.load_workbook(path, read_only=True, data_only=True)
    try:
        return [list(row) for row in workbook[name].iter_rows(values_only=True)]
    finally:
        workbook.close()


def block(path, name, symbol, case=1):
    """{height: value}, found as scripts for the original program find it: by the symbol and the labels."""
    rows = sheet_rows(path, name)
    start = next(index for index, row in enumerate(rows) if symbol in row)
    start = next(index for index in range(start, len(rows)) if rows[index][1] == "Height above ground (m)")
    found = {}
    for row in rows[start + 1 :]:
        if not isinstance(row[1], int | float):
            break
        found[row[1]] = row[case + 1]
    return found


def sheet_text(path, name):
    return "\n".join(str(value) for row in sheet_rows(path, name) for value in row if value is not None)

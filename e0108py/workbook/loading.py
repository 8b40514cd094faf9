"""Reading the cells of a workbook file."""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import openpyxl

from ..errors import refusal
from .grid import UNCALCULATED, Book, Grid, Place, error_cell, plain


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs record a wrong extent
    for row in sheet.iter_rows():
        yield from (cell for cell in row if cell.value is not None or cell.data_type == "str")


def cell_content(cell: Any) -> object:
    """An openpyxl cell's value, with an error or a bare formula marked as unreadable."""
    if cell.data_type == "f":
        return UNCALCULATED
    if cell.data_type == "str":  # a formula whose stored value is empty text
        return ""
    return error_cell(cell.value) if cell.data_type == "e" else cell.value


def wanted_sheets(names: Iterable[str], wanted: Sequence[str]) -> list[str]:
    return [name for name in names if plain(name) in map(plain, wanted)]


class WorkbookFile:
    """An .xlsx or .xlsm file, read once so that it can be replaced while we work."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self.content = path.read_bytes()
        except OSError as error:
            raise refusal(str(path), f"cannot be read: {error.strerror}") from None

    def load(self, wanted: Sequence[str]) -> Book:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about features that openpyxl would drop on saving; we only read
                return self._load(wanted)
        except Exception as error:  # openpyxl fails in many ways on a damaged file
            raise refusal(str(self.path), f"is damaged, or is not an .xlsx or .xlsm workbook ({error})") from None

    def _open(self, data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self.content), read_only=True, data_only=data_only, keep_links=False)

    def _load(self, wanted: Sequence[str]) -> Book:
        formulas, stored, grids = self._open(data_only=False), None, []
        for name in wanted_sheets(formulas.sheetnames, wanted):
            cells: dict[Place, object] = {(c.row, c.column): cell_content(c) for c in _cells(formulas[name])}
            if UNCALCULATED in cells.values():
                stored = stored or self._open(data_only=True)
                cells |= {(c.row, c.column): cell_content(c) for c in _cells(stored[name])}
            grids.append(Grid.of(name, cells.items()))
        return Book(grids, formulas.sheetnames)

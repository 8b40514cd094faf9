"""Reading the table of a study."""

import codecs
import csv
import io
import re
from pathlib import Path
from typing import Any

from ..errors import refusal
from ..workbook.grid import plain
from .rows import COLUMNS, LIST_COLUMNS, Row

ALIASES = {"name": "site", "v_ref": "speed", "height": "heights", "z": "heights"}
Numbered = list[tuple[int, Row]]


def _key(heading: object) -> str:
    key = re.sub(r"[ -]+", "_", plain(heading))
    return ALIASES.get(key, key)


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")  # Excel's plain CSV in the west; only names depend on it


def _csv(path: Path) -> tuple[list[tuple[int, dict[Any, Any]]], bool]:
    """Rows by their line in the file, and whether a comma parts the items of a list."""
    try:
        text = _decode(path.read_bytes())
        first = next((line for line in text.splitlines() if line.strip()), "")
        delimiter = max(",;\t", key=first.count)
        lines = [
            (n, cells)
            for n, cells in enumerate(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), 1)
            if any(map(plain, cells))
        ]
    except (OSError, csv.Error, UnicodeError) as error:
        raise refusal(str(path), f"cannot be read as CSV: {error}") from None
    header = lines[0][1] if lines else []
    if len({_key(name) for name in header if plain(name)}) < sum(bool(plain(name)) for name in header):
        raise refusal(str(path), "has two columns of the same name")
    rows = []
    for number, cells in lines[1:]:
        rows.append((number, dict(zip(header, cells, strict=False))))
        if len(cells) < len(header) or any(map(plain, cells[len(header) :])):
            rows[-1][1]["fault"] = f"has {len(cells)} fields for {len(header)} columns; put quotes round a list"
    return rows, delimiter == ","


def _blank(value: Any) -> bool:
    if isinstance(value, str):
        return not plain(value)
    return value is None or str(value) in ("nan", "<NA>", "NaT")  # how pandas marks a missing value


def read_table(table: Any) -> tuple[Numbered, list[str]]:
    """The rows without their blanks, and the headings that mean nothing to us."""
    if isinstance(table, Path):
        given, commas = _csv(table)
    else:
        given, commas = list(enumerate(table.to_dict("records") if hasattr(table, "to_dict") else table, 1)), True
    if not given:
        raise refusal("table", "has no rows; the first line names the columns, and each line after it is a site")
    rows: Numbered = []
    for number, row in given:
        cells = {_key(heading): value for heading, value in row.items() if not _blank(value)}
        for name in LIST_COLUMNS if commas else ():
            if isinstance(cells.get(name), str):
                cells[name] = cells[name].replace(",", ";").replace("'", "")
        rows.append((number, cells))
    return rows, sorted({key for _, row in rows for key in row} - {*COLUMNS, "fault"})

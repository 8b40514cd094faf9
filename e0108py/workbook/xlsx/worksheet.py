"""A table as worksheet XML."""

import datetime

from ..grid import address, column_name
from ..parts import Value
from ..table import Table
from . import markup
from .stylesheet import Stylesheet

BLANK = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    f'<worksheet xmlns="{markup.MAIN}"><sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
    "<sheetData/></worksheet>"
)


def cell_xml(place: str, value: Value, style: int | str, epoch: datetime.datetime) -> str:
    if value is None:
        return f'<c r="{place}" s="{style}"/>'
    if isinstance(value, str):  # inline text can never be taken for a formula
        text = f'<is><t xml:space="preserve">{markup.cell_text(value)}</t></is>'
        return f'<c r="{place}" s="{style}" t="inlineStr">{text}</c>'
    if isinstance(value, bool):
        return f'<c r="{place}" s="{style}" t="b"><v>{value:d}</v></c>'
    if isinstance(value, datetime.datetime):
        value = (value - epoch) / datetime.timedelta(days=1)
    return f'<c r="{place}" s="{style}"><v>{value}</v></c>'


def fill_sheet(xml: str, table: Table, styles: Stylesheet, epoch: datetime.datetime) -> str:
    """Replace the cells and column widths of a sheet. Its charts, panes and print set-up stay."""
    names = [column_name(column) for column in range(table.last_column + 1)]
    rows: dict[int, dict[int, str]] = {}
    for area in table.areas:
        style = styles.number(area.style)
        for row, values in enumerate(area.values, area.row):
            cells = rows.setdefault(row, {})
            for column, value in enumerate(values, area.column):
                if type(value) is float:  # nearly every cell, so worth a short cut
                    cells[column] = f'<c r="{names[column]}{row}" s="{style}"><v>{value!r}</v></c>'
                elif value is not None or area.style.fill:
                    cells[column] = cell_xml(f"{names[column]}{row}", value, style, epoch)

    for (row, column), formula in table.formulas.items():
        rows[row][column] = rows[row][column].replace("<v>", f"<f>{markup.cell_text(formula[1:])}</f><v>")

    data = ["<sheetData>"]
    for row in sorted(rows):
        height = f' ht="{table.row_heights[row]:g}" customHeight="1"' if row in table.row_heights else ""
        data.append(f'<row r="{row}"{height}>{"".join(cell for _, cell in sorted(rows[row].items()))}</row>')
    data.append("</sheetData>")
    columns = "".join(
        f'<col min="{first}" max="{last}" width="{(width or 14) + 0.7:g}" customWidth="1" hidden="{not width:d}"/>'
        for first, last, width in table.widths
    )

    xml = markup.put(markup.put(xml, "sheetData", "<sheetData/>"), "mergeCells", "")
    extent = f'<dimension ref="A1:{address(max(rows, default=1), table.last_column)}"/>'
    xml = markup.put(xml, "dimension", extent, before=("sheetViews", "sheetFormatPr", "cols", "sheetData"))
    xml = markup.put(xml, "cols", f"<cols>{columns}</cols>" if columns else "", before=("sheetData",))
    return markup.put(xml, "sheetData", "".join(data))

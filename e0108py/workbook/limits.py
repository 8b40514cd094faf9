"""How large a workbook may be. Each limit lies well above real use, and is refused before it costs time."""

CASES = 2000
HEIGHTS = 1000
CHANGES = 200
SECTION_POINTS = 10_000
OUTPUT_CELLS = 10_000_000

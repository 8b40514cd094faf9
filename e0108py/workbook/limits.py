"""How large a workbook may be. Each limit lies well above real use, and is refused before it costs time."""

CASES = 2000
HEIGHTS = 1000
CHANGES = 200
SECTION_POINTS = 10_000
OUTPUT_CELLS = 10_000_000
UNPACKED_BYTES = 800 * 10**6  # the most output cells take about 500 MB
INPUT_BYTES = 60 * 10**6

LAST_ROW = SECTION_POINTS + 1000
SUMMARY = (
    f"{CASES:,} cases, {HEIGHTS:,} heights, {CHANGES} roughness changes and {SECTION_POINTS:,} points in a section"
)

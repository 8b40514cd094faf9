"""The button and the formulas of a macro-enabled workbook."""

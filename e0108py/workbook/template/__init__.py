"""The template, drawn with XlsxWriter from the same layout that the reader follows."""

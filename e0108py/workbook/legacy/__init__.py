"""Workbooks of the original program: their file formats, their inputs and their results."""

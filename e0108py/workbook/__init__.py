"""Workbooks: cells to checked cases, and results to cells."""

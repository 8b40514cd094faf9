"""Changing some parts of an .xlsx or .xlsm file, and leaving every other part byte for byte as it was."""

"""Flow over hills, in SI units. docs/hills.md describes the method."""

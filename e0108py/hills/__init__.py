"""Flow over hills, in SI units. docs/hills.md describes the method.

The upwind profile is logarithmic, so speed-up factors depend on the ground's shape and z0, and not on the wind speed.
"""

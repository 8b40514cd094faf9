"""Hills from an elevation map. x is east and y north, in metres. docs/maps.md describes the method."""

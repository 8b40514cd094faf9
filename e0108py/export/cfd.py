"""Inlet profiles for CFD, one for each case."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..errors import Fault, InputError
from ..numerics import Array
from ..results import COMPONENTS, WindProfile
from ..workbook import layout
from ..workbook.calculation import Run
from ..workbook.saving import write_text

PATCH = "inlet"
# OpenFOAM interpolates wrongly outside the points, and across very thin triangles. So the profile is repeated at these
# distances across the wind, in units of the top height.
ACROSS = np.linspace(-20.0, 20.0, 81)


def _profiles(run: Run) -> Iterator[tuple[str, WindProfile]]:
    """Each case with a name for its file. A profile with a gap is refused, since a solver would bridge it silently."""
    faults = []
    for case in run.job.cases:
        gaps = np.ma.getmaskarray(run.profiles[case.number].sigma())
        if gaps.any():
            heights = ", ".join(f"{z:g}" for z in np.array(run.job.heights)[gaps])
            problem = f"case {case.number} has no turbulence at {heights} m; leave out those heights, or that case"
            faults.append(Fault(f"{layout.TARGET_SITE}!A{layout.HEIGHTS.row}", problem))
    if len(run.job.heights) < 2:
        faults.append(
            Fault(f"{layout.TARGET_SITE}!A{layout.HEIGHTS.row}", "an inlet profile needs at least two heights")
        )
    if faults:
        raise InputError(faults)
    for case in run.job.cases:
        direction = f"_{case.direction % 360:03g}deg" if isinstance(case.direction, float) else ""
        yield f"case{case.number:02d}{direction}", run.profiles[case.number]


def _lines(table: Array) -> list[str]:
    return [" ".join(map(repr, row)) for row in np.asarray(table).reshape(len(table), -1).tolist()]


def write_les(run: Run, folder: Path) -> None:
    """The eight columns z U Iu Iv Iw xLu xLv xLw, with no header."""
    for name, wind in _profiles(run):
        columns = [wind.heights, wind.mean_speed, *map(wind.intensity, COMPONENTS), *map(wind.length_scale, COMPONENTS)]
        folder.mkdir(parents=True, exist_ok=True)
        write_text(folder / f"{name}.dat", "\n".join([*_lines(np.transpose(columns)), ""]))


def write_openfoam(run: Run, folder: Path) -> None:
    """boundaryData for timeVaryingMappedFixedValue, on the plane x = 0, with the wind along +x and z up."""
    for name, wind in _profiles(run):
        # OpenFOAM finds the plane from the first three points, so they must not lie on one line.
        level, column = np.indices((len(wind.heights), len(ACROSS))).reshape(2, -1)
        order = np.argsort(level + column, kind="stable")
        level, y = level[order], ACROSS[column[order]] * wind.heights[-1]
        fields = {
            "points": np.column_stack([np.zeros_like(y), y, wind.heights[level]]),
            "0/U": np.column_stack([wind.mean_speed[level], np.zeros((len(y), 2))]),
            "0/k": 0.5 * np.square([wind.sigma(c) for c in COMPONENTS]).sum(axis=0)[level],
            "0/epsilon": wind.dissipation[level],
        }
        for place, values in fields.items():
            path = folder / name / "constant" / "boundaryData" / PATCH / place
            path.parent.mkdir(parents=True, exist_ok=True)
            entries = [f"({line})" if values.ndim > 1 else line for line in _lines(values)]
            write_text(path, "\n".join([str(len(entries)), "(", *entries, ")", ""]))

"""Regenerate the figures of docs/validation.md: python tasks.py validate"""

import re
import warnings

import numpy as np

from e0108py import MethodWarning

from ..support import ROOT
from . import flat

PAGE = ROOT / "docs" / "validation.md"


def table(header, rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def put(page, name, text):
    """Replace what stands between two comments of this name."""
    new, count = re.subn(
        rf"(?s)(<!-- {name} -->).*?(<!-- /{name} -->)", lambda m: f"{m[1]}\n{text}\n{m[2]}", page.read_text("utf-8")
    )
    assert count == 1, name
    page.write_text(new, encoding="utf-8")


def departures(checks):
    rows = []
    for name, ratios, limit in checks:
        error = 100 * (np.ravel(ratios) - 1)
        figures = f"{error.min():+.1f}", f"{error.max():+.1f}", f"{np.abs(error).mean():.1f}"
        rows.append([name, str(error.size), *figures, limit])
    return table(["Check", "Values", "Lowest, %", "Highest, %", "Mean size, %", "Tested limit, %"], rows)


def flat_terrain():
    code, other = flat.bs6399(), flat.windcalc()
    return departures(
        [
            ("ESDU 82026 Table 11.1, mean speed", flat.worked_example("11.1"), "4.5"),
            ("ESDU 82026 Table 11.2, mean speed", flat.worked_example("11.2"), "4.5"),
            ("ESDU 01008 Table 7.1, effective z0", flat.mixed_patches(), "2, or the printed digits"),
            ("ESDU 01008 Figure 7.3, z0 of the open sea", flat.open_sea(), "1"),
            ("BS 6399-2, Sc", code["Sc"], "4"),
            ("BS 6399-2, St", code["St"], "5 on average"),
            ("windCalc, mean speed", other["V"], "0.5"),
            ("windCalc, three intensities", [other[f"I{c}"] for c in "uvw"], "0.5"),
            ("windCalc, xLu, xLv and xLw", [other[f"xL{c}"] for c in "uvw"], "2"),
            ("Integral of each spectrum, over its variance", [flat.spectrum_integrals(c) for c in "uvw"], "1"),
        ]
    )


def smoothing():
    rows = []
    for low, high in ((0.003, 0.7), (0.001, 1.0)):
        cost = np.concatenate([flat.cost_of_smoothing(patch, low, high, 30_000) for patch in (1, 2, 3)])
        rows.append([f"{low} to {high}", f"{cost.size:,}", f"{100 * cost.max():.1f}", str((cost > 0.03).sum())])
    return table(["z0 (m)", "Random fetches", "Largest loss, %", "Fetches that lose over 3 %"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", MethodWarning)
    put(PAGE, "flat", flat_terrain())
    put(PAGE, "smoothing", smoothing())
    print(f"Wrote {PAGE}")

"""The example workbooks."""

from collections.abc import Callable
from typing import Any

from ..errors import refusal
from .inputs import Inputs, study_cells


def _worked_example(name: str, target: dict[str, Any], heights: list[float]) -> Inputs:
    """ESDU 82026 section 11: 22 m/s over z0 = 0.01 m, times 1.155 for a 5 % risk in 50 years."""
    reference = {"latitude": 52, "speed": 25.41, "height": 10, "patches": [0.01]}
    return study_cells(("22 m/s x 1.155, for a 5 % risk in 50 years", name), [reference], [target], heights)


def _table_11_1() -> Inputs:
    heights = [13.8, 18.8, 28.8, 48.8, 68.8, 90.3, 108.8]
    return _worked_example("ESDU 82026 Table 11.1: in a town", {"d": 8.8, "patches": [0.4, 500, 0.03]}, heights)


def _table_11_2() -> Inputs:
    site = {"patches": [0.03, 500, 0.4, 2000, 0.03]}
    return _worked_example("ESDU 82026 Table 11.2: behind a wood", site, [5, 10, 20, 40, 60, 80, 100])


def _flat_coast() -> Inputs:
    fetches: dict[int, list[Any]] = {
        0: [0.3, 2500, 0.03],
        90: [0.3, 800, 0.03, 4000, 0.3, 3000, 0.03],
        180: [0.3, 400, 0.03, 1500, "water"],
        270: [0.3, 300, "water", 2000, 0.1, 5000, "water"],
    }
    references = [{"direction": d, "latitude": 50, "speed": 25, "height": 10, "patches": [0.03]} for d in fetches]
    targets = [{"direction": d, "time": 3, "d": 5, "patches": patches} for d, patches in fetches.items()]
    names = "Wind map: hourly mean at 10 m in open country", "Tower in a coastal town (invented terrain)"
    return study_cells(names, references, targets, [10, 15, 20, 30, 40, 50, 65, 80, 100])


EXAMPLES: dict[str, Callable[[], Inputs]] = {
    "flat-coast": _flat_coast,
    "82026-table-11.1": _table_11_1,
    "82026-table-11.2": _table_11_2,
}


def example_inputs(name: bool | str) -> Inputs:
    """The cells of the named example; True is the first."""
    key = next(iter(EXAMPLES)) if name is True else str(name)
    if key not in EXAMPLES:
        raise refusal("example", f"there is no example {key!r}; choose from {', '.join(EXAMPLES)}")
    return EXAMPLES[key]()

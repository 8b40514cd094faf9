"""Reading "Settings" and "Extreme winds"."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..design import extremes, factors
from ..design.extremes import ExtremeWinds
from ..errors import Fault, InputError
from ..maps.elevation_map import ElevationMap
from ..rules import SPEED_UNITS
from . import cells, layout
from .form import Form, find_labels
from .grid import Grid
from .layout import SETTING_COLUMN, Entry


class ChoicesForm(Form):
    """Each entry is found by its label alone, so one that the workbook lacks takes its default."""

    def __init__(self, grid: Grid, entries: Mapping[str, Entry], faults: list[Fault]) -> None:
        super().__init__(grid, {}, faults)
        self.entries = entries
        self.rows = {key: find_labels(grid, {key: entry}).get(key, 0) for key, entry in entries.items()}
        read = {key: self.read(key, SETTING_COLUMN) for key in entries}
        self.choices: dict[str, Any] = {key: entries[key].default if v is None else v for key, v in read.items()}

    def blame(self, key: str, problem: str) -> None:
        self.fault(self.rows[key] or self.entries[key].row, SETTING_COLUMN, problem)


class SettingsForm(ChoicesForm):
    def __init__(self, grid: Grid, faults: list[Fault], folder: Path) -> None:
        super().__init__(grid, layout.SETTING_ENTRIES, faults)
        self._folder = folder
        self._maps: dict[str, ElevationMap | None] = {}
        self.unit = SPEED_UNITS[self.choices["unit"]]
        self.probability = self._probability()
        claimed = {*self.rows.values(), *find_labels(grid, {"format": layout.FORMAT}).values()}
        if claimed != {0}:  # a setting that is passed over would give a plausible wrong number
            for row in grid.column(SETTING_COLUMN).keys() - claimed:
                if any(abs(row - entry.row) < 3 and not self.rows[key] for key, entry in self.entries.items()):
                    self.fault(
                        row, layout.LABEL_COLUMN, "is not the label of a setting; put the label back, or clear the row"
                    )

    def frequencies(self) -> list[float]:
        low, high = self.choices["lowest_frequency"], self.choices["highest_frequency"]
        if low > high:
            self.blame("lowest_frequency", f"the frequencies run from {low:g} down to {high:g} Hz; swap them")
        steps = max(math.ceil(self.choices["per_decade"] * math.log10(high / low) - 1e-9), 1)
        return sorted({float(f"{low * (high / low) ** (step / steps):.12g}") for step in range(steps + 1)})

    def uses_map(self, prefix: str) -> bool:
        """For the target site, or with the prefix "reference_" for the other."""
        return bool(self.choices["hills"] == "map" and (not prefix or self.choices[f"{prefix}map"]))

    def elevation_map(self, prefix: str) -> ElevationMap | None:
        """Read once for all cases; None if it is at fault."""
        if prefix not in self._maps:
            self._maps[prefix] = None
            name, x, y = (self.choices[prefix + key] for key in ("map", "x", "y"))
            for key in ("map", "x", "y"):
                if self.choices[prefix + key] is None:
                    self.blame(prefix + key, "is needed, as hills come from a map; fill it in, or run 'e0108 terrain'")
            try:
                if None not in (name, x, y):
                    options = {"radius": self.choices["radius"], "no_data": self.choices["no_data"]}
                    self._maps[prefix] = ElevationMap(self._folder / name.strip().strip('"'), (x, y), **options)
            except InputError as error:
                (fault,) = error.faults
                self.blame(prefix + ("x" if fault.where == "at" else "map"), fault.problem)
        return self._maps[prefix]

    def _probability(self) -> float:
        given = {key: self.choices[key] for key in ("return_period", "risk", "life")}
        climate = {key: self.choices[key] for key in ("reference_period", "shape")}
        try:
            return float(factors.probability_factor(**given, **climate)) if any(given.values()) else 1.0
        except InputError as error:
            self.blame(next(key for key, value in given.items() if value), error.faults[0].problem)
            return 1.0


def read_extremes(grid: Grid, unit: float, faults: list[Fault]) -> ExtremeWinds | None:
    """The fit to the user's maxima, in m/s, if there are any."""
    form, before = ChoicesForm(grid, layout.EXTREME_ENTRIES, faults), len(faults)
    top = find_labels(grid, {"maxima": layout.MAXIMA}).get("maxima")
    rows = list(grid.column(SETTING_COLUMN, top + 1)) if top else []
    speeds = [form.read_at(layout.in_unit(layout.MAXIMA, unit), row, SETTING_COLUMN) for row in rows]
    if not rows or len(faults) > before:
        return None
    try:
        return extremes.fit(np.array(speeds), form.choices["years"], cells.tidy(form.choices["variable"]) != "v")
    except InputError as error:
        (fault,) = error.faults
        form.fault(form.rows["years"] if fault.where == "years" else rows[-1], SETTING_COLUMN, fault.problem)
        return None

"""Extreme-value analysis of recorded maxima. ESDU 82026 section A3.1."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import rules
from ..errors import Notice, refusal, warn
from ..numerics import Array
from ..rules import checked
from .factors import reduced_variate

FEWEST_MAXIMA = 3
# Section A3.1 allows 7 years of storms. For annual maxima it gives no figure; 20 years is our choice.
SHORT_RECORD = {"annual": 20, "storm": 7}


@dataclass(frozen=True, eq=False)
class ExtremeWinds:
    """A Gumbel line, V or V^2 = mode + dispersion y, through the sorted `maxima` at their `variates` y."""

    mode: float
    dispersion: float
    squared: bool
    maxima: Array
    variates: Array
    notices: tuple[Notice, ...]

    def at_variate(self, y: ArrayLike) -> Array:
        """The speed on the line."""
        return np.asarray(
            np.maximum(self.mode + self.dispersion * np.asarray(y), 0.0) ** (0.5 if self.squared else 1.0)
        )

    def speed(self, return_period: ArrayLike) -> Array:
        """The speed with this return period (years), in the unit of the maxima."""
        (period,) = checked(return_period=(rules.RETURN_PERIOD, return_period))
        return self.at_variate(reduced_variate(1.0 / period))


def fit(maxima: ArrayLike, years: float | None, squared: bool) -> ExtremeWinds:
    speeds = checked(maxima=(rules.SPEED_IN_ANY_UNIT, maxima))[0]
    if speeds.ndim != 1 or speeds.size < FEWEST_MAXIMA or not np.ptp(speeds):
        raise refusal("maxima", f"give a list of at least {FEWEST_MAXIMA} speeds, not all the same")
    count = len(speeds)
    length = count if years is None else float(checked(years=(rules.LIFE, years))[0])
    if length > count:
        raise refusal(
            "years", f"{count} maxima in {length:g} years are under one a year; add storms, or correct the years"
        )
    # Equations A3.3 and A3.6: with r storms a year, the chance that a year stays below is that of a storm, to the r.
    y = -np.log(-np.log(np.arange(1, count + 1) / (count + 1)) * count / length)
    dispersion, mode = np.polyfit(y, np.sort(speeds) ** (2 if squared else 1), 1)
    kind = "annual" if length == count else "storm"
    text = (
        f"{length:g} years of {kind} maxima is a short record, under {SHORT_RECORD[kind]}: the extremes are uncertain."
    )
    notices = (Notice("short-record", text),) if length < SHORT_RECORD[kind] else ()
    return ExtremeWinds(float(mode), float(dispersion), squared, np.sort(speeds), y, notices)


def extreme_winds(maxima: ArrayLike, years: float | None = None, *, squared: bool = True) -> ExtremeWinds:
    """Fit annual maxima, or with `years` the maxima of independent storms over so many years, by least squares.

    The fit is to V^2, which settles on the Gumbel form sooner, unless `squared` is False.
    """
    found = fit(maxima, years, squared)
    warn(found.notices)
    return found

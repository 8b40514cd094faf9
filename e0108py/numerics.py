"""Small numerical tools that the physics shares."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating[Any]]
Complex: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Array | float


def clip(x: Values, low: Values, high: Values) -> Array:
    """As numpy.clip, without the overhead that dominates on small arrays."""
    return np.minimum(np.maximum(x, low), high)


def smoothstep(x: Values) -> Array:
    """Rise from 0 at x <= 0 to 1 at x >= 1, with no slope at either end."""
    t = clip(x, 0.0, 1.0)
    return t * t * (3.0 - 2.0 * t)


def soft_floor(x: Array, floor: float) -> Array:
    """Leave x alone above twice the floor, and bend it smoothly onto the floor below that."""
    gap = clip(2.0 * floor - x, 0.0, 2.0 * floor)
    return np.maximum(x, 0.0) + gap * gap * (0.25 / floor)


def fixed_point(step: Callable[[Array], Array], start: Array, tolerance: float = 1e-10) -> tuple[Array, Mask]:
    """Solve x = step(x) for each element by the secant method; also return which elements converged.

    scipy.optimize.newton does the same, but importing it takes longer than a whole workbook's calculation.
    """
    x = start
    residual = step(x) - x
    move = residual
    for _ in range(60):
        settled = np.abs(residual) < tolerance
        if settled.all():
            break
        move = np.where(settled, 1.0, move)
        x = np.where(settled, x, x + move)
        previous, residual = residual, step(x) - x
        # The bounds keep a step sane where a kink lies between the last two points.
        move = residual / clip((previous - residual) / move, 0.05, 20.0)
    return x, np.abs(residual) < tolerance

"""Solve many small problems at once, one a row, so that 999 refits are one array operation.

SciPy's optimisers take one problem at a time; its `find_root` takes many, and is used here.
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np

from ..common import Array

# Both take points (one a row) and the numbers of the rows that they belong to.
Objective: TypeAlias = Callable[[Array, Array], Array]
Derivatives: TypeAlias = Callable[[Array, Array], tuple[Array, Array]]

_BLOCK = 50_000  # numbers in one call of an objective


def finite_derivatives(
    objective: Objective, z: Array, rows: Array, h: float = 1e-4, width: int = _BLOCK
) -> tuple[Array, Array]:
    """The gradient and the Hessian, by central differences.

    `width` is how many numbers the objective works on for a row. If few, calls are joined.
    """
    size = z.shape[1]
    pairs = list(combinations(range(size), 2))
    axes = h * np.eye(size)
    steps = np.vstack([axes, *(axes[i] + axes[j] for i, j in pairs)])
    points = z + np.vstack([np.zeros(size), steps, -steps])[:, None]
    at_once = max(1, _BLOCK // (width * len(z)))
    blocks = np.split(points, range(at_once, len(points), at_once))
    values = [objective(block.reshape(-1, size), np.tile(rows, len(block))) for block in blocks]
    here, up, down = np.split(np.concatenate(values).reshape(-1, len(z)).T, [1, 1 + len(steps)], 1)
    second = up + down - 2 * here
    hessian = second[:, :size, None] * np.eye(size)
    for column, (i, j) in enumerate(pairs, start=size):
        hessian[:, i, j] = hessian[:, j, i] = (second[:, column] - second[:, i] - second[:, j]) / 2
    return (up - down)[:, :size] / (2 * h), hessian / h**2


def _newton_step(gradient: Array, hessian: Array, held: Array) -> Array:
    """Newton's step in the coordinates that are not held, turned uphill and kept short."""
    free = ~held
    curvature = np.where(free[:, :, None] & free[:, None, :], -hessian, np.eye(held.shape[1]))
    curvature[~np.isfinite(curvature)] = 0
    eigenvalues, axes = np.linalg.eigh(curvature)
    along = np.vecdot(axes.mT, np.where(free, gradient, 0)[:, None])
    along = (along / np.maximum(np.abs(eigenvalues), 1e-300)).clip(-2, 2)
    return np.where(free, np.vecdot(axes, along[:, None]), 0)


def maximise_rows(
    objective: Objective,
    start: Array,
    derivatives: Derivatives | None = None,
    lowest: Any = -np.inf,
    highest: Any = np.inf,
    tolerance: float = 1e-9,
    width: int = _BLOCK,
) -> tuple[Array, Array]:
    """Maximise each row's objective by damped Newton steps; return the maximisers and maxima.

    A coordinate whose lowest and highest values are equal is fixed.
    """
    derivatives = derivatives or partial(finite_derivatives, objective, width=width)
    lowest, highest = np.broadcast_to(lowest, start.shape), np.broadcast_to(highest, start.shape)
    z, rows = np.clip(start, lowest, highest), np.arange(len(start))
    with np.errstate(all="ignore"):
        best = objective(z, rows)
        for _ in range(100):
            here = z[rows]
            gradient, hessian = derivatives(here, rows)
            held = np.where(gradient < 0, here <= lowest[rows], here >= highest[rows])
            held |= ~np.isfinite(gradient)
            step = _newton_step(gradient, hessian, held)
            predicted_gain = np.sum(np.where(held, 0, gradient) * step, axis=1)
            trying, before = np.flatnonzero(predicted_gain > tolerance), best[rows]
            for shrink in 0.4 ** np.arange(12):
                if not trying.size:
                    break
                which = rows[trying]
                trial = np.clip(z[which] + shrink * step[trying], lowest[which], highest[which])
                reached = objective(trial, which)
                better = reached > best[which]
                z[which[better]], best[which[better]] = trial[better], reached[better]
                trying = trying[~better & (shrink * predicted_gain[trying] > tolerance)]
            rows = rows[best[rows] - before > 10 * tolerance]
            if not rows.size:
                break
    return z, best


def solve(
    excess: Callable[[Array, Array], Array],
    rows: int,
    low: float | Array,
    high: float | Array,
    tolerance: float = 1e-11,
) -> Array:
    """For each row, the root of `excess(value, rows)`, or the end that comes nearest to one."""
    from scipy.optimize.elementwise import find_root

    with np.errstate(all="ignore"):
        found = find_root(
            lambda value, row: excess(value, row.astype(int)),
            (low, high),
            args=(np.arange(rows),),
            tolerances={"xatol": tolerance},
        )
    nearest_end = np.where(np.abs(found.f_bracket[0]) < np.abs(found.f_bracket[1]), *found.bracket)
    return np.where(found.success, found.x, nearest_end)[:, None]

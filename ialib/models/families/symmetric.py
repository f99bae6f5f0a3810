"""The normal and uniform families."""

from typing import Any

import numpy as np
from scipy import special, stats

from ...common import Array
from .base import Family, Params
from .registry import register
from .rows import mean


@register
class Normal(Family):
    name, scipy = "normal", stats.norm
    parameters = {"mean": "location", "sd": "positive"}
    example = {"mean": 6.0, "sd": 1.5}
    pivotal = True
    stephens_case = "normal"

    def arguments(self, p: Params) -> Params:
        return {"loc": p["mean"], "scale": p["sd"]}

    def cdf(self, x: Any, p: Params) -> Array:
        return special.ndtr(np.subtract(x, p["mean"]) / p["sd"])

    def mle(self, x: Array, fixed: Params) -> Params:
        centre = fixed.get("mean", mean(x))
        return {"mean": centre, "sd": np.sqrt(mean((x - centre) ** 2))}

    moments = mle

    def textbook(self, x: Array, fixed: Params) -> Params | None:
        if "mean" in fixed:
            return None
        return {"mean": mean(x), "sd": x.std(axis=-1, ddof=1, keepdims=True)}


@register
class Uniform(Family):
    name, scipy = "uniform", stats.uniform
    parameters = {"low": "location", "high": "location"}
    example = {"low": 2.0, "high": 8.0}
    low, high = "low", "high"
    pivotal = True

    def arguments(self, p: Params) -> Params:
        return {"loc": p["low"], "scale": p["high"] - p["low"]}

    def cdf(self, x: Any, p: Params) -> Array:
        width = np.where(p["high"] > p["low"], p["high"] - p["low"], np.nan)
        return np.clip(np.subtract(x, p["low"]) / width, 0, 1)

    def mle(self, x: Array, fixed: Params) -> Params:
        return {"low": x.min(axis=-1, keepdims=True), "high": x.max(axis=-1, keepdims=True)}

    def moments(self, x: Array, fixed: Params) -> Params:
        if "low" in fixed:
            return {"high": 2 * mean(x) - fixed["low"]}
        if "high" in fixed:
            return {"low": 2 * mean(x) - fixed["high"]}
        half_width = np.sqrt(3 * x.var(axis=-1, keepdims=True))
        return {"low": mean(x) - half_width, "high": mean(x) + half_width}

    def textbook(self, x: Array, fixed: Params) -> Params | None:
        if "low" not in fixed:
            return None
        n, reach = x.shape[-1], x.max(axis=-1, keepdims=True) - fixed["low"]
        return {"high": fixed["low"] + (n + 1) / n * reach}

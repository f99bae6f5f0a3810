"""The classes of a histogram, which also settle the mode of measured values."""

import numpy as np

from ..common import Array, check_whole
from .rounding import rounding_step
from .sample import Sample

MOST_CLASSES = 2000
_MOST_UNASKED = 60  # classes, when no number is given
_ALWAYS_SINGLE = 20  # a range in which whole numbers get a bar each, however few they are
_MOSTLY_DIFFERENT = 0.9  # the share of different values above which no rounding is looked for
_COMB_UP_TO = 10  # steps to a class; in wider ones, one possible value more does not show


def usual_classes(n: int, fewest: int) -> int:
    """The √n rule, up to as many classes as can be read."""
    return int(np.clip(round(np.sqrt(n)), fewest, _MOST_UNASKED))


def lattice_step(sample: Sample) -> float | None:
    """The step to which the values were rounded, if they plainly were."""
    if sample.step:
        return sample.step
    distinct = np.unique(sample.values)
    return rounding_step(distinct) if distinct.size <= _MOSTLY_DIFFERENT * sample.n else None


def choose_edges(sample: Sample, k: int | None, continuous: bool) -> Array:
    """Edges for about k classes. Unless `continuous`, a few whole numbers get a class each."""
    low, high = sample.values.min(), sample.values.max()
    if k is None:
        few_values = high - low < np.clip(sample.n, _ALWAYS_SINGLE, _MOST_UNASKED)
        if sample._whole and not continuous and few_values:
            return np.arange(low - 0.5, high + 1)
        k = usual_classes(sample.n, fewest=3)
    k = check_whole("k", k, most=MOST_CLASSES)
    step = lattice_step(sample) or (1.0 if sample._whole else None)
    if step is None or (high - low) / step > _COMB_UP_TO * k and not sample.step:
        return np.linspace(low, high, k + 1)
    # Unless every class holds equally many of the possible values, the bars form a comb.
    possible = round((high - low) / step) + 1
    each = max(1, round(possible / k))
    return low + step * (each * np.arange(np.ceil(possible / each) + 1) - 0.5)

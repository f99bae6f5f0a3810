"""The house style: one palette and one look, with no change to matplotlib's own settings."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text

from ..common import check_whole

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
DATA = "#0072B2"
MODEL = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
AMBER = "#E69F00"
SKY = "#56B4E9"
GREY = "#767676"
INK = "#222222"
COLOURS = (DATA, MODEL, GREEN, PURPLE, AMBER, SKY, GREY)
PALE_DATA = "#8CC0DC"  # for bars, so that a curve drawn over them stands out

DPI = 100
_MOST_OUTLINED = 70  # bars


def figure(
    columns: int = 1,
    rows: int = 1,
    *,
    width: float | None = None,
    height: float | None = None,
    **options: Any,
) -> Any:
    """Start a figure in the workbook's style.

    Parameters
    ----------
    columns, rows : int, default 1
        How many plots stand side by side, and above one another.
    width, height : float, optional
        The size in inches. By default it suits a notebook's page.
    **options
        Passed to `plt.subplots`, such as `sharey=True`.

    Returns
    -------
    Axes or array of Axes
        One for each plot, to give to another function as `ax`.

    Examples
    --------
    >>> left, right = ia.plots.figure(columns=2, sharey=True)
    >>> _ = left.plot([1, 2, 3], [2, 4, 3], color=ia.plots.DATA)
    """
    import matplotlib.pyplot as plt

    columns, rows = check_whole("columns", columns), check_whole("rows", rows)
    width = width or {1: 6.4, 2: 8.4}.get(columns, 9.0)
    height = height or (2.5 * rows if rows > 1 else {1: 3.4, 2: 3.2}.get(columns, 2.9))
    _, axes = plt.subplots(
        rows, columns, figsize=(width, height), dpi=DPI, layout="constrained", **options
    )
    for ax in np.ravel(axes):
        dress(ax)
    return axes


def dress(ax: Axes) -> None:
    ax.set_prop_cycle(color=COLOURS)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.tick_params(color=GREY, labelsize=9, length=3)


def bar_outline(bars: int) -> float:
    """The width of the white line round each bar, which would hide thin ones."""
    return 0.7 if bars <= _MOST_OUTLINED else 0


def axes_or_new(ax: Axes | None, **size: Any) -> Axes:
    return figure(**size) if ax is None else ax


def literal(text: Text) -> None:
    """Stop matplotlib from reading a user's dollar signs as a formula."""
    text.set_parse_math("$" not in text.get_text())


def name_axes(ax: Axes, x: str, y: str) -> None:
    literal(ax.set_xlabel(x))
    literal(ax.set_ylabel(y))


def add_title(ax: Axes, title: str | None) -> None:
    if title is not None:
        literal(ax.set_title(title, fontsize=10.5))


def add_legend(ax: Axes, loc: Any) -> None:
    for text in ax.legend(loc=loc, frameon=False, fontsize=9).get_texts():
        literal(text)

"""How results show themselves: short rounded text, and a table in Jupyter."""

from html import escape
from typing import Any

import numpy as np

_EXPONENT_FROM = 1e12


def show(value: Any, digits: int = 4) -> str:
    """Write a value for a reader, with numbers to `digits` significant figures."""
    if value is None:
        return "not computed"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | np.integer):
        return str(value)
    if isinstance(value, float | np.floating):
        whole = 10**digits - 1 <= abs(float(value)) < _EXPONENT_FROM
        return f"{value:.0f}" if whole else f"{value:.{digits}g}"
    return str(value)


def counted(number: int, noun: str) -> str:
    """Write '1 value' or '3 values'."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


class Result:
    """Base of the frozen dataclasses that ialib returns. Declare them with `repr=False`."""

    def _title(self) -> str:
        raise NotImplementedError

    def _rows(self) -> dict[str, Any]:
        raise NotImplementedError

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(map(len, rows), default=0)
        lines = [f"  {name:<{width}}  {show(value)}" for name, value in rows.items()]
        return "\n".join([self._title(), *lines])

    def _repr_html_(self) -> str:
        left = 'style="text-align:left"'
        body = "".join(
            f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(show(value))}</td></tr>"
            for name, value in self._rows().items()
        )
        head = f'<tr><th colspan="2" {left}>{escape(self._title())}</th></tr>'
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<thead>{head}</thead><tbody>{body}</tbody></table>"
        )

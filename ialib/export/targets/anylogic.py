"""AnyLogic, from its manual. An expression is Java."""

import re
from itertools import pairwise

from ..forms import Form, Target, literal

_LARGEST_INT = 2**31 - 1
# After the two limits: any shape, then a shift and a stretch of the standard distribution.
_TRUNCATED = {
    "exponential": "exponential({ends}, 0, {mean})",
    "gamma": "gamma({ends}, {shape}, 0, {scale})",
    "erlang": "gamma({ends}, {shape}, 0, {scale})",
    "weibull": "weibull({ends}, {shape}, 0, {scale})",
    "normal": "normal({ends}, {mean}, {sd})",
}


def _with_doubles(text: str) -> str:
    """Java reads a whole number as an int, and does not compile one that is too large."""
    whole = r"(?<![\d.])\d{10,}(?![\d.])"
    return re.sub(whole, lambda found: found[0] + ".0" * (int(found[0]) > _LARGEST_INT), text)


def _look_up(kind: str, entries: list[str], cumulative: list[str]) -> str:
    """The entry at which the cumulative chance first passes a uniform draw."""
    search = f"java.util.Arrays.binarySearch(new double[] {{{', '.join(cumulative)}}}, uniform())"
    return f"(new {kind}[] {{{', '.join(entries)}}})[Math.abs({search} + 1)]"


def _empirical(form: Form) -> str:
    points = form.listed("points")
    whole = all("." not in x and abs(int(x)) <= _LARGEST_INT for x in points)
    return _look_up("int" if whole else "double", points, form.listed("cumulative"))


def _piecewise(form: Form) -> str:
    draws = [f"uniform({low}, {high})" for low, high in pairwise(form.listed("points"))]
    return _look_up("double", draws, form.listed("cumulative")[1:])


def _truncated(form: Form) -> str | None:
    low = form.values.get("low", "Double.NEGATIVE_INFINITY")
    high = form.values.get("high", "Double.POSITIVE_INFINITY")
    template = _TRUNCATED.get(form.parts[0].name)
    return template and TARGET.fill(template, form.parts[0], ends=f"{low}, {high}")


def _mixture(form: Form) -> str | None:
    if not (parts := form.written(TARGET.write)):
        return None
    shares = [float(share) for share in form.listed("shares")]
    # Each part's chance is its share of those not yet passed over.
    choices = [
        f"randomTrue({literal(shares[j] / sum(shares[j:]), 6)}) ? {part} : "
        for j, part in enumerate(parts[:-1])
    ]
    return f"({''.join(choices)}{parts[-1]})"


TARGET: Target = Target(
    "anylogic",
    "AnyLogic",
    place=2,
    table={
        "exponential": "exponential({rate})",
        "gamma": "gamma({shape}, {scale}, 0)",
        "erlang": "erlang({scale}, {shape}, 0)",
        "weibull": "weibull({shape}, {scale}, 0)",
        "lognormal": "lognormal({mu}, {sigma}, 0)",
        "loglogistic": "{scale} * Math.pow(1 / uniform_pos() - 1, 1.0 / {shape})",
        "pareto": "pareto({shape}, {minimum})",
        "normal": "normal({sd}, {mean})",
        "uniform": "uniform({low}, {high})",
        "triangular": "triangular({low}, {high}, {mode})",
        "beta": "beta({a}, {b}, {low}, {high})",
        "poisson": "poisson({mean})",
        "binomial": "binomial({p}, {trials})",
        "geometric": "negativeBinomial({p}, 1)",
        "negative_binomial": "negativeBinomial({p}, {size})",
        "discrete_uniform": "uniform_discr({low}, {high})",
        "empirical": _empirical,
        "piecewise": _piecewise,
        "constant": "{value}",
        "shifted": "{shift} + {part}",
        "truncated": _truncated,
        "mixture": _mixture,
    },
    respell=_with_doubles,
)

"""A costly CDF at all the values of many resamples, from its values at a few points of each."""

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from ..common import Array
from ..models.families import Family, Params
from ..models.likelihood import take_rows

_NODES = chebyshev.chebpts1(12)
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_NODES))  # of the powers, the highest first
_TO_LAST_TERMS = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))[-2:]
_NEGLIGIBLE = 1e-5  # a term, in normal scores; the CDF's error is then about a tenth of it
_FEWEST = 4 * _NODES.size  # values in a row, below which nothing is saved


def cdf_of_sorted_rows(family: Family, x: Array, p: Params) -> Array:
    """The CDF at each value, to about 1e-6.

    Against ln((x − low)/(high − x)), the normal score of a gamma's or a beta's CDF is nearly a
    line, so a short Chebyshev series follows it. In a row where the series does not converge, as
    for a density that is infinite at an end, every value is worked out.
    """
    if not family.costly_cdf or x.shape[-1] < _FEWEST:
        return family.cdf(x, p)
    low, high = family.support(p)
    t = np.log((x - low) / (1 - (x - low) / (high - low)))
    centre, reach = (t[:, -1:] + t[:, :1]) / 2, (t[:, -1:] - t[:, :1]) / 2
    at_nodes = low + 1 / (np.exp(-centre - reach * _NODES) + 1 / (high - low))
    scores = special.ndtri(family.cdf(at_nodes, p))
    smooth = np.all(np.abs(scores @ _TO_LAST_TERMS.T) < _NEGLIGIBLE, axis=1)
    coefficients = _TO_COEFFICIENTS @ scores[smooth].T
    u = np.empty_like(x)
    u[smooth] = special.ndtr(np.polyval(coefficients[..., None], ((t - centre) / reach)[smooth]))
    u[~smooth] = family.cdf(x[~smooth], take_rows(p, ~smooth))
    return u

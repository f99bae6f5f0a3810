"""The CDF that resamples use, against SciPy's at every value."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import ialib as ia
from ialib.goodness.interpolation import cdf_of_sorted_rows
from ialib.models.estimation import estimate

MODELS = [
    *(ia.model("gamma", shape=shape, scale=3) for shape in (0.05, 0.5, 1, 1.5, 2.5, 40, 1e5)),
    *(ia.model("gamma", shape=3, scale=scale) for scale in (1e-12, 1e12)),
    *(ia.model("gamma", shape=4, scale=1, shift=shift) for shift in (-50, 1e9)),
    *(ia.model("beta", a=a, b=b) for a, b in ((0.5, 0.5), (1, 1), (2, 3), (30, 30), (3, 1e4))),
    ia.model("beta", a=9, b=6, low=-700, high=20),
]


def refitted_rows(model, n):
    x = np.sort(model.sample(30 * n, rng=1).reshape(30, n))
    ends = {name: model.params[name] for name in model.params.keys() & {"low", "high", "shift"}}
    return x, estimate(model._family, x, "mle", ends)


@pytest.mark.parametrize("n", [10, 60, 2000])
@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.label)
def test_it_is_scipys_cdf_in_the_middle_and_in_both_tails(model, n):
    x, p = refitted_rows(model, n)
    ours, theirs = cdf_of_sorted_rows(model._family, x, p), model._family.frozen(p)
    assert_allclose(ours, theirs.cdf(x), rtol=0, atol=2e-6)
    assert_allclose(ours, theirs.cdf(x), rtol=1e-4)
    assert_allclose(1 - ours, theirs.sf(x), rtol=1e-4, atol=1e-15)


def test_a_usual_gamma_is_worked_out_at_few_of_its_values(monkeypatch):
    model, asked, exact = ia.model("gamma", shape=2.5, scale=2), [], special.gammainc
    x, p = refitted_rows(model, 200)
    monkeypatch.setattr(special, "gammainc", lambda a, x: asked.append(x.size) or exact(a, x))
    cdf_of_sorted_rows(model._family, x, p)
    assert 0 < sum(asked) < x.size / 10

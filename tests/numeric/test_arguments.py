import numpy as np
import pytest

from numeric import scan, spacings

pytestmark = pytest.mark.filterwarnings("error")

MODEL = {"rate": 0.1, "t": 7, "tau": 1, "alpha": 1.5, "p": 0.4}
GOOD = {
    scan.clump_cdf: {"x": 2, "k": 5, "r": 2, "p": 0.1},
    scan.clump_sf: {"x": 2, "k": 5, "r": 2, "p": 0.1},
    scan.clump_rate: {"n": 12, "k": 5, "r": 2, "p": 0.1},
    scan.error_bound: {"n": 12, "k": 5, "r": 2, "p": 0.1},
    scan.approx_tail: {"x": 2, "n": 12, "k": 5, "r": 2, "p": 0.1},
    scan.exact_tail: {"x": 2, "n": 12, "k": 5, "r": 2, "p": 0.1},
    scan.limit_pmf: {"x": 2, "k": 5, "r": 2, "rate": 0.5},
    scan.drawdown_survival: {"u": 0.2, "m": 2, "k": 5, "r": 2, "theta": 1, "a": 1.5},
    spacings.long_pmf: {"j": 2, "n": 5, "t": 7, "tau": 1},
    spacings.long_runs_pmf: {"j": 1, "n": 5, "k": 2, "t": 7, "tau": 1},
    spacings.short_runs_pmf: {"j": 1, "n": 5, "k": 2, "t": 7, "tau": 1},
    spacings.bll_weight: {"j": 3, "alpha": 1.5, "p": 0.4},
    spacings.direct_coefficient: MODEL,
    spacings.short_coefficient: MODEL,
    spacings.earthquake_coefficient: {"k": 2} | MODEL,
    spacings.flood_coefficient: {"k": 2} | MODEL,
}
each_function = pytest.mark.parametrize("function", GOOD)


@each_function
def test_every_argument_broadcasts(function):
    good = GOOD[function]
    grid = np.ix_(*([value, 2 * value] for value in good.values()))
    want = np.vectorize(function)(*grid)
    np.testing.assert_allclose(function(**dict(zip(good, grid, strict=True))), want, rtol=1e-13)
    assert isinstance(function(**good), float)
    for argument in good:
        assert function(**good | {argument: []}).shape == (0,)


@each_function
@pytest.mark.parametrize("bad", [float("nan"), float("inf"), -1, "many"])
def test_a_bad_argument_is_named(function, bad):
    for argument in GOOD[function]:
        with pytest.raises(ValueError, match=f"{argument}="):
            function(**GOOD[function] | {argument: bad})


@pytest.mark.parametrize(
    ("function", "change", "rule"),
    [
        (scan.clump_cdf, {"p": 1}, "p < 1"),
        (scan.clump_cdf, {"r": 6}, "r <= k"),
        (scan.clump_cdf, {"x": 1.5}, "a whole number"),
        (scan.clump_rate, {"n": 4}, "k <= n"),
        (scan.error_bound, {"k": 1001}, "k <= 1000"),
        (scan.limit_pmf, {"x": 10**6}, "x <= 10000"),
        (scan.exact_tail, {"n": 10**6}, "n <= 50000"),
        (scan.exact_tail, {"n": 100, "k": 40, "r": 20}, "<= 1e6"),
        (scan.exact_tail, {"x": 400, "n": 500, "k": 20, "r": 10}, "<= 5e7"),
        (spacings.long_pmf, {"n": 0}, "n >= 1"),
        (spacings.long_pmf, {"n": 10**6}, "n <= 10000"),
        (spacings.long_pmf, {"t": 1e300, "tau": 1e-300}, "t/tau <= 1e290"),
        (spacings.long_runs_pmf, {"k": 1.5}, "a whole number"),
        (spacings.short_runs_pmf, {"n": 5000}, "n <= 1500"),
        (spacings.bll_weight, {"p": 1.5}, "p <= 1"),
        (spacings.direct_coefficient, {"rate": 1e308}, "rate t <= 1000"),
        (spacings.flood_coefficient, {"alpha": 51}, "alpha <= 50"),
    ],
)
def test_a_broken_rule_is_named(function, change, rule):
    with pytest.raises(ValueError, match=rule):
        function(**GOOD[function] | change)


def test_the_edge_of_the_horizon_is_not_moved_by_rounding():
    t, tau = 18.12115444127603, 1.812115444127603e-289
    got = spacings.short_coefficient(rate=1, t=t, tau=[tau, tau], alpha=1, p=1)
    np.testing.assert_allclose(got, 3.4649739272585401e-288, rtol=1e-11)
    with pytest.raises(ValueError, match="t/tau <= 1e290"):
        spacings.short_coefficient(rate=1, t=t, tau=np.nextafter(tau, 0), alpha=1, p=1)

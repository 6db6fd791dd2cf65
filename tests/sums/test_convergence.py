import pytest

from derive.proving import Context, sums
from derive.reading import read_claim

pytestmark = pytest.mark.usefixtures("slow_clock")


def series(text, *conditions):
    reading = read_claim(text + " = 0", conditions)
    return reading.statements[0].left, Context(reading.domain)


ABSOLUTE = [
    (r"\sum_{k=1}^\infty \frac{x^k}{k^3+1}", r"|x| \le 1"),
    (r"\sum_{k=2}^\infty \frac{1}{k (\ln k)^2}",),
    (r"\sum_{k=1}^\infty \frac{\sin(k^2)}{k^s}", "s > 1"),
    (r"\sum_{k=1}^\infty \frac{k!}{k^k} 2^k",),
    (r"\sum_{k=1}^\infty k^{100} e^{-\sqrt{k}}",),
    (r"\sum_{k=-\infty}^\infty q^{k^2}", "0 < q < 1"),
    (r"\sum_{k=1}^\infty \frac{1}{2^k+k}",),
    (r"\sum_{k=1}^\infty \left(1-\cos\frac1k\right)",),
    (r"\sum_{k=1}^\infty \frac{x^k \ln k}{k!}",),
    (r"\sum_{k=1}^\infty \rho^k \frac{\Gamma(k,u)}{\Gamma(k)}", r"0 < \rho < 1", "u > 0"),
    (r"\prod_{k=1}^\infty (1-q^k)", "0 < q < 1"),
]
CONDITIONAL = [
    (r"\sum_{k=1}^\infty \frac{(-1)^k}{\sqrt{k}}",),
    (r"\sum_{k=2}^\infty \frac{(-1)^k}{\ln k}",),
    (r"\sum_{k=1}^\infty \frac{\cos k}{\sqrt{k}}",),
    (r"\sum_{k=2}^\infty \frac{(-1)^k}{k+(-1)^k}",),
    (r"\sum_{k=1}^\infty \frac{\sin\sqrt{k}}{k}",),
]
DIVERGENT = [
    (r"\sum_{k=1}^\infty \frac1k",),
    (r"\sum_{k=0}^\infty 2^k",),
    (r"\sum_{k=0}^\infty (-1)^k",),
    (r"\sum_{k=0}^\infty \frac{(-1)^k k!}{100^{k+1}}",),
    (r"\sum_{k=1}^\infty \frac{(-1)^{k-1} 1.005^k}{k}",),
    (r"\sum_{k=2}^\infty \frac{1}{k \ln k}",),
    (r"\sum_{k=1}^\infty \sin k",),
    (r"\sum_{k=1}^\infty \sin\frac1k",),
    (r"\sum_{k=0}^\infty \binom{2k}{k} 4^{-k}",),
    (r"\sum_{k=0}^\infty \binom{1/2}{k} 2^k",),
    (r"\sum_{k=1}^\infty \left(\frac{(-1)^k}{\sqrt{k}} + \frac1k\right)",),
    (r"\sum_{k=1}^\infty \frac{k!}{k^k} e^k",),
    (r"\prod_{k=1}^\infty \left(1+\frac1k\right)",),
    (r"\sum_{k=2}^\infty \frac{(-1)^k}{\sqrt{k}+(-1)^k}",),
    (r"\sum_{k=1}^\infty \frac{|\sin k|}{k}",),
    (r"\sum_{k=1}^\infty \frac{\cos(\ln k)}{k}",),
    (r"\sum_{k=3}^\infty \frac{1}{k \ln k \ln\ln k}",),
]
# Each converges at some points and has no value at others.
MIXED = [
    (r"\sum_{k=1}^\infty \frac{x^k}{k}", r"|x| \le 1"),
    (r"\sum_{k=1}^\infty \frac{x}{k}",),
    (r"\sum_{k=0}^\infty k!\,x^k",),
    (r"\sum_{k=0}^\infty \binom{a}{k} 2^k", "a > 0"),
    (r"\sum_{k=1}^\infty \frac{\cos(kx)}{k}",),
    (r"\sum_{k=1}^\infty \frac{\sin^2(kx)}{k}",),
    (r"\sum_{k=1}^\infty \frac{1}{(k-a)^2}",),
    (r"\sum_{k=1}^\infty \frac{1}{a k^2 + k}", r"a \ge 0"),
]


@pytest.mark.parametrize("case", ABSOLUTE)
def test_absolute(case):
    assert sums.converges(*series(*case), absolutely=True)
    assert sums.diverges(*series(*case)) is None


@pytest.mark.parametrize("case", CONDITIONAL)
def test_conditional(case):
    assert sums.converges(*series(*case))
    assert not sums.converges(*series(*case), absolutely=True)
    assert sums.diverges(*series(*case)) is None


@pytest.mark.parametrize("case", DIVERGENT)
def test_divergent(case):
    assert sums.diverges(*series(*case))
    assert not sums.converges(*series(*case))


@pytest.mark.parametrize("case", MIXED)
def test_neither_is_claimed(case):
    assert not sums.converges(*series(*case))
    assert sums.diverges(*series(*case)) is None


def test_a_series_that_stops_does_not_diverge():
    assert sums.diverges(*series(r"\sum_{k=0}^\infty \binom{3000}{k} 5^k")) is None

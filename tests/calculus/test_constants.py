"""Constants and remainders that SymPy gets wrong lead to no proof and no disproof."""

import pytest
import sympy as sp

from derive.proving import disprove, prove
from derive.reading import read_claim

pytestmark = pytest.mark.usefixtures("slow_clock")

k = sp.Symbol("k", integer=True)
NEAR_A_ZERO = sp.cot(sp.Rational("1.5707963"))


@pytest.mark.parametrize(
    "claim",
    [
        r"\sum_{k=0}^\infty \frac{(2 (k \bmod 3)) \bmod 3}{2^k} = \frac{16}{7}",
        r"\sum_{k=0}^\infty 2^{-k}\lfloor k/2+\tanh 1000\rfloor = \frac83",
        r"\lim_{n\to\infty} (\lceil n+\coth 1000\rceil - n) = 1",
        r"\lim_{x\to\infty} \frac{\sqrt{x^2 \cot(1.5707963)^2+1}}{x} = -\cot(1.5707963)",
        r"\int_0^\infty e^{-x^2\cot(1.5707963)^2}dx = -\frac{\sqrt\pi}{2\cot(1.5707963)}",
        r"\prod_{k=1}^{\lfloor n(n+1)+\tanh 1000\rfloor} 2 = 2^{n^2+n+1}, \quad n \in \mathbb{N}",
        r"\prod_{k=1}^{(2((n(n+1))\bmod 3))\bmod 3} 2 = 4^{(n(n+1))\bmod 3}, \quad n \in \mathbb{N}",
    ],
)
def test_a_false_claim_is_not_proved(claim):
    reading = read_claim(claim, [])
    assert prove(reading.statements[0], reading.domain) is None


@pytest.mark.parametrize(
    "claim",
    [
        r"\sum_{k=0}^\infty \frac{(2 (k \bmod 3)) \bmod 3}{2^k} = \frac{10}{7}",
        r"\lceil n+\coth 1000\rceil = n + 2 + o(1) \quad (n\to\infty)",
        r"\lim_{x\to\infty} \frac{\sqrt{x^2 \cot(1.5707963)^2+1}}{x} = \cot(1.5707963)",
    ],
)
def test_its_true_version_is_proved(claim):
    reading = read_claim(claim, [])
    assert prove(reading.statements[0], reading.domain) is not None
    assert disprove(reading.statements[0], reading.domain) is None


def test_sympy_is_put_right():
    assert NEAR_A_ZERO.is_positive
    assert (NEAR_A_ZERO > 0) is sp.true
    assert sp.floor(1 / NEAR_A_ZERO) == 37320539
    assert sp.floor(k + sp.tanh(1000)) != k + 1
    assert sp.Mod(k + sp.tanh(1000), 1) != 0
    assert sp.Mod(2 * sp.Mod(k, 3), 3).subs(k, 2) == 1


def test_sympy_keeps_its_ordinary_answers():
    assert sp.floor(k + 10 * sp.log(2)) == k + 6
    assert sp.ceiling(sp.sqrt(2) + sp.I) == 2 + sp.I
    assert sp.Mod(-7, 2 * sp.pi) == 4 * sp.pi - 7
    assert sp.asin(sp.sin(5)) == 5 - 2 * sp.pi
    assert (sp.sqrt(2) + sp.sqrt(3) - sp.sqrt(5 + 2 * sp.sqrt(6))).is_zero

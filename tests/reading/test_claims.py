"""Claims, their conditions, and what is inferred."""

import pytest
import sympy as sp

from derive.model.statements import Asymptotic, Rounding
from derive.reading import AmbiguousError, ReadError, read_claim, read_conditions
from derive.writing import to_latex, to_text


def described(domain):
    return [*map(to_text, domain.conditions), *(f"whole {v.name}" for v in domain.variables if v.is_integer)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a, b > 0", ["a > 0", "b > 0"]),
        ("0 < a, b < 1", ["0 < a", "a < 1", "0 < b", "b < 1"]),
        (r"x \in (0, 1]", ["0 < x", "x <= 1"]),
        (r"x \in [0, \infty)", ["0 <= x"]),
        (r"k = 0, 1, \dots, n", ["0 <= k", "k <= n", "whole k", "whole n"]),
        (r"k \in \{1, 3, \ldots\}", ["1 <= k", "Mod(k - 1, 2) = 0", "whole k"]),
        (r"n \in \mathbb{N}", ["1 <= n", "whole n"]),
        (r"n \in \mathbb{N}_0", ["n >= 0", "whole n"]),
        (r"n \in \mathbb{N}, n \ge 0", ["n >= 0", "whole n"]),
        (r"m, n \in \mathbb{Z}_{\ge 2}", ["m >= 2", "n >= 2", "whole m", "whole n"]),
        (r"n \text{ is an integer}", ["whole n"]),
        (r"x \notin \mathbb{Z}", ["x is not a whole number"]),
        (r"x \ne 0, 1", ["x != 0", "x != 1"]),
        (r"x \in \mathbb{R} \setminus \{1\}", ["x != 1"]),
        (r"x < 0 \text{ or } x > 1", ["x < 0 or x > 1"]),
        ("|x| ≤ 1", ["|x| <= 1"]),
    ],
)
def test_conditions(text, expected):
    assert described(read_conditions(text)) == expected


def test_a_chain_has_one_statement_a_link():
    reading = read_claim(r"\begin{aligned} a &= b \\ &\quad + c \\ &\le d. \end{aligned}")
    assert list(map(to_latex, reading.statements)) == ["a = b + c", r"b + c \le d"]


@pytest.mark.parametrize(
    "tail", [r"\quad \text{for } x > 0", r", \qquad x>0.", r"\; (x > 0)", r"\quad \forall x>0"]
)
def test_conditions_may_follow_the_claim(tail):
    assert read_claim(f"x^2 > 0 {tail}") == read_claim("x^2 > 0", ["x > 0"])


def test_the_limit_of_a_sum_is_whole_and_the_domain_says_so():
    claim = r"\sum_{k=1}^n 1 = n"
    assert described(read_claim(claim).domain) == ["1 <= n", "whole n"]
    assert described(read_claim(claim, [r"n \in \mathbb{Z}"]).domain) == ["whole n"]
    assert described(read_claim(r"\sum_{k=1}^{\lfloor x \rfloor} 1 \le x").domain) == []


@pytest.mark.parametrize(
    ("assume", "side"), [([], "+-"), (["x > 0"], "+"), (["-1 < x < 0"], "-"), (["|x| < 1", r"x \ne 0"], "+-")]
)
def test_conditions_give_a_limit_its_side(assume, side):
    reading = read_claim(r"\lim_{x \to 0} |x|/x = 1", assume)
    assert str(reading.statements[0].left.args[3]) == side
    assert reading.domain.variables == ()


def test_a_remainder_inside_a_product():
    (statement,) = read_claim(r"n! = c (1 + o(1/n))", [r"n \to \infty", "n > 2"]).statements
    assert isinstance(statement, Asymptotic) and statement.variable.is_integer
    assert to_latex(statement) == r"n! = c + o\!\left(\frac{c}{n}\right) \quad (n \to \infty)"


@pytest.mark.parametrize(
    ("text", "printed", "mode"),
    [
        (r"\pi \approx 3.140", "3.140", "rounded"),
        (r"-.5 \approx \pi", "-0.5", "rounded"),
        (r"\pi \approx 4.5 \times 10^{-5}", "4.5e-5", "rounded"),
        (r"\pi \approx 12.5\%", "12.5e-2", "rounded"),
        (r"\pi = 3.1415\ldots", "3.1415", "truncated"),
    ],
)
def test_printed_decimals(text, printed, mode):
    assert read_claim(text).statements == [Rounding(sp.pi, printed, mode)]


@pytest.mark.parametrize(
    ("text", "assume", "variables"),
    [
        (r"\psi(1) = -\gamma", [], []),
        (r"\int_0^\infty e^{-x} \ln x \, dx = -\gamma", [], []),
        (r"\gamma^2 < \gamma", [], ["gamma"]),
        (r"\int_0^1 x^\gamma dx = \frac{1}{\gamma + 1}", [], ["gamma"]),
        (r"\psi(\gamma) < \gamma", [r"\gamma > 0"], ["gamma"]),
        (r"\ln x > 1", ["x > e"], ["x"]),
        ("e^2 < e", ["0 < e < 1"], ["e"]),
        ("(1 + i)^2 > 1", ["i > 0"], ["i"]),
    ],
)
def test_letters_that_may_be_constants(text, assume, variables):
    assert [variable.name for variable in read_claim(text, assume).domain.variables] == variables


@pytest.mark.parametrize("text", [r"e^{i\pi} = -1", r"\int_0^\infty e^{-x} (\ln x + \gamma) dx = 0"])
def test_a_letter_that_nothing_settles_is_ambiguous(text):
    with pytest.raises(AmbiguousError):
        read_claim(text)


@pytest.mark.parametrize(
    ("text", "assume", "cause"),
    [
        ("x + 1", [], "needs a relation"),
        (r"\sin x \sim x", [], "needs its limit"),
        (r"\pi \approx 22/7", [], "needs a decimal"),
        ("f(x) = x^2", [], "defines f"),
        ("x + 1 = 2, 2x = 2", [], "second claim"),
        (r"a = b \\ c = d", [], "one claim or chain at a time"),
        (r"\lim_{x \to 0} x = 0", ["x > 1"], "does not fit x tending to 0"),
        (r"\frac{d}{dx} y = 2x", ["y = x^2"], "ties y to x"),
        (r"\frac{d}{dx} z = 2x", ["z = y + 1", "y = x^2"], "ties z to x"),
        (r"\frac{d}{dp}(pq) = q", ["p + q = 1"], "ties q to p"),
        (r"\int_0^1 q \, dp = 1/2", ["q = 1 - p"], "ties q to p"),
        (r"\sum_{k=1}^n a = n(n+1)/2", ["a = k"], "ties a to k"),
        (r"\int_0^1 (a - x) \, dx > 0", ["a > x"], "ties a to x"),
        ("x = x", ["y >"], "y >\n"),
    ],
)
def test_refusals(text, assume, cause):
    with pytest.raises(ReadError, match=cause):
        read_claim(text, assume)


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        (r"\sum_{k=0}^n \binom{n}{k} = 2^n", r"0 \le k \le n"),
        (r"\sum_{k=0}^n \binom{n}{k} p^k q^{n-k} = 1", "q = 1 - p"),
        (r"\frac{d}{dx} (x - a)^2 = 0", "x = a"),
        (r"\frac{d}{dx} \ln(x - a) > 0", "x > a"),
        (r"\frac{d}{dx} x^2 = 2\sqrt{y}", "y = x^2"),
        (r"\sum_{k=1}^n (M - a_k) \ge 0", r"a_k \le M"),
    ],
)
def test_a_condition_that_ties_nothing_inside_is_kept(text, condition):
    assert read_claim(text, [condition]).domain.conditions

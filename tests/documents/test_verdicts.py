"""What is said of the last relation of a short text."""

import pytest

HOLDS = [
    r"\[ (a+b)^2 = a^2 + 2ab + b^2 \]",
    r"\[ y = (u/(1-u))^k = u^k (1-u)^{-k} \]",
    r"\[ M = \int_0^\infty e^{(s-c)u} du = \frac{1}{c-s} \]",
    r"\[ \sum_{k=0}^\infty x^k = \frac{1}{1-x} \]",
    r"\[ \sum_{k=1}^n k = \frac{n(n+1)}{2} \]",
    r"\[ y = \sqrt{a^2 b^2} = ab \]",
    r"\[ y = \sqrt{(a-b)^2} = a - b \]",
    r"\[ y = \min(a, b) + 1 = a + 1 \]",
    r"\[ y = (-1)^{2n} x = x \]",
    r"\[ y = x + \sin(n \pi) = x \]",
    r"\[ y = 2 E[X] - (E[X] + c) = E(X) - c \]",
    r"\[ y = \sum_{i=1}^n (x_i - c) = \sum_{i=1}^n x_i - nc \]",
    r"\[ y = \sum (x_i + y_i) = \sum x_i + \sum y_i \]",
    r"\[ S = \sum_{i=1}^n (x_i - \bar{x})^2 = \sum_{i=1}^n x_i^2 - n \bar{x}^2 \]",
    r"\[ y = np + nq = n \]",
    r"\[ y = \ln\frac{u}{v}\,(u-v) = (u - v)(\ln u - \ln v) \]",
    r"\[ y = \ln(u)^{-k} = -k \ln u \]",
    r"\[ y = u/2v = \frac{u}{2v} \]",
    r"\[ y = u/2v = \frac{uv}{2} \]",
    r"\[ y = u \cdot -2 = -2u \]",
    r"\[ y = {1-e}^{-u} = 1 - \exp(-u) \]",
    r"\[ y = \int_{-\infty-c}^{\infty} e^{-u^2} \, d(2u+c) = 2 \sqrt{\pi} \]",
    r"\[ y = [u^2]_a^b = b^2 - a^2 \]",
    r"\[ y = \int_0^u u \, du = u^2/2 \]",
    r"\[ \int 2 (x+1) \, dx = x^2 + 2x + C \]",
    r"\[ \int x e^x dx = x e^x - \int e^x dx \]",
    r"\[ y = \int c f(x) dx = c \int f(x) dx \]",
    r"\[ H = \log 8 + 1 = 4 \]",
    r"\[ 2{,}000/3 = 666.66 \]",
    r"\[ 2,000/3 = 666.67 \]",
    r"\[ 2000/3 = 667 \]",
    r"\[ 1/8 = 12.5\% \]",
    r"\[ 1/3 = 33\% \]",
    r"\[ y = 0.33 \times 300 = 100 \]",
    r"\[ y = x/3 = 0.333 x \]",
    r"\[ y = 1234 \times 567 \approx 700{,}000 \]",
    r"\[ y = 20! = 2.43 \times 10^{18} \]",
    r"\[ y = E[(X - c)^2] = E[X^2 - 2cX + c^2] \]",
    r"\[ y = 2 (y^\mathrm{T} y + c) = 2 y^\mathrm{T} y + 2c \]",
    r"\[ L = \prod_{i=1}^n (c x_i) = \prod_{i=1}^n (x_i) c^n \]",
    r"\[ e_i = y_i - x_i \] and so \[ S = \sum_{i=1}^n e_i^2 = \sum_{i=1}^n (y_i - x_i)^2 \]",
    r"\[ e^x \ge 1 + x \]",
    r"\[ 1 + 2 + \dots + n = n(n+1)/2 \]",
    r"\[ 1 + 3 + 5 + \cdots + (2n - 1) = n^2 \]",
    r"\[ S = 1 + x + x^2 + \cdots + x^{n-1} = \frac{1 - x^n}{1 - x} \]",
    r"\[ y = 1 \times \tfrac16 + 2 \times \tfrac16 + \cdots + 6 \times \tfrac16 = 3.5 \]",
    r"\[ y = 2 (X_1 + \ldots + X_n) = \sum_{i=1}^n 2 X_i \]",
    r"\[ y = E[(X - m)^2] = E[X^2] - 2m E[X] + m^2 \]",
    r"\[ \mathrm{Var}(aX + b) = a^2 \mathrm{Var}(X) \]",
    r"\[ y = \mathrm{Var}(X + Y) = \mathrm{Var}(X) + \mathrm{Var}(Y) + 2 \mathrm{Cov}(X, Y) \]",
    r"\[ y = E[(X - E[X])^2] = E[X^2] - E[X]^2 \]",
    r"\[ \sum_{k=1}^n 2k + 1 = n^2 + 2n \]",
    r"\[ \frac{d}{dx} x^2 + 3x = 2x + 3 \]",
    r"\[ y = 1/\binom{49}{6} = 7.15e-8 \]",
    r"\[ y = 365 \times 86400 = 3 \times 10^7 \]",
    r"\[ y = 5 \times 24 = 120! \]",
    r"\[ y = 3 \cdot 5 = 15 \ (2) \]",
    r"\[ y = 1200 - 1500 = (300) \]",
    r"\[ y = 0.25 \times £400 + 5\text{\%} \times 200 = \mathbf{110} \]",
    r"\[ y = (\E S + \E S^2) / \E S = 1 + \E[S^2] / \E[S] \]",
    r"\[ \begin{array}{rlrl} a &= 1+2 & b &= 4+9 \\ &= 3 & &= 13 \end{array} \]",
    r"\begin{gather} -20 + 5 = -15 \\ +10 + 5 = 15 \end{gather}",
    r"\[ y = 0.2(1,200) + 0.8(2,500) = 2,240 \]",
    r"\[ y = \min(100,200) + 1 = 101 \]",
    r"\[ y = \sqrt{2.5 \times 10^7} = 5 000 \]",
    r"\[ y = 0{,}25 \cdot 0{,}4 = 0{,}100 \]",
    r"\[ y = 2/3 = 0.666\ldots \]",
    r"\[ n = 1067.1 = 1068 \]",
    r"\[ y = 2 \sin 30 = 1 \]",
    r"\[ y = \int_0^1{x^2 \text{dx}} = 1/3 \]",
    r"\[ y = \left\{ t^2 + t \right\}_0^x = x^2 + x \]",
    r"\[ y = \left( \frac{t^2}{2} \right)_1^3 = 4 \]",
    r"The error is $e = 0.1$. \[ y = \int_0^\infty e^{-t} dt = 1 \]",
    r"Take $\pi = 0.3$. \[ z = 1 \] Now \[ y = 4 \arctan 1 + x = \pi + x \]",
    r"\begin{align} y &= 1 \displaybreak[0] \\ 1 + 1 &= 2 \rule{0pt}{2ex} \end{align}",
    r"Let $m = u + v$. \[ y = r^2 (u+v) = r^2 m \]",
    r"\[ y = a r + a s = a t \] where $t = r + s$.",
    r"\[ g(u) = c u^2 \] and so \[ g(2u) = 4 g(u) \]",
    r"\[ \sigma^2 = a + b \] and so \[ y = 2\sigma^2 - a = a + 2b \]",
    r"\[ z_i = x_i - c \] and so \[ y = \sum_{i=1}^n z_i = \sum_{i=1}^n x_i - nc \]",
    r"\[ w = 2t \label{w} \] or \[ w = 3t \] or \[ w = 4t \] or \[ w = 5t \]"
    r" so \[ y = w^2 \overset{\eqref{w}}{=} 4t^2 \]",
]
NO_ALARM = [
    r"\[ g(u) = c u^2 \]",
    r"\[ \psi(u) = \frac12 e^{-u} \]",
    r"\[ x = x + 1 \]",
    r"\[ \pi = 0.3 \]",
    r"\[ \frac{\pi}{1-\pi} = 3 \]",
    r"\begin{align} k(1-w) &= 3w \\ k &= (3+k)w \end{align}",
    r"\begin{align} 2x + 3 &= x + 5 \\ -x &= -2 \end{align}",
    r"\[ x^2 + x = 2x + 6 \Rightarrow x = 3 \]",
    r"We solve \[ x^2 + 1 = 3x - 7 \]",
    r"\[ y = r^2 (u+v) = r^2 m \]",
    r"\[ y = \sum_i w_i = N \bar w \]",
    r"\[ y = \sum_j c \, \pi_j = c \]",
    r"\[ E[cW+1] = cE[W]+1 \]",
    r"\[ y = \int_0^1 \mathrm{Foo}(u;k) du = 1 \]",
    r"\[ y = \mathrm{E} X^2 - 1 = (\mathrm{E} X)^2 - 1 \]",
    r"The matrix $H$ projects, so \[ M = (I-H)(I-H) = I-H \]",
    r"\[ H = X (X^T X)^{-1} X^T \] so \[ M = (I-H)(I-H) = I-H \]",
    r"\[ y = (1+i)^2 = 2i \]",
    r"\[ y = \frac{x - \mu}{\sigma} = \frac{x - 70}{\sigma} \]",
    r"\[ y = (1+x)^n \approx 1 + nx \]",
    r"\[ y = 1/2 = 0,5 \]",
    r"\[ y = a^2 + b \overset{\eqref{gone}}{=} a + b^3 - 7ab \]",
    r"\[ a b < 1 \]",
    r"\[ y = p^2 \le p \]",
    r"With $u^2 + v^2 = 1$, \[ y = u^3 + u v^2 + v = u + v \]",
    r"\[ 1 = 0 \]",
    r"\[ W = \frac12 \text{ hour} = 30 \text{ minutes} \]",
    r"\[ z = 1 - \Phi(10/7) = 0.0764 \]",
    r"We equate the two: \[ P = e^{-m} m^2 / 2 = 3 e^{-m} m \]",
    r"\[ y = \sum_{n=0}^\infty (n+1) p(n) = \sum_{n=0}^\infty n p(n) + 1 \]",
    r"\[ y = E[(X - m)^2] = E[X^2 - m^2] \]",
    r"\[ y = d/dx (x^2) = 2x \]",
    r"\[ y = \frac{d}{d a_j} \sum_{j=1}^n a_j^2 = 2 a_j \]",
    r"\[ 17 \equiv 2 \]",
    r"Let $t = r + s$ and $a s = 0$. \[ y = a r - a s = a t \]",
    r"\[ Q = P^{-1} = P^T \]",
    r"\[ y = \frac{d}{2 \, dt} t^2 = t \]",
    r"\[ y = r \, p(n) = r^2 p(n-1) \]",
    r"\[ p(n) = r^n c \] so \[ y = r \, p(n+1) = r^3 p(n-1) \]",
    r"\[ y = v \frac{1 - v^n}{1 - v} = \frac{1 - v^n}{i} \]",
    r"\[ y = 12 + 15 + \cdots + 30 = 212 \]",
    r"\[ 1 + 2 + \dots + n - 1 = n(n-1)/2 \]",
    r"\[ E[(X - 1)^2] = E[X^2] - E[X] \]",
    r"\[ y = \frac{45}{60} \times 100 = 75\% \]",
    r"\[ y = 3 \times 500{,}000 = 1.5 \text{ million} \]",
    r"\[ y = 2 + 6/12 = 2 \text{ years } 6 \text{ months} \]",
    r"\[ y = 3 \text{ days} + 4 + 5 = 12 \]",
    r"\[ y = e^{-25} = 0 \]",
    r"The yield solves \[ \sum_{k=1}^{10} 5v^k = 100 - 100 v^{10} \]",
    r"\[ y = \int_0^1 e^{2x} dx = \frac12 \int_{x=0}^{x=1} e^u du = \frac12 e^u \Big|_{x=0}^{x=1} \]",
    r"\[ y = X_1 + X_2 = 2 X_1 \]",
    r"Working modulo 7, \[ y = 3 \cdot 5 = 1 \]",
    r"A common error is to write \[ y = \sqrt{a^2 + b^2} = a + b \]",
    r"One may think that \[ y = (a+b)^2 = a^2 + b^2, \] but this is false.",
    r"Find all $x$ with \[ (x+1)^2 = x^2 - 2x + 1 \]",
    r"The curves meet where \[ y = x^2 = 2x + 3 \]",
    r"Neglecting the product, \[ P = (1 - at)(1 - bt) = 1 - at - bt \]",
    r"\[ y = \sqrt{1 + \epsilon} = 1 + \frac{\epsilon}{2} \]",
    r"As $n \to \infty$, \[ P = (1 - c/n)^n = e^{-c} \]",
    r"\[ y = \frac12 \sin^2 x + C = -\frac12 \cos^2 x + C \]",
    r"\[ \sum_{n=1}^\infty \frac1n = \infty \]",
    r"\[ n \ge (1.96 \times 7.5)^2 = 216.09 \]",
    r"\[ a = \frac{1 - v^n}{1 - v} = \frac{1 - v^n}{d} \]",
    r"\[ y = 1/3 = 0.\overline{3} \]",
    r"\[ y = 6/4 = 3:2 \]",
    r"\[ y = 2 - 1 = 5.(0.2) = 1 \]",
    r"\[ y = \log 2 + 1 = 0.301 + 1 \]",
    r"\[ y = 2^2 \, {}_2p_x = 4 \, {}_2p_x \]",
    r"\[ y = e^{i \pi} x + x^2 = x^2 - x \]",
    r"\[ y = \operatorname{Sa} 2x + x = 2 \operatorname{Sa} x \cos x + x \]",
    r"\[ \Gamma(a; x) = \frac{1}{\Gamma(a)} \int_0^x t^{a-1} e^{-t} dt \]",
    r"\[ y = 2 \Gamma(1; x) = 2 (1 - e^{-x}) \]",
    r"For these matrices, \[ A = PQP = P^3 Q \]",
    r"Here $s = 0$ and $t = 0$. \[ z = 1 \] Then \[ a = s^2 + y = t^2 - y \]",
]
REFUTED = [
    r"\[ y = (a+b)^2 = a^2 + b^2 \]",
    r"\[ (a+b)^2 = a^2 - 2ab + b^2 \]",
    r"\[ \sum_{k=1}^n k = \frac{n(n-1)}{2} \]",
    r"\[ \sum_{k=1}^n k^2 = \frac{n^3}{3} \]",
    r"\[ y = \int_0^\infty \lambda e^{-\lambda x} dx = 2 \]",
    r"\[ y = \frac{d}{dx} x^3 = 3x^3 \]",
    r"\[ y = 2 (E[X] + c) = 2 E[X] + c \]",
    r"\[ y = \sum_{i=1}^n (x_i - c) = \sum_{i=1}^n x_i + nc \]",
    r"\[ y = 0.3 \times 0.7 = 0.24 \]",
    r"\[ y = \frac{8!}{5! 3!} = 57 \]",
    r"\[ 2 + 2 = 5 \]",
    r"\[ y = 0.25 \times 400 = \textbf{160} \]",
    r"\[ \frac{d}{dx} x^2 = 2x, \qquad \frac{d}{dx} \ln(x^2 + 1) = \frac{x}{x^2 + 1} \]",
    r"\[ y = 150/100 = 1.4 \]",
    r"\[ y = (1 + 0.2)(12,500) = 15,500 \]",
    r"The standard error is \[ s = \sqrt{0.45 \cdot 0.55/200} = 0.053 \]",
    r"\[ y = (1 + \epsilon)^2 = 1 - 2\epsilon + \epsilon^2 \]",
    r"\[ y = 2/3 < 1/2 \]",
    r"\[ y = \sqrt{x^2} = x, \quad -1 < x < 1 \]",
    "% derive: assume x \\in \\mathbb{R}\n\\[ y = \\sqrt{x^2} = x \\]",
    "% derive: assume x > 0\n\\[ y = x^2 \\ge x \\]",
    "% derive: define t = r + s\n\\[ y = a r - a s = a t \\]",
    r"Earlier, $c = 0$. \[ z = 1 \] Now \[ y = (a + c)^2 = a^2 - 2ac + c^2 \]",
]
SUSPECT = [
    r"\[ y = 1.05^{10} = 1.6389 \]",
    r"\[ y = 1/8 = 12.5 \]",
    r"Put $u = x^2 + 1$, so $du = 2x \, dx$. \[ y = \frac12 \ln u + 1 = \frac14 \ln(x^2 + 1) + 1 \]",
    r"\[ 1 + 2 + \dots + n = n(n-1)/2 \]",
    r"\[ y = E[(X - m)^2] = E[X^2] - 2m E[X] - m^2 \]",
    r"\[ y = \mathrm{Var}(aX + b) = a \mathrm{Var}(X) \]",
    r"\begin{align} (a + b)^2 &= a^2 + 2ab + b^2 \\ (a - b)^2 &= a^2 - 2ab - b^2 \end{align}",
    r"\[ e^z = \sum_{n=0}^\infty \frac{z^k}{n!} \]",
    r"\[ \int_0^m 2x \, dx = \int_m^1 2x \, dx \]",
    r"\[ z = \frac{d}{dt} (e^t y) = e^t y + e^t (t - y) \]",
    r"\[ y = (0.99)(0.985) = 0.97155 \]",
    r"\[ y = x^2 + z^2 = 2x + 2z \]",
    r"\[ l = \log(2 t^3) = 3 \log t \]",
    r"At the mode $x = m$. \[ z = 1 \] But \[ y = (x - m)^2 + x = x^2 - 2xm + m^2 + m \]",
    r"\[ y = E[(X - c)^2] = E[X^2 + 2cX + c^2] \]",
    r"For $x < 0$, \[ y = \sqrt{x^2} = x \]",
    r"\[ y = (a + b)^2 \overset{\eqref{gone}}{=} a^2 - 2ab + b^2 \]",
    r"Let $t = r + s$. \[ y = a r - a s = a t \]",
    r"\[ y = \frac{a}{b} \cdot b^2 (a + c) = a (a + c) \]",
    r"\begin{align} y &= (a + b)^2 \\ &= a^2 + b^2 \\ & 2ab \end{align}",
    r"\[ y = a^2 + 1 \le 2a \]",
    r"\[ \int x^2 dx = x^3/2 \]",
    r"\[ y = \int_0^\infty e^{x} dx = 1 \]",
]


@pytest.fixture
def last(results):
    return lambda text: [result for result in results(text) if result.reason != "a condition"][-1]


@pytest.mark.parametrize("text", HOLDS)
def test_true_steps_hold(last, text):
    assert last(text).verdict in ("proved", "tested")


@pytest.mark.parametrize("text", NO_ALARM)
def test_what_is_no_claim_raises_no_alarm(results, text):
    assert {result.verdict for result in results(text)} <= {"skipped", "undecided", "proved", "tested"}


@pytest.mark.parametrize("text", REFUTED)
def test_wrong_steps_are_refuted(last, text):
    result = last(text)
    assert result.verdict == "refuted"
    assert result.sides[0] != result.sides[1]


@pytest.mark.parametrize("text", SUSPECT)
def test_a_mismatch_with_an_excuse_is_suspect(last, text):
    result = last(text)
    assert result.verdict in (("suspect", "refuted") if "infty" in text else ("suspect",))
    assert result.reason


@pytest.mark.parametrize(
    "text",
    [
        r"\[ y = f(a + b) = f(a) + f(b) \]",
        r"\[ y = E[XY] = E[X] E[Y] \]",
        r"\[ y = \mathrm{Var}(X - Y) = \mathrm{Var}(X) + \mathrm{Var}(Y) \]",
        r"\[ y = E[1/X] = 1/E[X] \]",
        r"\[ y = E[X E[Y \mid X]] = E[X] E[Y \mid X] \]",
        r"\[ c = a + b \] so \[ a + b = c \]",
        r"\[ \bar{x} = \frac1n \sum_{i=1}^n x_i \]",
        r"\[ y = \int_0^1 q(x) g(x) dx \le \int_0^1 q(x) dx \]",
        r"\[ x = 2 \] For \begin{align} 2x + 3 &= x + 5 \\ x + 3 &= 5 \end{align}",
        r"\[ y = \frac{d}{dt} (t E[e^{tX}]) = E[e^{tX}] \]",
    ],
)
def test_nothing_is_confirmed_by_itself_or_by_a_lucky_example(last, text):
    assert last(text).verdict == "skipped"


def test_two_cases_do_not_pin_a_letter_to_the_point_that_they_share(last):
    result = last(r"Either $t \le 0$ or $t \ge 0$. \[ y = \frac{d}{dt} \tan t = \frac{1}{\cos^3 t} \]")
    assert result.verdict in ("refuted", "suspect")


def test_a_proof_lists_its_guesses_and_definitions(last):
    result = last(r"Let $m = u + v$ and $u > 0$. \[ y = \sqrt{r^2} (u+v) = r m \]")
    assert result.verdict == "proved"
    assert {"u > 0", "0 < r (guessed)", r"\(m = u + v\)"} <= set(result.conditions)


def test_nothing_is_guessed_that_is_not_needed(last):
    assert last(r"\[ y = (a-b)(a+b) = a^2 - b^2 \]").conditions == []
    assert last(r"\[ y = x^2/x = x \]").conditions == ["x != 0 (guessed)"]


def test_conditions_come_from_the_sentence_after(last):
    result = last(r"\[ \sum_{k=0}^\infty x^k = \frac{1}{1-x} \] where $|x| < 1$.")
    assert (result.verdict, result.conditions) == ("proved", ["|x| < 1"])


def test_a_witness_is_simple_and_a_hint_names_the_slip(last):
    result = last(r"\[ y = (a+b)^2 = a^2 - 2ab + b^2 \]")
    assert (result.witness, result.sides) == ({"a": "1", "b": "1"}, ["4", "0"])
    assert "in place of" in result.hint


@pytest.mark.parametrize(
    "text",
    [
        r"Put $a = z$. \[ z = 1 \] \[ y = \lim_{z \to a} f(z) = \lim_{z \to a} F(z) \]",
        r"\[ y = \max(i, j) + 1 = i + j + i j \]",
        r"\[ y = \frac{d^k}{dz^k} z^m = k! z \]",
    ],
)
def test_an_odd_step_gets_a_verdict(last, text):
    assert last(text).verdict != "proved"


def test_a_step_that_cannot_be_read_costs_only_itself(results):
    found = results(r"\begin{align} 1 + 1 &= \unknown{2} \\ &= 2 \\ &= 4/2 \end{align}")
    assert [result.verdict for result in found] == ["undecided", "undecided", "proved"]
    assert r"\unknown" in found[0].reason

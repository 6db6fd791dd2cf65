"""What must be seen before a mismatch is refuted, and the habits of authors that only look like mistakes."""

import pytest


def chain(*sides):
    return r"\begin{align} y &= " + r" \\ &= ".join(sides) + r" \end{align}"


EXCUSED = [
    r"\[ y = 5.4 = 20 \]",
    r"\[ \binom{7}{2} = \frac{7.6}{2.1} = 21 \]",
    r"\[ y = 1.500 + 2.700 + 800 = 5.000 \]",
    r"\[ y = 80 + 25\% = 100 \]",
    r"\[ y = [9/2] + 1 = 5 \]",
    r"\[ y = \{2.25\} = 0.25 \]",
    r"\[ y = 101 + 11 = 1000 \]",
    r"\[ 2^{10} = 10^3 \]",
    r"\[ y = 2^{30} = 10^{9} \]",
    r"\[ y = \pi/3 = 60 \]",
    r"\[ 3\times4=12+5=17 \]",
    r"\[ y = 90 - 30 = 60 / 4 = 15 \times 3 = 45 \]",
    r"\[ 7\div2=3 r 1 \]",
    r"\[ y = 7\div2=3 r 1 \]",
    r"Let $r = 2$. \[ y = 9 \div 2 = 4 r 1 \]",
    r"\[ y = 2 x 3 x 5 = 6 x 5 \]",
    r"\[ y = 2 km + 500 m = 2.5 km \]",
    r"\[ y = \frac{(4.5 m/s)(2 s)}{3 m} = 3 \]",
    r"\[ y = (1 + 2j)(1 + j) = -1 + 3j \]",
    r"\[ y = PQ - QP = 2PQ \]",
    r"\[ y = (t + dt)^2 = t^2 + 2t dt \]",
    r"\[ y = (t + \Delta t)^2 = t^2 + 2t \Delta t \]",
    r"\[ \Lambda(-t) = \Lambda(t) \]",
    r"\[ \mathrm{Ci}(x) = \int_0^x \cos(t^2) \, dt \]",
    r"\[ y = \cos x = 1 - \frac{x^2}{2} \]",
    r"\[ 0 = 3x^2 + 6x - 9 = x^2 + 2x - 3 \]",
    r"For $a < b$, \[ r = \frac{b}{a} = \frac{2a + b}{b} = 2 \]",
    r"With $s = \pm 1$, \[ y = (a + s)^2 = a^2 + 2as + 1 \]",
    chain(r"-\ln(1 - U)/c", r"-\ln(U)/c"),
    "As $v$ is uniform, " + chain("a + b (1 - v)", "a + b v"),
    r"\[ V = \frac{400 \mathrm{~K}}{300 \mathrm{~K}} \times 20 \mathrm{~litre} = 27 \mathrm{~litre} \]",
    r"\[ E = 3 \mathrm{cal} = (3 \mathrm{cal}) (4.184 \mathrm{J} \cdot \mathrm{cal}^{-1}) \]",
    r"\begin{align} w &= 0, \quad t < 1 \\ &= 2, \quad t \ge 1 \end{align}",
    r"\[ \ln t = e^{-2t} \]",
    r"\[ M u^n - k w^n = M u^{n-1} + k w^{n-1} \]",
]
DOUBTED = [
    r"\[ \int t^2 \, dt = \frac13 t^5 \]",
    r"\[ (a + b)^2 = a^2 + b^2 \]",
    chain("2x + 4", "3x - 1"),
    chain("(x + w)(x + z)", "x + wz"),
    chain(r"-\ln(1 - u)/c", r"-\ln(u)/c"),
    chain("3 (x + C)", "3x + C"),
    r"\[ y = 9/2 = 4 \]",
    r"\[ y = 365 \times 24 = 9000 \]",
    r"\[ y = 36 + 64 = \sqrt{100} = 10 \]",
    r"\[ y = 6 \wedge 3 = 2 \]",
    r"\[ y = \left(\frac{2}{17}\right) = 1 \]",
    r"\[ y = \arctan(-1) = 3\pi/4 \]",
    r"\[ \frac13 > \frac34 \]",
    chain("0.3", "0.7"),
    r"\[ y = \frac{800}{3} x = 267 x \]",
    r"\[ 2 + 3 = 6 \quad \text{(false)} \]",
    r"Let us see whether \[ 2 \cdot 4 + 1 = 7 \]",
    r"That gives \[ 2 \cdot 4 + 1 = 7 \] so 4 is not a root.",
    r"Can \[ (a+b)^2 = a^2 + 2ab - b^2 \] hold?",
    r"We do not get \[ y = (a+b)^2 = a^2 + b^2 \]",
    r"By symmetry \[ X = m - s Z = m + s Z \]",
    r"Rescaling time, \[ y = e^{-2t} + a = e^{-t} + a \]",
    r"Since $x^2 = x$, \[ y = (1-x)^2 = 1 - x \]",
    r"We count in $\mathbb{Z}_5$. \[ z = 1 \] Now \[ y = 3 \cdot 4 = 2 \]",
]
REFUTED = [
    chain(r"\frac1x + \frac1{x+1}", r"\frac{2x + 7}{x(x+1)}"),
    chain("(x + 3)^2", "x^2 + 11x + 9"),
    chain("x^3 (x^4 + a)", "x^{12} + a x^3"),
    chain(r"\frac{a}{b} + \frac{b}{a}", r"\frac{a + b}{a + b^2}", r"\frac{a^2 + b^2}{ab}"),
    r"\[ y = (3 - t)(1 - t) - 8 = t^2 + 4t - 5 = 0 \]",
    r"\[ y = 19 + 20 = 40 \]",
    r"\[ y = 7 \times 8 = 54 \]",
    r"\[ y = 0.3 \times 0.7 = 0.22 \]",
    r"\[ y = 10^2 \cdot 10^3 = 10^6 \]",
    r"\[ y = 3 \times 4 = 12 + 5 \]",
    r"\[ y = 2 (3 + 3) = 12 + 6 = 12 \]",
    r"\[ y = 2.5 \times 4 = 13 \]",
    r"The total is \[ 3 \cdot 4 + 1 = 14 \]",
    r"It is not hard to see that \[ y = (a+b)^2 = a^2 - 2ab + b^2 \]",
    r"As $a$ is not known, we write \[ y = (a+b)^2 = a^2 - 2ab + b^2 \]",
    r"If $a > 0$, then \[ y = (a+b)^2 = a^2 - 2ab + b^2 \]",
    r"Count in $\mathbb{Z}_5$. \section{Reals} \[ y = 3 \cdot 4 = 2 \]",
    r"\[ y = 25 x \cdot 17 = 426 x \]",
    r"\[ y = 2 (\mathrm{Var}(X) + 1) = 2 \mathrm{Var}(X) + 3 \]",
]
READ = [
    r"\[ y = (x + \Delta x)^2 = x^2 + 2x \Delta x + \Delta x^2 \]",
    r"\[ y = \lim_{\Delta x \to 0} \frac{(x + \Delta x)^2 - x^2}{\Delta x} = 2x \]",
    r"\[ \int_0^1 2x {\mathrm{d}}x = 1 \]",
    r"\[ y = 2 \mbox{$\displaystyle x$} = x + x \]",
    r"\[ y = \makebox[2em][r]{$x + x$} = 2x \]",
    r"\begin{align} \belowdisplayskip=0pt 1 + 1 &= 2 \end{align}",
]


@pytest.fixture
def verdicts(results):
    return lambda text: {result.verdict for result in results(text)}


@pytest.mark.parametrize("text", EXCUSED)
def test_a_habit_is_no_mistake(verdicts, text):
    assert not verdicts(text) & {"refuted", "suspect"}


@pytest.mark.parametrize("text", DOUBTED)
def test_without_evidence_a_mismatch_is_only_suspect(verdicts, text):
    assert verdicts(text) & {"refuted", "suspect"} == {"suspect"}


@pytest.mark.parametrize("text", REFUTED)
def test_a_plain_mistake_is_still_refuted(verdicts, text):
    assert "refuted" in verdicts(text)


@pytest.mark.parametrize("text", READ)
def test_notation_is_read(verdicts, text):
    assert verdicts(text) - {"skipped"} == {"proved"}


def test_a_repeated_equation_does_not_prove_itself(verdicts):
    assert verdicts(r"\[ u^2 + v^2 = w^2 \] Once more, \[ u^2 + v^2 = w^2 \]") == {"skipped"}


def test_only_the_latest_meaning_of_a_function_outlasts_its_section(results):
    text = r"\[ f(x) = 3 \] Now \[ f(t) = t^2 \] \section{Next} \[ y = f(1) + f(2) = %s \]"
    assert results(text % "2 + 4")[-1].verdict == "skipped"
    assert results(text % "1 + 4")[-1].verdict == "proved"


def test_a_value_at_one_time_is_not_put_in_at_another(results):
    assert results(r"At the end \[ W(s, T) = 0 \] and \[ y = 2 W(1, t) + 1 = 1 \]")[-1].verdict == "skipped"
    assert results(r"At the end \[ W(s, T) = 0 \] and \[ y = 2 W(s, T) + 1 = 1 \]")[-1].verdict == "proved"


def test_an_operator_with_nothing_to_act_on_is_unreadable(results):
    (result,) = results(
        r"\[ \left(\frac{\partial}{\partial x} + \frac{\partial}{\partial y}\right) x y = 0 \]"
    )
    assert result.verdict == "undecided"

"""Random true identities are never refuted, and mutations that change their value are never proved."""

from hypothesis import given, settings
from hypothesis import strategies as st

from derive.checking import judge_statement
from derive.reading import read_claim

# Every term is defined and positive for x, y > 0 and whole n ≥ 1, so any of them may stand for A or B.
CONDITIONS = ["x > 0", "y > 0", r"n \in \mathbb{Z}", r"n \ge 1"]
SHAPES = [
    "(A + B)",
    r"(A \cdot B)",
    r"\frac{A}{B}",
    r"\sqrt{A}",
    "(A)^{2}",
    r"\ln(1 + A)",
    "e^{-A}",
    r"\max(A, B)",
]
LAWS = [
    ("(A + B)^2", r"(A)^2 + 2 \cdot A \cdot B + (B)^2"),
    (r"\ln(A \cdot B) + 1", r"\ln(e \cdot A) + \ln(B)"),
    (r"\sqrt{(A - B)^2} + 1", "|B - A| + 1"),
    (r"\Gamma(A + 1)", r"A \cdot \Gamma(A)"),
    (r"\min(A, B) + \max(A, B)", "A + B"),
    (r"\sin^2(A) + \cos^2(A) + B", "1 + B"),
    (r"\Phi(A) + \Phi(-A)", "1"),
    (r"\sum_{k=0}^{n} \binom{n}{k} (A)^k", "(1 + A)^n"),
    (r"\sum_{k=1}^{n} k \cdot A", r"\frac{n(n+1)}{2} \cdot A"),
    (r"\sum_{k=0}^{\infty} \frac{(A)^k}{k!}", "e^{A}"),
    (r"\sum_{k=0}^{\infty} (1 + A)^{-k}", r"1 + \frac{1}{A}"),
    (r"\int_0^{\infty} t \cdot e^{-t \cdot A} \, dt", "(A)^{-2}"),
    (r"\int_0^{A} (t + B) \, dt", r"\frac{(A)^2}{2} + A \cdot B"),
    (r"\lim_{t \to 0} \frac{e^{t \cdot A} - 1}{t}", "A"),
]
# Each changes the value, or the definedness, somewhere in the domain: no right side above is 0 throughout.
MUTATIONS = [
    "-(R)",
    "R + 10^{-50}",
    r"(R) \cdot (1 + 10^{-30})",
    r"R + (x - 10^{9})_+",
    r"R + \frac{x - 7}{x - 7} - 1",
    r"R + \begin{cases} 1 & n = 977 \\ 0 & \text{otherwise} \end{cases}",
    r"R + \sqrt{(y - 10^{-9})^2} - (y - 10^{-9})",
    r"R + 0 \cdot \sum_{j=1}^{\infty} \frac{1}{j}",
]


def filled(template, a, b):
    return template.replace("A", "\0").replace("B", b).replace("\0", a)


terms = st.recursive(
    st.sampled_from(["x", "y", "n", "2", r"\frac{1}{3}"]),
    lambda inner: st.builds(filled, st.sampled_from(SHAPES), inner, inner),
    max_leaves=3,
)
identities = st.builds(
    lambda law, a, b: [filled(side, a, b) for side in law], st.sampled_from(LAWS), terms, terms
)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def verdict(left, right):
    reading = read_claim(f"{left} = {right}", CONDITIONS)
    return judge_statement(reading.statements[0], reading.domain, seconds=3, brief=True).verdict


@seeded
@given(identities)
def test_a_true_identity_is_never_refuted(identity):
    assert verdict(*identity) != "refuted"


@seeded
@given(identities, st.sampled_from(MUTATIONS))
def test_a_mutated_identity_is_never_proved(identity, mutation):
    left, right = identity
    assert verdict(left, mutation.replace("R", right)) != "proved"

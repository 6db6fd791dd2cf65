"""Claims of your own: run `derive check examples/annuity_claims.py`, or pytest on this file."""

import numpy as np
from sympy import Sum, oo

from derive import Derivation, Formula, Identity, Inequality, PrintedValue, Step, integer, limit, positive

n = integer("n", at_least=1)
i = positive("i")
k = integer("k")
v = 1 / (1 + i)

annuity = Formula(
    "annuity.immediate",
    title="The present value of n payments of 1",
    symbol="a_n",
    expr=(1 - v**n) / i,
    parameters=[n, i],
    implementation=lambda n, i: -np.expm1(-n * np.log1p(i)) / i,
)

by_summing = Derivation(
    "annuity.sum",
    Sum(v**k, (k, 1, n)),
    [Step(v * (1 - v**n) / (1 - v), "a geometric sum"), Step(annuity.expr, "since v/(1 − v) = 1/i")],
)
perpetuity = Identity("annuity.perpetuity", limit(annuity.expr, n, oo), 1 / i)
bounded = Inequality("annuity.bounded", annuity.expr, "<", 1 / i)
tabulated = PrintedValue("annuity.table", annuity(n=20, i="0.05"), "12.4622")

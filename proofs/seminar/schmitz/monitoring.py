"""The limiting false alarm rate of the CUSUM monitor."""

import sympy as sp

from derive import Formula, NormalCDF, integer, positive
from proofs.seminar.schmitz import paper

c = positive("c")
k = integer("k")
odd = 2 * k + 1

# Both series hold for every c. Each is used where it converges fast.
by_eigenfunctions = 1 - 4 / sp.pi * sp.Sum(
    (-1) ** k / odd * sp.exp(-(odd**2) * sp.pi**2 / (8 * c**2)), (k, 0, sp.oo)
)
by_reflections = 4 * sp.Sum((-1) ** k * NormalCDF(-odd * c), (k, 0, sp.oo))

cusum_false_alarm = Formula(
    "monitoring.cusum_false_alarm",
    title="The limiting false alarm rate of the CUSUM monitor with γ = 0",
    symbol=r"P\left(\sup_{0 \le t \le 1} |W(t)| > c\right)",
    expr=sp.Piecewise((by_eigenfunctions, c < 1), (by_reflections, True)),
    parameters=[c],
    source=paper.at("§4, the null limit"),
    reference="numeric.reference.monitoring:cusum_false_alarm",
    implementation="numeric.monitoring:cusum_false_alarm",
    # Float64 gives 0 from c = 39 on.
    sampled=[c <= 1000],
    landmarks=[{"c": value} for value in ("0.999", 1, "2.2414", 37)],
)

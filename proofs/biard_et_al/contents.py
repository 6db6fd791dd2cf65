"""Every numbered item of the paper."""

from proofs.biard_et_al import paper
from proofs.contents import Contents, checked, definition

_BY_SIMULATION = "the braces exactly; the ruin probability by simulation, for Pareto claims"
_RECURSIONS = "it treats the first run and the arrival time that ends it as independent"

contents = Contents(
    paper,
    [
        definition("(1.1)", "the reserves R(t)"),
        definition("(1.2)", "the total claims S(t)"),
        definition("(1.3)", "the probability of ruin by time t"),
        checked("(1.4)", "quoted from the literature; checked for two Pareto claims"),
        checked("(1.5)", "defines the BLL copula, whose weights we derive from it"),
        checked("Table 1", "all but the Gaussian row, which is quoted from the literature"),
        checked("Proposition 2.1"),
        checked("(2.1)", _BY_SIMULATION),
        checked("(2.2)", _BY_SIMULATION + "; the closed form is for a whole index"),
        checked("(2.3)"),
        checked("(2.4)"),
        checked("(2.5)", "quoted from an earlier paper; tested as part of (2.1)"),
        checked("(2.6)", "the missing term has the lighter tail, so (2.1) is unharmed"),
        checked("(2.7)", "for two Pareto claims"),
        checked("(2.8)"),
        checked("(2.9)"),
        checked("Proposition 3.1", "its proof cites a Proposition 2.2, which is 2.1"),
        checked("(3.1)", _BY_SIMULATION),
        checked("(3.2)"),
        checked("Proposition 3.2"),
        checked("(3.3)", _BY_SIMULATION),
        checked("(3.4)"),
        checked("Section 4", "its second part announces the model of 3.2, but reports on that of 3.1"),
        *(checked(f"Figure {number}", "redrawn from our own numbers") for number in range(1, 8)),
        checked("Proposition 5.1", _RECURSIONS),
        checked("Proposition 5.2", _RECURSIONS),
    ],
)

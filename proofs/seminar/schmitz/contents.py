"""The numbered equations, and the three results of Section 4."""

from proofs.contents import Contents, checked, definition
from proofs.seminar.schmitz import paper

contents = Contents(
    paper,
    [
        definition("(1)", "The linear model."),
        definition("(2)", "No change in the historical period."),
        definition("(3)", "The two regressor sequences as one."),
        checked("(4)"),
        checked("(5)"),
        definition("(6)", "The errors are centred and uncorrelated."),
        definition("(7)", "The errors are M-dependent."),
        definition("(8)", "A moment condition on the errors."),
        definition("(9)", "A strong law for the first regressor."),
        definition("(10)", "A strong law for the second regressor."),
        checked("(11)"),
        checked("§4, the null limit", "The law is tested for γ = 0, and its variance proved for every γ."),
        checked("(12)"),
        checked("§4, a fixed change", "The limit of an absolute value has |Δ|."),
        checked("§4, a shrinking change", "It has |Θ|, and needs (12) as well."),
    ],
)

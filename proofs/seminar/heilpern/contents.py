"""The summary numbers no equation, so places are named by section and subject."""

from proofs.contents import Contents, checked, definition
from proofs.seminar.heilpern import paper

contents = Contents(
    paper,
    [
        definition("§1, the model", "The surplus U(t), and ruin as U(t) < 0."),
        checked("§1, independent indicators", "ψ(∞) = 0 needs the net profit condition qm < 1."),
        checked("§2, strict dependence"),
        checked("§2, the comparison", "Checked for geometric claims. The last case needs m > 1."),
        checked("§3, the mixture", "Checked for Clayton's family."),
        checked("§3, ψ(0) and ψ(∞)"),
        checked("§3, geometric claims", "The formula is ψ(u); our copy labels it ψ(0)."),
        checked("§3, Clayton's family", "Our copy lacks - n + 1 inside the bracket."),
        checked("Example"),
        checked("Fig. 1"),
        checked("§4, the transition matrix", "Both entries off the diagonal are misprinted in our copy."),
        checked(
            "§4, the probability of ruin", "The recurrence is only cited. We solve it for geometric claims."
        ),
        checked("§4, monotonicity", "It is strict only for m > 1 and qm < 1."),
        checked("§4, the limit", "It is min(1, qm)."),
    ],
)

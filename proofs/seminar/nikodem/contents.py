"""The summary numbers no equation, so places are named by their subject."""

from proofs.contents import Contents, checked, definition, not_checkable
from proofs.seminar.nikodem import paper

contents = Contents(
    paper,
    [
        checked("The premium", "The sum of 1 - F runs over s ≥ d; our copy has s > d."),
        definition("The aggregate claim", "S as a random sum."),
        checked("The recursions"),
        checked("The normal approximation", "It is named, not printed. We derive it."),
        checked("The normal power approximation", "It is named, not printed. We derive it."),
        checked("The translated gamma approximation", "It is named, not printed. We derive it."),
        checked("Haldane's approximation", "It needs h > 0, and has a lognormal limit at h = 0."),
        checked(
            "The Gaussian exponential approximation", "Our copy does not define m; it is the mean excess."
        ),
        checked("The equation for η", "It needs 1 - Φ, and has a root only if α (1 + v²) < 2."),
        not_checkable(
            "The threshold",
            "As printed, s₀ E(S) is a squared amount of money and its right side a pure number. The summary "
            "does not say what s₀ should achieve, so our formula takes it as a parameter.",
        ),
        checked("The comparison", "The summary gives no examples. The findings are checked on one of ours."),
    ],
)

"""The summary has one theorem and numbers no equation."""

from proofs.contents import Contents, checked, definition, not_checkable
from proofs.seminar.debicka import paper

contents = Contents(
    paper,
    [
        checked("The cash values"),
        checked("The discount function", "The law of Y is left open. We take a Wiener process with drift."),
        definition("The prospective loss", "Discounted benefits less discounted premiums."),
        checked("The prospective reserve"),
        checked("Theorem", "It needs interest that is independent of the states, and no premium at time n."),
        not_checkable("The numerical illustration", "Its data and results are not printed."),
    ],
)

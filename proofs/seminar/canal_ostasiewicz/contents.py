"""The summary numbers its hypotheses and their consequences; the other places are named by their subject."""

from proofs.contents import Contents, checked, definition, not_checkable
from proofs.seminar.canal_ostasiewicz import paper

contents = Contents(
    paper,
    [
        definition("The mixture", "The law of the responses as a mixture over the latent trait."),
        checked("(M)"),
        checked("(LI)"),
        definition("(U)", "The trait has one dimension."),
        not_checkable("Consequence 1", "It says how to interpret a lack of fit."),
        not_checkable("Consequence 2", "It says how to interpret a lack of fit."),
        checked("Consequence 3", "It needs (U) too."),
        checked("Consequence 4", "(LI) alone is enough."),
        checked("The Rasch model"),
        checked("Conditional maximum likelihood"),
        checked("Two latent classes"),
        checked("The factor model"),
        checked("Paired comparisons", "One of the two inequalities is reversed in our copy."),
    ],
)

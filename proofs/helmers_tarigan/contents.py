from proofs.contents import Contents, checked, definition, not_checkable
from proofs.helmers_tarigan import paper

contents = Contents(
    paper,
    [
        definition("(1.1)", "the counting process"),
        checked("(1.2)"),
        definition("(1.3)", "the compound Poisson process"),
        checked("(1.4)"),
        checked("(1.5)", "on data it is `numeric.compound.mean_interval`"),
        definition("(1.6)", "the Studentized sum"),
        checked("(1.7)", "it needs claims that are not on a lattice"),
        definition("(1.8)", "the risk reserve"),
        not_checkable("Figure 1", "a sketch of one path, with no numbers"),
        definition("(1.9)", "the probability of ruin"),
        checked("(1.10)"),
        checked("(1.11)", "for exponential claims; for other claims see (4.1) of Grübel & Hermesmeier"),
        definition("(2.1)", "the mean claim and the mean wait"),
        checked("(2.2)"),
        definition("(2.3)", "the estimator, which on data is `numeric.ruin.estimate`"),
        checked("Theorem", "the limit in the border case λ = cκ is mentioned but not stated"),
        checked("(2.4)"),
        checked("Figure 2"),
        checked("Lemma", "for exponential claims with a net profit"),
        checked("(2.5)"),
        checked("(2.6)"),
        checked("(2.7)"),
        checked("(2.8)"),
        checked("(2.9)"),
        checked("(2.10)"),
    ],
)

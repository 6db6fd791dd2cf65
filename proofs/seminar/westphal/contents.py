"""The numbered equations, the figure, and the two findings."""

from proofs.contents import Contents, checked, definition
from proofs.seminar.westphal import paper

contents = Contents(
    paper,
    [
        definition("§1, missing not at random", "The chance of an answer depends on the missing value."),
        checked("§2, the findings"),
        checked("Fig. 1", "Our copy lacks the picture. We draw the probabilities that its text describes."),
        checked("(1)"),
        checked("(2)", "Our copy prints both limits alike. They are the ends of the class."),
        checked("(3)", "Its left side is a probability; our copy repeats that of (2)."),
        checked(
            "§3, recovering the parameters",
            "The rates fix two numbers, so this needs the utility's weight on income and its "
            "noise to be known.",
        ),
    ],
)

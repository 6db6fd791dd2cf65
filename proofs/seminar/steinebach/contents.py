"""The numbered equations, the result of Section 4, and the table."""

from proofs.contents import Contents, checked, definition
from proofs.seminar.steinebach import paper

contents = Contents(
    paper,
    [
        definition("§1, the model", "A mean that may change after a training sample."),
        checked("(1)", "To fit (2), the weight is g(k/h); our copy has g(k/m)."),
        checked("(2)"),
        checked(
            "§4, the delay",
            "The condition is no alarm before the change, so its supremum runs to a; our copy has y. "
            "Only simulation supports this, so it is a note and not a refutation.",
        ),
        checked(
            "Table 1",
            "Its consistency and its ranking are checked, not its cells: the critical values, "
            "the meaning of t₊ and log₊, and the CUSUM "
            "boundary are not given. Simulated with t₊ = max(1, t) at an exact level of 10%, "
            "the first rule finds a late "
            "change of 0.6 in about 27% of runs with g(k/h) and 39% with g(k/m), where the table has 77%.",
        ),
    ],
)

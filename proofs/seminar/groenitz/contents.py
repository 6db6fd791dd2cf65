"""The summary numbers no equation, so places are named by section and subject."""

from proofs.contents import Contents, checked, not_checkable
from proofs.seminar.groenitz import paper

contents = Contents(
    paper,
    [
        checked("§2, Warner's model", "The variance is not printed. We derive it."),
        checked("§2, the crosswise model", "August to September is 2/12 of the months, not 5/12."),
        checked("Table 1"),
        checked(
            "§3, the matrix C₀", "The summary inverts it without a condition. It is singular for some W."
        ),
        checked("§3, the estimator"),
        checked("§4.2, the reconstruction measure"),
        not_checkable(
            "Fig. 1", "It needs the income data, the vectors c and the drop-out rules, which are not given."
        ),
    ],
)

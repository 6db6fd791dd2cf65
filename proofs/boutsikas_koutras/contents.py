"""Every numbered item of the paper."""

from proofs.boutsikas_koutras import paper
from proofs.contents import Contents, checked, definition, not_checkable

_ANY_VARIABLES = "a general property of the Kolmogorov distance, for arbitrary random variables"
_CHEN_AND_GLAZ = "a heuristic of Chen and Glaz, whose parameters λ*ᵢ are defined only in their paper"
_OTHER_COLUMNS = "the columns CG1–CG3 come from another paper and cannot be recomputed"

contents = Contents(
    paper,
    [
        definition("(1)", "the indicator of a claim above the threshold"),
        not_checkable("(2)", _ANY_VARIABLES),
        not_checkable("(3)", _ANY_VARIABLES),
        checked("Theorem 1", "quoted from an earlier paper; checked for one dependent sequence"),
        checked("(4)", "for one dependent sequence"),
        checked("(5)", "defines W_n, whose exact law we compute"),
        checked(
            "Theorem 2", "the bound stated for r = k is sharper than (7) gives, and held in each case tried"
        ),
        checked("(6)"),
        checked("(7)"),
        checked("(8)"),
        checked("(9)"),
        checked("(10)"),
        checked("(11)"),
        checked("Theorem 3", "the theorem holds for r = 1 too, but the order of UB in its proof needs r ≥ 2"),
        checked("(12)", "needs r ≥ 2, with the usual C(m, −1) = 0"),
        checked("(13)", "the sum must also stop at i = k − r + 1"),
        not_checkable("(14)", _CHEN_AND_GLAZ),
        not_checkable("(15)", _CHEN_AND_GLAZ),
        checked("Section 3", "the example, and the Pareto and Weibull thresholds"),
        checked("(16)", "an assumption; three of the laws that are said to meet it do"),
        definition("(17)", "W_n for values below a threshold"),
        definition("(18)", "G_n(u), the law of the lowest threshold that fills m windows"),
        checked("Theorem 4"),
        checked("(19)"),
        checked("(20)"),
        checked("(21)"),
        checked("Section 4", "the Erlang limit"),
        checked("Section 5", "the scale of a system's lifetime"),
        checked("Table 1", _OTHER_COLUMNS),
        checked("Table 2", _OTHER_COLUMNS),
        checked("Table 3", _OTHER_COLUMNS),
        checked("Figure 1", "redrawn with the exact law, and without CG1–CG3"),
    ],
)

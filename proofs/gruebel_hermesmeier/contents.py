from proofs.contents import Contents, checked, definition
from proofs.gruebel_hermesmeier import paper

contents = Contents(
    paper,
    [
        definition("(1.1)", "a compound distribution"),
        definition("(1.2)", "the Poisson weights"),
        checked("(2.1)"),
        checked("(2.2)"),
        checked("(2.3)"),
        definition("(2.4)", "the Fourier transform of a sequence"),
        definition("(2.5)", "the discrete Fourier transform"),
        checked("(2.6)"),
        checked("(2.7)"),
        checked("(2.8)"),
        checked("Algorithm 1", 'it is `method="fft"` of `numeric.compound.distribution`'),
        checked("Theorem 2"),
        checked("(2.9)"),
        definition("(2.10)", "the assumption of a second moment"),
        checked("Lemma 3"),
        checked("Theorem 4"),
        checked("(2.11)"),
        checked("(2.12)"),
        checked("(2.13)"),
        checked("(2.14)", "on the example of Section 3"),
        checked("(2.15)", "on the example of Section 3"),
        checked("Algorithm 5", 'it is `method="tilted"`'),
        checked(
            "Section 3", "the scale is 1, and the tilts are 1/1024, 5/1024 and 25/1024; the text rounds them"
        ),
        checked("Table 1", "its x are 1, 10, 100 and 1000"),
        checked(
            "Table 2",
            "our copy is garbled; the logarithms are natural, and the last column is rounding noise",
        ),
        checked("(4.1)"),
        checked("Section 4"),
        checked("Section 5"),
    ],
)

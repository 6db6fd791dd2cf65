"""Figure 1, with the exact law in place of the paper's simulation."""

import numeric
from derive import Curve, Figure, Panel
from proofs.boutsikas_koutras import paper
from proofs.boutsikas_koutras.tables import TABLE_1, Block, label


def _panel(block: Block) -> Panel:
    x = list(range(1, 6))
    return Panel(
        [
            Curve("exact", x, numeric.scan.exact_tail(x, **block.setting)),
            Curve("compound Poisson", x, numeric.scan.approx_tail(x, **block.setting), "dashed"),
            Curve("the paper's simulation", x, [float(cell) for cell in block.simulated.split()], "points"),
        ],
        title=label(block.setting),
        x_label="x",
        y_label="P(Wₙ ≥ x)",
    )


approximation = Figure(
    "scan.figure_1",
    lambda: [_panel(block) for block in TABLE_1],
    title="The compound Poisson approximation against the exact law of the scan statistic",
    source=paper.at("Figure 1"),
)

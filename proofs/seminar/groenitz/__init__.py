"""Randomized response: the Warner, crosswise and diagonal models."""

from derive import Paper

paper = Paper(
    "Grönitz",
    "Randomized response versus imputation – a comparison regarding the quality of "
    "distribution reconstruction",
)

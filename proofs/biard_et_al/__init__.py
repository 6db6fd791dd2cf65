"""Finite-time ruin when the spacings between claims decide which claims have the heavier tail."""

from derive import Paper

paper = Paper(
    "Biard, Lefèvre, Loisel & Nagaraja",
    "Asymptotic finite-time ruin probabilities for a class of path-dependent heavy-tailed claim amounts "
    "using Poisson spacings",
)

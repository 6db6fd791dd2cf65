"""Compound distributions by recursion and by transform, the aliasing error, and tilting."""

from derive import Paper

paper = Paper(
    "Grübel & Hermesmeier", "Computation of Compound Distributions I: Aliasing Errors and Exponential Tilting"
)

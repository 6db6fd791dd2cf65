"""Ruin with exponential claims, its estimator, and compound Poisson sums."""

from derive import Paper

paper = Paper("Helmers & Tarigan", "Compound Sums and their Applications in Finance")

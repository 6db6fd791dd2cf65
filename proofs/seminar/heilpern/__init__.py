"""Ruin in discrete time, where the occurrences of claims are dependent."""

from derive import Paper

paper = Paper("Heilpern", "Discrete process of dependent risks")

"""The stop-loss premium and five approximations to it."""

from derive import Paper

paper = Paper("Nikodem", "Approximation of the stop-loss premium. Analysis and comparison")

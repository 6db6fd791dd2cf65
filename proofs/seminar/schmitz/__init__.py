"""Cumulative sums that detect a change in a slope."""

from derive import Paper

paper = Paper("Schmitz", "Monitoring changes in linear models without intercept")

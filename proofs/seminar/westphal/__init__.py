"""Response rates under a random incentive."""

from derive import Paper

paper = Paper(
    "Westphal", "Obtaining missing not at random distribution's parameters from microeconomic surveys"
)

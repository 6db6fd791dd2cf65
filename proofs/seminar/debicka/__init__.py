"""A matrix formula for the reserves of multistate contracts."""

from derive import Paper

paper = Paper(
    "Dębicka", "An approach to the study of prospective reserves for multistate insurance contracts"
)

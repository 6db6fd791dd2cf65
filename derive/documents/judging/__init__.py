"""A step to its verdict. An alarm is raised only where nothing in sight can excuse a mismatch."""

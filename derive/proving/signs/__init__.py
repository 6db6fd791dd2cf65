"""What a context knows, and the signs that follow: by intervals first, then by Z3."""

from derive.proving.signs.facts import Fact, Facts
from derive.proving.signs.intervals import Interval
from derive.proving.signs.ranges import Ranges

__all__ = ["Fact", "Facts", "Interval", "Ranges"]

"""The hunt for counterexamples."""

from derive.search.hunt import Search
from derive.search.outcome import Outcome
from derive.search.points import sample_points
from derive.search.region import Region

__all__ = ["Outcome", "Region", "Search", "sample_points"]

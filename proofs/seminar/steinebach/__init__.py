"""Moving sums that detect a change in a mean."""

from derive import Paper

paper = Paper("Steinebach", "Some asymptotics for the delay time of MOSUM change detection procedures")

"""A compound Poisson approximation to W_n, the number of windows of k trials with r or more successes."""

from derive import Paper

paper = Paper("Boutsikas & Koutras", "Modelling claim exceedances over thresholds")

"""Latent trait models: Rasch, factors and paired comparisons."""

from derive import Paper

paper = Paper("Canal & Ostasiewicz", "Using statistical models for social stress analysis")

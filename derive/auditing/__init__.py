"""Holds float64 functions, and tables of numbers, to certified values."""

"""Kinds of number that stand for a function near a point, so that compiled code can run on them."""

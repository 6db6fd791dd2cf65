"""From the layout of a formula to unevaluated SymPy trees."""

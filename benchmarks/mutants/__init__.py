"""Small deliberate faults in closed forms and in float64 functions."""

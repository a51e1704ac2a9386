"""Evaluating an expression: on arrays of floats, on intervals, and to many digits."""

"""A spec to its results."""

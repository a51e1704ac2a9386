"""A failed result to its likely causes."""

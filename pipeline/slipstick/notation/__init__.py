"""Text to exact objects: printed numbers, units and expressions."""

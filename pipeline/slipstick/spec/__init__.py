"""YAML and table files to a validated spec that knows the place of everything in it."""

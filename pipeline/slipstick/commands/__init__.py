"""The commands. Each module has `add_arguments` and `run`, and imports nothing heavy until it runs."""

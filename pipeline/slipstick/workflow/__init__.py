"""The Snakemake rules, what they run, and their launcher."""

from pathlib import Path

RULES = str(Path(__file__).with_name("rules.smk"))  # a project's Snakefile includes this

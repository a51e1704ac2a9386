"""The Snakemake rules, what they run, and their launcher."""

from pathlib import Path

RULES = str(Path(__file__).with_name("rules.smk"))

# A project's Snakefile. It needs a rule of its own, since Snakemake takes no default target from an included file.
SNAKEFILE = """\
from slipstick.workflow import RULES


include: RULES


rule all:
    input:
        rules.index.output,
"""

"""The Snakemake rules, the jobs that they run and their launcher."""

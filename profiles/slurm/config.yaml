# Sends the build's jobs to SLURM:
#
#   pip install snakemake-executor-plugin-slurm
#   slipstick build -- --profile profiles/slurm
#
# The nodes must see the project's folder and this Python environment under the same paths.
# The rules declare their own memory and time; docs/building.md says how to change them.
executor: slurm
jobs: 100 # in the queue at once
latency-wait: 60 # seconds for a file to appear on a shared file system
retries: 1 # a job that lost its node carries on from the specs that it had finished
keep-going: true

# Your site may want these:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: short

"""Checks every spec in specs/ and writes its reports into reports/.

A job's own output is a stamp, and it writes reports as it goes. Snakemake deletes a job's outputs before the job
starts, so a batch that had the reports for outputs would rewrite them all when one spec changed.
"""

import sys

from slipstick.workflow.plan import INDEX_FILES, INDEX_STAMP, Plan

plan = Plan(pdf=bool(config.get("pdf")))
if workflow.is_main_process:
    plan.take_stock()

job = [sys.executable, "-P", "-m", "slipstick.workflow.jobs", *["--pdf"] * plan.pdf]


localrules:
    index,


rule index:
    """The index and junit.xml. Also removes the reports of specs that are gone."""
    default_target: True
    input:
        [plan.stamp(batch) for batch in plan.batches],
    output:
        INDEX_STAMP,
        INDEX_FILES,
    log:
        ".slipstick/logs/index.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        job=job,
    shell:
        "{params.job:q} index 2>&1 | tee {log:q}"


rule derive:
    """Runs one derivation, once for all the specs that use it."""
    input:
        lambda wildcards: plan.library.sources(wildcards.model),
    output:
        plan.model_file("{model}"),
    log:
        ".slipstick/logs/derive/{model}.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        job=job,
    shell:
        "{params.job:q} derive {wildcards.model:q} 2>&1 | tee {log:q}"


rule check:
    """Checks those specs of one batch that have changed, and writes their reports."""
    input:
        lambda wildcards: plan.inputs(wildcards.batch),
    output:
        plan.stamp("{batch}"),
    log:
        ".slipstick/logs/check/{batch}.log",
    resources:
        mem_mb=2000,
        runtime=lambda wildcards: 20 + len(plan.batches[wildcards.batch]),
    params:
        job=job,
    shell:
        "{params.job:q} check {wildcards.batch:q} 2>&1 | tee {log:q}"


rule report:
    """One report that is asked for by name, as in `snakemake reports/NAME.html`."""
    input:
        lambda wildcards: plan.stamp(plan.batch_of(wildcards.name)),
    output:
        "reports/{name,(?!index[.])[^/]+}.{suffix,json|md|html}",
    log:
        ".slipstick/logs/report/{name}.{suffix}.log",
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        job=job,
        batch=lambda wildcards: plan.batch_of(wildcards.name),
    shell:
        "{params.job:q} check {params.batch:q} 2>&1 | tee {log:q}"

from slipstick.workflow import RULES


include: RULES


rule all:
    input:
        rules.index.output,

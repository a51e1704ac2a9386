from slipstick.workflow import RULES


include: RULES

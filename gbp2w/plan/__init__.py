"""Makes a plan: from where the jobs are today, few moves to an answer that is good enough.

Start at `planner`. `one_weight` solves a problem with a single weight exactly. For more weights,
`few_moves` searches, guided by the prices of `relaxation`. `even` relieves the machines below the
makespan. `outward` gives a plan at once, for when time runs out.

With capacities or limits, start at `under_rules`. `limits` works those out, `rows` makes them the
rows of an LP, `row_prices` solves that, and `repair` mends its rounding.
"""

"""What every other part builds on.

- Exact numbers: `rationals` reads and spells them, and `units` knows sizes and durations.
- Containers for a million rows: `arrays`, `column` and `ragged`.
- The solver's view: `problem`, its lower `bound`, a `greedy` start, and the `incumbent` answer.
- Time: `budget` counts work against the clock, and `compiled` runs the inner loops.
"""

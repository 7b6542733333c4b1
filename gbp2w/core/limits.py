"""Sizes far above real use. Input past them is refused before it costs time or memory."""

EDGES = 50_000_000
VERTICES = 100_000_000
MACHINES_PER_JOB = 100_000
DIGITS = 100
EXPONENT = 400
DENOMINATOR_DIGITS = 1000  # of all weights and loads together
SOLUTION_DIGITS = 4000  # sums and prices are longer than the weights that they come from
# Python refuses to print an integer of over 4,300 digits, and messages print a solution's numbers.
TOO_LONG = 10**SOLUTION_DIGITS
NESTING = 100
BYTES = 2**30  # of a file, packed or unpacked
PACKING_RATIO = 200  # applies past FREELY_UNPACKED bytes
FREELY_UNPACKED = 64 * 2**20

"""Sizes far above real use. Input past them is refused before it costs time or memory."""

from gbp2w.errors import InputError

EDGES = 50_000_000
VERTICES = 100_000_000
DIGITS = 100
EXPONENT = 400
DENOMINATOR_DIGITS = 1000  # of all weights and loads together
SOLUTION_DIGITS = 4000  # sums and prices are longer than the weights that they come from
NESTING = 100
BYTES = 2**30  # of a file, packed or unpacked
PACKING_RATIO = 200  # applies past FREELY_UNPACKED bytes
FREELY_UNPACKED = 64 * 2**20
# A search bisects over the weights' digits, and each step computes with all of them at each edge.
SEARCH_DIGITS = 150  # applies past FREELY_SEARCHED edges
FREELY_SEARCHED = 100


def check_searchable(largest_weight: int, edges: int) -> None:
    """For more than two weights, as whole multiples of their common unit."""
    if edges > FREELY_SEARCHED and largest_weight >= 10**SEARCH_DIGITS:
        raise InputError(
            f"over their common denominator, the weights are past the limit of {SEARCH_DIGITS} "
            f"digits for solving more than {FREELY_SEARCHED} edges; round them to decimals"
        )

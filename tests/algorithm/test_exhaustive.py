"""Every instance up to a small size, at every target, against brute force."""

from itertools import combinations, combinations_with_replacement, permutations, product

import pytest

from tests.support.decisions import Decisions
from tests.support.oracle import brute_force
from tests.support.runs import is_thorough

PAIRS = [(r, s) for s in range(2, 6) for r in range(1, s) if (r, s) != (2, 4)]


def instances(r, s, most_edges, most_load):
    """On three vertices, up to their renaming."""
    kinds = [(u, v, w) for u, v in combinations(range(3), 2) for w in (r, s)]
    for size in range(most_edges + 1):
        for edges in combinations_with_replacement(kinds, size):
            for loads in product(range(most_load + 1), repeat=3):
                rows = sorted([*edges, *((v, v, load) for v, load in enumerate(loads))])
                renamings = (
                    sorted((*sorted((new[u], new[v])), w) for u, v, w in rows)
                    for new in permutations(range(3))
                )
                if rows == min(renamings):
                    yield rows


@pytest.mark.slow
@pytest.mark.parametrize(("r", "s"), PAIRS)
def test_every_small_instance_at_every_target(r, s, record_property):
    decisions = Decisions()
    for rows in instances(r, s, *((5, 2) if is_thorough() else (3, 1))):
        best = brute_force(rows)
        # From here on, the step is 3 and the flow cannot fail.
        decisions.make(rows, best, range(max(best, 2 * s) + 1))
    assert decisions.instances > 100
    decisions.record(record_property, "brute force")

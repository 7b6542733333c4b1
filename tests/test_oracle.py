from hypothesis import given

import gbp2w
from tests.support import oracle
from tests.support.strategies import many_weights, two_weights

TRAP = [*[("a", "b", 7743420), ("a", "b", 5491811)] * 2, ("a", "a", 5491811)]


@given(two_weights.filter(lambda rows: 0 < len(rows) <= 12) | many_weights.filter(bool))
def test_python_mip_agrees_with_brute_force(rows):
    assert oracle.by_mip(rows) == oracle.brute_force(rows)


def test_large_weights_never_reach_cbc(monkeypatch):
    """With default settings, CBC has called 18727042 optimal here."""
    monkeypatch.delattr(oracle, "by_mip")
    assert oracle.optimum(TRAP) == 16475433


def test_the_solver_is_right_where_cbc_was_wrong():
    solution = gbp2w.solve(TRAP, method="paper", exact=True)
    assert solution.makespan == 16475433 == (solution.solver_bound or solution.lower_bound)

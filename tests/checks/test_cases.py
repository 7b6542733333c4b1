"""Proofs by cases, on trees that are built here: honest ones, and ones that cheat."""

from collections import Counter, UserDict
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import Graph, cases
from proofs_checks.cases import LARGEST_PROOF, check_cases, size
from proofs_checks.errors import CasesError, CertificateError
from tests.support.oracle import brute_force, certificate_holds
from tests.support.refusals import passes, refused
from tests.support.runs import examples, graph_of

ENDS = st.integers(0, 2)
EDGES = st.tuples(ENDS, st.integers(1, 2), st.integers(0, 9)).map(
    lambda drawn: (drawn[0], (drawn[0] + drawn[1]) % 3, drawn[2])
)
LOOP = st.tuples(ENDS, st.integers(1, 5)).map(lambda drawn: (drawn[0], *drawn))
ROWS = st.builds(lambda edges, loop: [*edges, loop], st.lists(EDGES, min_size=1, max_size=6), LOOP)
RANDOM = st.randoms(use_true_random=True)
THREE = graph_of([(0, 1, 2), (0, 1, 2), (0, 1, 2), (0, 0, 0)])  # its optimum is 4
PROOF = [0, 1, {}, {2: 1}, {1: 1, 2: 1}]


def accepts(rows, nodes, bound):
    return passes((CasesError, CertificateError), check_cases, graph_of(rows), nodes, bound)


def open_edges(rows):
    return [edge for edge, (u, v, _) in enumerate(rows) if u != v]


def both_cases(rows, edge):
    """In each, the edge has become a loop."""
    *ends, weight = rows[edge]
    return [[*rows[:edge], (end, end, weight), *rows[edge + 1 :]] for end in ends]


def refutes(leaf, rows, bound):
    prices = [leaf.get(edge, 0) for edge in range(len(rows))]
    return set(leaf) <= set(open_edges(rows)) and certificate_holds(rows, prices, bound)


def is_proof(rows, nodes, bound):
    """The definition, by recursion and enumeration."""
    rest = list(nodes)

    def covers(case):
        if not rest:
            return False
        node = rest.pop(0)
        if isinstance(node, dict):
            return refutes(node, case, bound)
        return node in open_edges(case) and all(map(covers, both_cases(case, node)))

    return covers(rows) and not rest


def tree(rows, bound, random, unrefuted=None):
    """Split until prices hold. `unrefuted` gives the nodes for an orientation below the bound."""
    edges = open_edges(rows)
    leaf = {edge: random.choice([0, 1, rows[edge][2], rows[edge][2]]) for edge in edges}
    if refutes(leaf, rows, bound) and (not edges or random.random() < 0.7):
        return [leaf]
    if not edges:
        return unrefuted()
    edge = random.choice(edges)
    at_u, at_v = (tree(case, bound, random, unrefuted) for case in both_cases(rows, edge))
    return [edge, *at_u, *at_v]


@given(ROWS, RANDOM)
def test_the_optimum_has_a_proof_by_cases_in_any_unit(rows, random):
    best = brute_force(rows)
    nodes = tree(rows, best, random)
    check_cases(graph_of(rows), nodes, best)
    sixths = [(u, v, Fraction(weight, 6)) for u, v, weight in rows]
    assert accepts(sixths, nodes, Fraction(best, 6))
    assert not accepts(sixths, nodes, Fraction(best, 6) + Fraction(1, 100))


@examples(3)
@given(ROWS, RANDOM)
def test_whatever_tree_is_accepted_proves_a_true_bound(rows, random):
    best = brute_force(rows)
    honest = tree(rows, best, random)
    strays = [*range(len(rows)), {}, *({edge: 1} for edge in range(len(rows)))]
    for _ in range(8):
        nodes, at = list(honest), random.randint(0, len(honest))
        nodes[at : at + random.randint(0, 2)] = random.choices(
            random.choice([honest, strays]), k=random.randint(0, 2)
        )
        for bound in (best - 1, best, best + 1):
            verdict = accepts(rows, nodes, bound)
            assert verdict == is_proof(rows, nodes, bound)
            assert bound <= best or not verdict


def split_again_and_again(edge, times):
    return [edge, *split_again_and_again(edge, times - 1) * 2] if times else [{}]


# What a forger would put in place of a case that cannot be refuted, and how it is found out.
CHEATS = {
    "lacks a case": (lambda rows, leaves: [], (CasesError, CertificateError), "last case|node"),
    "splits a loop": (lambda rows, _: split_again_and_again(len(rows) - 1, 4), CasesError, "loop"),
    "decides an edge twice": (lambda *_: split_again_and_again(0, 4), CasesError, "is decided"),
    "prices a decided edge": (lambda *_: [{0: 1}], CasesError, "is decided"),
    "prices a loop": (lambda rows, _: [{len(rows) - 1: 1}], CasesError, "loop"),
    "reuses a leaf": (
        lambda _, leaves: leaves[:1],
        (CasesError, CertificateError),
        "decided|refute",
    ),
}


@pytest.mark.parametrize("name", CHEATS)
@given(ROWS, RANDOM)
def test_a_tree_that_cheats_never_proves_a_false_bound(name, rows, random):
    (cheat, error, cause), best = CHEATS[name], brute_force(rows)
    leaves = [node for node in tree(rows, best, random) if isinstance(node, dict)]
    random.shuffle(leaves)
    nodes = tree(rows, best + 1, random, lambda: cheat(rows, leaves))
    with pytest.raises(error, match=cause):
        check_cases(graph_of(rows), nodes, best + 1)


def test_cases_prove_what_no_prices_can():
    """All four clauses on two variables. Half of each variable at each end would satisfy them."""
    variables = [(0, 1, 2), (2, 3, 2)]
    clauses = [(4, 0), (4, 2), (5, 0), (5, 3), (6, 1), (6, 2), (7, 1), (7, 3)]
    rows = [*variables, *((*ends, 1) for ends in clauses), *((v, v, 1) for v in range(4, 8))]
    check_cases(
        graph_of(rows), [0, 1, {2: 1, 3: 1}, {4: 1, 5: 1}, 1, {6: 1, 7: 1}, {8: 1, 9: 1}], 3
    )


def test_each_fault_in_the_shape_of_a_tree_is_named():
    check_cases(THREE, PROOF, 4)
    for nodes, message in [
        ([], "the proof ends before its last case"),
        *((PROOF[:length], "the proof ends before its last case") for length in range(1, 5)),
        ([*PROOF, {}], "node 6 comes after the last case"),
        ([{0: 1, 1: 1, 2: 1}, 0], "node 2 comes after the last case"),
        ([0, 3], "node 2 names edge 4 (0, 0), which is a loop"),
        ([0, {3: 0}], "node 2 names edge 4 (0, 0), which is a loop"),
        ([0, 1, 0], "node 3 names edge 1 (0, 1), which is decided"),
        ([0, 1, {1: 0}], "node 3 names edge 2 (0, 1), which is decided"),
    ]:
        with refused(CasesError, message):
            check_cases(THREE, nodes, 4)
    for edge in (-1, 4, True, 1.0, "1", None):
        for node in (edge, {edge: 1}):
            with refused(CasesError, "node 2 names an edge that the graph does not have"):
                check_cases(THREE, [0, node], 4)


def test_malformed_prices_are_refused_even_in_a_case_that_needs_none():
    for price in (-1, 0.5, True):
        with refused(CertificateError, f"node 3 has price {price}, not a whole number >= 0"):
            check_cases(THREE, [0, 1, {2: price}], 4)


def test_a_leaf_that_holds_in_one_case_is_checked_again_in_the_next():
    graph = graph_of([(0, 1, 2), (0, 2, 2), (2, 2, 2)])
    with refused(
        CertificateError,
        "the prices of node 3 do not refute its case: they add up to 5, "
        "which is not more than the 5 that the vertices may hold below load 4",
    ):
        check_cases(graph, [0, {1: 5}, {1: 5}], 4)


def test_an_overload_ends_with_the_decision_that_caused_it_and_no_sooner():
    assert not accepts([(0, 1, 1), (0, 0, 1)], [0, {}, {}], 2)
    assert accepts([(0, 1, 1), (0, 0, 2)], [0, {}, {}], 2)


def test_a_leaf_gets_an_exact_knapsack_for_any_weights():
    """No choice among these makes 15, so one vertex has 16."""
    rows = [(0, 1, weight) for weight in (4, 5, 7, 7, 7)]
    leaf = {edge: weight for edge, (_, _, weight) in enumerate(rows)}
    assert [accepts(rows, [leaf], bound) for bound in (16, 17)] == [True, False]


def test_a_mapping_cannot_price_an_edge_twice():
    class Twice(UserDict):
        def __iter__(self):
            return iter([*self.data] * 3)

    assert not accepts([(0, 1, 2)], [Twice({0: 1})], 3)


def test_without_vertices_the_optimum_is_0():
    assert [accepts([], [{}], bound) for bound in (-1, 0, 1)] == [True, True, False]


def test_a_proof_may_have_the_largest_size_and_no_more():
    assert size(PROOF) == 8
    with patch.object(cases, "LARGEST_PROOF", 8):
        check_cases(THREE, PROOF, 4)
    wide = dict.fromkeys(range(LARGEST_PROOF // 1000 - 1), 1)
    with refused(CasesError, "the proof has more than 2,000,000 nodes and prices"):
        check_cases(THREE, [0, *[wide] * 1000], 4)


def test_a_deep_tree_needs_no_recursion_and_a_leaf_costs_what_it_prices():
    looks = Counter()

    class Watched(list):
        def __getitem__(self, position):
            looks["all"] += 1
            return super().__getitem__(position)

        def __iter__(self):
            looks["all"] += len(self)
            return super().__iter__()

    depth = 1100
    # Each edge overloads its end u. The last leaf prices one that fits neither end.
    graph = Graph("abc", [0] * (depth + 1), [1] * depth + [2], [1] * (depth + 1), [depth, 0, depth])
    graph.u, graph.v, graph.weights = map(Watched, (graph.u, graph.v, graph.weights))
    nodes = [node for edge in range(depth) for node in (edge, {depth: 1})]
    check_cases(graph, [*nodes, {depth: 1}], depth + 1)
    assert looks["all"] < 20 * len(nodes)

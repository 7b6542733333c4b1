from collections import defaultdict

from hypothesis import given
from hypothesis import strategies as st

from gbp2w.testing.strategies import big_edges
from proofs_checks.errors import ConditionError
from proofs_checks.steps.subtrees import most_inward_weight
from tests.support.refusals import refused
from tests.support.runs import examples, graph_of
from tests.support.subtrees import inward_weights


def from_each_root(edges):
    """For (u, v, weight, weight at u) edges."""
    graph, edges_at = graph_of([edge[:3] for edge in edges]), defaultdict(list)
    for e, (u, v, _, _) in enumerate(edges):
        edges_at[u].append(e)
        edges_at[v].insert(0, e)

    def weight_at(e, end):
        u, v, weight, at_u = edges[e]
        return {u: at_u, v: weight - at_u}[end]

    return [most_inward_weight(graph, edges_at, weight_at, root) for root in sorted(edges_at)]


@examples(3)
@given(st.integers(2, 7).flatmap(big_edges), st.data())
def test_the_worst_subtree_for_any_weights_equals_enumeration(pairs, data):
    edges = [
        (u, v, w := data.draw(st.integers(7, 12)), data.draw(st.integers(0, w))) for u, v in pairs
    ]
    try:
        found = from_each_root(edges)
    except ConditionError:  # a cycle with something on it
        ends = [end for pair in pairs for end in pair]
        assert max(map(ends.count, ends)) > 2
    else:
        for most, component in found:
            assert most == max(inward_weights([edge for edge in edges if edge[0] in component]))


def test_the_worst_subtree_is_found_from_any_root():
    for edges, worst in [
        ([(0, 1, 9, 4), (1, 2, 9, 1), (2, 3, 9, 7)], 15),
        ([(0, 1, 9, 4), (0, 2, 9, 5), (0, 3, 9, 6)], 15),
        ([(0, 1, 9, 7), (1, 2, 9, 1), (2, 0, 9, 4)], 15),
        ([(0, 1, 9, 1), (1, 0, 9, 7)], 15),
        ([(0, 1, 9, 1), (0, 1, 9, 2)], 15),
        ([(0, 1, 0, 0)], 0),
    ]:
        vertices = sorted({end for edge in edges for end in edge[:2]})
        for most, component in from_each_root(edges):
            assert (most, sorted(component)) == (worst, vertices)


def test_a_cycle_with_a_tail_is_refused():
    message = "condition 4: the big split edges around vertex 0 are neither a tree nor a cycle"
    with refused(ConditionError, message):
        from_each_root([(0, 1, 9, 1), (0, 1, 9, 1), (1, 2, 9, 1)])

"""The network against the figures, the engines against each other, and LP1 against python-mip."""

import mip
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.algorithm import records
from gbp2w.algorithm.algorithm3 import build_network
from gbp2w.algorithm.lemma4 import lp1_network
from gbp2w.core import compiled
from gbp2w.core.arrays import integers, sum_by, total
from gbp2w.flow import explicit
from gbp2w.flow.compact import maximum_flow
from gbp2w.flow.scipy_flow import route
from gbp2w.flow.sweep import sweep
from gbp2w.run import paper
from tests.support import strategies
from tests.support.runs import ENGINES, examples, problem_of, traced_decision
from tests.support.subtrees import subtrees


@pytest.mark.parametrize(("s", "units"), [(9, 3), (7, 2)], ids=["figure 1", "figure 2"])
def test_the_explicit_network_is_the_papers_figure(s, units):
    """r = 3 and T = 10, so k = 3. Vertex 2 has one r of dedicated load."""
    problem = problem_of([(0, 1, s), (1, 2, 3), (2, 2, 3), (3, 3, 1)])
    graph = explicit.build_graph(problem, build_network(problem, 10, units))
    edge, buffer, vertex = explicit.edge_node, explicit.buffer_node, explicit.vertex_node
    assert {(tail, head): size for tail, head, size in graph.edges(data="capacity")} == {
        ("source", edge(0)): units,
        (edge(0), buffer(0)): units,
        (edge(0), buffer(1)): units,
        ("source", edge(1)): 1,
        (edge(1), vertex(1)): 1,
        (edge(1), vertex(2)): 1,
        (buffer(0), vertex(0)): units,
        (buffer(1), vertex(1)): units,
        (buffer(2), vertex(2)): units if s + 3 <= 10 else 0,
        (vertex(0), "sink"): 3,
        (vertex(1), "sink"): 3,
        (vertex(2), "sink"): 2,
    }


@pytest.mark.slow
def test_checked_runs_use_networkx_up_to_the_stated_size_and_auto_never_does(monkeypatch):
    sizes, honest = [], explicit.maximum_flow
    monkeypatch.setattr(explicit, "maximum_flow", lambda p, n: sizes.append(p.m) or honest(p, n))
    most = paper.MOST_EXPLICIT_EDGES
    for m in (most, most + 1):
        gbp2w.decide([(v, v + 1, 2) for v in range(m)], 4)
    assert sizes == [most]
    rows = [(0, 1, 2), (0, 1, 2), (0, 1, 1)]
    gbp2w.solve(rows)
    assert sizes == [most]
    gbp2w.solve(rows, method="paper")
    assert sizes[-1] == 3


@pytest.mark.slow
@examples(2)
@given(
    st.sampled_from(strategies.STEPS).flatmap(strategies.aimed_at), st.sampled_from([1, 10**17 + 3])
)
def test_the_engines_find_the_same_value_and_the_same_cut(case, factor):
    rows = [(u, v, w * factor + (factor > 1 and w > 0)) for u, v, w in case[0]]
    found = []
    for engine in ENGINES:
        _, log = traced_decision(rows, case[1] * factor + (factor > 1), engine)
        flows = [record.flow for record in log if isinstance(record, records.FlowFound)]
        found.append([(total(f.to_u + f.to_v), f.source_side.edges.tolist()) for f in flows])
    assert found[0] == found[1]


AMOUNTS = st.integers(0, 9) | st.sampled_from([2**30, 2**31 - 1, 2**32 + 7]) | st.integers(0, 2**90)
LINKS = st.tuples(st.integers(0, 5), st.integers(1, 5), AMOUNTS, AMOUNTS)


@pytest.mark.slow
@examples(3)
@given(
    st.lists(LINKS, min_size=1, max_size=14),
    st.lists(st.tuples(AMOUNTS, AMOUNTS), min_size=6, max_size=6),
    st.booleans(),
)
def test_route_is_exact_with_parallel_links_of_any_size(links, balances, thin):
    links = [(a, (a + step) % 6, up, down) for a, step, up, down in links]
    excess = [more - less for more, less in balances]
    graph = nx.DiGraph()
    graph.add_nodes_from(["source", "sink"])
    for i, (a, b, up, down) in enumerate(links):
        for tail, head, capacity in ((a, b, up), (b, a, down)):
            graph.add_edge(tail, (i, tail), capacity=capacity)
            graph.add_edge((i, tail), head)
    for node, amount in enumerate(excess):
        graph.add_edge(*(("source", node) if amount > 0 else (node, "sink")), capacity=abs(amount))
    a, b, up, down = zip(*links, strict=True)
    most = sum(up) + sum(down) + sum(map(abs, excess))
    arrays = (integers(values, most) for values in (up, down, excess))
    moved, _ = route(np.array(a), np.array(b), *arrays, thin)
    left = list(excess)
    for (a, b, up, down), amount in zip(links, moved.tolist(), strict=True):
        assert -down <= amount <= up
        left[a] -= amount
        left[b] += amount
    absorbed = sum(max(x, 0) for x in excess) - sum(max(x, 0) for x in left)
    assert absorbed == nx.maximum_flow_value(graph, "source", "sink")


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "worth_compiling"), [(1, 10**12), (1, 0), (2**70, 0)])
def test_a_sweep_carries_every_excess_round_a_ring(unit, worth_compiling, monkeypatch):
    """As plain Python, compiled, and on numbers that are too long for that."""
    monkeypatch.setattr(compiled, "WORTH_COMPILING", worth_compiling)
    monkeypatch.setattr(compiled, "_compiled", {})
    a = np.arange(40)
    b, most = (a + 1) % 40, 1000 * unit
    excess, capacity = integers([unit] * 20 + [-unit] * 20, most), integers([20 * unit] * 40, most)
    net = sweep(a, b, capacity, capacity, excess)
    assert (abs(net) <= capacity).all()
    assert not (excess + sum_by(b, net, 40) - sum_by(a, net, 40)).any()
    assert bool(compiled._compiled) == (unit == 1 and not worth_compiling)


def lp1_is_feasible(problem, target, leaves_may_coincide=True):
    """LP1 as the paper has it, with a constraint for every subtree of G_B."""
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    edges = list(zip(problem.u.tolist(), problem.v.tolist(), problem.w.tolist(), strict=True))
    x = {(e, end): model.add_var() for e, edge in enumerate(edges) for end in edge[:2]}
    for e, (u, v, _) in enumerate(edges):
        model += x[e, u] + x[e, v] == 1
    for vertex in {end for _, end in x}:
        load = mip.xsum(edges[e][2] * share for (e, end), share in x.items() if end == vertex)
        model += load <= target - int(problem.q[vertex])
    big = [e for e, edge in enumerate(edges) if 2 * edge[2] > target]
    for tree in subtrees([edges[e] for e in big], leaves_may_coincide):
        at_leaves = mip.xsum(x[big[e], sum(edges[big[e]][:2]) - inner] for e, inner in tree)
        model += at_leaves >= len(tree) - 1
    return model.optimize() == mip.OptimizationStatus.OPTIMAL


@pytest.mark.slow
def test_lp1_with_all_subtrees_is_feasible_exactly_when_the_star_network_saturates():
    answers = set()

    @examples(2)
    @given(strategies.aimed_at("5.3"))
    def check(case):
        problem, target = problem_of(case[0]), case[1]
        if problem.m:
            saturated = maximum_flow(problem, lp1_network(problem, target)).saturated
            assert lp1_is_feasible(problem, target) == saturated
            answers.add(saturated)

    check()
    assert answers == {True, False}


@pytest.mark.slow
def test_parallel_big_edges_must_count_as_a_subtree():
    """If a subtree's leaves had to differ, LP1 would let one vertex hold 7/5 of a big edge."""
    problem = problem_of([(0, 1, 5), (0, 1, 5), (0, 0, 6), (1, 2, 1)])
    assert lp1_is_feasible(problem, 9, leaves_may_coincide=False)
    assert not lp1_is_feasible(problem, 9)
    assert not maximum_flow(problem, lp1_network(problem, 9)).saturated

"""An answer as a networkx graph, and as a pickle."""

import datetime
import json
import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from tests.support import strategies
from tests.support.runs import ROOT


def edges_of(instance):
    return Counter((frozenset((u, v)), weight) for u, v, weight in instance.rows())


@given(strategies.two_weights, st.lists(st.fractions(0, 9, max_denominator=4), max_size=3))
def test_the_graph_of_an_answer_is_the_same_instance(rows, amounts):
    loads = dict(zip({u for u, _, _ in rows}, amounts, strict=False))
    first = gbp2w.solve(rows, loads=loads, time_limit=0)
    again = gbp2w.solve(first.to_networkx(), time_limit=0).instance
    assert edges_of(again) == edges_of(first.instance)
    assert Counter(again.loads) == Counter(loads)


def test_a_load_attribute_that_is_not_the_dedicated_load_is_kept_aside():
    graph = nx.Graph([("a", "b")])
    graph.add_node("a", busy=40, load="high")
    graph.add_node("b", load=99)
    oriented = gbp2w.solve(graph, load="busy").to_networkx()
    assert dict(oriented.nodes(data="original_load")) == {"a": "high", "b": 99}
    assert gbp2w.solve(oriented).makespan == 40


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "json"])
def test_networkx_writes_a_plain_graph_and_reads_it_back(kind, tmp_path):
    graph = nx.MultiDiGraph(made=datetime.date(2024, 5, 1), node_default={})
    graph.add_node((0, 1), load=Decimal("9.5"), racks=[1, 2])
    graph.add_edge((0, 1), "b", "k", weight=1, size=np.int32(2), note=None)
    graph.add_edge("b", (0, 1), "k", weight=Fraction(1, 4), size=2.5, hot=np.True_)
    plain, path = gbp2w.solve(graph).to_networkx(plain=True), tmp_path / "graph"
    if kind == "json":
        back = nx.node_link_graph(
            json.loads(json.dumps(nx.node_link_data(plain, edges="edges"))), edges="edges"
        )
    else:
        getattr(nx, f"write_{kind}")(plain, path)
        back = getattr(nx, f"read_{kind}")(path)
    assert sorted(back.edges(data="weight")) == [("(0, 1)", "b", 0.25), ("(0, 1)", "b", 1)]
    assert sorted(size for _, _, size in back.edges(data="size")) == [2, 2.5]
    assert gbp2w.solve(back).makespan == Fraction(19, 2)


def test_opposite_arcs_with_one_key_reach_networkx_with_their_types(cli, file, tmp_path):
    arcs = [
        {"source": u, "target": v, "key": 0, "weight": 1, "size": size, "rank": 7, "code": "7"}
        for u, v, size in (("a", "b", 2.5), ("b", "a", 3.5))
    ]
    nodes = [{"id": "a"}, {"id": "b", "load": 9}]
    document = {"directed": True, "multigraph": True, "nodes": nodes, "edges": arcs}
    source, output = file(json.dumps(document), "arcs.json"), tmp_path / "s.graphml"
    assert cli("solve", source, "-o", output).status == 0
    for graph in (nx.read_graphml(output), gbp2w.solve(gbp2w.read(source)).to_networkx()):
        carried = [(d["size"], d["rank"], d["code"]) for d in graph["b"]["a"].values()]
        assert carried == [(2.5, 7, "7"), (3.5, 7, "7")]
        assert gbp2w.solve(graph).makespan == 9


def test_solutions_and_verdicts_pickle():
    solution = gbp2w.solve(gbp2w.read(ROOT / "examples/shards.csv"))
    verdict = gbp2w.verify(solution.instance, solution)
    copy, same_verdict = pickle.loads(pickle.dumps((solution, verdict)))
    assert (copy.to_dict(), copy.bottleneck) == (solution.to_dict(), solution.bottleneck)
    assert nx.utils.graphs_equal(copy.to_networkx(), solution.to_networkx())
    assert same_verdict == verdict

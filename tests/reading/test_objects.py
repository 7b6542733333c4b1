import copy
import json
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gbp2w

ROWS = [(0, 1, 5), (0, 2, 2), (1, 2, 5)]
MATRIX = sparse.coo_array(([5, 2, 5], ([0, 0, 1], [1, 2, 2])), shape=(3, 3))
OBJECTS = {
    "rows": ROWS,
    "mixed numbers": [(0, 1, "5"), (0, 2, Decimal(2)), (1, 2, np.float32(5))],
    "edges with data": [(u, v, {"weight": w}) for u, v, w in ROWS],
    "array": np.array(ROWS),
    "float array": np.array(ROWS, dtype=float),
    "columns": tuple(np.array(ROWS).T),
    "sparse": MATRIX,
    "symmetric sparse": sparse.csr_matrix(MATRIX + MATRIX.T),
    "frame": pd.DataFrame(ROWS, columns=["Source", "Target", "duration"]).assign(job=list("xyz")),
    "frame without names": pd.DataFrame(ROWS),
}


@pytest.mark.parametrize("name", OBJECTS)
def test_each_kind_of_object_gives_the_same_instance_and_is_left_alone(name):
    before = copy.deepcopy(OBJECTS[name])
    solution = gbp2w.solve(OBJECTS[name])
    assert list(solution.instance.rows()) == ROWS
    assert {type(head) for head in solution.heads} == {int}
    assert repr(before) == repr(OBJECTS[name])


def test_a_networkx_multigraph_keeps_its_nodes_keys_and_attributes():
    graph = nx.MultiGraph(title="t")
    graph.add_node((0, 1), busy=Fraction(1, 2))
    graph.add_node("idle")
    graph.add_edge((0, 1), frozenset("x"), key="a", minutes=2, colour="red")
    graph.add_edge((0, 1), frozenset("x"), key="b", minutes=5, colour="blue")
    before = copy.deepcopy(graph)
    solution = gbp2w.solve(graph, weight="minutes", load="busy", loads={(0, 1): 1})
    assert solution.loads == {(0, 1): Fraction(7, 2), frozenset("x"): 5, "idle": 0}
    oriented = solution.to_networkx()
    assert oriented[frozenset("x")][0, 1]["a"] == {"minutes": 2, "colour": "red", "weight": 2}
    assert oriented.nodes[0, 1] == {
        "busy": Fraction(1, 2),
        "load": Fraction(3, 2),
        "total_load": Fraction(7, 2),
    }
    assert oriented.graph == {"title": "t"}
    assert nx.utils.graphs_equal(graph, before)
    document = json.loads(json.dumps(solution.to_dict()))
    assert gbp2w.verify(graph, document, weight="minutes", load="busy", loads={(0, 1): 1})


def test_opposite_arcs_with_one_key_both_survive():
    solution = gbp2w.solve(nx.MultiDiGraph([("a", "b"), ("b", "a")]), loads={"a": 9})
    assert solution.to_networkx().number_of_edges("a", "b") == 2


def test_names_that_look_alike_stay_apart():
    rows = [(1, "1", 2), (1, "1", 2)]
    assert gbp2w.verify(rows, gbp2w.solve(rows).to_dict()).makespan == 2


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        ("jobs.csv", {}, "gbp2w.read"),
        (None, {}, "not a graph"),
        ([(1, 2, 3), (1, 2)], {}, "row 2"),
        ([(1, 2, -3)], {}, "row 1: the weight -3 is negative"),
        ([(1, 2, float("nan"))], {}, "finite"),
        ([(1, 2, 1), (1, 2, True)], {}, "row 2"),
        ([(1, 2, [3])], {}, "not a number"),
        ([([1], 2, 3)], {}, "row 1"),
        (pd.DataFrame({"u": [1, None], "v": [2, 3]}), {}, "row 2"),
        (pd.DataFrame({"u": [1], "v": [2], "year": [3]}), {}, "weight="),
        (np.ones((4, 4)), {}, "adjacency"),
        (sparse.eye_array(2, 3), {}, "square"),
        (nx.path_graph(2), {"weight": "size"}, "no edge has"),
        (ROWS, {"loads": {0: -1}}, "vertex 0"),
        (ROWS, {"method": "best"}, "method"),
    ],
)
def test_a_bad_object_is_an_input_error(graph, options, cause):
    with pytest.raises(gbp2w.InputError, match=cause):
        gbp2w.solve(graph, **options)


DICTS = [(0, 1, {"minutes": 7})]


@pytest.mark.parametrize("graph", [DICTS, nx.Graph(DICTS), nx.MultiGraph(DICTS).edges])
def test_a_number_beside_unit_weights_gets_a_warning_that_names_the_keyword(graph):
    solution = gbp2w.solve(graph)
    assert solution.makespan == 1
    assert "'minutes'" in solution.warnings[0]
    assert "weight=" in solution.warnings[0]
    assert "--" not in solution.warnings[0]
    assert gbp2w.solve(graph, weight="minutes").makespan == 7


def rows_of(graph, **options):
    return list(gbp2w.solve(graph, **options).instance.rows())


def test_columns_of_a_frame_can_be_chosen():
    frame = pd.DataFrame({"kg": [3], "left": ["a"], "right": ["b"], "year": [1999]})
    columns = ["left", "right", "kg"]
    solution = gbp2w.solve(frame, columns=columns)
    assert list(solution.instance.rows()) == [("a", "b", 3)]
    assert [year for *_, year in solution.to_networkx().edges(data="year")] == [1999]
    assert gbp2w.verify(frame, solution, columns=columns)
    assert gbp2w.decide(frame, 2, columns=columns).status == "fail"
    assert rows_of(pd.DataFrame([(5, "a", "b")]), weight=0) == [("a", "b", 5)]


@pytest.mark.parametrize(
    ("fields", "row"),
    [
        ("a b c", (1, 2, 3)),
        ("tail head km", (1, 2, 3)),
        ("name other weight", (1, 2, 3)),
        ("minutes u v", (3, 1, 2)),
        ("Index cost left right", (0, 3, 1, 2)),
        ("job size hosts", ("x", 3, [1, 2])),
    ],
)
def test_named_tuples_are_read_by_known_names_and_otherwise_in_order(fields, row):
    assert rows_of([namedtuple("Row", fields)(*row)]) == [(1, 2, 3)]


def test_a_frame_of_jobs_follows_the_rules_of_a_file():
    frame = pd.DataFrame({"job": ["x"], "host1": ["a"], "host2": [None], "size": ["2 GB"]})
    assert rows_of(frame) == [("a", "a", 2)]


def test_repeated_entries_of_a_sparse_matrix_are_summed():
    twice = sparse.coo_array((np.array([128, 128], np.uint8), ([0, 0], [1, 1])), shape=(2, 2))
    assert rows_of(twice) == [(0, 1, 256)]
    looped = nx.to_scipy_sparse_array(nx.Graph([(0, 0), (0, 1)]), format="coo")
    assert rows_of(looped) == [(0, 0, 1), (0, 1, 1)]


def test_a_small_matrix_is_doubted():
    assert "matrix" in gbp2w.solve(np.array([[0, 4, 0], [4, 0, 2], [0, 2, 0]])).warnings[0]
    assert not gbp2w.solve(np.array(ROWS)).warnings


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (np.ma.masked_equal(ROWS, 5), {}, "row 1: a value is masked"),
        (pd.DataFrame([(1, 2, None)], dtype="Int64"), {}, "row 1: the weight <NA> is not"),
        (pd.DataFrame([(1, None, 1)], dtype="Int64"), {}, "row 1: an end"),
        ([("a", "", 1)], {}, "'' cannot be a name"),
        (ROWS, {"loads": pd.Series([1, 2], index=[0, 0])}, "twice"),
        (ROWS, {"loads": pd.Series([1], name="capacity")}, "not a dedicated load"),
        (ROWS, {"loads": {0: np.timedelta64(5, "s")}}, "is in s"),
    ],
)
def test_what_would_be_misread_is_refused(graph, options, cause):
    with pytest.raises(gbp2w.InputError, match=cause):
        gbp2w.solve(graph, **options)

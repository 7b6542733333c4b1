"""A program written against the first release. Add to it; never change what it expects."""

import csv
import inspect
import io
import json
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import gbp2w
import proofs_checks
from proofs_checks import (
    CheckError,
    Claims,
    Graph,
    check_certificate,
    check_claims,
    check_orientation,
)
from tests.support.runs import ROOT

JOBS = [("a", "b", 5), ("b", "c", 5), ("a", "c", 2)]
EXAMPLES = ROOT / "examples"
# Positional parameters in their order, and keywords with their defaults.
SIGNATURES = {
    gbp2w.solve: "graph loads=None method='auto' exact=False time_limit=None seed=0 "
    "weight=None load=None",
    gbp2w.decide: "graph target loads=None weight=None load=None",
    gbp2w.verify: "graph solution loads=None max_load=None exact=False time_limit=None "
    "weight=None load=None",
    gbp2w.read: "path format=None loads=None weight_map=None columns=None weight=None load=None "
    "unweighted=False merge_directions=False header=None comments=None decimal=None "
    "encoding=None sheet=None",
    Graph: "names u v weights loads",
    Claims: "heads=None prices=None status=None makespan=None lower_bound=None guarantee=None "
    "target=None step=None solver_bound=None",
    check_certificate: "graph prices bound",
    check_claims: "graph claims max_load=None",
    check_orientation: "graph heads limit=None",
}


def test_the_public_names():
    functions = {"decide", "read", "solve", "verify"}
    types = {"CheckError", "InputError", "Instance", "Solution", "Verdict"}
    assert functions | types <= set(gbp2w.__all__)
    checks = {"check_certificate", "check_claims", "check_orientation"}
    assert checks | {"CheckError", "Claims", "Graph"} <= set(proofs_checks.__all__)
    assert issubclass(gbp2w.InputError, ValueError)
    assert gbp2w.CheckError is CheckError


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__name__)
def test_signatures(function):
    parameters = inspect.signature(function).parameters.values()
    now = [p.name if p.default is p.empty else f"{p.name}={p.default!r}" for p in parameters]
    released = SIGNATURES[function].split()
    # An argument that was required may have gained a default.
    now = [name if (name := word.partition("=")[0]) in released else word for word in now]
    positional = released
    if function.__module__.startswith("gbp2w"):
        positional = [word for word in released if "=" not in word]
    assert now[: len(positional)] == positional
    assert set(released) <= set(now)
    assert all("=" in word for word in set(now) - set(released))


def test_a_solution():
    solution = gbp2w.solve(JOBS, loads={"a": 0.5}, method="auto", seed=1, time_limit=30)
    assert isinstance(solution, gbp2w.Solution)
    assert (solution.status, solution.makespan, solution.lower_bound) == ("optimal", 5, 5)
    assert (solution.guarantee, solution.heads) == (Fraction(3, 2), ["b", "c", "a"])
    assert solution.loads == {"a": Fraction(5, 2), "b": 5, "c": 5}
    assert [type(price) for price in solution.prices] == [int] * 3
    assert (solution.target, solution.step, solution.solver_bound) == (None, None, None)
    assert solution.warnings == ()
    assert solution.to_dict() == {
        "format": "gbp2w-solution/1",
        "status": "optimal",
        "makespan": 5,
        "lower_bound": 5,
        "guarantee": "3/2",
        "heads": ["b", "c", "a"],
        "certificate": {"prices": solution.prices},
    }
    graph = solution.to_networkx()
    assert type(graph) is nx.MultiDiGraph
    assert sorted(graph.edges(data="weight")) == [("a", "b", 5), ("b", "c", 5), ("c", "a", 2)]
    assert dict(graph.nodes(data="total_load")) == solution.loads


def test_an_instance():
    instance = gbp2w.solve(JOBS, loads={"a": 1}).instance
    assert isinstance(instance, gbp2w.Instance)
    assert (list(instance.vertices), dict(instance.loads)) == (["a", "b", "c"], {"a": 1})
    assert (list(instance.rows()), len(instance)) == (JOBS, 3)
    shards = gbp2w.solve(gbp2w.read(EXAMPLES / "shards.csv")).to_networkx()
    assert "backup" in {job for _, _, job in shards.in_edges("oak", data="job")}


def test_decisions():
    fail, success = gbp2w.decide(JOBS, 4), gbp2w.decide(JOBS, 5)
    assert (fail.status, fail.target, fail.step, fail.lower_bound) == ("fail", 4, "2", 5)
    assert (fail.makespan, fail.heads, fail.loads, fail.guarantee) == (None, None, {}, None)
    assert (type(success.step), f"{success.step}", repr(success.step)) == (str, "5.1", "'5.1'")
    assert success.makespan <= 7


def test_verdicts(file):
    solution = gbp2w.solve(JOBS)
    path = file(json.dumps(solution.to_dict()), "answer.json")
    for given in (solution, solution.to_dict(), path, str(path)):
        verdict = gbp2w.verify(JOBS, given)
        assert isinstance(verdict, gbp2w.Verdict)
        assert (bool(verdict), verdict.ok, verdict.warnings) == (True, True, ())
        assert verdict.to_dict() == {
            "ok": True,
            "message": "makespan 5 is optimal",
            "status": "optimal",
            "makespan": 5,
            "lower_bound": 5,
        }
    assert not gbp2w.verify(JOBS, solution, max_load=4)
    verdict = gbp2w.verify(JOBS, ["a", "b", "a"], exact=True, time_limit=30)
    assert (verdict.status, verdict.makespan, verdict.lower_bound) == ("bounded", 7, None)
    assert (verdict.optimum, verdict.true_ratio) == (5, Fraction(7, 5))


def test_every_kind_of_graph():
    rows = [(0, 1, 5), (1, 2, 5), (0, 2, 2)]
    array = np.array(rows)
    matrix = csr_array((array[:, 2], (array[:, 0], array[:, 1])), (3, 3))
    graph = nx.Graph()
    graph.add_weighted_edges_from(rows)
    frame = pd.DataFrame(rows, columns=["source", "target", "weight"])
    for given in (rows, graph, frame, array, tuple(array.T), matrix, matrix + matrix.T):
        solution = gbp2w.solve(given)
        assert (solution.makespan, len(solution.instance)) == (5, 3)
    assert gbp2w.solve([row[:2] for row in rows]).makespan == 1
    named = nx.Graph([("a", "b", {"minutes": 3})])
    nx.set_node_attributes(named, 2, "busy")
    assert gbp2w.solve(named, weight="minutes", load="busy").makespan == 5
    with pytest.raises(gbp2w.InputError):
        gbp2w.solve([("a", "b", -1)])


LOADED = (
    '{"nodes": [{"id": "a", "own": 4}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}'
)
READINGS = [
    ("a b 3\n", {"format": "edgelist"}, [("a", "b", 3)]),
    ("u,v,weight\na,b,big\n", {"weight_map": "big=5"}, [("a", "b", 5)]),
    ("x,y,z\n3,a,b\n", {"columns": "y,z,1"}, [("a", "b", 3)]),
    ("u,v,p,q\na,b,1,2\n", {"weight": "q"}, [("a", "b", 2)]),
    (LOADED, {"load": "own"}, [("a", "b", 1)]),
    ("u,v,weight\na,b,3\n", {"unweighted": True}, [("a", "b", 1)]),
    ("u,v\na,b\nb,a\n", {"merge_directions": True}, [("a", "b", 1)]),
    ("p,q,weight\na,b,2\n", {"header": True}, [("a", "b", 2)]),
    ("u,v\na,b\n", {"header": False}, [("u", "v", 1), ("a", "b", 1)]),
    ("u,v\n#a,b\n", {"comments": False}, [("#a", "b", 1)]),
    ("u,v\n#a,b\nc,d\n", {"comments": True}, [("c", "d", 1)]),
    ("u;v;weight\na;b;1,250\n", {"decimal": ","}, [("a", "b", Fraction(5, 4))]),
    ("u,v\nč,b\n".encode("cp1250"), {"encoding": "cp1250"}, [("č", "b", 1)]),
]


@pytest.mark.parametrize(("content", "options", "rows"), READINGS)
def test_reading_options(content, options, rows, file, cli):
    path = file(content, "jobs")
    assert list(gbp2w.read(path, **options).rows()) == rows
    ((name, value),) = options.items()
    flag = f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
    status, out, _ = cli("solve", path, "--json", flag, *([] if type(value) is bool else [value]))
    assert (status, len(json.loads(out)["heads"])) == (0, len(rows))


def test_sheets_and_loads(tmp_path, file, cli):
    path, loads = tmp_path / "jobs.xlsx", file("vertex,load\na,7\n", "loads.csv")
    pd.DataFrame(JOBS, columns=["u", "v", "weight"]).to_excel(path, sheet_name="May", index=False)
    instance = gbp2w.read(path, sheet="May", loads=loads)
    assert (list(instance.rows()), dict(instance.loads)) == (JOBS, {"a": 7})
    out = cli("solve", path, "--sheet", "May", "--loads", loads, "--json").out
    assert json.loads(out)["makespan"] == 7


def test_the_checks():
    graph = Graph("abc", [0, 1, 0], [1, 2, 2], [5, 5, 2], [Fraction(1, 2), 0, 0])
    solution = gbp2w.solve(JOBS, loads={"a": 0.5})
    assert check_orientation(graph, [1, 2, 0]) == check_orientation(graph, [1, 2, 0], 5) == 5
    check_certificate(graph, solution.prices, solution.lower_bound)
    claims = Claims([1, 2, 0], solution.prices, "optimal", 5, 5, Fraction(3, 2))
    assert check_claims(graph, claims) == 5
    for false in (
        lambda: check_orientation(graph, [1, 2, 0], limit=4),
        lambda: check_certificate(graph, solution.prices, 6),
        lambda: check_claims(graph, claims, max_load=4),
    ):
        with pytest.raises(CheckError):
            false()


def test_solve_and_verify_commands(cli, tmp_path):
    shards, plot = EXAMPLES / "shards.csv", tmp_path / "loads.svg"
    for method in ("auto", "paper"):
        options = "--method", method, "--seed", 3, "--time-limit", 30, "--exact", "--plot", plot
        status, out, _ = cli("solve", shards, *options, "--json")
        assert (status, json.loads(out)["makespan"]) == (0, 9)
    assert "<svg" in plot.read_text()
    for flag, suffix in (("-o", "json"), ("--output", "csv"), ("-o", "graphml"), ("-o", "dot")):
        assert cli("solve", shards, flag, tmp_path / f"answer.{suffix}").status == 0
    assert nx.read_graphml(tmp_path / "answer.graphml").is_directed()
    assert (tmp_path / "answer.dot").read_text().startswith("digraph")
    table = list(csv.DictReader(io.StringIO((tmp_path / "answer.csv").read_text("utf-8-sig"))))
    assert list(table[0]) == ["job", "replica1", "replica2", "duration", "head"]
    for answer in (tmp_path / "answer.json", tmp_path / "answer.csv"):
        status, out, _ = cli("verify", shards, answer, "--exact", "--time-limit", 30, "--json")
        verdict = json.loads(out)
        assert (status, verdict["ok"], verdict["optimum"], verdict["true_ratio"]) == (0, True, 9, 1)
        assert cli("verify", shards, answer, "--max-load", 8).status == 1
    assert cli("solve", tmp_path / "missing.csv").status == 2
    assert cli("solve", shards, "--method", "guess").status == 2


def test_decide_and_explain_commands(cli, tmp_path):
    fail, proof, page = EXAMPLES / "fail.csv", tmp_path / "proof.json", tmp_path / "page.html"
    assert cli("decide", fail, "--target", 6, "-o", proof).status == 1
    stated = {"status": "fail", "step": "5.1", "target": 6, "lower_bound": 7}
    assert stated.items() <= json.loads(proof.read_text()).items()
    assert cli("verify", fail, proof).status == 0
    assert cli("decide", fail, "--target", 20, "--json").status == 0
    assert cli("explain", fail, "--target", 6, "--html", page).status == 1
    assert "<svg" in page.read_text("utf-8")


def test_the_records_of_an_explanation(cli):
    kinds = set()
    for name in ("step5-1", "step5-3", "fail"):
        story = json.loads(cli("explain", EXAMPLES / f"{name}.csv", "--json").out)
        assert story["solution"]["format"] == "gbp2w-solution/1"
        assert all({"target", "step", "result"} <= set(probe) for probe in story["probes"])
        assert all("target" in record for record in story["records"])
        kinds |= {record["kind"] for record in story["records"]}
    before_rounding = {"step", "flow", "fail", "away from cycles", "matching", "fractional point"}
    assert before_rounding | {"leaf", "tree", "rotation", "orientation"} <= kinds


@pytest.mark.parametrize("family", ["random", "power-law", "planted", "grid", "sat", "tight"])
def test_generate(family, cli, tmp_path):
    options = "--seed", 1, "--weights", "2,5", "--heavy-share", 0.5, "--edges-per-vertex", 3
    path = tmp_path / "jobs.csv"
    assert (
        cli("generate", family, "--edges", 40, *options, "--dedicated", 2, "-o", path).status == 0
    )
    assert sum(u != v for u, v, _ in gbp2w.read(path).rows()) == 40


@pytest.mark.parametrize("start", [["-m", "gbp2w"], ["cli.py"]])
def test_ways_to_start_and_standard_input(start):
    command = [sys.executable, *start, "solve", "-", "--json"]
    run = subprocess.run(command, cwd=ROOT, input=b"u,v,weight\na,b,3\n", capture_output=True)
    assert (run.returncode, json.loads(run.stdout)["makespan"]) == (0, 3)

import ast
import subprocess
import sys

import networkx as nx
import pytest

import gbp2w
from gbp2w.core.incumbent import Incumbent
from tests.support.runs import ROOT

pytestmark = pytest.mark.slow


def nodes_in(folder):
    for path in (ROOT / folder).rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imports_in(folder):
    names = {node.module for node in nodes_in(folder) if isinstance(node, ast.ImportFrom)}
    plain = (node for node in nodes_in(folder) if isinstance(node, ast.Import))
    return names | {alias.name for node in plain for alias in node.names}


def test_the_checks_import_only_the_standard_library():
    packages = {name.split(".")[0] for name in imports_in("proofs_checks")}
    assert packages - sys.stdlib_module_names == {"proofs_checks"}


# Each part may import only those before it.
LAYERS = [
    ("core", "errors"),
    ("model",),
    ("write",),
    ("flow",),
    ("algorithm",),
    ("guarantees",),
    ("improve",),
    ("plan",),
    ("reading",),
    ("assignment",),
    ("run",),
    ("explanation",),
    ("api",),
    ("steps", "testing"),
    ("cli",),
]
SOLVER = {"flow", "algorithm", "guarantees", "improve", "plan"}


def import_graph():
    """An arc from each module to each that it imports, late imports included."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for top in ("gbp2w", "proofs_checks")
        for path in (ROOT / top).rglob("*.py")
    }
    graph = nx.DiGraph()
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [
                alias.name for alias in getattr(node, "names", ()) if isinstance(alias, ast.alias)
            ]
            if isinstance(node, ast.ImportFrom):
                names = [
                    f"{node.module}.{name}" if f"{node.module}.{name}" in paths else node.module
                    for name in names
                ]
            graph.add_edges_from((module, name) for name in names if name in paths)
    return graph


def test_no_module_is_in_an_import_cycle():
    """Only a pickle's way back, which is imported late, leads to the classes that lead to it."""
    graph = import_graph()
    graph.remove_edges_from(list(graph.out_edges("gbp2w.pickling")))
    assert list(nx.simple_cycles(graph)) == []


def test_imports_run_one_way():
    level = {part: at for at, parts in enumerate(LAYERS) for part in parts}
    own = (arc for arc in import_graph().edges if arc[1].startswith("gbp2w"))
    arcs = {tuple([*name.split("."), ""][1] for name in arc) for arc in own}
    arcs = {arc for arc in arcs if set(arc) <= set(level)}
    assert len(arcs) > 30
    assert [arc for arc in arcs if level[arc[0]] < level[arc[1]]] == []
    assert [arc for arc in arcs if arc[0] in ("reading", "assignment") and arc[1] in SOLVER] == []


def test_the_papers_method_loads_nothing_of_the_search_or_the_planner():
    code = (
        "import gbp2w, sys; gbp2w.solve([(0, 1, 2), (0, 1, 5)], method='paper'); "
        "sys.exit(any(name.startswith(('gbp2w.improve', 'gbp2w.plan')) for name in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_no_check_is_an_assert_and_the_judge_has_no_float():
    assert not [
        n for f in ("gbp2w", "proofs_checks") for n in nodes_in(f) if isinstance(n, ast.Assert)
    ]
    constants = (node.value for node in nodes_in("proofs_checks") if isinstance(node, ast.Constant))
    assert not [value for value in constants if isinstance(value, float)]


def test_a_check_raises_under_optimisation_and_without_any_package():
    code = (
        "from proofs_checks import *; check_certificate(Graph('ab', [0], [1], [1], [0, 0]), [1], 2)"
    )
    result = subprocess.run(
        [sys.executable, "-OS", "-c", code], cwd=ROOT, capture_output=True, text=True
    )
    assert "CertificateError" in result.stderr


def test_every_solve_checks_its_final_answer(monkeypatch, cli, file):
    def overclaim(self, bound):
        self.bound = type(bound)(self.makespan, 0 * bound.prices)

    monkeypatch.setattr(Incumbent, "offer_bound", overclaim)
    with pytest.raises(gbp2w.CheckError):
        gbp2w.solve([("a", "b", 2)] * 5)
    status, out, err = cli("solve", file("u,v,weight\n" + "a,b,2\n" * 5))
    assert (status, out) == (3, "")
    assert "do not prove the lower bound 6" in err


@pytest.mark.parametrize("command", [["solve", "--method", "paper"], ["decide", "--target", 4]])
def test_paper_and_decide_check_each_step(command, monkeypatch, cli, file):
    monkeypatch.setattr("gbp2w.flow.network.Flow.saturated", True)
    status, _, err = cli(*command, file("u,v,weight\n" + "a,b,2\n" * 5))
    assert status == 3
    assert "saturation" in err

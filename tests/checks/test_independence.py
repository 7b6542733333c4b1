import ast
import subprocess
import sys

import pytest

import gbp2w
from gbp2w.improve.best import Best
from tests.support.runs import ROOT

pytestmark = pytest.mark.slow
JOINING = ("api", "run")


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


@pytest.mark.parametrize(
    ("folder", "above"),
    [
        ("core", ("flow", "algorithm", "improve", "formats", "explanation", "cli", *JOINING)),
        ("flow", ("algorithm", "improve", "formats", "explanation", "cli", *JOINING)),
        ("algorithm", ("improve", "formats", "explanation", "cli", *JOINING)),
        ("improve", ("formats", "explanation", "cli", *JOINING)),
        ("formats", ("flow", "algorithm", "improve", "explanation", "cli", *JOINING)),
        ("explanation", ("cli",)),
    ],
)
def test_imports_run_one_way(folder, above):
    forbidden = tuple(f"gbp2w.{name}" for name in above)
    assert not [name for name in imports_in(f"gbp2w/{folder}") if name.startswith(forbidden)]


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

    monkeypatch.setattr(Best, "offer_bound", overclaim)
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

"""`--method branch`: the search, and its proofs as documents."""

import json
import pickle
from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core.budget import Budget
from gbp2w.improve.complete import branching, mip
from gbp2w.improve.complete.branching import Branching
from gbp2w.run.settings import Settings
from gbp2w.run.solve import solve_instance
from proofs_checks import Claims, check_claims
from tests.improve.searches import SMALL, UNSATISFIABLE, generated, search_on
from tests.support import strategies
from tests.support.oracle import optimum
from tests.support.runs import ROOT, assert_solution, examples, graph_of

STORED = ROOT / "tests/stored/cases"


@pytest.mark.parametrize("stages", [0, branching.STAGES], ids=["splits alone", "with prices"])
def test_the_search_at_a_target_finds_an_orientation_or_a_proof(stages, monkeypatch):
    monkeypatch.setattr(branching, "STAGES", stages)
    ends = set()

    @given(SMALL | strategies.formulas().map(lambda pair: pair[0]), st.integers(-1, 0))
    def check(rows, offset):
        search, least = search_on(rows), optimum(rows)
        best, target = search.best, least + offset
        if target >= best.lowest_possible and search.problem.m:
            best.replace_heads(search.problem.u)
            Branching(search, target).run(10**12)
            assert best.makespan == least if offset == 0 else best.proof.value == least
            if nodes := getattr(best.proof, "nodes", None):
                claims = Claims(status="fail", target=target, lower_bound=least, cases=nodes)
                check_claims(graph_of(rows), claims)
            ends.add("cases" if nodes else offset)

    check()
    assert {0, "cases"} <= ends


@given(SMALL | strategies.formulas().map(lambda pair: pair[0]))
def test_branch_ends_at_the_optimum_and_writes_cases_only_if_it_needs_them(rows):
    solution, best = gbp2w.solve(rows, method="branch"), optimum(rows)
    assert_solution(rows, solution, best)
    assert solution.makespan == solution.lower_bound == best
    document = json.loads(json.dumps(solution.to_dict()))
    has_split = any("edge" in node for node in document["certificate"].get("cases", ()))
    assert document["format"] == f"gbp2w-solution/{2 if has_split else 1}"
    assert gbp2w.verify(rows, document).status == "optimal"


@examples(0.1)
@given(st.integers(0, 10**6))
def test_branch_proves_the_optimum_of_forty_edges_with_many_weights(seed):
    rows = generated(40, seed, light=1, heavy=60, every_weight=True, edges_per_vertex=2)
    solution = gbp2w.solve(rows, method="branch")
    assert solution.makespan == solution.lower_bound == optimum(rows)


def test_auto_keeps_flat_prices_and_names_the_method_that_goes_on(cli, file):
    path = file("u,v,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in UNSATISFIABLE))
    auto = gbp2w.solve(UNSATISFIABLE, time_limit=600)  # it knows that no more can be found
    assert (auto.lower_bound, auto.cases, auto.to_dict()["format"]) == (2, None, "gbp2w-solution/1")
    assert "--method branch" in cli("solve", path).out
    out = cli("solve", path, "--method", "branch").out
    assert "lower bound  3 (proved in " in out
    assert "--method branch" not in out


def test_a_proof_names_the_instances_rows_and_survives_pickling():
    rows = [(0, 0, 0), (0, 1, 0), (20, 21, 1), *UNSATISFIABLE]
    solution = pickle.loads(pickle.dumps(gbp2w.solve(rows, method="branch")))
    assert gbp2w.verify(rows, solution).lower_bound == 3
    assert sorted(solution.bottleneck) == list(range(8))


def test_when_stopped_it_states_only_what_is_fully_proved():
    rows, budget = generated(400, light=1, heavy=1000, every_weight=True), Budget()

    def progress(now):
        budget.interrupted |= now.phase == "branching"

    solution = solve_instance(gbp2w.decide(rows, 0).instance, Settings("branch"), budget, progress)
    assert (solution.status, gbp2w.verify(rows, solution).status) == ("bounded", "bounded")


def test_a_proof_that_would_be_too_large_is_not_written(monkeypatch):
    monkeypatch.setattr(branching, "LARGEST_PROOF", 5)
    solution = gbp2w.solve(UNSATISFIABLE, method="branch", time_limit=0.3)
    assert (solution.makespan, solution.lower_bound, solution.cases) == (3, 2, None)


@pytest.mark.parametrize(("name", "bound"), [("unsatisfiable", 3), ("many-weights", 57)])
def test_stored_proofs_by_cases_verify(name, bound):
    verdict = gbp2w.verify(gbp2w.read(STORED / f"{name}.csv"), STORED / f"{name}.json")
    assert (verdict.status, verdict.lower_bound, verdict.warnings) == ("optimal", bound, ())


PROOF = gbp2w.solve(UNSATISFIABLE, method="branch").to_dict()


def with_cases(change):
    document = deepcopy(PROOF)
    document["certificate"]["cases"] = change(document["certificate"]["cases"])
    return document


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (with_cases(lambda cases: cases[:-1]), "ends before its last case"),
        (with_cases(lambda cases: [{"edge": 0}, *cases[1:]]), "does not have"),
        (with_cases(lambda cases: [{"prices": [[1, -1]]}]), "not a whole number >= 0"),
        (with_cases(lambda cases: [{"prices": []}]), "do not refute its case"),
    ],
)
def test_a_false_proof_is_rejected(document, cause):
    verdict = gbp2w.verify(UNSATISFIABLE, document)
    assert not verdict
    assert cause in verdict.message


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (with_cases(lambda cases: "all"), "must be a list"),
        (with_cases(lambda cases: [{"edge": True}]), "node 1 .* is neither"),
        (with_cases(lambda cases: [{"edge": 1, "prices": []}]), "node 1 .* is neither"),
        (with_cases(lambda cases: [cases[0], {"prices": [[1, 0.5]]}]), "node 2 .* is neither"),
        (with_cases(lambda cases: [{"prices": [[1, 1], [1, 2]]}]), "prices an edge twice"),
        (PROOF | {"format": "gbp2w-solution/1"}, "certificate.prices must be a list"),
    ],
)
def test_what_is_not_in_the_format_is_refused(document, cause):
    with pytest.raises(gbp2w.InputError, match=cause):
        gbp2w.verify(UNSATISFIABLE, document)


def test_a_document_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("gbp2w.model.document.LARGEST_PROOF", 5)
    with pytest.raises(gbp2w.InputError, match="past the limit of 5"):
        gbp2w.verify(UNSATISFIABLE, PROOF)


def test_verify_exact_proves_the_optimum_by_cases():
    verdict = gbp2w.verify(UNSATISFIABLE, PROOF["heads"], exact=True)
    assert (verdict.optimum, verdict.warnings) == (3, ())
    assert "The optimum is 3 (proved by cases)" in verdict.message


def test_python_mip_disagreeing_with_a_checked_proof_is_reported(monkeypatch):
    monkeypatch.setattr(mip, "_ask", lambda model, _: (True, [0] * len(model.start)))
    verdict = gbp2w.verify(UNSATISFIABLE, PROOF["heads"], exact=True)
    assert verdict.optimum == 3
    assert "python-mip disagrees with the checked proof" in verdict.warnings[0]

"""Both checkers give the same verdict, on true documents and on damaged ones."""

import json
from bisect import bisect_left
from collections import Counter
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from proofs_checks import knapsack
from tests.lean.checkers import ACCEPTED, BAD_INPUT, REJECTED, run
from tests.support import strategies
from tests.support.many import brute_force, instance_of, job_lists, random_jobs
from tests.support.runs import ROOT, examples, seeded

STORED = sorted((ROOT / "tests/stored").rglob("*.json"))
STEPS = ["2", *strategies.STEPS, "LP", "LST"]
NUMBERS = ["makespan", "lower_bound", "guarantee", "target", "solver_bound"]
ODD_VALUES = [None, True, -1, 0, 1.0, 0.5, "1", "x", "", [], {}, 10**30]
RANDOM = st.randoms(use_true_random=True)


def as_jobs(rows):
    return [(list(dict.fromkeys(ends)), weight) for *ends, weight in rows]


ODD_WEIGHTS = strategies.HUGE | strategies.FRACTIONS
ROWS = strategies.two_weights | strategies.many_weights | strategies.rows_of(ODD_WEIGHTS)
JOBS = ROWS.filter(bool).map(as_jobs) | job_lists()
FEW_JOBS = job_lists(most_jobs=5) | strategies.rows_of(ODD_WEIGHTS, 5).filter(bool).map(as_jobs)


def damaged_list(entries, others, random):
    at = random.randrange(len(entries))
    put = random.choice(
        [[], [random.choice(others)], [random.choice(others)], entries[at:][:1] * 2]
    )
    return [*entries[:at], *put, *entries[at + 1 :]]


def damages(document, random):
    """Change one key at a time, mostly by little. Some of the results are still true."""
    for key in NUMBERS:
        near = Fraction(document.get(key, document.get("makespan", 1)))
        yield {key: str(near + random.choice([-1, 1]) * Fraction(1, random.choice([1, 2, 1000])))}
    yield {"status": random.choice(["optimal", "bounded", "fail", "done"])}
    yield {"step": random.choice(STEPS)}
    yield {"format": f"gbp2w-solution/{random.randint(1, 4)}"}
    yield {random.choice(list(document)): None}
    yield {random.choice([*NUMBERS, "status", "step", "certificate"]): random.choice(ODD_VALUES)}
    if heads := document.get("heads"):
        yield {"heads": damaged_list(heads, [*heads, None, "elsewhere"], random)}
    prices = document["certificate"]["prices"]
    for others in ([0, 1, max(prices) + 1], ODD_VALUES):
        yield {"certificate": {"prices": damaged_list(prices, others, random)}}


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.stem)
def test_lean_accepts_the_stored_solutions(stored, program, cli, tmp_path):
    own = stored.with_suffix(".csv")
    cli("convert", own if own.exists() else stored.with_name("instance.csv"), "-o", tmp_path / "a")
    result = run(program, tmp_path / "a", stored)
    assert (result.returncode, result.stdout[:9]) == (ACCEPTED, "verified:")
    proved = result.stdout.split(" is optimal")[0].removesuffix(" per capacity").split()[-1]
    assert Fraction(proved) == Fraction(json.loads(stored.read_text())["lower_bound"])


@pytest.mark.parametrize("method", ["paper", "auto", "branch"])
@pytest.mark.parametrize("name", ["cases", "many-weights", "shards", "step5-3", "tight"])
def test_lean_accepts_what_each_method_writes(name, method, checkers):
    checkers.load(instance := gbp2w.read(ROOT / f"examples/{name}.csv"))
    assert checkers.agreed(gbp2w.solve(instance, method=method).to_dict()) == ACCEPTED


def test_lean_accepts_a_plan_from_a_start(checkers):
    checkers.load(instance := gbp2w.read(ROOT / "examples/shards.csv"))
    plan = gbp2w.solve(instance, start=[ends[0] for ends, _ in instance.jobs()])
    assert plan.moved
    assert checkers.agreed(plan.to_dict()) == ACCEPTED


def test_both_checkers_agree_on_true_and_damaged_documents(checkers):
    seen = Counter()

    @examples(0.6)
    @given(JOBS, RANDOM)
    def agree(jobs, random):
        checkers.load(instance := instance_of(jobs))
        solution = gbp2w.solve(instance, method="paper")
        target = solution.lower_bound * random.choice([Fraction(9, 10), 1, Fraction(4, 3)])
        documents = [solution.to_dict(), gbp2w.decide(instance, target).to_dict()]
        assert [checkers.agreed(document) for document in documents] == [ACCEPTED] * 2
        document = random.choice(documents)
        seen[document["status"]] += 1
        seen.update(checkers.agreed(document | change) for change in damages(document, random))

    agree()
    assert set(seen) == {"optimal", "bounded", "fail", ACCEPTED, REJECTED, BAD_INPUT}


@pytest.mark.parametrize("kind", [*strategies.STEPS, *strategies.BORDERS])
@examples(0.1)
@given(data=st.data())
def test_both_checkers_name_the_same_step_and_hold_it_to_the_same_limit(kind, checkers, data):
    rows, target = data.draw(strategies.aimed_at(kind).filter(lambda drawn: drawn[0]))
    checkers.load(instance := instance_of(as_jobs(rows)))
    decision = gbp2w.decide(instance, target).to_dict()
    assert checkers.agreed(decision) == ACCEPTED
    for _ in range(3):
        heads = [data.draw(st.sampled_from(row[:2])) for row in rows]
        checkers.agreed({"heads": heads, "target": target, "step": decision["step"]})


def assert_same_highest_bound(checkers, jobs, prices):
    """Find the highest whole bound that Python takes from these prices. Lean must stop there."""

    def document(bound):
        heads = [ends[0] for ends, _ in jobs]
        return {"heads": heads, "lower_bound": bound, "certificate": {"prices": prices}}

    checkers.load(instance_of(jobs))
    bounds = range(sum(weight for _, weight in jobs) + 2)
    too_high = bisect_left(bounds, REJECTED, key=lambda bound: checkers.python(document(bound)))
    assert checkers.agreed(document(too_high - 1)) == ACCEPTED
    assert checkers.agreed(document(too_high)) == REJECTED


@examples(0.5)
@given(job_lists(most_jobs=25), RANDOM)
def test_any_prices_prove_the_same_bound_to_both(checkers, jobs, random):
    prices = [(3 * w + random.randrange(5)) * (len(ends) > 1) for ends, w in jobs]
    assert_same_highest_bound(checkers, jobs, prices)


def test_a_knapsack_past_its_limit_proves_the_same_bound_to_both(checkers):
    """The jobs of weight 0 bring the limit down to 500 states. The big one passes half the room."""
    random = seeded()
    sizes = [6 * random.randrange(10**3, 10**4) for _ in range(30)]
    jobs = [*random_jobs(0, 3, 30, sizes, (2, 3)), ([0, 1], 360_000), *[([3, 4], 0)] * 5000]
    prices = [10**4 * weight or 1 for _, weight in jobs]
    with patch.object(knapsack, "upper_bound", wraps=knapsack.upper_bound) as fallback:
        assert_same_highest_bound(checkers, jobs, prices)
    assert fallback.called


def tree(jobs, bound, random):
    """Split on each job in turn, until some load is at the bound, or a job fits nowhere."""
    loads = Counter()
    undecided = [row for row, (ends, _) in enumerate(jobs) if len(ends) > 1]
    for ends, weight in jobs:
        loads[ends[0]] += weight * (len(ends) == 1)
    fit_nowhere = [r for r in undecided if all(loads[v] + jobs[r][1] >= bound for v in jobs[r][0])]
    if fit_nowhere or max(loads.values()) >= bound:
        return [{"prices": [[row + 1, 1] for row in fit_nowhere]}]
    row = random.choice(undecided)
    ends, weight = jobs[row]
    cases = ([*jobs[:row], ([end], weight), *jobs[row + 1 :]] for end in ends)
    return [{"edge": row + 1}, *(node for case in cases for node in tree(case, bound, random))]


@given(FEW_JOBS, RANDOM)
def test_both_checkers_agree_on_true_and_damaged_cases(checkers, jobs, random):
    def status(nodes, bound):
        document = {"format": "gbp2w-solution/3", "heads": [ends[0] for ends, _ in jobs]}
        return checkers.agreed(
            document | {"lower_bound": str(bound), "certificate": {"cases": nodes}}
        )

    checkers.load(instance_of(jobs))
    nodes = tree(jobs, optimum := brute_force(jobs), random)
    assert status(nodes, optimum) == ACCEPTED
    assert status(nodes, optimum + Fraction(1, 1000)) == REJECTED
    for _ in range(4):
        row, price = random.randint(0, len(jobs) + 1), random.choice([-1, 0, 1, 1, 1.0])
        others = [{"edge": row}, {"prices": [[row, price]]}, {"prices": [[row, 1]] * 2}, {}]
        status(damaged_list(nodes, [*others, random.choice(nodes)], random), optimum)

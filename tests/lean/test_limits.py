"""Format 4 in `gbp2w-check`: each of its rules, and the same verdict as the checks in Python."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given

from proofs_checks import Claims, check_claims
from proofs_checks.limits import Counts
from proofs_checks.moves import Moves
from tests.checks.test_limits import MACHINES, NAMES, RANDOM, Sample, passes
from tests.lean.checkers import ACCEPTED, BAD_INPUT, REJECTED, run
from tests.support.runs import ROOT

FORMAT = "gbp2w-solution/4"
# The manual's example: four jobs of one group are on a, which may keep two.
JOBS, START = "u,v,weight\n" + "a,b,1\n" * 4 + "b,b,8\n", [*"aaaab"]
MANUAL = (ROOT / "docs/solution-format.md").read_text(encoding="utf-8")
TRUE = json.loads(re.findall(rf'```json\n(\{{\s*"format": "{FORMAT}".*?)```', MANUAL, re.S)[0])
BY_COUNTS = {"group_prices": [], "count_prices": [["a", 1]]}


@pytest.fixture(scope="module")
def check(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")

    def run_on(document, jobs=JOBS, start=START):
        files = {"jobs.csv": jobs, "plan.json": json.dumps(document), "s.json": json.dumps(start)}
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        option = [] if start is None else ["--start", folder / "s.json"]
        return run(program, folder / "jobs.csv", folder / "plan.json", *option)

    return run_on


def within(key, **changes):
    return {key: TRUE[key] | changes}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"ids": [1, 2, 3, 4, 5], "machines": ["a", "b"], "previous_heads": START},
        {"capacities": [["idle", 9], ["b", "2.0"], ["a", "2/2"]]},
        {"spread": {"groups": [0, 0, 0, 0, 1], "slack": [0, 0, 0]}},
        within("moves", job_prices=None),
        within("certificate", group_prices=[[0, "a", 1], [1, "a", 9], [0, "idle", 9]]),
        {"spread": None, "counts": {"slack": 0, "crowded": []}}
        | within("certificate", **BY_COUNTS)
        | within("moves", **BY_COUNTS),
    ],
)
def test_a_true_document_is_verified_in_full(change, check):
    result = check(TRUE | change)
    said = "verified: makespan 5 per capacity is optimal within the limits; 2 moves, the fewest\n"
    assert (result.stdout, result.stderr) == (said, "")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"makespan": 10}, "stated as 10, but is 5"),
        ({"capacities": [["a", 1]]}, 'machine "b" has no capacity'),
        ({"capacities": [["a", 1], ["b", 0]]}, 'the capacity of "b" is not above 0'),
        ({"heads": [*"aaabb"]}, 'machine "a" has 3 jobs of group 0, above its limit of 2'),
        ({"heads": [*"bbbbb"], "spread": None, "counts": {"slack": 0}}, "5 jobs in all, above"),
        (within("spread", groups=[0] * 4), "4 entries for 5 jobs"),
        (within("spread", slack=[0]), "row 5 is in group 1, which has no slack"),
        (within("spread", slack=[0, -1]), "is negative"),
        (within("spread", slack=[1, 0], crowded=[1, 2, 3, 4]), "not shown to be the least"),
        (within("spread", slack=[0, 0, 1]), "not shown to be the least"),
        (within("spread", slack=[0, 1], crowded=[5, 5]), "row 5 is crowded twice"),
        (within("spread", crowded=[0]), "names row 0"),
        ({"counts": {"slack": 1, "crowded": [1, 2, 3, 4, 5]}}, "not shown to be the least"),
        (within("certificate", group_prices=[]), "4, which is not more than the 5 "),
        (within("certificate", group_prices=[[0, "a", 2]]), "4, which is not more than the 5 "),
        (within("certificate", group_prices=[[0, "a", -1]]), "is negative"),
        (within("certificate", group_prices=[[2, "a", 0]]), "has a price, but is not stated"),
        (within("certificate", count_prices=[["a", 1]]), "has a price, but is not stated"),
        (within("certificate", cases=[]), "both prices and cases"),
        (within("certificate", cases=[], prices=None), "cannot go with a proof by cases"),
        (within("moves", least=3), "only 2 moves, not 3"),
        (within("moves", least=3, job_prices=None), "only 2 moves, not 3"),
        (within("moves", group_prices=None), "only 0 moves"),
        (within("moves", move_price=0), "must be above 0"),
        (within("moves", count_prices=[["a", 1]]), "has a price, but is not stated"),
        (within("moves", job_prices=[1] * 5), "row 5 is a loop"),
        (within("moves", machine_prices=[["a", 0]]), "cannot go with prices on machines"),
        (within("moves", square_price=1), "or on squares"),
        (within("moves", square_price=1, job_prices=None), "squares cannot go with capacities"),
        ({"target": 20, "spread": None}, "a target cannot go with"),
        ({"target": 20, "capacities": None}, "a target cannot go with"),
        ({"step": "3"}, "without a target"),
        ({"previous_heads": [*"aaaa", None]}, "the plan was made from another start"),
    ],
)
def test_a_false_claim_is_rejected(change, fault, check):
    result = check(TRUE | change)
    assert result.returncode == REJECTED
    assert fault in result.stdout


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capacities": {"a": 1}}, "must be a list of [MACHINE, CAPACITY]"),
        ({"capacities": [["a", 1], ["b", 2], ["a", 1]]}, 'has "a" twice'),
        (within("spread", racks=[]), "spread must have just the keys"),
        ({"counts": {"slack": "0"}}, "counts.slack must be a whole number"),
        (within("certificate", group_prices=[["a", 1]]), "[GROUP, MACHINE, PRICE]"),
        (within("moves", group_prices=[[0, "a", 1]] * 2), 'group 0 at "a" twice'),
        ({"format": "gbp2w-solution/1"}, "moves must have just the keys"),
    ],
)
def test_bad_input_is_an_error(change, message, check):
    result = check(TRUE | change)
    assert (result.returncode, result.stdout) == (BAD_INPUT, "")
    assert message in result.stderr


def test_an_older_format_is_not_checked_with_the_keys_of_format_4(check):
    older = {key: value for key, value in TRUE.items() if key != "format"}
    assert "stated as 5, but is 10" in check(older, start=None).stdout
    more = {"makespan": 10, "status": None, "counts": {"slack": 9}, "previous_heads": START}
    result = check(older | more, start=None)
    assert result.stdout == "verified: makespan 10, and the optimum is at least 5\n"
    unchecked = {"capacities", "spread", "counts", "moves", "previous_heads"}
    assert set(re.findall('"(.*)"', result.stderr)) == unchecked | {"certificate.group_prices"}


def test_cases_are_per_capacity(check):
    cases = {"cases": [{"edge": 1}, {"prices": []}, {"prices": []}]}
    plan = {"format": FORMAT, "heads": ["b"], "capacities": [["a", 2], ["b", 4]]}
    for bound, status in [("1.5", ACCEPTED), ("1.51", REJECTED)]:
        document = plan | {"certificate": cases, "lower_bound": bound}
        assert check(document, "u,v,weight\na,b,6\n", None).returncode == status


def test_an_added_row_is_no_job_but_needs_a_capacity(check):
    jobs = "u,v,weight,note\na,b,1,\na,b,1,\na,a,1,dedicated load\nc,c,1,dedicated load\n"
    plan = {"format": FORMAT, "heads": [*"ab"], "counts": {"slack": 0}}
    assert check(plan, jobs, None).returncode == ACCEPTED
    crowded = {"counts": {"slack": 1, "crowded": [1, 2, 3]}}
    assert "row 3 is crowded, but is no job" in check(plan | crowded, jobs, None).stdout
    sized = {"capacities": [["a", 1], ["b", 1]]}
    assert '"c" has no capacity' in check(plan | sized, jobs, None).stdout


def test_the_groups_limits_can_force_a_slack_on_the_counts(check):
    jobs = "machines,weight\na;b,1\na;b,1\na,1\na,1\nc,1\n"
    plan = {"format": FORMAT, "heads": [*"abaac"], "counts": {"slack": 1, "crowded": [1, 2, 3, 4]}}
    spread = {"spread": {"groups": [0, 0, 1, 1, 2], "slack": [0, 0, 0]}}
    assert check(plan | spread, jobs, None).returncode == ACCEPTED
    assert check(plan, jobs, None).returncode == REJECTED


def plain_form(sample):
    jobs = zip(sample.ends, sample.weights, strict=True)
    rows = [f"{';'.join(NAMES[v] for v in ends)},{weight}," for ends, weight in jobs]
    added = [f"{NAMES[v]},{load},dedicated load" for v, load in enumerate(sample.loads) if load]
    return "\n".join(["machines,weight,note", *rows, *added])


def by_name(values):
    return [[NAMES[v], value] for v, value in values.items()]


def priced_limits(prices):
    groups = [[group, NAMES[v], price] for (group, v), price in prices.groups.items()]
    return {"group_prices": groups, "count_prices": by_name(prices.counts)}


def document_of(graph, claims):
    _, made, least, prices = claims.moves
    document = {
        "format": FORMAT,
        "heads": [NAMES[v] for v in claims.heads],
        "makespan": str(claims.makespan),
        "lower_bound": str(claims.lower_bound),
        "certificate": {"prices": claims.prices, **priced_limits(claims.limit_prices)},
        "moves": {
            "made": made,
            "least": least,
            "move_price": prices.move,
            "square_price": prices.square,
            "machine_prices": by_name(prices.machines),
            "job_prices": prices.jobs,
            **priced_limits(prices.limits),
        },
    }
    if graph.capacities:
        document["capacities"] = by_name(dict(enumerate(map(str, graph.capacities))))
    for key, limit in claims.limits._asdict().items():
        if limit:
            document[key] = limit._asdict() | {"crowded": [job + 1 for job in limit.crowded]}
    return document


def strongest_claims(sample):
    """The highest bounds that some random prices prove."""
    # A bound can be raised until it meets some machine's load per capacity, in thirds.
    bounds = sorted({Fraction(load, 3) / c for load in range(104) for c in sample.capacities})
    proofs = [(sample.job_prices(), sample.limit_prices()) for _ in range(30)]
    best, at = proofs[0], 0
    for proof in proofs:
        while sample.proves(bounds[at + 1], *proof):
            best, at = proof, at + 1
    used = {v for v in MACHINES if sample.loads[v]}.union(*sample.ends)
    # The plain form leaves out idle machines, so Lean ignores their prices.
    offers = (p for p in iter(sample.move_prices, None) if used >= p.machines.keys())
    prices = max(islice(offers, 8), key=sample.least_moves)
    return Claims(
        sample.heads,
        best[0],
        makespan=sample.makespan(sample.heads),
        lower_bound=bounds[at],
        moves=Moves(sample.start, sample.moves(sample.heads), sample.least_moves(prices), prices),
        limits=sample.limits,
        limit_prices=best[1],
    )


def damaged(sample, claims):
    random, (spread, counts) = sample.random, sample.limits
    yield replace(claims, lower_bound=claims.lower_bound + Fraction(1, 1000))
    yield replace(claims, moves=claims.moves._replace(least=claims.moves.least + 1))
    # Without the bounds, it is the limits that decide.
    heads = random.choice(sample.all_plans)
    claims = replace(claims, lower_bound=0, moves=claims.moves._replace(least=0))
    moves = claims.moves._replace(made=sample.moves(heads))
    yield replace(claims, heads=heads, makespan=sample.makespan(heads), moves=moves)
    crowded = [job for job in sample.jobs if random.random() < 0.7]
    slack = random.choice([counts.slack if counts else 0, 1])
    yield replace(claims, limits=sample.limits._replace(counts=Counts(slack, crowded)))
    other = spread and spread._replace(slack=[spread.slack[0], slack], crowded=crowded)
    yield replace(claims, limits=sample.limits._replace(spread=random.choice([other, other, None])))


@given(random=RANDOM)
def test_both_checkers_give_the_same_verdict(check, random):
    sample = Sample(random)
    jobs, start = plain_form(sample), [NAMES[v] if v >= 0 else None for v in sample.start]
    true = strongest_claims(sample)
    check_claims(sample.graph, true)
    for claims in [true, *damaged(sample, true)]:
        document = document_of(sample.graph, claims)
        expected = ACCEPTED if passes(check_claims, sample.graph, claims) else REJECTED
        result = check(document, jobs, start)
        assert (result.returncode, result.stderr) == (expected, ""), (jobs, document, result.stdout)

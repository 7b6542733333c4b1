"""The load bound and FAIL correctness against exact optima, at each step and at three sizes."""

import warnings

import pytest
from hypothesis import example, given

import gbp2w
from gbp2w.testing.oracle import OracleError
from tests.support import larger, strategies
from tests.support.decisions import Decisions
from tests.support.oracle import LARGEST_TRUSTED, brute_force, by_mip, optimum
from tests.support.runs import ROOT, assert_decision, is_thorough, seeded, weights_in
from tests.support.strategies import BORDERS, STEPS

MOVES = {"3": {"leaf", "rotation"}, "5.3": {"leaf", "tree", "rotation"}}
MOVES["LP"] = MOVES["5.3"]
# Small flows seldom leave a cycle of split edges, so a quick run could miss a move without these.
PINNED = {"3": ("step3", 14), "5.3": ("step5-3", 12), "LP": ("many-weights", 9)}
# The thorough profile's decisions against python-mip. One at the LP costs several of the others.
THOROUGH = {"3": 120_000, "4": 70_000, "5.1": 190_000, "5.2": 210_000, "5.3": 280_000, "LP": 10_000}
MOST_NODES = 500  # of CBC's search, which on a rare instance would go on for minutes


def around(best):
    """One optimum serves every whole target within a quarter of it."""
    return range(best * 3 // 4, best * 5 // 4 + 2)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*STEPS, "LP", *BORDERS])
def test_decisions_against_the_oracle(kind, record_property):
    decisions = Decisions()

    @given(strategies.aimed_at_lp() if kind == "LP" else strategies.aimed_at(kind))
    def check(case):
        rows, aim = case
        best = optimum(rows)
        assert_decision(rows, aim, best)
        heaviest = max(weights_in(rows), default=0)
        decisions.make(rows, best, [heaviest - 1, aim - 1, aim, best - 1, best, best + 1])

    if kind in PINNED:
        name, aim = PINNED[kind]
        check = example((list(gbp2w.read(ROOT / f"examples/{name}.csv").rows()), aim))(check)
    check()
    decisions.record(record_property, "python-mip")
    wanted = {kind} if kind in BORDERS else {(kind, "success"), (kind, "FAIL"), ("2", "FAIL")}
    wanted |= {(kind, move) for move in MOVES.get(kind, ())}
    if kind in ("5.1", "5.2", "5.3"):
        wanted |= {(kind, "k", 0), (kind, "k", 1)}
    if kind == "5.2":
        wanted |= {(kind, "r + s <= T", True), (kind, "r + s <= T", False)}
    assert wanted <= decisions.reached


@pytest.mark.slow
@pytest.mark.parametrize("step", THOROUGH)
def test_up_to_60_edges_against_the_oracle(step, record_property):
    decisions, random = Decisions(), seeded()
    wanted, highest_target = (THOROUGH[step], LARGEST_TRUSTED) if is_thorough() else (200, 40)
    set_aside = 0
    while decisions.count < wanted:
        weights, aim = larger.sizes_for(random, step, highest_target)
        edges = random.randint(4, random.choice([10, 16, 30, 60]))
        rows = larger.nearly_full(random, weights, aim, edges)
        try:
            best = by_mip(rows, MOST_NODES)
        except OracleError as error:  # an instance without a sure optimum is no test
            warnings.warn(f"an instance is set aside: {error}", stacklevel=1)
            set_aside += 1
            assert set_aside <= 5 + decisions.instances // 10
        else:
            decisions.make(rows, best, [aim, *around(best)])
    decisions.record(record_property, "python-mip")
    assert {(step, "success"), (step, "FAIL")} <= decisions.reached
    assert 10 * decisions.tally["at step 2: FAIL"] <= decisions.count


@pytest.mark.slow
@pytest.mark.parametrize("step", THOROUGH)
def test_hundreds_of_edges_against_a_planted_optimum(step, record_property):
    decisions, random = Decisions(), seeded()
    for _ in range(40 if is_thorough() else 6):
        weights, best = larger.sizes_for(random, step, 1000)
        rows = larger.exactly_full(random, weights, best, random.randint(100, 600))
        decisions.make(rows, best, [best - 1, best, best + 1])
    decisions.record(record_property, "a planted optimum")
    moves = {(step, move) for move in MOVES.get(step, ())}
    assert {(step, "success"), *moves} <= decisions.reached
    if step in MOVES:
        assert decisions.walks["resumed"] and decisions.walks["cut back"]


@pytest.mark.parametrize("step", STEPS)
def test_a_few_at_each_step_that_are_quick_enough_for_every_mutant(step):
    decisions, random = Decisions(), seeded()
    for _ in range(6):
        weights, aim = larger.sizes_for(random, step, 30)
        rows = larger.nearly_full(random, weights, aim, 7)
        best = brute_force(rows)
        decisions.make(rows, best, [aim, best - 1, best])
    decisions.make(larger.exactly_full(random, weights, aim, 50), aim, [aim])
    assert (step, "success") in decisions.reached

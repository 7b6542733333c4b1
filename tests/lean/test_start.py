"""`gbp2w-check --start` checks a plan's moves, and the bound on them."""

import json

import pytest

from tests.lean.checkers import ACCEPTED, BAD_INPUT, REJECTED, run

# Five jobs are on a. At makespan 6, two of them must move to b.
JOBS, START = "u,v,weight\n" + "a,b,2\n" * 5, ["a"] * 5
MOVES = {"made": 2, "least": 2, "move_price": 2, "square_price": 0, "machine_prices": [["a", 1]]}
PLAN = {"heads": ["a", "a", "a", "b", "b"], "moves": MOVES}
BOUNDLESS = "makespan 6; no lower bound is proved"


def plan(**moves):
    return PLAN | {"moves": MOVES | moves}


@pytest.fixture
def check(program, file):
    def run_on(document, start=START, jobs=JOBS):
        start_file = file(json.dumps(start), "start.json")
        return run(program, file(jobs), file(json.dumps(document), "p.json"), "--start", start_file)

    return run_on


@pytest.mark.parametrize(
    ("document", "start", "said"),
    [
        (PLAN, START, "2 moves, the fewest"),
        (plan(least=1), START, "2 moves; no plan as good has fewer than 1"),
        (plan(least=0, machine_prices=[]), START, "2 moves"),
        (plan(machine_prices=[["a", 1], ["idle", 9]]), START, "2 moves, the fewest"),
        ({"heads": PLAN["heads"]}, START, "2 moves"),
        (plan(made=1, least=1), [*"aaaa", None], "1 move, the fewest"),
        (plan(made=2, least=2), [*"aaaa", "emptied"], "2 moves, the fewest"),
        (PLAN | {"ids": [1, 2, 3, 4, 5]}, START, "2 moves, the fewest"),
    ],
)
def test_it_leaves_nothing_in_a_plan_unchecked(document, start, said, check):
    result = check(document, start)
    assert (result.stdout, result.stderr) == (f"verified: {BOUNDLESS}; {said}\n", "")


def test_without_a_start_the_moves_get_a_warning(program, file):
    result = run(program, file(JOBS), file(json.dumps(PLAN | {"ids": []}), "plan.json"))
    assert (result.returncode, result.stderr) == (ACCEPTED, 'warning: "moves" was not checked\n')


def test_a_price_on_squares_proves_the_moves_of_an_even_plan(check):
    """Machine c sets the makespan, so only evenness makes any job leave a."""
    jobs, start = "u,v,weight\n" + "a,b,1\n" * 4 + "c,c,9\n", [*"aaaac"]
    prices = {"move_price": 1, "square_price": 1, "machine_prices": [["a", 5], ["b", 4]]}
    even = plan(**prices) | {"heads": [*"aabbc"]}
    assert check(even, start, jobs).stdout.endswith("2 moves, the fewest\n")
    even["moves"]["square_price"] = 0
    assert "the prices prove only 0 moves" in check(even, start, jobs).stdout


def test_a_machine_collects_only_for_loads_that_it_can_have(check):
    """Within makespan 7, a and b have room for three jobs each, and not for three and a half."""
    jobs = "u,v,weight,note\n" + "a,c,2,\nb,c,2,\n" * 4 + "d,d,7,dedicated load\n"
    both = plan(machine_prices=[["a", 1], ["b", 1]]) | {"heads": [*"abababcc"]}
    assert check(both, [*"abababab"], jobs).stdout.endswith("2 moves, the fewest\n")


@pytest.mark.parametrize(
    ("document", "fault"),
    [
        (plan(made=1), "the moves are stated as 1, but are 2"),
        (plan(least=3), "the prices prove only 2 moves, not 3"),
        (plan(machine_prices=[]), "the prices prove only 0 moves, not 2"),
        (plan(move_price=0), "a move's price must be above 0"),
        (plan(machine_prices=[["a", -1]]), 'the price of "a" is negative'),
        (PLAN | {"makespan": 4}, "the makespan is stated as 4"),
        ({"status": "fail", "target": -1, "moves": MOVES}, "there are no moves"),
    ],
)
def test_a_false_claim_is_rejected(document, fault, check):
    result = check(document)
    assert result.returncode == REJECTED
    assert fault in result.stdout


@pytest.mark.parametrize(
    ("document", "start", "message"),
    [
        (PLAN, ["a"], "start.json: the start has 1 entries for 5 rows"),
        (PLAN, {"heads": START}, "start.json: the start must be a list"),
        (PLAN, [["a"]] * 5, "start.json: the head of row 1 is not a name"),
        (plan(saved=1), START, "moves must have just the keys"),
        (plan(least="2"), START, "moves.least must be a whole number"),
        (plan(machine_prices={"a": 1}), START, "must be a list of [MACHINE, PRICE]"),
        (plan(machine_prices=[["a", 1]] * 2), START, 'has "a" twice'),
    ],
)
def test_bad_input_is_an_error(document, start, message, check):
    result = check(document, start)
    assert (result.returncode, result.stdout) == (BAD_INPUT, "")
    assert message in result.stderr


@pytest.mark.parametrize("arguments", [["--trace"], ["--start"], ["plan.json", "--start"]])
def test_an_option_needs_its_file(arguments, program):
    result = run(program, "jobs.csv", *arguments)
    assert (result.returncode, result.stderr[:13]) == (BAD_INPUT, "error: usage:")

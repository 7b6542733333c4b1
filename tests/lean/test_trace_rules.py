"""`gbp2w-check --trace` holds traces that were written out in full to each rule of GB2W."""

import json
import re

import pytest

from tests.lean.checkers import ACCEPTED, BAD_INPUT, REJECTED, run
from tests.support.runs import ROOT


def shown(language):
    page = (ROOT / "docs/trace.md").read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def jobs(rows):
    """`ab8 bc3` is an edge of weight 8 between a and b, and one of weight 3 between b and c."""
    return "u,v,weight\n" + "".join(f"{row[0]},{row[1]},{row[2:]}\n" for row in rows.split())


def move(kind, vertex, *shifts):
    return {"kind": kind, "vertex": vertex, "shifts": shifts}


def decision(target, step, **outcome):
    probe = {"target": target, "step": step, **outcome}
    return {"format": "gbp2w-trace/1", "run": "decision", "unit": [1, 1], "probes": [probe]}


def search(*probes):
    return SEARCH | {"probes": probes}


(EXAMPLE,) = shown("csv")
SEARCH = json.loads(*shown("json"))
FAIL_7, SUCCESS_12, FAIL_10, FAIL_11 = SEARCH["probes"]
LEAF_A, LEAF_D, ROTATION, TREE = SUCCESS_12["moves"]
UNROUNDED_12 = {key: SUCCESS_12[key] for key in ("target", "step", "flow")}


def with_moves(*moves):
    return search(FAIL_7, SUCCESS_12 | {"moves": moves}, FAIL_10, FAIL_11)


@pytest.fixture
def check(program, file):
    def run_on(instance, trace):
        return run(program, file(instance), "--trace", file(json.dumps(trace), "run.json"))

    return run_on


@pytest.fixture
def rejection(check):
    def reason(instance, trace):
        result = check(instance, trace)
        assert result.returncode == REJECTED, result.stdout + result.stderr
        return result.stdout

    return reason


def test_the_manuals_example_prints_what_it_shows(check):
    traces = [SEARCH, with_moves(ROTATION, LEAF_A, LEAF_D, TREE)]
    assert [check(EXAMPLE, trace).stdout for trace in traces] == shown("text")


HALVES = [[1, 1], [1, 1]]
ROUND_AB = move("rotation", "a", [1, "b", 1], [2, "a", 1])


@pytest.mark.parametrize(
    ("rows", "trace", "said"),
    [
        ("ab3", decision(2, "2"), "at target 2, which FAILs; the optimum is above 2"),
        ("aa3 ab1", decision(2, "2"), "which FAILs"),
        ("ab2 ab2", decision(4, "3", flow=HALVES, moves=[ROUND_AB], heads=["b", "a"]), "1 move;"),
        ("ab2 ab2 aa3 bb3", decision(4, "3", cut=[1, 2]), "which FAILs"),
        ("ab2 ab3", decision(3, "4", flow=[[1, 0], [0, 1]], heads=["a", "b"]), "makespan 3"),
        ("ab2 ab2 ab3", decision(3, "4", cut=[1, 2, 3]), "which FAILs"),
        ("ab2 ab1", decision(2, "5.1", flow=[[1, 1], [1, 0]], heads=["a", "a"]), "makespan 3"),
        ("ab2 ab1", decision(3, "5.2", flow=[[1, 1], [1, 0]], heads=["b", "a"]), "makespan 2"),
        ("ab8 ab8 ab8 ab3", decision(12, "5.3", cut=[1, 2, 3]), "which FAILs"),
        ("ab8 ab8 bc8 cc5 ab3", decision(12, "5.3", cut=[1, 2, 3]), "which FAILs"),
        ("ab1.5", decision(5, "4", flow=[[0, 1]], heads=["b"]) | {"unit": [1, 2]}, "target 5/2"),
        (
            "aa1 aa1 ab0 ab2",  # only the sum of the loops is whole in the unit
            decision(1, "4", flow=[[0, 1]], heads=["b"]) | {"unit": [2, 1]},
            "at target 2, with 0 moves; makespan 2",
        ),
        ("ab0", search({"target": 0, "step": "3", "flow": [], "heads": []}), "makespan 0"),
    ],
)
def test_it_accepts_each_outcome_of_each_step(rows, trace, said, check):
    result = check(jobs(rows), trace)
    assert (result.returncode, result.stderr) == (ACCEPTED, ""), result.stdout
    assert said in result.stdout


def test_only_the_last_success_of_a_search_needs_rounding(check, rejection):
    trace = search(UNROUNDED_12 | {"target": 13}, SUCCESS_12, FAIL_11)
    assert check(EXAMPLE, trace).returncode == ACCEPTED
    assert "the last success has no heads" in rejection(EXAMPLE, search(UNROUNDED_12, FAIL_11))


@pytest.mark.parametrize(
    ("number", "illegal", "fault"),
    [
        (1, move("leaf", "c", [1, "c", 2]), '"c" is no leaf, as it has 3 split edges'),
        (1, move("leaf", "a", [4, "d", 6]), 'it must send row 4 to "a"'),
        (1, move("leaf", "a", [4, "a", 1]), "it shifts 1 of row 4, and must shift 2"),
        (1, move("tree", "a", [4, "d", 6]), "which calls for a leaf assignment"),
        (2, ROTATION, '"d" has just one split edge'),
        (3, ROTATION | {"vertex": "b"}, 'does not begin at "b"'),
        (3, move("rotation", "e"), 'does not begin at "e"'),
        (3, move("rotation", "e", [3, "b", 1], [1, "c", 1]), "does not lead on from row 1"),
        (3, move("rotation", "e", [3, "b", 1], [3, "e", 1]), "does not lead on from row 3"),
        (3, move("rotation", "e", [3, "b", 1], [1, "c", 1], [5, "e", 1]), "row 5 is not a split"),
        (3, move("rotation", "e", *ROTATION["shifts"] * 2), 'passes "e" twice'),
        (3, move("rotation", "e", [3, "b", 0], [1, "c", 0], [2, "e", 0]), "it must shift 1"),
        (3, move("rotation", "e", [3, "b", 1], [1, "c", 2], [2, "e", 1]), "shifts 2 of row 1"),
        (3, move("rotation", "c", [2, "e", 1], [3, "b", 1], [1, "c", 1]), "begins by a small"),
        (4, move("leaf", "e", [3, "e", 7]), '"e" would gain 7, which is more than T/2'),
        (4, move("tree", "e", [3, "b", 1]), 'it leaves out a big split edge at "b"'),
        (4, move("tree", "e", [1, "c", 1], [3, "b", 1]), "does not begin by sending row 3"),
        (4, move("tree", "e", *TREE["shifts"], [8, "d", 0]), "row 8 is not a big split edge"),
        (4, move("tree", "e", *TREE["shifts"], [1, "c", 1]), "it shifts row 1 twice"),
    ],
)
def test_an_illegal_move_is_rejected_at_that_move(number, illegal, fault, rejection):
    """The heads stay those of the legal run, so the makespan is as good as ever."""
    moves = [*SUCCESS_12["moves"]]
    moves[number - 1] = illegal
    reason = rejection(EXAMPLE, with_moves(*moves))
    assert reason.startswith(f"rejected: probe 2, at T = 12: move {number}, a {illegal['kind']}")
    assert fault in reason


def test_a_walk_must_take_a_big_edge_if_it_can(rejection):
    """This rotation would leave b with 9 of the big edges, which breaks condition 4."""
    moves = [move("rotation", "a", [1, "b", 1], [3, "a", 1])]
    trace = decision(12, "5.3", flow=[[4, 4], [4, 4], [2, 1]], moves=moves, heads=list("baa"))
    assert 'leaves "b" by the small edge in row 3' in rejection(jobs("ab8 ab8 ab3"), trace)


@pytest.mark.parametrize(
    ("rows", "trace", "fault"),
    [
        ("ab2", decision(2, "2"), "the step is stated as 2, but is 4"),
        ("ab3", decision(2, "2", flow=[[1, 0]], heads=["a"]), "Step 2 has no flow"),
        ("ab3", decision(2, "2", cut=[1]), "Step 2 has no network"),
        ("ab2", decision(2, "4"), "the cut does not block the flow"),
        ("ab2 ab2", decision(2, "4", cut=[1, 2, 2]), "have 2 units, and their ends can pass on 2"),
        ("ab2", decision(2, "4", cut=[2]), "the instance has no row 2"),
        ("aa1 ab2", decision(2, "4", cut=[1]), "row 1 is no edge"),
        ("ab2", decision(2, "4", flow=[]), "flow has 0 entries for 1 edges"),
        ("ab2", decision(2, "4", flow=[[1, 0]]), "the success has no heads"),
        ("ab2", decision(4, "3", flow=[[1, 0]]), "row 1 sends 1 units, and has 2"),
        ("ab2 aa3", decision(4, "3", flow=[[2, 0]]), '"a" gets 2 units, and can pass on 1'),
        ("ab8 ab8 ab3", decision(12, "5.3", flow=[[8, 0], [1, 7], [0, 3]]), 'buffer of "a" gets 9'),
        ("ab2", decision(4, "3", flow=[[1, 1]], heads=["a"]), "row 1 is not whole at its head"),
        ("ab2", decision(2, "4", flow=[[1, 0]], heads=["c"]), "which is none of its ends"),
        ("ab2", decision(2, "4", flow=[[1, 0]], heads=["b"]), "less than half of its units"),
        (
            "ab2",
            decision(2, "4", flow=[[1, 0]], moves=[move("leaf", "a")], heads=["a"]),
            "no moves",
        ),
        (
            "ab2 ab2 cd1",
            decision(2, "5.1", flow=[*HALVES, [1, 0]], heads=list("aac")),
            'two big edges are matched to "a"',
        ),
        ("ab1 ab2 ab3", decision(2, "2"), "row 3 has a third"),
        ("ab1.5", decision(1, "2"), "the weight of row 1 is no whole multiple"),
        ("ab2 aa0.5", decision(1, "2"), 'the dedicated load of "a" is no whole multiple'),
    ],
)
def test_a_probe_that_breaks_a_rule_is_rejected(rows, trace, fault, rejection):
    assert fault in rejection(jobs(rows), trace)


def test_a_job_with_three_machines_is_rejected(rejection):
    assert "row 1 has more" in rejection("machines,weight\na;b;c,3\n", decision(2, "2"))


@pytest.mark.parametrize(
    ("trace", "fault"),
    [
        (search(), "the search ends without a success"),
        (search(FAIL_11), "the search ends without a success"),
        (search(SUCCESS_12, FAIL_10), "12 succeeds, but 11 has not FAILed"),
        (search(SUCCESS_12, FAIL_11, FAIL_10), "probe 3: T = 10 is not between"),
        (search(SUCCESS_12, SUCCESS_12, FAIL_11), "probe 2: T = 12 is not between"),
        (SEARCH | {"run": "decision"}, "a decision has one probe, and this has 4"),
    ],
)
def test_legal_probes_must_also_make_a_search(trace, fault, rejection):
    assert fault in rejection(EXAMPLE, trace)


@pytest.mark.parametrize(
    ("trace", "message"),
    [
        ([], "the format is not gbp2w-trace/1"),
        (SEARCH | {"makespan": 1}, 'the key "makespan" is none of'),
        (SEARCH | {"run": "both"}, "run must be search or decision"),
        (SEARCH | {"unit": [1, 0]}, "unit must be"),
        (decision(1.5, "2"), "probe 1: target must be a whole number"),
        (decision(1, "LP"), 'probe 1: step "LP" is none of'),
        (search(SUCCESS_12 | {"cut": []}), "a probe has a cut or a flow"),
        (search(SUCCESS_12 | {"flow": [[-1, 9]] * 8}), "flow must be a list of pairs"),
        (with_moves(move("swap", "a")), "probe 2: move 1: kind must be"),
        (with_moves(LEAF_A, move("leaf", "d", [8, "d"])), "probe 2: move 2: shifts must be"),
    ],
)
def test_a_trace_that_is_not_in_the_format_is_bad_input(trace, message, check):
    result = check(EXAMPLE, trace)
    assert (result.returncode, result.stdout) == (BAD_INPUT, "")
    assert message in result.stderr


def test_a_long_cycle_and_many_moves_need_no_deep_stack(check):
    """One rotation round a ring makes its first edge whole, and leaves take the others in turn."""
    n = 20_000
    ring = "u,v,weight\n" + "".join(f"{v},{(v + 1) % n},4\n" for v in range(n))
    rotation = move("rotation", 0, *([v + 1, (v + 1) % n, 1] for v in range(n)))
    leaves = [move("leaf", v, [v + 1, v, 3]) for v in range(1, n)]
    flow, heads = [[1, 3]] + [[2, 2]] * (n - 1), [1, *range(1, n)]
    result = check(ring, decision(8, "3", flow=flow, moves=[rotation, *leaves], heads=heads))
    assert result.stdout.endswith(f"with {n} moves; makespan 8\n")

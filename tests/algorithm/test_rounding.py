"""Each move by name, and a state machine that takes moves in any legal order."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from gbp2w.algorithm import records
from gbp2w.algorithm.rounding import make_move, move_at_leaf, rotation, round_fractional
from gbp2w.algorithm.split_graph import SplitGraph
from gbp2w.algorithm.walk import Walk
from gbp2w.run.audit import Audit
from gbp2w.testing.strategies import two_weight_points
from proofs_checks.errors import ConditionError
from proofs_checks.steps.conditions import Conditions, Limits
from tests.support import strategies
from tests.support.decisions import watched_walk
from tests.support.refusals import refused
from tests.support.runs import problem_of, seeded, split_at
from tests.support.subtrees import inward_weights


def leaf_limit(step, target):
    return 3 * target // 4 if step == "LP" else target // 2


def moves_of(rows, target, at_u, step="5.3"):
    problem, log = problem_of(rows), []
    audit = Audit(problem)
    report = lambda record: (audit(record), log.append(record))  # noqa: E731
    heads = round_fractional(
        problem,
        target,
        step,
        split_at(problem, at_u),
        report,
        leaf_limit(step, target) * (step == "LP"),
    )
    return [move for move in log if isinstance(move, records.Move)], heads.tolist()


def assert_is_a_rotations_cycle(graph, cycle):
    edges, tails = zip(*cycle, strict=True)
    assert len(set(edges)) == len(set(tails)) == len(cycle)
    assert set(edges) <= set(graph.at_u)
    assert [graph.other_end(*arc) for arc in cycle] == [*tails[1:], tails[0]]
    for (before, _), (edge, tail) in pairwise(cycle):
        assert graph.is_big(edge) or set(graph.big_edges_at(tail)) <= {before}


def split_graph(rows, target, at_u):
    problem = problem_of([*((v, v, 0) for v in range(5)), *rows])  # the loops keep the numbering
    return SplitGraph(problem, target, split_at(problem, at_u))


def test_leaf_assignment_takes_up_to_half_the_target():
    moves, heads = moves_of([(0, 1, 7)], 10, [5])
    assert (moves, heads) == ([records.Move("leaf", 1, ((0, 1, 5),))], [1])
    assert moves_of([(0, 1, 7)], 11, [6])[0][0].kind == "tree"


def test_half_the_target_is_exact_where_a_float_would_round_it():
    half = 2**54 + 1
    moves, _ = moves_of([(0, 1, half + 1)], 2 * half, [half])
    assert moves == [records.Move("leaf", 1, ((0, 1, half),))]


def test_tree_assignment_orients_the_whole_tree_away_from_the_leaf():
    graph = split_graph([(1, 2, 9), (0, 1, 9), (1, 3, 9), (1, 4, 5)], 10, [1, 3, 2, 1])
    move = move_at_leaf(graph, 0, leaf_limit("5.3", 10))
    assert (move.kind, move.vertex) == ("tree", 0)
    assert sorted(move.shifts) == [(0, 2, 1), (1, 1, 3), (2, 3, 2)]


def test_any_weights_lets_a_leaf_take_three_quarters():
    assert [moves_of([(0, 1, 11)], 12, [at_u], "LP")[0][0].kind for at_u in (9, 10)] == [
        "leaf",
        "tree",
    ]


def test_rotation_moves_the_least_weight_that_a_tail_holds():
    graph = split_graph([(0, 1, 5), (1, 2, 5), (2, 0, 5)], 10, [3, 2, 4])
    move = rotation(graph, [(0, 0), (1, 1), (2, 2)])
    assert move == records.Move("rotation", 0, ((0, 1, 2), (1, 2, 2), (2, 0, 2)))


@pytest.mark.parametrize("order", [[0, 1, 2], [2, 1, 0], [1, 2, 0]])
def test_the_walk_takes_a_big_edge_whenever_there_is_one(order):
    rows = [[(0, 1, 7), (1, 2, 7), (1, 0, 2)][i] for i in order] + [(2, 0, 2), (1, 2, 2)]
    graph = split_graph(rows, 10, [1] * 5)
    for start in range(3):
        cycle = Walk(graph).cycle(start)
        assert_is_a_rotations_cycle(graph, cycle)
        assert any(graph.is_big(edge) for edge, _ in cycle)


def test_the_walk_keeps_what_does_not_need_a_whole_edge():
    """It goes along 0-1-2-3 and closes at 1. A walk that began anew would begin at 2."""
    rows = [(0, 2, 2), (0, 1, 7), (3, 1, 7), (2, 3, 7), (1, 2, 7)]
    for whole, gainer, tails in [(1, 0, [1, 2, 3]), (3, 2, [0, 1, 2])]:
        graph = split_graph(rows, 10, [1] * 5)
        walk = Walk(graph)
        assert [tail for _, tail in walk.cycle(0)] == [1, 2, 3]
        make_move(graph, walk, records.Move("leaf", gainer, ((whole, gainer, 6),)))
        assert [tail for _, tail in walk.cycle(2)] == tails


def test_a_graph_in_which_every_edge_is_split_is_rounded():
    """Rotation after rotation. The big edges are in halves on a ring; the others go anywhere."""
    random, kinds = seeded(), set()
    for n in range(3, 13):
        ring = [(v, (v + 1) % n, 40) for v in range(n)]
        others = [(*random.sample(range(n), 2), 5) for _ in range(2 * n)]
        rows, at_u = [*ring, *others], [*[20] * n, *(random.randint(1, 4) for _ in others)]
        moves, _ = moves_of(rows, 79, at_u)
        kinds.update(move.kind for move in moves)
    assert {"leaf", "rotation"} <= kinds


def test_a_move_that_the_lemma_rules_out_is_an_error():
    graph = split_graph([(0, 1, 9), (1, 2, 9), (1, 2, 9), (2, 3, 1)], 10, [1, 1, 1, 1])
    with refused(ConditionError, "vertex 3 is taken for a leaf, but has no split edge"):
        move_at_leaf(graph, 3, 5)
    with refused(ConditionError, "the big split edges at vertex 0 contain a cycle"):
        move_at_leaf(graph, 0, 5)
    graph = split_graph([(1, 2, 2), (0, 1, 9)], 10, [1, 1])
    graph.shift(0, 1, 1)
    with refused(ConditionError, "the rotation's walk has met a leaf at vertex 1"):
        Walk(graph).cycle(0)


@st.composite
def starts(draw, step):
    if step != "3" and draw(st.integers(0, 3)) == 3:  # a path that leans away from its first leaf
        length = draw(st.integers(1, 5))
        rows = [(v, v + 1, 9 if step == "5.3" else 11) for v in range(length)]
        return 12, [*rows, *((v, v, 1) for v in range(length))], [1] * length
    if step == "LP":
        target = draw(st.integers(6, 40))
        return target, *draw(strategies.many_weight_points(target))
    r, s, target = draw(st.sampled_from(strategies.SIZES[step]))
    return target, *draw(two_weight_points(r, s, target))


@pytest.mark.slow
@pytest.mark.parametrize("step", ["3", "5.3", "LP"])
def test_conditions_hold_in_any_legal_order_and_the_rounding_ends(step):
    taken, walks = Counter(), Counter()

    class Rounding(RuleBasedStateMachine):
        @initialize(start=starts(step))
        def begin(self, start):
            self.target, rows, at_u = start
            self.problem = problem = problem_of(rows)
            self.graph = SplitGraph(problem, self.target, split_at(problem, at_u))
            self.walk = watched_walk(walks)(self.graph)
            limits = Limits.of_step(step, self.target, problem.s)
            self.checker = Conditions(problem.for_checks(), at_u, self.target, limits)

        @rule(choice=st.integers(0, 50))
        def move(self, choice):
            graph, before = self.graph, len(self.graph.at_u)
            leaves = [vertex for vertex, degree in graph.degree.items() if degree == 1]
            busy = [vertex for vertex, degree in graph.degree.items() if degree]
            if not busy:
                return
            if leaves:
                leaf = leaves[choice % len(leaves)]
                move = move_at_leaf(graph, leaf, leaf_limit(step, self.target))
            else:
                cycle = self.walk.cycle(busy[choice % len(busy)])
                assert_is_a_rotations_cycle(graph, cycle)
                move = rotation(graph, cycle)
            make_move(graph, self.walk, move)
            self.checker.apply(move.shifts)
            taken[move.kind] += 1
            assert len(graph.at_u) < before

        @invariant()
        def conditions_hold_by_enumeration(self):
            problem, t, s = self.problem, Fraction(self.target), self.problem.s
            most, if_split, inward = {
                "3": (t + s, t, s),
                "5.3": (3 * t / 2, t / 2 + s, s),
                "LP": (7 * t / 4, 5 * t / 4, t),
            }[step]
            columns = (problem.u, problem.v, problem.w)
            edges = list(zip(*(x.tolist() for x in columns), self.checker.at_u, strict=True))
            for vertex, own in enumerate(problem.q.tolist()):
                load = own + sum(
                    x * (u == vertex) + (w - x) * (v == vertex) for u, v, w, x in edges
                )
                split = [w for u, v, w, x in edges if vertex in (u, v) and 0 < x < w]
                assert load <= (t if 2 * max(split, default=0) > t else if_split if split else most)
            big = [e for e in edges if 2 * e[2] > t and (step != "LP" or 0 < e[3] < e[2])]
            assert max(inward_weights(big), default=0) <= inward

        def teardown(self):
            while hasattr(self, "checker") and self.graph.at_u:
                self.move(0)
            if hasattr(self, "checker"):
                self.checker.check_finished(self.graph.heads().tolist())

    run_state_machine_as_test(Rounding, settings=settings(stateful_step_count=10))
    assert set(taken) == {"leaf", "rotation"} | (set() if step == "3" else {"tree"})
    assert walks["resumed"] and walks["cut back"] and walks["cut at its start"]

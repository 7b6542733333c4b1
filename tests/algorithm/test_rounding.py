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
from gbp2w.algorithm.rounding import leaf_limit, move_at_leaf, rotation, round_fractional
from gbp2w.algorithm.split_graph import SplitGraph
from gbp2w.algorithm.walk import Walk
from gbp2w.audit import Audit
from proofs_checks.steps.conditions import Conditions, Limits
from tests.support import strategies
from tests.support.runs import problem_of, split_at
from tests.support.subtrees import inward_weights


def moves_of(rows, target, at_u, step="5.3"):
    problem, log = problem_of(rows), []
    audit = Audit(problem)
    report = lambda record: (audit(record), log.append(record))  # noqa: E731
    heads = round_fractional(problem, target, step, split_at(problem, at_u), report)
    return [move for move in log if isinstance(move, records.Move)], heads.tolist()


def test_leaf_assignment_takes_up_to_half_the_target():
    moves, heads = moves_of([(0, 1, 7)], 10, [5])
    assert [(move.kind, move.shifts) for move in moves] == [("leaf", ((0, 1, 5),))]
    assert heads == [1]


def test_tree_assignment_orients_the_whole_tree_away_from_the_leaf():
    star = [(0, 1, 9), (1, 2, 9), (1, 3, 9)]
    problem = problem_of(star)
    graph = SplitGraph(problem, 10, split_at(problem, [3, 1, 2]))
    move = move_at_leaf(graph, 0, leaf_limit("5.3", 10))
    assert (move.kind, sorted(move.shifts)) == ("tree", [(0, 1, 3), (1, 2, 1), (2, 3, 2)])


def test_any_weights_lets_a_leaf_take_three_quarters():
    assert [moves_of([(0, 1, 11)], 12, [at_u], "LP")[0][0].kind for at_u in (9, 10)] == [
        "leaf",
        "tree",
    ]


def test_rotation_moves_the_least_weight_that_a_tail_holds():
    problem = problem_of([(0, 1, 5), (1, 2, 5), (2, 0, 5)])
    graph = SplitGraph(problem, 10, split_at(problem, [3, 2, 4]))
    move = rotation(graph, [(0, 0), (1, 1), (2, 2)])
    assert move.shifts == ((0, 1, 2), (1, 2, 2), (2, 0, 2))


@pytest.mark.parametrize("order", [[0, 1, 2], [2, 1, 0], [1, 2, 0]])
def test_the_walk_takes_a_big_edge_whenever_there_is_one(order):
    rows = [[(0, 1, 7), (1, 2, 7), (1, 0, 2)][i] for i in order] + [(2, 0, 2), (1, 2, 2)]
    problem = problem_of(rows)
    graph = SplitGraph(problem, 10, split_at(problem, [1] * 5))
    for start in range(3):
        cycle = Walk(graph).cycle(start)
        for (before, _), (edge, tail) in pairwise(cycle):
            assert graph.is_big(edge) or set(graph.big_edges_at(tail)) <= {before}
        assert any(graph.is_big(edge) for edge, _ in cycle)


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
    return target, *draw(strategies.two_weight_points(r, s, target))


@pytest.mark.parametrize("step", ["3", "5.3", "LP"])
def test_conditions_hold_in_any_legal_order_and_the_rounding_ends(step):
    taken = Counter()

    class Rounding(RuleBasedStateMachine):
        @initialize(start=starts(step))
        def begin(self, start):
            self.target, rows, at_u = start
            self.problem = problem = problem_of(rows)
            self.graph = SplitGraph(problem, self.target, split_at(problem, at_u))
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
                move = rotation(graph, Walk(graph).cycle(busy[choice % len(busy)]))
            for shift in move.shifts:
                graph.shift(*shift)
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

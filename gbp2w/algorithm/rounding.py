"""Lemma 4's rounding, after Ebenlendr, Krčál and Sgall: leaf and tree assignment, and rotation.

An edge is *split* while both of its ends hold a part of its weight. As long as one is, one of the
three moves applies, and makes at least one edge whole. Step 3 uses the same loop, with no big edge
and so no tree assignment. A move takes time in proportion to the edges that it touches.
"""

from gbp2w.algorithm.records import Move, Report, RoundingBegan, RoundingEnded
from gbp2w.algorithm.split_graph import SplitGraph
from gbp2w.algorithm.walk import Arc, Walk
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from proofs_checks.errors import ConditionError


def round_fractional(
    problem: Problem, target: int, step: str, at_u: Ints, report: Report, leaf_limit: int = 0
) -> Ints:
    """Make every edge whole, given the weight at_u[e] = p_e x_eu that each has at its end u.

    A leaf assignment may add at most T/2 to the leaf's load, unless a `leaf_limit` is given.
    """
    # Invariant: conditions 1 to 4 hold at the start.
    report(RoundingBegan(problem, target, step, at_u))  # conditions.Conditions
    graph, limit = SplitGraph(problem, target, at_u), leaf_limit or target // 2
    walk = Walk(graph)
    while graph.at_u:
        if not graph.leaves:
            move = rotation(graph, walk.cycle())
        elif graph.degree[leaf := graph.leaves.pop()] == 1:
            move = move_at_leaf(graph, leaf, limit)
        else:
            continue
        make_move(graph, walk, move)
        # Invariant: the move made an edge whole, and conditions 1 to 4 still hold.
        report(move)  # conditions.apply
    # Invariant: every edge is whole at its head.
    report(RoundingEnded(graph.heads()))  # conditions.check_finished
    return graph.heads()


def make_move(graph: SplitGraph, walk: Walk, move: Move) -> None:
    for edge, gainer, amount in move.shifts:
        graph.shift(edge, gainer, amount)
        if edge not in graph.at_u:
            walk.forget(edge)


def move_at_leaf(graph: SplitGraph, leaf: int, limit: int) -> Move:
    edge = graph.edge_at(leaf)
    if edge is None:
        raise ConditionError(f"vertex {leaf} is taken for a leaf, but has no split edge")
    if graph.weight_at(edge, graph.other_end(edge, leaf)) <= limit:
        return leaf_assignment(graph, leaf, edge)
    return tree_assignment(graph, leaf)


def leaf_assignment(graph: SplitGraph, leaf: int, edge: int) -> Move:
    """The leaf takes the rest of its only split edge."""
    return Move("leaf", leaf, ((edge, leaf, graph.weight_at(edge, graph.other_end(edge, leaf))),))


def tree_assignment(graph: SplitGraph, leaf: int) -> Move:
    """Orient the leaf's whole tree of big split edges away from it."""
    shifts, pending, seen = [], [leaf], {leaf}
    used: set[int] = set()
    for tail in pending:
        for edge in graph.big_edges_at(tail):
            if edge in used:
                continue
            head = graph.other_end(edge, tail)
            if head in seen:
                raise ConditionError(f"the big split edges at vertex {leaf} contain a cycle")
            shifts.append((edge, head, graph.weight_at(edge, tail)))
            used.add(edge)
            seen.add(head)
            pending.append(head)
    return Move("tree", leaf, tuple(shifts))


def rotation(graph: SplitGraph, cycle: list[Arc]) -> Move:
    """Move the same weight along every edge of the cycle: loads stay, and an edge becomes whole."""
    delta = min(graph.weight_at(edge, tail) for edge, tail in cycle)
    shifts = tuple((edge, graph.other_end(edge, tail), delta) for edge, tail in cycle)
    return Move("rotation", cycle[0][1], shifts)

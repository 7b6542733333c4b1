"""A proof by cases, as a reader would make it.

The checker's tree splits on every edge that it places, even where one end has no room. Here such
a split is a forced move, and only the branches that need an argument are cases.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gbp2w.core.problem import Problem
from gbp2w.explanation.story.certificate import certificate_event
from gbp2w.explanation.story.event import Event
from proofs_checks.cases import Node


class Decision(NamedTuple):
    edge: int
    head: int
    other: int  # This is the least loaded of the edge's other ends.
    load_at_head: int  # This load includes the edge.
    load_at_other: int  # This would be the load if the edge went there instead.


class Case(NamedTuple):
    """It ends in prices, by edge, or in an edge that fits at no end."""

    decisions: list[Decision]
    end: dict[int, int] | Decision


def cases_of(problem: Problem, target: int, nodes: Sequence[Node]) -> Iterator[Case]:
    edge_in_row = {row: edge for edge, row in enumerate(problem.rows.tolist())}
    ends, w, loads = problem.machines.tuples(), problem.w.tolist(), problem.q.tolist()
    path: list[Decision] = []

    def decide(edge: int, head: int) -> None:
        other = min((end for end in ends[edge] if end != head), key=loads.__getitem__)
        loads[head] += w[edge]
        path.append(Decision(edge, head, other, loads[head], loads[other] + w[edge]))

    for node in nodes:
        possible = all(decision.load_at_head <= target for decision in path)
        if not isinstance(node, Mapping):
            edge = edge_in_row[node]
            decide(edge, ends[edge][0])
            if possible and min(path[-1].load_at_head, path[-1].load_at_other) > target:
                yield Case(path[:-1], path[-1])
            continue
        if possible:
            yield Case(path[:], {edge_in_row[row]: price for row, price in node.items() if price})
        while path:  # Go back to the last edge that has not yet gone to its last end.
            edge, head, *_ = path.pop()
            loads[head] -= w[edge]
            if head != ends[edge][-1]:
                decide(edge, ends[edge][ends[edge].index(head) + 1])
                break


def case_event(problem: Problem, target: int, case: Case) -> Event:
    def told(decision: Decision) -> Event:
        return {
            "edge": int(problem.rows[decision.edge]) + 1,
            "head": str(problem.names[decision.head]),
            "other": str(problem.names[decision.other]),
            "load_at_head": decision.load_at_head * problem.unit,
            "load_at_other": decision.load_at_other * problem.unit,
            "forced": decision.load_at_other > target,
        }

    event = {"kind": "case", "decisions": list(map(told, case.decisions))}
    if isinstance(case.end, Decision):
        return event | {"fits_nowhere": told(case.end)}
    edges = np.array([decision.edge for decision in case.decisions], dtype=np.int64)
    heads = np.array([decision.head for decision in case.decisions], dtype=np.int64)
    rest = problem.after_orienting(edges, heads)
    prices = np.array([case.end.get(edge, 0) for edge in rest.edges.tolist()], dtype=object)
    return event | certificate_event(rest, target, prices)

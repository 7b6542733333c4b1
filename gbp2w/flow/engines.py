"""Which engine solves the network in a run that is checked step by step."""

from gbp2w.core.problem import Problem
from gbp2w.flow import compact
from gbp2w.flow.network import Engine

MOST_EXPLICIT_EDGES = 1000  # at this size, networkx takes about a second for a whole search


def engine_for(problem: Problem) -> Engine:
    if problem.m > MOST_EXPLICIT_EDGES:
        return compact.maximum_flow
    from gbp2w.flow import explicit  # networkx is slow to import

    return explicit.maximum_flow

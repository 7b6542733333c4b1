"""A certificate with all that a reader needs to add it up."""

from collections import Counter
from fractions import Fraction

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.explanation.story.event import Event, is_small
from proofs_checks.certificate import STATES, best_by_vertex, states_allowed
from proofs_checks.knapsack import Item, best

# A large proof is told as a table of up to this many groups of edges or vertices that are alike.
MOST_GROUPS = 12


def certificate_event(problem: Problem, target: int, prices: Ints) -> Event:
    """Describe a certificate. What each vertex can hold is the checker's own figure."""
    room = (target - problem.q).tolist()
    if min(room, default=0) < 0:
        vertex = room.index(min(room))
        load = int(problem.q[vertex]) * problem.unit
        return {"overloaded": str(problem.names[vertex]), "dedicated_load": load}
    priced = np.flatnonzero(prices)
    ends = problem.machines.take(priced).tuples()
    edges = list(zip(ends, problem.w[priced].tolist(), prices[priced].tolist(), strict=True))
    holds = best_by_vertex(edges, room, states_allowed(len(edges)))
    event: Event = {
        "priced_edges": len(edges),
        "ends": len(holds),
        "worth": sum(price for _, _, price in edges),
        "held": sum(holds.values()),
    }
    if not is_small(len(edges), len(holds)):
        alike = Counter((weight, price) for _, weight, price in edges)
        return event | _groups(alike, Counter(holds.values()), problem.unit)
    by_row = dict(zip((problem.rows[priced] + 1).tolist(), edges, strict=True))
    event["prices"] = [{"edge": row, "price": price} for row, (*_, price) in by_row.items()]
    event["holds"] = []
    for vertex, most in sorted(holds.items()):
        items = {row: (w, price) for row, (at, w, price) in by_row.items() if vertex in at}
        event["holds"].append(
            {
                "vertex": str(problem.names[vertex]),
                "most": most,
                "room": room[vertex] * problem.unit,
                "best_set": _set_worth(most, items, room[vertex]),
            }
        )
    return event


def _groups(edges: Counter[Item], vertices: Counter[int], unit: Fraction) -> Event:
    if max(len(edges), len(vertices)) > MOST_GROUPS:
        return {}
    return {
        "price_groups": [
            {"weight": weight * unit, "price": price, "edges": count}
            for (weight, price), count in edges.most_common()
        ],
        "hold_groups": [
            {"most": most, "vertices": count} for most, count in sorted(vertices.items())
        ],
    }


def _set_worth(worth: int, items: dict[int, Item], room: int) -> list[int] | None:
    """Find edges that fit and are worth that much, or None if the knapsack is too hard."""
    chosen, rest = [], dict(items)
    while rest and worth > 0:
        row, (weight, price) = rest.popitem()
        if weight <= room and best(list(rest.values()), room, STATES) < worth:
            chosen.append(row)
            room, worth = room - weight, worth - price
    return sorted(chosen) if worth == 0 else None

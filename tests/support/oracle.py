"""Exact optima, from code that shares nothing with the solver. Rows are (u, v, weight)."""

from collections import Counter
from itertools import product

import mip

LARGEST_TRUSTED = 200  # CBC works in floats: see test_oracle.py


class OracleError(Exception):
    """CBC gives no optimum, or one that is not the makespan of its own orientation."""


def makespan_of(rows, heads):
    loads = Counter()
    for (u, v, weight), head in zip(rows, heads, strict=True):
        assert head in (u, v)
        loads[head] += weight
    return max(loads.values(), default=0)


def brute_force(rows):
    return min(makespan_of(rows, heads) for heads in product(*({u, v} for u, v, _ in rows)))


def by_mip(rows, most_nodes=mip.INT_MAX):
    """The plain 0/1 model with zero gap. The value is recomputed in integers from the heads."""
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.max_mip_gap, model.max_mip_gap_abs = 0, 0, 0
    makespan = model.add_var(var_type=mip.INTEGER)
    to_u = [model.add_var(var_type=mip.BINARY) for _ in rows]
    for vertex in dict.fromkeys(end for u, v, _ in rows for end in (u, v)):
        load = mip.xsum(
            weight * ((u == vertex) * x + (v == vertex) * (1 - x))
            for (u, v, weight), x in zip(rows, to_u, strict=True)
        )
        model += load <= makespan
    model.objective = mip.minimize(makespan)
    if model.optimize(max_nodes=most_nodes) != mip.OptimizationStatus.OPTIMAL:
        raise OracleError(f"CBC proves no optimum in {most_nodes} nodes, on {rows}")
    heads = [u if x.x > 0.5 else v for (u, v, _), x in zip(rows, to_u, strict=True)]
    value = makespan_of(rows, heads)
    if abs(model.objective_value - value) >= 0.5:
        raise OracleError(f"CBC states {model.objective_value} for makespan {value}, on {rows}")
    return value


def optimum(rows):
    trusted = rows and all(type(w) is int and w <= LARGEST_TRUSTED for _, _, w in rows)
    return by_mip(rows) if trusted else brute_force(rows)


def best_by_enumeration(items, room):
    """The most that (weight, price) items of total weight <= room are worth."""
    totals = [(0, 0)]
    for weight, price in items:
        totals += [(w + weight, p + price) for w, p in totals if w + weight <= room]
    return max(price for _, price in totals)


def certificate_holds(rows, prices, bound):
    """The definition, by enumeration, for whole weights."""
    dedicated = Counter()
    for u, v, weight in rows:
        dedicated[u] += weight * (u == v)
    if bound <= max(dedicated.values(), default=0):
        return True
    held = 0
    for vertex in {end for u, v, _ in rows for end in (u, v)}:
        items = [
            (w, p) for (u, v, w), p in zip(rows, prices, strict=True) if p and vertex in (u, v)
        ]
        held += best_by_enumeration(items, bound - 1 - dedicated[vertex])
    return sum(prices) > held

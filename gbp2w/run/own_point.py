"""A reader's own flow or fractional solution, checked, and handed to a step as its flow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from gbp2w.algorithm.gb2w import choose_step
from gbp2w.algorithm.records import Step
from gbp2w.core.arrays import Ints, first_true, objects, sum_by
from gbp2w.core.problem import Part, Problem
from gbp2w.core.rationals import format_number, to_amount
from gbp2w.errors import InputError, counted, quoted
from gbp2w.flow.network import Flow, Network, SourceSide
from gbp2w.model.instance import Instance, job_name
from proofs_checks.graph import Number


@dataclass(frozen=True, eq=False)
class OwnPoint:
    shares: Ints  # For each edge of the problem, the Fraction of it that is at its end u.
    denominator: int  # In a unit this many times smaller, every edge's parts are whole numbers.

    @staticmethod
    def checked(
        instance: Instance, problem: Problem, target: int, network: Network, given: Any
    ) -> "OwnPoint":
        """Read the shares, and refuse them unless they are a flow that fills the network."""
        shares = objects(_shares(instance, problem, network, target, given))
        counts_slots = choose_step(problem, target) not in (Step.ALL_SMALL, Step.LEMMA_4)
        to_u = shares * network.units
        if counts_slots and (edge := first_true(to_u % 1 != 0)) is not None:
            raise InputError(
                f"{job_name(instance, problem.rows[edge])} breaks the integrality of the flow: it "
                f"sends {format_number(to_u[edge])} of its "
                f"{counted(int(network.units[edge]), 'unit')} to its first end"
            )

        def require(constraint: str, what: str, edges: Any, capacity: Ints) -> None:
            arrives = sum_by(problem.u, to_u * edges, problem.n)
            arrives += sum_by(problem.v, (network.units - to_u) * edges, problem.n)
            if (v := first_true(arrives > capacity)) is not None:
                unit = 1 if counts_slots else problem.unit
                raise InputError(
                    f"the point breaks the {constraint} at vertex {quoted(problem.names[v])}: it "
                    f"sends {format_number(arrives[v] * unit)} {what} there, where "
                    f"{format_number(int(capacity[v]) * unit)} would fit"
                )

        if counts_slots:
            require("capacity", "units", True, network.capacity)
        else:
            require("load constraint", "of weight", True, network.capacity)
        buffer = network.buffer
        if buffer and counts_slots:
            require("buffer's capacity", "units", buffer.edges, buffer.capacity)
        elif buffer:
            require(
                "tree constraint of the star", "of big edges' weight", buffer.edges, buffer.capacity
            )
        return OwnPoint(shares, lcm(*(amount.denominator for amount in to_u.tolist())))

    def as_flow(self, problem: Problem, network: Network) -> Flow:
        """Serve as the step's `Engine`. Lemma 4 asks only for the edges that are left to it."""
        shares = self.shares[problem.edges] if isinstance(problem, Part) else self.shares
        to_u = np.array(list(map(int, shares * network.units)), network.units.dtype)
        nothing = SourceSide(
            *(np.zeros(count, bool) for count in (problem.m, problem.n, problem.n))
        )
        return Flow(problem, network, to_u, network.units - to_u, nothing)


def _shares(
    instance: Instance, problem: Problem, network: Network, target: int, given: Any
) -> list[Fraction]:
    """Return the share of each edge of the problem, which has no loop and no weight of 0."""
    rows = problem.rows.tolist()
    if isinstance(given, Mapping):
        unit = problem.unit if choose_step(problem, target) in (Step.ALL_SMALL, Step.LEMMA_4) else 1
        needed = (units * unit for units in network.units.tolist())
        return [
            _share_in_flow(instance, row, given, units)
            for row, units in zip(rows, needed, strict=True)
        ]
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else None
    edges = np.flatnonzero(instance.u != instance.v).tolist()
    if values is None or len(values) not in (len(instance), len(edges)):
        raise InputError(
            f"shares must have a fraction for each of the {counted(len(instance), 'row')}, "
            f"not be {quoted(given)}"
        )
    of_row = dict(
        zip(edges if len(values) == len(edges) else range(len(values)), values, strict=True)
    )
    shares = [
        Fraction(to_amount(of_row[row], f"{job_name(instance, row)}: the share")) for row in rows
    ]
    for row, share in zip(rows, shares, strict=True):
        if share > 1:
            raise InputError(
                f"{job_name(instance, row)} breaks the edge constraint: its shares add up to 1, "
                f"so neither can be {format_number(share)}"
            )
    return shares


def _share_in_flow(
    instance: Instance, row: int, flow: Mapping[Any, Any], units: Number
) -> Fraction:
    ends = (instance.vertices[end[row]] for end in (instance.u, instance.v))
    arcs = flow.get(("edge", row), {})
    to_u, to_v = (
        sum(to_amount(arcs.get((kind, end), 0), "a flow") for kind in ("buffer", "vertex"))
        for end in ends
    )
    if to_u + to_v != units:
        raise InputError(
            f"{job_name(instance, row)} breaks the edge constraint: the flow carries "
            f"{format_number(to_u + to_v)} of its {format_number(units)}"
        )
    return Fraction(to_u, units)

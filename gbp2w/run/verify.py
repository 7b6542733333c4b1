"""Turns a solution into plain claims, and lets `proofs_checks` judge them."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from gbp2w.assignment.load import Assignment, HeadList, complaints_about, load_assignment
from gbp2w.assignment.solution import solution_heads
from gbp2w.assignment.start import Start
from gbp2w.core import limits
from gbp2w.core.arrays import Ints, index_array
from gbp2w.core.budget import Budget
from gbp2w.core.rationals import format_number, format_ratio, simplest, to_amount
from gbp2w.core.units import with_unit
from gbp2w.errors import counted
from gbp2w.model.document import claims_in, moves_in, unknown_keys
from gbp2w.model.instance import Instance, for_checks, job_name, with_origin
from gbp2w.model.verdict import Verdict
from gbp2w.reading.messages import NO_OPTIONS, Notes, worded
from gbp2w.reading.options import ReadOptions
from gbp2w.run.settings import Settings
from proofs_checks import CheckError, Claims, check_claims
from proofs_checks.graph import Number


def verify_solution(instance: Instance, given: object, start: Start, max_load: object) -> Verdict:
    """Judge a file or an object. One that is no solution at all is an `InputError`."""
    notes, limit = Notes(), None if max_load is None else to_amount(max_load, "the maximum load")
    with worded(NO_OPTIONS), complaints_about(given):
        assignment = load_assignment(instance, given, ReadOptions(format="csv"), ["head"], notes)
        try:
            verdict = _judge(instance, assignment, start.heads, limit, notes)
        except CheckError as error:
            verdict = Verdict(False, str(error))
    return replace(verdict, warnings=(*start.warnings, *notes.worded_warnings()))


def _judge(
    instance: Instance,
    assignment: Assignment,
    start: Ints | None,
    limit: Number | None,
    notes: Notes,
) -> Verdict:
    document = assignment.document if isinstance(assignment, HeadList) else {"heads": None}
    claims, heads = claims_in(document), solution_heads(instance, assignment, notes)
    claims = replace(claims, heads=None if heads is None else index_array(heads))
    if start is not None and document.get("moves") is not None:
        claims = replace(
            claims, moves=moves_in(document["moves"], instance.vertices, index_array(start))
        )
    graph = for_checks(instance)
    graph.edge_name = partial(job_name, instance)  # type: ignore[method-assign]  # It has the ids.
    makespan = check_claims(graph, claims, limit)

    for key in unknown_keys(document, claims):
        notes.warn(f"{key} is not in the format: not checked")
    if claims.solver_bound is not None:
        notes.warn(f"solver_bound {format_number(claims.solver_bound)} is a claim without a proof")
    if start is None and document.get("moves") is not None:
        notes.warn("the moves and their bound are not checked, as no start is given")
    message = _what_is_proved(makespan, claims, instance.unit)
    if makespan is None:
        return Verdict(True, message, "fail", None, claims.lower_bound)
    status = "optimal" if makespan == (claims.lower_bound or 0) else "bounded"
    verdict = Verdict(True, message, status, simplest(makespan), claims.lower_bound)
    if start is None:
        return verdict
    made = int(np.count_nonzero((start >= 0) & (start != heads)))
    least = claims.moves.least if claims.moves else None
    return replace(
        verdict, message=f"{message}; {moves_in_words(made, least)}", moves=made, least_moves=least
    )


def moves_in_words(made: int, least: int | None) -> str:
    moves = counted(made, "move")
    if least == made:
        return f"{moves}, the fewest"
    return f"{moves}; no plan as good has fewer than {least:,}" if least else moves


def _what_is_proved(makespan: Number | None, claims: Claims, unit: str | None) -> str:
    bound = claims.lower_bound or 0
    if makespan is None:
        return (
            f"no orientation has makespan {format_number(claims.target or 0)} or less; "
            f"the optimum is at least {format_number(bound)}"
        )
    shown = with_unit(makespan, unit)
    if makespan == bound:
        return f"makespan {shown} is optimal"
    if bound <= 0:
        return f"the orientation has makespan {shown}; no lower bound is proved"
    proved = f"makespan {shown}, and the optimum is at least {format_number(bound)}"
    is_printable = makespan <= 10**limits.DIGITS * bound
    return f"{proved}: within a factor {format_ratio(makespan, bound)}" if is_printable else proved


def with_optimum(instance: Instance, verdict: Verdict, budget: Budget) -> Verdict:
    """Look for the optimum by branching, with python-mip as a second opinion, and add it."""
    from gbp2w.improve.complete.mip import has_mip
    from gbp2w.run.solve import solve_instance

    # With a start, a plan might give up a little of the makespan.
    bare = with_origin(replace(instance, current=None), warnings=())
    best = solve_instance(bare, Settings("branch", exact=has_mip()), budget)
    low = max(best.solver_bound or best.lower_bound, verdict.lower_bound or 0)
    high = min(x for x in (best.makespan, verdict.makespan) if x is not None)
    warnings = (*verdict.warnings, *best.warnings)
    if low != high:
        least, most = map(format_number, (min(low, high), high))
        found = f"the optimum was not found; it lies from {least} to {most}"
        return replace(verdict, warnings=(*warnings, found))
    is_proved = high in (best.lower_bound, verdict.lower_bound)
    by_cases = best.cases is not None and high != verdict.lower_bound
    source = (
        f"proved by {'cases' if by_cases else 'a certificate'}" if is_proved else "by python-mip"
    )
    message, ratio = f"{verdict.message}. The optimum is {format_number(high)} ({source})", None
    if verdict.makespan is not None:
        ratio = simplest(Fraction(verdict.makespan, high)) if high else 1
        message += f", so the true ratio is {format_ratio(ratio, 1)}"
    return replace(verdict, message=message, warnings=warnings, optimum=high, true_ratio=ratio)

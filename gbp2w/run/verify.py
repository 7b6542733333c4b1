"""Turns a solution into plain claims, and lets `proofs_checks` judge them."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from gbp2w.assignment.ids import in_the_answers_order, places_by_id
from gbp2w.assignment.load import Assignment, HeadList, complaints_about, load_assignment
from gbp2w.assignment.solution import solution_heads
from gbp2w.assignment.start import Start
from gbp2w.core import limits
from gbp2w.core.arrays import Ints, first_true, index_array, look_up
from gbp2w.core.budget import Budget
from gbp2w.core.rationals import format_number, format_ratio, simplest
from gbp2w.core.units import readable
from gbp2w.errors import InputError, counted, listed, quoted
from gbp2w.model.document import RULES_KEYS, claims_in, is_format_4, moves_in, unknown_keys
from gbp2w.model.instance import (
    Instance,
    for_checks,
    job_name,
    only_rows,
    vertex_loads,
    vocabulary,
    with_origin,
)
from gbp2w.model.rules import Rules
from gbp2w.model.rules_document import limit_prices_in, rules_in
from gbp2w.model.verdict import Verdict
from gbp2w.reading.loads import in_units_of
from gbp2w.reading.messages import NO_OPTIONS, Notes, worded
from gbp2w.reading.options import ReadOptions
from gbp2w.run.applied import check_applied, check_marked_moves, check_previous_heads
from gbp2w.run.settings import Settings
from proofs_checks import CheckError, Claims, check_claims
from proofs_checks.errors import CertificateError, ClaimError, LimitError, OrientationError
from proofs_checks.graph import Number

OTHER_INPUT = "a proof holds only for the sizes, loads and excluded machines that it was made for"


def verify_solution(
    instance: Instance,
    given: object,
    start: Start,
    max_load: object,
    applied: bool = False,
    rules: Rules | None = None,
    exact: Budget | None = None,
) -> Verdict:
    """Judge a file or an object, or else today's loads. What is no solution is an `InputError`."""
    notes = Notes()
    limit = None if max_load is None else in_units_of(instance, max_load, "the maximum load")
    today, rules, say = start.heads, rules or Rules(), vocabulary(instance)
    if given is None and (applied or today is None):
        raise InputError(
            "there is no solution to check"
            + ("" if applied else ", and no current machines to judge")
        )
    if applied and today is None:
        raise InputError(
            "to confirm a plan, say where the jobs are now, with --current (in Python, current=)"
        )
    with worded(NO_OPTIONS), complaints_about(given):
        options = ReadOptions(format="csv")
        plan = None if given is None else load_assignment(instance, given, options, ["head"], notes)
        if exact and (rules or (isinstance(plan, HeadList) and RULES_KEYS & plan.document.keys())):
            raise InputError("the exact optimum is found only without capacities and limits")
        try:
            if today is not None and (plan is None or applied):
                verdict = _judge_today(instance, plan, today, limit, rules, notes)
            elif plan is not None:
                verdict = _judge(instance, plan, today, limit, rules, notes)
        except CheckError as error:
            verdict = Verdict(False, say(str(error)))
            if isinstance(error, CertificateError | ClaimError) and instance.origin.is_job_list:
                notes.warn(OTHER_INPUT)
    verdict = replace(verdict, warnings=(*start.warnings, *notes.worded_warnings()))
    return with_optimum(instance, verdict, exact) if exact and verdict else verdict


def _judge_today(
    instance: Instance,
    plan: Assignment | None,
    today: Ints,
    limit: Number | None,
    rules: Rules,
    notes: Notes,
) -> Verdict:
    if plan is not None:
        check_applied(instance, plan, today, notes)
    if (job := first_true((today >= 0) & ~instance.machines.has(today))) is not None:
        machine = quoted(instance.vertices[today[job]])
        raise OrientationError(f"{job_name(instance, job)} is on {machine}, which it must leave")
    placed = np.flatnonzero(today >= 0)
    if len(placed) < len(today):
        notes.warn(
            f"the loads leave out {counted(len(today) - len(placed), 'job')} without a "
            "machine today"
        )
        instance = only_rows(instance, placed)
    rules = _with_limits(instance, _for_rows(rules, placed))
    makespan = simplest(
        _checked(instance, Claims(index_array(today[placed])), limit, rules) or Fraction(0)
    )
    message = f"today's makespan is {readable(makespan, _unit(instance, rules))}{_kept(rules)}"
    where = "" if plan is None else "every job is where the plan put it; "
    return Verdict(True, where + message, "bounded" if makespan else "optimal", makespan)


def _for_rows(rules: Rules, rows: Ints) -> Rules:
    return rules if rules.groups is None else rules._replace(groups=look_up(rules.groups, rows))


def _with_limits(instance: Instance, rules: Rules) -> Rules:
    """Work out the limits that were asked for. The checker then confirms their slack."""
    if rules.groups is None and not rules.even_counts:
        return rules
    from gbp2w.plan.limits import least_quotas

    return rules._replace(
        limits=least_quotas(instance.machines, len(instance.vertices), rules).limits
    )


def _agreed_rules(instance: Instance, stated: Rules, asked: Rules) -> Rules:
    """Return the rules that an answer states, unless others were asked for."""
    used = {
        *instance.machines.items.tolist(),
        *(v for v, load in enumerate(vertex_loads(instance)) if load),
    }
    if asked.capacities and any(
        (stated.capacities or {v: 1})[v] != asked.capacities[v] for v in used
    ):
        raise ClaimError("the answer was made for other capacities")
    if asked.groups is not None and stated.groups is not None:
        pairs = set(zip(asked.groups, stated.groups, strict=False))
        if not len(pairs) == len(set(asked.groups)) == len(set(stated.groups)):
            raise ClaimError("the answer was made for other groups")
    return stated._replace(are_sizes=asked.are_sizes)


def _checked(
    instance: Instance, claims: Claims, limit: Number | None, rules: Rules
) -> Fraction | None:
    """Put the claims before the checker, and name the jobs and groups in its complaints."""
    graph = for_checks(instance)
    graph = graph if rules.capacities is None else graph.with_capacities(rules.capacities)
    graph.edge_name = partial(job_name, instance)  # type: ignore[method-assign]  # It has the ids.
    try:
        return check_claims(graph, replace(claims, limits=rules.limits), limit)
    except LimitError as error:
        if error.group is None or not 0 <= error.group < len(rules.group_names):
            raise
        name = quoted(rules.group_names[error.group])
        raise CheckError(str(error).replace(f"of group {error.group}", f"of {name}")) from None


def _unit(instance: Instance, rules: Rules) -> str | None:
    return None if rules.capacities else instance.unit


def _kept(rules: Rules) -> str:
    kinds = {
        "the capacities": rules.capacities is not None,
        "the spread": rules.groups is not None,
        "even counts": rules.even_counts,
    }
    return f", with {listed([kind for kind, is_kept in kinds.items() if is_kept])}" if rules else ""


def _judge(
    instance: Instance,
    assignment: Assignment,
    start: Ints | None,
    limit: Number | None,
    asked: Rules,
    notes: Notes,
) -> Verdict:
    document = assignment.document if isinstance(assignment, HeadList) else {"heads": None}
    claims = claims_in(document)
    if (places := places_by_id(instance, document, notes)) is not None:
        instance, rows = in_the_answers_order(instance, document, places)
        start, asked = None if start is None else start[rows], _for_rows(asked, rows)
    heads, matching = solution_heads(instance, assignment, notes)
    claims = replace(claims, heads=None if heads is None else index_array(heads))
    if matching:
        check_marked_moves(matching, start, notes)
    if start is not None and document.get("previous_heads") is not None:
        check_previous_heads(instance, document["previous_heads"], start)
    if start is not None and document.get("moves") is not None:
        claims = replace(claims, moves=moves_in(document, instance.vertices, index_array(start)))
    rules = asked = _with_limits(instance, asked)
    if is_format_4(document):
        rules = _agreed_rules(instance, rules_in(document, instance), asked)
        claims = replace(
            claims, limit_prices=limit_prices_in(document.get("certificate"), instance.vertices)
        )
        if moves := claims.moves:
            tolls = limit_prices_in(document["moves"], instance.vertices)
            claims = replace(
                claims, moves=moves._replace(prices=moves.prices._replace(limits=tolls))
            )
        if asked.limits:  # These may be more than the answer states.
            _checked(instance, Claims(claims.heads), None, asked)
    makespan = _checked(instance, claims, limit, rules)
    for key in unknown_keys(document, claims):
        notes.warn(f"{key} is not in the format: not checked")
    if claims.solver_bound is not None:
        notes.warn(f"solver_bound {format_number(claims.solver_bound)} is a claim without a proof")
    if start is None and document.get("moves") is not None:
        notes.warn("the moves and their bound are not checked, as no start is given")
    message = vocabulary(instance)(
        _what_is_proved(makespan, claims, _unit(instance, rules))
    ) + _kept(rules)
    if makespan is None:
        return Verdict(True, message, "fail", None, claims.lower_bound)
    status = "optimal" if makespan == (claims.lower_bound or 0) else "bounded"
    verdict = Verdict(True, message, status, simplest(makespan), claims.lower_bound)
    if start is None:
        return verdict
    made = int(np.count_nonzero((start >= 0) & (start != heads)))
    least = claims.moves.least if claims.moves else None
    return replace(
        verdict, message=f"{message}; {_moves_in_words(made, least)}", moves=made, least_moves=least
    )


def _moves_in_words(made: int, least: int | None) -> str:
    moves = counted(made, "move")
    if least == made:
        return f"{moves}, the fewest of any plan as good"
    return f"{moves}; no plan as good has fewer than {least:,}" if least else moves


def _what_is_proved(makespan: Number | None, claims: Claims, unit: str | None) -> str:
    bound = claims.lower_bound or 0
    if makespan is None:
        return (
            f"no orientation has makespan {format_number(claims.target or 0)} or less; "
            f"the optimum is at least {readable(bound, unit)}"
        )
    shown = readable(makespan, unit)
    if makespan == bound:
        return f"makespan {shown} is optimal"
    if bound <= 0:
        return f"the orientation has makespan {shown}; no lower bound is proved"
    proved = f"makespan {shown}, and the optimum is at least {readable(bound, unit)}"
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

"""Turns a solution into plain claims, and lets `proofs_checks` judge them."""

from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gbp2w.assignment.load import Assignment, is_file, load_file, load_object
from gbp2w.assignment.solution import HEAD_NAMES, document_in, solution_heads
from gbp2w.core import limits
from gbp2w.core.arrays import Ints, index_array
from gbp2w.core.rationals import format_number, format_ratio, simplest
from gbp2w.errors import counted
from gbp2w.model.document import claims_in, unknown_keys
from gbp2w.model.instance import Instance, for_checks, job_name
from gbp2w.model.moves_document import moves_from_json
from gbp2w.model.verdict import Verdict
from gbp2w.reading.files.opening import about_file
from gbp2w.reading.messages import NO_OPTIONS, worded
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.units import with_unit
from proofs_checks import CheckError, Claims, check_claims
from proofs_checks.graph import Number

LARGEST_RATIO = 10**limits.DIGITS


def verify_solution(
    instance: Instance, given: Any, max_load: Number | None, start: Ints | None
) -> Verdict:
    """Judge a file or an object. One that is no solution at all is an `InputError`."""
    notes = Notes()
    with worded(NO_OPTIONS), about_file(given) if is_file(given) else nullcontext():
        if is_file(given):
            assignment = load_file(instance, given, ReadOptions(format="csv"), HEAD_NAMES, notes)
        else:
            assignment = load_object(instance, given, HEAD_NAMES)
        verdict = _verdict(instance, assignment, max_load, start, notes)
    return replace(verdict, warnings=(*notes.worded_warnings(NO_OPTIONS), *verdict.warnings))


def _verdict(
    instance: Instance,
    assignment: Assignment,
    max_load: Number | None,
    start: Ints | None,
    notes: Notes,
) -> Verdict:
    document = document_in(assignment)
    try:
        claims = claims_in(document)
        if (heads := solution_heads(instance, assignment, notes)) is not None:
            claims = replace(claims, heads=index_array(heads))
        if start is not None and document.get("moves") is not None:
            moves = moves_from_json(document["moves"], instance.vertices, index_array(start))
            claims = replace(claims, moves=moves)
        graph = for_checks(instance)
        graph.edge_name = partial(job_name, instance)  # type: ignore[method-assign]  # with ids
        makespan = check_claims(graph, claims, max_load)
    except CheckError as error:
        return Verdict(False, str(error))
    warnings = [
        f"{key} is not in the format: not checked" for key in unknown_keys(document, claims)
    ]
    if claims.solver_bound is not None:
        warnings.append(
            f"solver_bound {format_number(claims.solver_bound)} is a claim without a proof"
        )
    if start is None and document.get("moves") is not None:
        warnings.append("the moves and their bound are not checked, as no start is given")
    bound, message = claims.lower_bound, _proved(makespan, claims, instance.origin.unit)
    made = least = None
    if start is not None and heads is not None:
        made = int(np.count_nonzero((start >= 0) & (start != heads)))
        least = claims.moves.least if claims.moves else None
        message += f"; {moves_in_words(made, least)}"
    return Verdict(
        ok=True,
        message=message,
        status="fail" if makespan is None else "optimal" if makespan == (bound or 0) else "bounded",
        makespan=None if makespan is None else simplest(makespan),
        lower_bound=bound,
        warnings=tuple(warnings),
        moves=made,
        least_moves=least,
    )


def moves_in_words(made: int, least: int | None) -> str:
    moves = counted(made, "move")
    if least == made:
        return f"{moves}, the fewest"
    return f"{moves}; no plan as good has fewer than {least:,}" if least else moves


def _proved(makespan: Number | None, claims: Claims, unit: str | None) -> str:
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
    if makespan > LARGEST_RATIO * bound:
        return proved
    return f"{proved}: within a factor {format_ratio(makespan, bound)}"

"""`verify`: turn a solution document into plain claims, and let `proofs_checks` judge them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.arrays import index_array
from gbp2w.core.rationals import format_number, format_ratio, simplest
from gbp2w.errors import quoted
from gbp2w.formats.files.source import reading
from gbp2w.formats.heads import NO_HEAD, edge_name, find_heads
from gbp2w.formats.notes import Notes
from gbp2w.model.document import claims_in, listed_under, unknown_keys
from gbp2w.model.instance import Instance, for_checks
from gbp2w.model.verdict import Verdict
from proofs_checks import CheckError, Claims, check_claims
from proofs_checks.errors import OrientationError
from proofs_checks.graph import Number

LARGEST_RATIO = 10**limits.DIGITS


def verify_file(instance: Instance, path: str | PathLike[str], max_load: Number | None) -> Verdict:
    from gbp2w.formats.solution_files import read_solution

    notes = Notes()
    try:
        document = read_solution(instance, path, notes)
    except OrientationError as error:
        return Verdict(False, str(error), warnings=tuple(notes.warnings))
    with reading(path):
        verdict = verify_document(instance, document, max_load)
    return replace(verdict, warnings=(*notes.warnings, *verdict.warnings))


def verify_document(
    instance: Instance, document: Mapping[str, Any], max_load: Number | None
) -> Verdict:
    """Judge a document. One that is not in the format is an `InputError`."""
    try:
        claims = replace(claims_in(document), heads=_positions(instance, document))
        graph = for_checks(instance)
        graph.edge_name = partial(edge_name, instance)  # type: ignore[method-assign]  # with ids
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
    bound = claims.lower_bound
    return Verdict(
        ok=True,
        message=_proved(makespan, claims),
        status="fail" if makespan is None else "optimal" if makespan == (bound or 0) else "bounded",
        makespan=None if makespan is None else simplest(makespan),
        lower_bound=bound,
        warnings=tuple(warnings),
    )


def _proved(makespan: Number | None, claims: Claims) -> str:
    bound = claims.lower_bound or 0
    if makespan is None:
        return (
            f"no orientation has makespan {format_number(claims.target or 0)} or less; "
            f"the optimum is at least {format_number(bound)}"
        )
    if makespan == bound:
        return f"makespan {format_number(makespan)} is optimal"
    if bound <= 0:
        return f"the orientation has makespan {format_number(makespan)}; no lower bound is proved"
    proved = (
        f"makespan {format_number(makespan)}, and the optimum is at least {format_number(bound)}"
    )
    if makespan > LARGEST_RATIO * bound:
        return proved
    return f"{proved}: within a factor {format_ratio(makespan, bound)}"


def _positions(instance: Instance, document: Mapping[str, Any]) -> Sequence[int] | None:
    if document.get("heads") is None:
        return None
    heads = listed_under(document["heads"], "heads")
    if len(heads) != len(instance):
        raise OrientationError(
            f"there are {len(heads)} heads for {len(instance)} edges: "
            "is this another instance's solution?"
        )
    positions = find_heads(instance, heads)
    if len(strays := np.flatnonzero(positions == NO_HEAD)):
        raise OrientationError(
            f"the head of {edge_name(instance, strays[0])} is {quoted(heads[strays[0]])}, "
            "which is neither of its ends"
        )
    return index_array(positions)

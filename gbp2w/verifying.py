"""`verify`: turn a solution document into plain claims, and let `proofs_checks` judge them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from numbers import Integral
from os import PathLike
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.arrays import index_array
from gbp2w.core.rationals import format_number, format_ratio, simplest, to_number
from gbp2w.errors import InputError, quoted
from gbp2w.formats.cases import cases_from_json
from gbp2w.formats.files.source import reading
from gbp2w.formats.heads import NO_HEAD, edge_name, find_heads
from gbp2w.formats.notes import Notes
from gbp2w.instance import Instance
from gbp2w.judging import ComingGraph, judge
from gbp2w.solution import FORMAT, FORMAT_WITH_CASES
from gbp2w.verdict import Verdict
from proofs_checks import CheckError, Claims
from proofs_checks.claims import NUMBERS
from proofs_checks.errors import OrientationError
from proofs_checks.graph import Number

KEYS = {"format", "status", "step", "heads", "certificate", *NUMBERS}
LARGEST_RATIO = 10**limits.DIGITS


def verify_file(instance: Instance, path: str | PathLike[str], max_load: Number | None) -> Verdict:
    from gbp2w.formats.solution_files import read_solution

    notes = Notes()
    with ComingGraph(instance) as coming:
        try:
            document = read_solution(instance, path, notes)
        except OrientationError as error:
            return Verdict(False, str(error), warnings=tuple(notes.warnings))
        with reading(path):
            verdict = _verdict(instance, coming, document, max_load)
    return replace(verdict, warnings=(*notes.warnings, *verdict.warnings))


def verify_document(
    instance: Instance, document: Mapping[str, Any], max_load: Number | None
) -> Verdict:
    with ComingGraph(instance) as coming:
        return _verdict(instance, coming, document, max_load)


def _verdict(
    instance: Instance, coming: ComingGraph, document: Mapping[str, Any], max_load: Number | None
) -> Verdict:
    """A document that is not in the format is an `InputError`; one that is false is rejected."""
    try:
        claims, graph = _claims(document), coming.result()
        graph.edge_name = partial(edge_name, instance)  # type: ignore[method-assign]  # with ids
        makespan = judge(graph, claims, partial(_positions, instance, document), max_load)
    except CheckError as error:
        return Verdict(False, str(error))
    unknown = [quoted(key) for key in document if key not in KEYS]
    certificate = document.get("certificate") or ()
    proof = "prices" if claims.cases is None else "cases"
    unknown += [f"{quoted(key)} in the certificate" for key in certificate if key != proof]
    warnings = [f"{key} is not in the format: not checked" for key in unknown]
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


def _claims(document: Mapping[str, Any]) -> Claims:
    """All but the heads."""
    if document.get("format", FORMAT) not in (FORMAT, FORMAT_WITH_CASES):
        raise InputError(
            f"the format is {quoted(document['format'])}; "
            f"this version reads {FORMAT} and {FORMAT_WITH_CASES}"
        )
    if "heads" not in document and "status" not in document:
        raise InputError("this is not a solution: it has neither 'heads' nor 'status'")
    stated: dict[str, Any] = {}
    for key in NUMBERS:
        if document.get(key) is not None:
            try:
                stated[key] = to_number(document[key], limits.SOLUTION_DIGITS)
            except InputError as error:
                raise InputError(f"{key} {error}") from None
            _check_length(key, stated[key].numerator, stated[key].denominator)
    for key in ("status", "step"):
        if not isinstance(document.get(key), str | None):
            raise InputError(f"{key} must be text, not {quoted(document[key])}")
        stated[key] = document.get(key)
    certificate = document.get("certificate")
    if document.get("format") == FORMAT_WITH_CASES:
        cases = certificate.get("cases") if isinstance(certificate, Mapping) else None
        stated["cases"] = cases_from_json(cases)
    elif certificate is not None:
        prices = certificate.get("prices") if isinstance(certificate, Mapping) else None
        stated["prices"] = _entries(prices, "certificate.prices")
        if set(map(type, stated["prices"])) - {int}:
            stated["prices"] = [_price(price) for price in stated["prices"]]
        whole = [price for price in set(stated["prices"]) if isinstance(price, int)]
        _check_length("a price", *whole)
    return Claims(**stated)


def _check_length(what: str, *integers: int) -> None:
    if max(map(abs, integers), default=0) >= limits.TOO_LONG:
        raise InputError(f"{what} has more than {limits.SOLUTION_DIGITS} digits, written in full")


def _entries(value: object, key: str) -> Sequence[Any]:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return list(value.tolist())
    if not isinstance(value, list | tuple):
        raise InputError(f"{key} must be a list, not {quoted(value)}")
    return value


def _price(price: object) -> object:
    """An integer as such; anything else as short text, for the checker to refuse."""
    if isinstance(price, Integral) and not isinstance(price, bool):
        return int(price)
    return quoted(price)


def _positions(instance: Instance, document: Mapping[str, Any]) -> Sequence[int] | None:
    if document.get("heads") is None:
        return None
    heads = _entries(document["heads"], "heads")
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

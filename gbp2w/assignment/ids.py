"""Matches a JSON answer to the jobs by its key `ids`, as dumps change their order."""

from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gbp2w.assignment.match import NO_ROW
from gbp2w.core.arrays import Ints
from gbp2w.core.ragged import RaggedArray
from gbp2w.errors import InputError, quoted
from gbp2w.model.document import as_list
from gbp2w.model.instance import Instance, job_ids, only_rows
from gbp2w.model.names import canonical
from gbp2w.reading.messages import Notes
from proofs_checks.errors import OrientationError

BY_POSITION = "so its heads are taken in the instance's order, which must not have changed"


def places_by_id(instance: Instance, document: Mapping[str, Any], notes: Notes) -> Ints | None:
    """Give each job its place in the answer, or `NO_ROW`. Give None if position must do."""
    if not instance.table.id_columns or not len(instance):
        return None
    if document.get("ids") is None:
        if "format" in document and len(instance) > 1:
            notes.warn(f"the answer has no ids, {BY_POSITION}")
        return None
    given, own = canonical(as_list(document["ids"], "ids")), canonical(job_ids(instance))
    if document.get("heads") is not None and len(as_list(document["heads"], "heads")) != len(given):
        raise InputError("ids and heads differ in length")
    if given == own:
        return np.arange(len(own))
    places: defaultdict[str, deque[int]] = defaultdict(deque)
    for place, name in enumerate(given):
        places[name].append(place)
    if len(places) < len(given):
        notes.warn("some of the answer's ids repeat, and those jobs are taken in their order")
    found = np.array([places[name].popleft() if places.get(name) else NO_ROW for name in own])
    if len(given) == len(own) and (found == NO_ROW).all():
        notes.warn(f"none of the answer's ids is the instance's, {BY_POSITION}")
        return None
    return found


def spare_ids(document: Mapping[str, Any], places: Ints) -> list[str]:
    """List the answer's jobs that the instance lacks."""
    ids = document["ids"]
    return [quoted(ids[at]) for at in np.setdiff1d(np.arange(len(ids)), places).tolist()]


def heads_by_id(document: Mapping[str, Any], places: Ints) -> list[Any]:
    heads = [*as_list(document.get("heads"), "heads"), ""]  # `NO_ROW` picks the last entry.
    return [heads[place] for place in places.tolist()]


def in_the_answers_order(
    instance: Instance, document: Mapping[str, Any], places: Ints
) -> tuple[Instance, Ints]:
    """Return the instance as the answer's proofs count it, and for each job its row until now."""
    if spare := spare_ids(document, places):
        raise OrientationError(f"the answer has the job {spare[0]}, which the instance lacks")
    if len(lacking := np.flatnonzero(places == NO_ROW)):
        raise OrientationError(f"the answer lacks the job {quoted(job_ids(instance, lacking)[0])}")
    rows = np.argsort(places)
    if (rows != np.arange(len(rows))).any():
        instance = only_rows(instance, rows)
    if document.get("machines") is not None:  # A proof by cases follows each job's machines.
        names, lists = canonical(instance.vertices), []
        for own, given in zip(
            instance.machines.tuples(), as_list(document["machines"], "machines"), strict=False
        ):
            order = {name: at for at, name in enumerate(canonical(as_list(given, "machines")))}
            lists.append([v for _, v in sorted((order.get(names[v], 0), v) for v in own)])
        if len(lists) != len(instance):
            raise InputError("ids and machines differ in length")
        instance = replace(instance, machines=RaggedArray.of(lists))
    return instance, rows

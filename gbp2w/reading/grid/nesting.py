"""Applies `--records`: unrolls the lists on a path through nested data, into one flat table.

With the path `topics.partitions`, the document

    {"topics": [{"topic": "logs", "partitions": [{"partition": 0}, {"partition": 1}]}]}

gives the records (logs, 0) and (logs, 1). An object of objects is a list too, and its keys become a
column with the step's name. A field that an inner record has too is carried down as `topics.name`.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gbp2w.errors import InputError, counted, listed, quoted
from gbp2w.reading.messages import MOST_LISTED, Notes

Record = dict[Any, Any]
LISTS = (list, tuple, np.ndarray)
TOP = "key"  # The keys of the top object stand in a column of this name.
DEEPEST = 6  # Advice looks for records this many steps down.


def unrolled(document: Any, path: str, notes: Notes) -> list[Record]:
    steps = [step for step in str(path).split(".") if step]
    places: list[tuple[Record, Any]] = [({}, document)]  # Each has what is carried, and a value.
    owners: dict[Any, str] = {}  # For each carried field, the step that it came from.
    for name, following in zip([TOP, *steps], [*steps, None], strict=True):
        if not all(_is_collection(value, following) for _, value in places):
            if following is None:
                raise InputError(f"{quoted(path)} holds neither records nor lists")
            holders = [(carried, value) for carried, value in places if isinstance(value, Mapping)]
            others = dict.fromkeys(key for _, value in holders for key in value if key != following)
            notes.leave_out("key", list(others))
            places = _step_down(holders, following, len(places), notes)
            continue
        pairs = [(carried, own) for carried, value in places for own in _records(value, name)]
        fields = {key for _, own in pairs for key in own} - {following}
        renamed = {key: f"{owners[key]}.{key}" for key in fields & owners.keys()}
        owners = {renamed.get(key, key): step for key, step in owners.items()}
        owners |= dict.fromkeys(fields, name)
        records = [
            {renamed.get(key, key): cell for key, cell in carried.items()} | own
            for carried, own in pairs
        ]
        if following is not None:
            own_fields = [{k: v for k, v in each.items() if k != following} for each in records]
            holders = list(zip(own_fields, records, strict=True))
            places = _step_down(holders, following, len(records), notes)
    return records


def paths_to_records(value: Any, depth: int = DEEPEST) -> Iterator[list[str]]:
    """Yield the paths on which records seem to lie, inner ones first. It looks at few of them."""
    is_collection = _is_collection(value, None) and len(value)
    members = _records(value, TOP)[:3] if is_collection else []
    # An object with one object in it is more likely a wrapper than a list of one.
    if isinstance(value, Mapping) and (len(value) == 1 or not is_collection):
        members = [dict(value)]
    inner = {key: each for member in members for key, each in member.items() if key != "values"}
    for key, each in inner.items() if depth else ():
        yield from ([key, *path] for path in paths_to_records(each, depth - 1))
    if is_collection:
        yield []


def _is_collection(value: Any, following: str | None) -> bool:
    """Tell whether a value lists records, or is a single object on the way to them."""
    if isinstance(value, LISTS):
        return all(isinstance(each, Mapping) for each in value)
    if not isinstance(value, Mapping):
        return False
    if following is None:
        return all(isinstance(each, (Mapping, *LISTS)) for each in value.values())
    if not all(isinstance(each, Mapping) for each in value.values()):
        return False
    holders = [following in each for each in value.values()]
    return all(holders) if following in value else any(holders)


def _records(value: Any, name: str) -> list[Record]:
    if not isinstance(value, Mapping):
        return [dict(each) for each in value]
    return [
        {name: key, **{f"{name}.{k}" if k == name else k: cell for k, cell in each.items()}}
        if isinstance(each, Mapping)
        else {name: key, "values": each}
        for key, each in value.items()
    ]


def _step_down(
    holders: list[tuple[Record, Any]], step: str, count: int, notes: Notes
) -> list[tuple[Record, Any]]:
    """Go to each holder's value under this key, and say how many of `count` have nothing there."""
    places = [(carried, each[step]) for carried, each in holders if each.get(step) is not None]
    if not places and count:
        keys = list(dict.fromkeys(quoted(key) for _, each in holders for key in each))
        there = f"; the keys there are {listed(keys, most=MOST_LISTED)}" if keys else ""
        raise InputError(f"the path to the records has no key {quoted(step)}{there}")
    if empty := count - sum(not _is_empty(value) for _, value in places):
        notes.left_out.append(f"{counted(empty, 'record')} with nothing under {quoted(step)}")
    return places


def _is_empty(value: Any) -> bool:
    return isinstance(value, (Mapping, *LISTS)) and not len(value)

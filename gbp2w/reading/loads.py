"""Adds dedicated loads to an instance."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from gbp2w.core.limits import check_denominator
from gbp2w.core.rationals import to_amount
from gbp2w.core.units import convert, split_unit
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.instance import Instance
from gbp2w.reading.layout.headings import refuse_capacity
from gbp2w.reading.messages import Notes
from gbp2w.reading.values.names import is_name
from gbp2w.reading.values.weights import plain_amounts
from proofs_checks.graph import Number


def with_loads(instance: Instance, loads: Mapping[Any, Any]) -> Instance:
    """Add these loads to those that the instance has."""
    if not loads:
        return instance
    amounts = plain_amounts(list(loads.values()), has_points=True) or [
        in_units_of(instance, value, f"vertex {quoted(name)}: the load")
        for name, value in loads.items()
    ]
    summed = dict(instance.loads)
    for name, amount in zip(loads, amounts, strict=True):
        summed[name] = summed[name] + amount if name in summed else amount
    check_denominator([*instance.weight_values, *summed.values()])
    vertices = list(dict.fromkeys(chain(instance.vertices, summed)))
    return replace(instance, vertices=vertices, loads=summed)


def with_given_loads(instance: Instance, loads: Any, notes: Notes) -> Instance:
    """Add loads from outside the instance. A name that it lacks may be a slip, so that is said."""
    if not hasattr(loads, "items"):
        raise InputError(f"loads must map vertices to numbers, not be {quoted(loads)}")
    refuse_capacity(getattr(loads, "name", ""))
    known, named = set(instance.vertices), {}
    for given, value in loads.items():
        if not is_name(given):
            raise InputError(f"in the loads, {quoted(given)} cannot name a vertex")
        if (name := vertex_named(given, known)) in named:
            raise InputError(f"the loads name vertex {quoted(name)} twice")
        named[name] = value
    loaded = with_loads(instance, named)
    if added := loaded.vertices[len(instance.vertices) :]:
        notes.warn(
            f"the loads name {counted(len(added), 'vertex', 'vertices')} that the graph does not, "
            f"such as {quoted(added[0])}: added without edges"
        )
    return loaded


def vertex_named(given: Hashable, known: set[Hashable]) -> Hashable:
    """Give the vertex that is meant. Names from a file are text, so 7 may mean "7"."""
    return str(given) if given not in known and str(given) in known else given


def in_units_of(instance: Instance, value: object, what: str) -> Number:
    """Read an amount in the weights' unit, which a bare number has already."""
    amount, unit = split_unit(value)
    number = to_amount(amount, what)
    try:
        return convert(number, unit, instance.unit or "bare weights") if unit else number
    except InputError as error:
        raise InputError(f"{what} {error}") from None

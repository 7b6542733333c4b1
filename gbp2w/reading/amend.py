"""Applies the options that change an instance once it is read: directions, loads, exclusions."""

from typing import Any

from gbp2w.model.instance import Instance
from gbp2w.reading.directions import merge_directions
from gbp2w.reading.exclusion import without_machines
from gbp2w.reading.loads import with_given_loads
from gbp2w.reading.loads_file import read_loads
from gbp2w.reading.messages import Option, Phrase
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.review.left_out import refuse_capacity


def amend(instance: Instance, loads: Any, options: ReadOptions, notes: Notes) -> Instance:
    if options.merge_directions:
        instance = merge_directions(instance, notes)
    if options.has_loads_file:
        loads = read_loads(loads, instance, options, notes)
    elif options.load is not None and not instance.loads:
        notes.warn(Phrase("{} has no effect: this file has no dedicated loads", Option("load")))
    if loads is not None:
        refuse_capacity(getattr(loads, "name", ""))
        instance = with_given_loads(instance, loads, notes)
    if options.exclude is not None:
        instance = without_machines(instance, options.exclude, notes)
    return instance

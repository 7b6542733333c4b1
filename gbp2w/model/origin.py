"""What an instance remembers of its source, beyond the problem itself. The solver reads none of it.

Each class has its own readers: `Origin` is for the summary, `SourceTable` is for writing an answer
and for matching one to its jobs, and `SourceGraph` is for giving a graph back with its attributes.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.pickling.old_modules import old_name
from proofs_checks.graph import Number

Attributes = Mapping[Any, Any]
ABSENT = -1  # A row that lacks an attribute has this code, which points at a last value of None.
__getattr__ = old_name  # Old pickles name two more classes of this module.


@dataclass(frozen=True)
class Origin:
    """How the instance was read."""

    description: str = ""
    warnings: tuple[str, ...] = ()
    is_job_list: bool = False  # Its headings speak of jobs and machines, and not of a graph.
    declared_vertices: int = 0  # A header's count, which includes vertices that are not stored.
    likely_current: str | None = None  # A value for `--current`, if that was not given.


@dataclass(frozen=True, eq=False)
class SourceTable:
    """The source as a table with a row for each job. A graph's edge attributes are columns too."""

    columns: tuple[str, ...] = ("u", "v", "weight")  # These are in the source's order.
    # A graph's two ends are written from the instance. Other machines' columns are carried.
    end_columns: tuple[str, ...] = ("u", "v")
    machine_columns: tuple[str, ...] = ()  # The source's own headings above the machines.
    split: str | None = None  # What stands between machines in a cell, if the user has said.
    weight_column: str = "weight"
    ignores_weights: bool = False  # Every weight is 1, whatever the weight column holds.
    kinds: Mapping[str, Number] = field(default_factory=dict)  # The cells that a weight map read.
    id_columns: tuple[Hashable, ...] = ()  # These carried columns name a job together.
    carried: Mapping[Hashable, Column] = field(default_factory=dict)  # These go to the output.
    # If each row of the source was a copy, this has a line for each: its job, its machine, and its
    # place in `copy_cells`.
    copies: Ints | None = None
    copy_cells: Mapping[Hashable, Column] = field(default_factory=dict)
    has_head_column: bool = False  # It has an earlier answer's `head`, which is not carried.


@dataclass(frozen=True, eq=False)
class SourceGraph:
    """What a graph has beside its edges and their attributes."""

    edge_keys: Sequence[Hashable] | None = None
    vertex_attributes: Mapping[Hashable, Attributes] = field(default_factory=dict)
    graph_attributes: Attributes = field(default_factory=dict)
    keeps_attributes: bool = False  # The weights are the user's own objects, not text from a file.


def attribute_names(records: Sequence[Attributes]) -> list[Any]:
    """List the names that any of the records has, as they first come."""
    return list(dict.fromkeys(chain.from_iterable(records)))


def attribute_column(records: Sequence[Attributes], name: Hashable) -> Column:
    """Make a column of one attribute, which some of the records may lack."""
    has_it = np.array([name in record for record in records], bool)
    values = [record[name] for record in records if name in record]
    if has_it.all():
        return Column.listing(values)
    return Column([*values, None], np.where(has_it, np.cumsum(has_it) - 1, ABSENT))

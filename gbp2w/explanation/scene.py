"""One moment of the story: its words, and what to draw beside them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gbp2w.core.rationals import format_number
from gbp2w.errors import printable
from gbp2w.explanation.names import short_names
from gbp2w.explanation.story.event import Event
from gbp2w.explanation.story.story import Story
from gbp2w.model.instance import job_ids
from gbp2w.model.vocabulary import Say
from proofs_checks.graph import Number

Table = list[list[str]]  # The first row is the header.
Blocks = list[str | Table]
IN_TEXT, IN_PICTURE = 14, 7  # A number may take this many characters.


class Edge(NamedTuple):
    u: str
    v: str
    weight: Fraction


@dataclass(frozen=True, eq=False)
class Drawing:
    """A small instance, or a small part of a large one. Edges go by input row, from 1."""

    edges: dict[int, Edge]
    dedicated: dict[str, Fraction]
    names: dict[str, str]  # Each vertex's name, as it is shown.
    jobs: dict[int, str]  # The ids of the edges that have one, as they are shown.
    shortened: list[tuple[str, str]]  # Each name or id that is cut: as shown, and in full.
    machines: dict[int, list[str]]  # All the ends of each edge, of which `edges` has only two.
    say: Say

    @classmethod
    def of(cls, story: Story, rows: Collection[int] | None = None) -> "Drawing":
        """All of the problem, or these rows and their ends."""
        problem, instance = story.problem, story.solution.instance
        vertices = list(range(problem.n))
        if rows is not None:
            problem = problem.only(np.flatnonzero(np.isin(problem.rows + 1, list(rows))))
            vertices = np.unique(problem.machines.items).tolist()
        name = {vertex: str(problem.names[vertex]) for vertex in vertices}
        columns = (x.tolist() for x in (problem.rows, problem.u, problem.v, problem.w))
        edges = {
            row + 1: Edge(name[u], name[v], w * problem.unit)
            for row, u, v, w in zip(*columns, strict=True)
        }
        ids = job_ids(instance)
        jobs = {row: str(ids[row - 1]) for row in edges if ids[row - 1] is not None}
        names, job_names = short_names(name.values()), short_names(jobs.values())
        pairs = ((shown, printable(full)) for full, shown in (*names.items(), *job_names.items()))
        return cls(
            edges,
            {name[vertex]: int(problem.q[vertex]) * problem.unit for vertex in vertices},
            names,
            {row: job_names[job] for row, job in jobs.items()},
            [(shown, full) for shown, full in pairs if shown != full],
            {row: [name[end] for end in problem.machines[e]] for e, row in enumerate(edges)},
            story.say,
        )

    def only(self, rows: Collection[int]) -> "Drawing":
        edges = {row: edge for row, edge in self.edges.items() if row in rows}
        ends = {end for row in edges for end in self.machines[row]}
        dedicated = {vertex: q for vertex, q in self.dedicated.items() if vertex in ends}
        return replace(self, edges=edges, dedicated=dedicated)

    def tag(self, row: int) -> str:
        return self.say(f"e{row}")

    def label(self, row: int) -> str:
        return f"{self.tag(row)} ({self.jobs[row]})" if row in self.jobs else self.tag(row)

    def ends(self, row: int) -> str:
        return ", ".join(self.names[end] for end in self.machines[row])

    def weight_at_u(self, heads: Mapping[int, str]) -> dict[int, Fraction]:
        return {
            row: self.edges[row].weight if head == self.edges[row].u else Fraction(0)
            for row, head in heads.items()
        }

    def key_to_names(self) -> list[Table]:
        """Make a table of the names that are shortened, if there are any."""
        return [[["shown as", "in full"], *map(list, self.shortened)]] if self.shortened else []


@dataclass(frozen=True)
class Scene:
    title: str
    blocks: Blocks
    drawing: Drawing | None = None
    target: Fraction | None = None
    at_u: Mapping[int, Fraction] = field(default_factory=dict)  # An absent edge is not placed yet.
    # Each marked edge has the end that gained, or None.
    marked: Mapping[int, str | None] = field(default_factory=dict)
    focus: Collection[str] = ()  # The words are about these vertices.
    flow: Event | None = None
    matching: Sequence[Event] = ()
    certificate: Event | None = None
    shows_answer: bool = False  # Then the final loads are drawn, whatever the instance's size.


def shown_name(vertex: str, drawing: Drawing | None) -> str:
    return drawing.names[vertex] if drawing and vertex in drawing.names else printable(vertex)


def short(number: Number, room: int = IN_TEXT) -> str:
    """Spell a number exactly if it fits, and else mark it as rounded. Text keeps integers whole."""
    text = format_number(number)
    if len(text) <= room or (number.denominator == 1 and room == IN_TEXT):
        return text
    rounded = Decimal(number.numerator) / Decimal(number.denominator)
    return f"~{rounded:.{room // 2}g}".replace("e+", "e")


def loads_table(drawing: Drawing, heads: Mapping[int, str]) -> Table:
    rows = [[drawing.say("vertex"), "load", "from"]]
    for vertex, dedicated in drawing.dedicated.items():
        taken = {row: drawing.edges[row].weight for row, head in heads.items() if head == vertex}
        parts = [
            f"{drawing.jobs.get(row, drawing.tag(row))} ({short(w)})" for row, w in taken.items()
        ]
        if dedicated:
            parts.append(f"dedicated ({short(dedicated)})")
        load = dedicated + sum(taken.values())
        rows.append([drawing.names[vertex], short(load), ", ".join(parts)])
    return rows

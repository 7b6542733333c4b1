"""One moment of the story: its words, and what to draw beside them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from gbp2w.core.problem import Problem
from gbp2w.core.rationals import spell
from gbp2w.errors import printable
from gbp2w.explanation.story import Event
from proofs_checks.graph import Number

Table = list[list[str]]  # the first row is the header


class Edge(NamedTuple):
    u: str
    v: str
    weight: Fraction


@dataclass(frozen=True)
class Drawing:
    """A small instance, by input row and by name."""

    edges: dict[int, Edge]
    dedicated: dict[str, Fraction]

    @classmethod
    def of(cls, problem: Problem) -> "Drawing":
        names = [str(name) for name in problem.names]
        rows = zip(
            *(x.tolist() for x in (problem.rows, problem.u, problem.v, problem.w)), strict=True
        )
        return cls(
            {row + 1: Edge(names[u], names[v], w * problem.unit) for row, u, v, w in rows},
            {name: q * problem.unit for name, q in zip(names, problem.q.tolist(), strict=True)},
        )


@dataclass(frozen=True)
class Scene:
    title: str
    blocks: list[str | Table]
    target: Fraction | None = None
    at_u: Mapping[int, Fraction] = field(default_factory=dict)  # absent: the edge is not placed yet
    moved: Mapping[int, str] = field(default_factory=dict)  # edge -> the end that gained
    prices: Mapping[int, int] = field(default_factory=dict)
    flow: Event | None = None


def short(number: Number) -> str:
    """Exact if that is short enough to read; otherwise marked as rounded."""
    text = spell(number)
    if len(text) <= 12 or number.denominator == 1:
        return text
    return f"~{Decimal(number.numerator) / Decimal(number.denominator):.6g}"


def edge_label(row: int, drawing: Drawing | None) -> str:
    if drawing is None:
        return f"e{row}"
    edge = drawing.edges[row]
    return f"e{row} ({printable(edge.u)}-{printable(edge.v)})"

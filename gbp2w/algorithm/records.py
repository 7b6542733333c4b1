"""What the algorithm reports as it runs. `audit` checks these records; `explain` tells them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Flow
from proofs_checks.conditions import Shift


@dataclass(frozen=True)
class StepChosen:
    target: int
    step: str


@dataclass(frozen=True, eq=False)
class FlowFound:
    flow: Flow


@dataclass(frozen=True, eq=False)
class Refuted:
    """FAIL: the prices prove that OPT > target."""

    target: int
    step: str
    prices: Ints


@dataclass(frozen=True)
class Undecided:
    """Only with more than two weights: the LP's floats gave neither answer exactly."""


@dataclass(frozen=True, eq=False)
class OrientedAwayFromCycles:
    edges: Ints
    heads: Ints


@dataclass(frozen=True, eq=False)
class Matched:
    """Algorithm 3 has matched the s-edges, which completes `heads`."""

    flow: Flow
    s_edges: Ints
    heads: Ints


@dataclass(frozen=True, eq=False)
class RoundingBegan:
    problem: Problem  # in a finer unit, if the fractional point came from the LP
    target: int
    step: str
    at_u: Ints


@dataclass(frozen=True)
class Move:
    kind: Literal["leaf", "tree", "rotation"]
    vertex: int  # the leaf, or where the cycle starts
    shifts: tuple[Shift, ...]


@dataclass(frozen=True, eq=False)
class Oriented:
    target: int
    step: str
    heads: Ints


Record = (
    StepChosen
    | FlowFound
    | Refuted
    | Undecided
    | OrientedAwayFromCycles
    | Matched
    | RoundingBegan
    | Move
    | Oriented
)
Report = Callable[[Record], None]


def ignore(record: Record) -> None:
    """The report of a run that nobody watches."""

"""What the algorithm reports as it runs. `audit` checks these records; `explain` tells them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from gbp2w.algorithm.step import Step
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Part, Problem
from gbp2w.flow.network import Flow
from gbp2w.flow.spread import Spread

Shift = tuple[int, int, int]  # an edge, the end that gains, and the weight that moves


@dataclass(frozen=True)
class StepChosen:
    target: int
    step: Step


@dataclass(frozen=True, eq=False)
class FlowFound:
    flow: Flow


@dataclass(frozen=True, eq=False)
class Refuted:
    """FAIL: the prices prove that OPT > target."""

    target: int
    step: Step
    prices: Ints


@dataclass(frozen=True)
class Undecided:
    """Only with more than two weights: the LP's floats gave neither answer exactly."""


@dataclass(frozen=True, eq=False)
class OrientedAwayFromCycles:
    """Lemma 4 has oriented these edges, and goes on with `rest`."""

    target: int
    edges: Ints
    heads: Ints
    rest: Part


@dataclass(frozen=True, eq=False)
class Matched:
    """Algorithm 3 has matched each of the big `edges` to one of `heads`."""

    flow: Flow
    edges: Ints
    heads: Ints


@dataclass(frozen=True, eq=False)
class RoundingBegan:
    """Until it ends, edges and weights are those of this `problem`.

    That is a part of the whole after Lemma 4's removal, and in a finer unit after the 7/4 LP.
    """

    problem: Problem
    target: int
    step: Step
    at_u: Ints


@dataclass(frozen=True)
class Move:
    kind: Literal["leaf", "tree", "rotation"]
    vertex: int  # the leaf, or where the cycle starts
    shifts: tuple[Shift, ...]


@dataclass(frozen=True, eq=False)
class RoundingEnded:
    heads: Ints


@dataclass(frozen=True, eq=False)
class SpreadFound:
    """The flow for jobs with more than two machines."""

    target: int
    flow: Spread


@dataclass(frozen=True, eq=False)
class ForestFound:
    """The flow's parts, after weight was shifted round every cycle."""

    target: int
    flow: Spread
    parts: Ints


@dataclass(frozen=True, eq=False)
class ForestRounded:
    heads: Ints


@dataclass(frozen=True, eq=False)
class Oriented:
    target: int
    step: Step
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
    | RoundingEnded
    | SpreadFound
    | ForestFound
    | ForestRounded
    | Oriented
)
Report = Callable[[Record], None]


def ignore(record: Record) -> None:
    """The report of a run that nobody watches."""

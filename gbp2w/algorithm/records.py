"""What the algorithm reports as it runs. `audit` checks these records; `explain` tells them."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Part, Problem
from gbp2w.flow.network import Flow

Shift = tuple[int, int, int]  # An edge, the end that gains, and the weight that moves.
Report = Callable[[object], None]  # It is called with each of the records below.


class Step(StrEnum):
    """The cases of GB2W. The value is the paper's number for the step, which a solution states."""

    TOO_LARGE = "2"  # A weight or a dedicated load is above T.
    ALL_SMALL = "3"  # No edge is big.
    LEMMA_1 = "4"  # Every edge is big.
    LEMMA_2 = "5.1"
    LEMMA_3 = "5.2"
    LEMMA_4 = "5.3"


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

    After Lemma 4 has removed the edges that hang off cycles, that is only a part of the whole.
    """

    problem: Problem
    target: int
    step: str
    at_u: Ints


@dataclass(frozen=True)
class Move:
    kind: Literal["leaf", "tree", "rotation"]
    vertex: int  # This is the leaf, or the vertex where the cycle starts.
    shifts: tuple[Shift, ...]


@dataclass(frozen=True, eq=False)
class RoundingEnded:
    heads: Ints


@dataclass(frozen=True, eq=False)
class Oriented:
    target: int
    step: str
    heads: Ints


def ignore(record: object) -> None:
    """Take the reports of a run that nobody watches."""

"""Why a step applies at T and what its network is, in the instance's own numbers."""

from fractions import Fraction
from typing import NamedTuple

from gbp2w.algorithm.records import Step
from gbp2w.core.arrays import largest
from gbp2w.core.problem import Problem
from gbp2w.errors import counted
from gbp2w.explanation.scene import Blocks, short
from gbp2w.explanation.story.event import Event
from gbp2w.guarantees.any_weights import ANY_WEIGHTS

TITLES = {
    Step.TOO_LARGE: "Step 2",
    Step.ALL_SMALL: "Step 3",
    Step.LEMMA_1: "Step 4 (Lemma 1)",
    Step.LEMMA_2: "Step 5.1 (Lemma 2)",
    Step.LEMMA_3: "Step 5.2 (Lemma 3)",
    Step.LEMMA_4: "Step 5.3 (Lemma 4)",
    ANY_WEIGHTS: "more than two weights",
}
PROMISES = {
    Step.ALL_SMALL: "T + s",
    Step.LEMMA_1: "T",
    Step.LEMMA_2: "3T/2",
    Step.LEMMA_3: "3T/2",
    Step.LEMMA_4: "3T/2",
    ANY_WEIGHTS: "7T/4",
}
CUT = (
    "The flow cannot place everything, and its minimum cut shows where: the edges on the source's "
    "side compete for too little room. Each is priced in proportion to its units."
)
CAUSES = {
    "too large": "One edge is too heavy. It is priced at 1, and neither end can hold it.",
    "too many big edges": (
        "No vertex can take two big edges, but a connected group of them has more edges than "
        "vertices. Each of those is priced at 1."
    ),
    "forced edges": (
        "One of those edges is forced on a vertex that has no room for it. So its connected group "
        "of big edges has too few vertices that can take one. Each of them is priced at 1."
    ),
    "cut": CUT,
    "cut and forced edges": (
        f"{CUT} The cut counts on room that forced edges took. To prove that they are forced, each "
        "big edge in their connected group is priced higher by the same amount."
    ),
    "LP": "The LP has no solution. Its dual gives the prices.",
}


class Limit(NamedTuple):
    formula: str
    value: Fraction

    def __str__(self) -> str:
        return f"{self.formula} = {short(self.value)}"


def leaf_limit(step: str, target: Fraction) -> Limit:
    return Limit("3T/4", 3 * target / 4) if step == ANY_WEIGHTS else Limit("T/2", target / 2)


def times_t(ratio: Fraction) -> str:
    return f"{ratio.numerator}T" + (f"/{ratio.denominator}" if ratio.denominator > 1 else "")


def about_step(problem: Problem, step: str, target: Fraction) -> Blocks:
    r, s = problem.r * problem.unit, problem.s * problem.unit
    if step == Step.TOO_LARGE:
        if s > target:
            return [f"An edge has weight {short(s)} > T = {short(target)}, so it fits nowhere."]
        load = short(largest(problem.q) * problem.unit)
        return [f"A dedicated load is {load} > T = {short(target)}."]
    if not problem.m:
        return ["There are no edges, so there is nothing to choose."]
    big = f"An edge is big if its weight is above T/2 = {short(target / 2)}, and otherwise small."
    why, plan = _why(step, r, s, target)
    values = {"T": target, "T/2": target / 2, "r": r, "s": s}
    return [
        f"{big} {why}",
        plan,
        "The paper divides everything by T, so that its target is 1:",
        [
            ["", *values],
            ["here", *map(short, values.values())],
            ["in the paper", *(short(value / target) for value in values.values())],
        ],
    ]


def _why(step: str, r: Fraction, s: Fraction, target: Fraction) -> tuple[str, str]:
    half = short(target / 2)
    if step == Step.ALL_SMALL:
        return (
            f"No edge is big: s = {short(s)} <= T/2 = {half}.",
            "Let edges be split between their ends, find such a split by a flow, and round it. "
            f"That gives a makespan of at most T + s = {short(target + s)}.",
        )
    if step == ANY_WEIGHTS:
        return (
            f"The heaviest is big: s = {short(s)} > T/2 = {half}.",
            "The paper covers only two weights, so this is the algorithm of Ebenlendr, Krčál and "
            "Sgall. A linear program (LP) splits the edges between their ends. Rounding its "
            f"solution gives a makespan of at most 7T/4 = {short(7 * target / 4)}.",
        )
    if step == Step.LEMMA_1:
        return (
            f"Every edge is big: r = {short(r)} > T/2 = {half}.",
            "No vertex can take two edges. So each edge needs a vertex of its own where it fits: "
            "a matching, which gives a makespan of at most T.",
        )
    k = target // r
    upper, lower = short(k * target / (k + 1)), short((k - 1) * target / k)
    sizes = (
        f"The edges of weight s = {short(s)} (s-edges) are big, and those of weight r = {short(r)} "
        f"(r-edges) small. Within T, a vertex has room for k = floor(T/r) = {k} r-edges."
    )
    if step == Step.LEMMA_2:
        case = (
            f"s = {short(s)} >= kT/(k+1) = {upper}: no r-edge fits beside an s-edge, which "
            f"therefore counts as k = {k} of them."
        )
    elif step == Step.LEMMA_3:
        case = f"(k-1)T/k = {lower} <= s = {short(s)} < kT/(k+1) = {upper}. " + (
            f"As r + s = {short(r + s)} > T, Lemma 2's network serves: an s-edge counts as k = {k}."
            if r + s > target
            else f"As r + s = {short(r + s)} <= T, one r-edge fits beside an s-edge, which "
            f"counts as k - 1 = {k - 1}."
        )
    else:
        case = (
            f"s = {short(s)} < (k-1)T/k = {lower}, so r-edges fit beside an s-edge. A linear "
            "program, LP1, splits the edges between their ends, and its solution is rounded."
        )
    return sizes, f"{case} A success has a makespan of at most 3T/2 = {short(3 * target / 2)}."


def about_network(step: str, flow: Event) -> list[str]:
    if step == Step.LEMMA_1:
        return [
            "Each edge sends one unit of flow to one of its ends. A vertex takes one unit if an "
            "edge fits beside its dedicated load. Edges of weight s pass a buffer on the way, "
            "which is shut where that weight does not fit."
        ]
    if flow["units"] == "slots":
        units = flow["heavy_units"]
        return [
            "The flow counts slots, not weight. A vertex has k slots, each the size of an r-edge. "
            f"An r-edge sends 1 unit of flow, and an s-edge sends {units}.",
            "A dedicated load takes up beta_v slots, so vertex v has capacity k - beta_v: the most "
            "units that fit beside that load within T. The s-edges reach it through a buffer, "
            f"which passes {counted(units, 'unit')}, or none if no s-edge fits there.",
        ]
    text = "An edge sends its weight, and a vertex can take T less its dedicated load."
    if step == Step.LEMMA_4:
        text += (
            " Big edges reach it through a buffer of capacity s, which is its star constraint. So "
            "a flow that carries everything is a solution of LP1: x is an end's share of the flow."
        )
    return [text]


def conditions(problem: Problem, step: str, target: Fraction) -> list[str]:
    """Word conditions 1 to 4 as the checker applies them in this step."""
    s, t = problem.s * problem.unit, short(target)
    if step == Step.ALL_SMALL:
        return [f"every load <= T + s = {short(target + s)}", f"with a split edge, load <= T = {t}"]
    if step == ANY_WEIGHTS:
        most, split = f"7T/4 = {short(7 * target / 4)}", f"5T/4 = {short(5 * target / 4)}"
        trees = "in a tree of big split edges, the leaves' edges have <= T at their other ends"
    else:
        most, split = f"3T/2 = {short(3 * target / 2)}", f"T/2 + s = {short(target / 2 + s)}"
        trees = f"a vertex has <= s = {short(s)} of big edges"
    return [
        f"every load <= {most}",
        f"with a split edge, load <= {split}",
        f"with a big split edge, load <= T = {t}",
        f"tree constraints: {trees}",
    ]

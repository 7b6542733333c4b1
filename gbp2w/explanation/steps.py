"""Why a step applies at T and what its network is, in the instance's own numbers."""

from fractions import Fraction

from gbp2w.algorithm.step import Step
from gbp2w.core.arrays import largest
from gbp2w.core.problem import Problem
from gbp2w.explanation.scene import short
from gbp2w.explanation.story import Event

TITLES = {
    Step.TOO_LARGE: "Step 2",
    Step.ALL_SMALL: "Step 3",
    Step.LEMMA_1: "Step 4 (Lemma 1)",
    Step.LEMMA_2: "Step 5.1 (Lemma 2)",
    Step.LEMMA_3: "Step 5.2 (Lemma 3)",
    Step.LEMMA_4: "Step 5.3 (Lemma 4)",
    Step.ANY_WEIGHTS: "the LP for any weights",
}
SLOTS = (
    "A vertex's capacity is the most units that fit beside its dedicated load. Its buffer lets "
    "one s-edge's units through, or none if an s-edge does not fit."
)


def why_step(problem: Problem, step: Step, target: Fraction) -> list[str]:
    r, s, half = problem.r * problem.unit, problem.s * problem.unit, short(target / 2)
    if step == Step.TOO_LARGE:
        if s > target:
            return [f"An edge has weight {short(s)} > T = {short(target)}, so it fits nowhere."]
        return [
            f"A dedicated load is {short(largest(problem.q) * problem.unit)} > T = {short(target)}."
        ]
    if step == Step.ALL_SMALL:
        return [
            f"No edge is big: s = {short(s)} <= T/2 = {half}.",
            "Let edges be split between their ends, find such a split by a flow, and round it. "
            f"That gives a makespan of at most T + s = {short(target + s)}.",
        ]
    if step == Step.ANY_WEIGHTS:
        return [
            f"There are more than two weights, and the largest is big: {short(s)} > T/2 = {half}.",
            "An LP splits the edges so that loads stay within T, and no vertex holds more than one "
            f"big edge in all. Rounding it gives at most 7T/4 = {short(7 * target / 4)}.",
        ]
    if step == Step.LEMMA_1:
        return [
            f"Every edge is big: r = {short(r)} > T/2 = {half}.",
            "No vertex can take two edges, so a matching decides, with a makespan of at most T.",
        ]
    return _why_step5(step, r, s, target)


def _why_step5(step: Step, r: Fraction, s: Fraction, target: Fraction) -> list[str]:
    k = target // r
    upper, lower = short(k * target / (k + 1)), short((k - 1) * target / k)
    sizes = (
        f"r = {short(r)} <= T/2 = {short(target / 2)} < s = {short(s)}: s-edges are big, r-edges "
        f"small. A vertex has room for k = floor(T/r) = {k} r-edges."
    )
    promise = f"The makespan will be at most 3T/2 = {short(3 * target / 2)}."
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
            f"s = {short(s)} < (k-1)T/k = {lower}. LP1 splits the edges so that loads stay within "
            "T, and no vertex holds more than one big edge in all."
        )
    return [sizes, f"{case} {promise}"]


def about_network(step: Step, flow: Event) -> str:
    if step == Step.LEMMA_1:
        return "Each edge is one unit of flow, and each vertex can take one if it fits."
    if flow["units"] == "slots":
        return f"An r-edge is 1 unit of flow, and an s-edge {flow['heavy_units']}. {SLOTS}"
    text = "An edge sends its weight, and a vertex can take T less its dedicated load."
    if step == Step.LEMMA_4:
        text += " Big edges pass a buffer of capacity s, which enforces LP1's tree constraints."
    return text


def conditions(problem: Problem, step: Step, target: Fraction) -> list[str]:
    """Conditions 1 to 4 as the checker applies them in this step."""
    s = problem.s * problem.unit
    if step == Step.ALL_SMALL:
        return [f"every load <= T + s = {short(target + s)}", "with a split edge, load <= T"]
    most, split, inward = (
        (f"7T/4 = {short(7 * target / 4)}", f"5T/4 = {short(5 * target / 4)}", "inward weight <= T")
        if step == Step.ANY_WEIGHTS
        else (
            f"3T/2 = {short(3 * target / 2)}",
            f"T/2 + s = {short(target / 2 + s)}",
            "big weight at a vertex <= s",
        )
    )
    return [
        f"every load <= {most}",
        f"with a split edge, load <= {split}",
        f"with a big split edge, load <= T = {short(target)}",
        f"tree constraints: {inward}",
    ]

"""Each lemma's bound, worked out at one vertex in the instance's numbers."""

from fractions import Fraction

from gbp2w.algorithm.records import Step
from gbp2w.errors import counted
from gbp2w.explanation.narration.steps import Limit, leaf_limit, times_t
from gbp2w.explanation.scene import short
from gbp2w.explanation.story.event import Event
from gbp2w.guarantees.any_weights import ANY_WEIGHTS


def bound_of_matching(vertex: Event, target: Fraction) -> list[str]:
    """Tell why Lemma 1's bound holds at this vertex."""
    q, load = vertex["dedicated_load"], vertex["load"]
    if not vertex["big_edges"]:
        return [
            f"It takes no edge, and Step 2 saw to it that q = {short(q)} <= T = {short(target)}."
        ]
    return [
        "It takes one edge, and the network let that through only because it fits: "
        f"q + weight = {short(q)} + {short(load - q)} = {short(load)} <= T = {short(target)}."
    ]


def bound_of_slots(
    vertex: Event, target: Fraction, r: Fraction, s: Fraction, units: int
) -> list[str]:
    """Tell why the bound of Lemma 2 or 3 holds at this vertex."""
    q, capacity = vertex["dedicated_load"], vertex["capacity"]
    limit = f"3T/2 = {short(3 * target / 2)}"
    if not vertex["big_edges"]:
        most = q + capacity * r
        return [
            f"It takes no s-edge, only the {counted(vertex['small_edges'], 'r-edge')} "
            f"that flowed to it. Its capacity allows {capacity}, so its load is at most "
            f"q + {_times_r(capacity)} = {short(q)} + {capacity} * {short(r)} = {short(most)} <= "
            f"{f'T = {short(target)}' if most <= target else limit}."
        ]
    half = (units + 1) // 2
    small, fitting = capacity - half, (target - q - s) // r
    most = q + s + small * r
    counting = (
        f"It takes an s-edge, so at least {half} of that edge's {counted(units, 'unit')} had "
        f"flowed to it. Its capacity is {capacity}, which left room for at most {capacity} - "
        f"{half} = {counted(small, 'r-edge')}; it has {vertex['small_edges']}. So its load is at "
        f"most q + s + {_times_r(small)} = {short(q)} + {short(s)} + {small} * {short(r)} = "
        f"{short(most)} <= {limit}."
    )
    extra = small - fitting
    if 2 * extra * r > target:  # Only in Lemma 3, for odd k, where k r-edges fit but not r + s.
        k = capacity
        return [
            counting,
            f"That is no accident. Here k r-edges fit, so q + kr = {short(q + k * r)} <= T. Also "
            f"r + s = {short(r + s)} <= T. The load is at most these two less (k+1)r/2 = "
            f"{short((k + 1) * r / 2)}, which is above T/2. That leaves under T + T - T/2.",
        ]
    within = f"q + s + r = {short(q + s + r)}" if fitting else f"q + s = {short(q + s)}"
    return [
        counting,
        f"That is no accident. The network admits the s-edge only because {within} <= T. The "
        f"{'other ' if fitting else ''}r-edges fill at most half of the k slots, so they weigh at "
        f"most {short(extra * r)} <= T/2 = {short(target / 2)}. Together that is T + T/2.",
    ]


def _times_r(count: int) -> str:
    return "r" if count == 1 else f"{count}r"


def bound_of_rounding(vertex: Event, step: str, target: Fraction, s: Fraction) -> list[str]:
    """Step 3, Lemma 4 and more weights: a condition bounds the load before its last gain."""
    gain = vertex.get("last_gain")
    if gain is None:
        return [
            "No move raised its load, so it is within T, as it was at the fractional point: "
            f"{short(vertex['load'])} <= T = {short(target)}."
        ]
    before, amount = gain["load_before"], gain["amount"]
    is_big = 2 * gain["weight"] > target
    had = "a big split edge, so by condition 3" if is_big else "a split edge, so by condition 2"
    start = _limit_before(step, is_big, target, s)
    reason, rise = _limit_of_gain(step, gain, target, s)
    ratio = Fraction(7, 4) if step == ANY_WEIGHTS else Fraction(3, 2)
    most, promise = start.value + rise.value, Limit(times_t(ratio), ratio * target)
    within = promise if most == promise.value else f"{short(most)} <= {promise}"
    return [
        f"Its load last rose in a {gain['move']} assignment. Before that it had {had} its load was "
        f"{short(before)} <= {start}. It gained {short(amount)} of e{gain['edge']}. {reason} "
        f"{rise}.",
        f"So its load is at most {short(before)} + {short(amount)} = {short(before + amount)}, and "
        f"could not have passed {start.formula} + {rise.formula} = {within}.",
    ]


def _limit_before(step: str, is_big: bool, target: Fraction, s: Fraction) -> Limit:
    if is_big or step == Step.ALL_SMALL:
        return Limit("T", target)
    if step == ANY_WEIGHTS:
        return Limit("5T/4", 5 * target / 4)
    return Limit("T/2 + s", target / 2 + s)


def _limit_of_gain(step: str, gain: Event, target: Fraction, s: Fraction) -> tuple[str, Limit]:
    if step == Step.ALL_SMALL:
        return "That is part of one edge, so less than", Limit("s", s)
    if 2 * gain["weight"] <= target:
        if step == ANY_WEIGHTS:
            return "That is part of a small edge, so less than", Limit("T/2", target / 2)
        return "In this lemma r + s <= T, and the gain is less than", Limit("r", gain["weight"])
    leaf = leaf_limit(step, target)
    if gain["move"] == "leaf":
        return "A leaf assignment adds at most", leaf
    whole = Limit("T", target) if step == ANY_WEIGHTS else Limit("s", s)
    return (
        f"The root's edge had more than {leaf.formula} at its other end. So by condition 4, a "
        "vertex of the tree gains less than",
        Limit(f"{whole.formula} - {leaf.formula}", whole.value - leaf.value),
    )

"""The inner loops of the flips. `flips` explains the method."""

from typing import NamedTuple

from gbp2w.core.compiled import IntBuffer, draw

WINDOW = 128  # One visit to a machine weighs at most this many of its jobs,
CHOICES = 8  # and at most this many of each job's machines.


class Slots(NamedTuple):
    """Machine v holds the jobs in the slots from first[v] up to first[v] + size[v]."""

    first: IntBuffer
    size: IntBuffer
    other: IntBuffer  # For each slot, the machine that its job would go to.
    weight: IntBuffer
    job: IntBuffer


class State(NamedTuple):
    heads: IntBuffer  # For each job, its machine.
    # These two are the ragged array of each job's machines. A graph's are empty.
    offsets: IntBuffer
    machines: IntBuffer
    overload: IntBuffer  # For each machine, its load less its capacity.
    penalty: IntBuffer  # For each machine, what a unit of overload costs there.
    queue: IntBuffer  # A ring that holds exactly the overloaded machines.
    # Three numbers that last from one call to the next: where the ring begins, how many it holds,
    # and how many penalties were raised since they last faded.
    counters: IntBuffer
    random: IntBuffer


def fill_slots(
    slots: Slots, u: IntBuffer, v: IntBuffer, weight: IntBuffer, heads: IntBuffer
) -> None:
    for job in range(len(heads)):
        slot = slots.first[heads[job]] + slots.size[heads[job]]
        slots.size[heads[job]] += 1
        slots.other[slot] = v[job] if heads[job] == u[job] else u[job]
        slots.weight[slot], slots.job[slot] = weight[job], job


def flip_jobs(slots: Slots, state: State, surcharge: int, work: int) -> int:
    """Visit the overloaded machines in turn, for so much work. Return how few they were at best."""
    first, size, other, weight, job = slots
    heads, _, _, overload, penalty, queue, counters, random = state
    start, length, raises = counters[0], counters[1], counters[2]
    fewest, n = length, len(queue)
    while length > 0 and work > 0:
        v = queue[start]
        start, length = start + 1 if start + 1 < n else 0, length - 1
        low, high = first[v], first[v] + size[v]
        if high - low > WINDOW:
            low += draw(random, high - low - WINDOW + 1)
            high = low + WINDOW
        work -= high - low + 2
        if len(state.machines):
            work -= choose_others(slots, state, v, low, high, surcharge)

        # Find the flip that lowers the cost most. Of equals, each has the same chance.
        over, best_gain, chosen, ties = overload[v], 0, -1, 0
        for slot in range(low, high):
            w, x = weight[slot], other[slot]
            gain, added = penalty[v] * (w if w < over else over + surcharge), overload[x] + w
            if added > 0:
                gain -= penalty[x] * (w if w < added else added + surcharge)
            if gain > best_gain:
                best_gain, chosen, ties = gain, slot, 1
            elif gain == best_gain and ties > 0:
                ties += 1
                if draw(random, ties) == 0:
                    chosen = slot
        # One time in eight, a machine that has no good flip makes any, which breaks cycles.
        if chosen < 0 and draw(random, 8) == 0:
            chosen = low + draw(random, high - low)

        if chosen < 0:
            penalty[v] += 1
            raises += 1
            if raises > n // 2 + 16:  # Let every penalty fade by an eighth, rounded at random.
                raises, shift = 0, draw(random, 8)
                for x in range(n):
                    penalty[x] = 1 + (7 * (penalty[x] - 1) + (shift + x) % 8) // 8
        else:
            w, x, moved = weight[chosen], other[chosen], job[chosen]
            size[v] -= 1
            last, free = first[v] + size[v], first[x] + size[x]
            weight[chosen], other[chosen], job[chosen] = weight[last], other[last], job[last]
            weight[free], other[free], job[free] = w, v, moved
            size[x] += 1
            heads[moved] = x
            overload[v] -= w
            overload[x] += w
            if 0 < overload[x] <= w:
                queue[(start + length) % n] = x
                length += 1
        if overload[v] > 0:
            queue[(start + length) % n] = v
            length += 1
        fewest = min(fewest, length)
    counters[0], counters[1], counters[2] = start, length, raises
    return fewest  # type: ignore[no-any-return]


def choose_others(slots: Slots, state: State, v: int, low: int, high: int, surcharge: int) -> int:
    """Point each of these slots at the machine where its job would cost least. Return the work."""
    work, shift = 0, draw(state.random, 1 << 20)
    for slot in range(low, high):
        job, w = slots.job[slot], slots.weight[slot]
        first, count = state.offsets[job], state.offsets[job + 1] - state.offsets[job]
        place, least = (shift + slot) % count, -1
        for _ in range(min(count, CHOICES)):
            x = state.machines[first + place]
            place, added = place + 1 if place + 1 < count else 0, state.overload[x] + w
            cost = state.penalty[x] * (w if w < added else added + surcharge) if added > 0 else 0
            if x != v and (least < 0 or cost < least):
                slots.other[slot], least = x, cost
        work += min(count, CHOICES)
    return work

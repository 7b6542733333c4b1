"""The local search's inner loop."""

from typing import NamedTuple

from gbp2w.core.compiling import Cells

WINDOW = 128  # the most edges that one look at a vertex weighs
CHOICES = 8  # the most machines of a job that it weighs
NOISE = 8  # one time in this many, a vertex with no good flip makes any, which breaks cycles
FITS_THE_CACHE, AHEAD = 50_000, 64  # vertices; with more than the first, so many are read ahead
MULTIPLIER, INCREMENT, MASK = 1103515245, 12345, 2**31 - 1  # a generator that fits in 64 bits


class Slots(NamedTuple):
    """Vertex v holds the edges in the slots from first[v] up to first[v] + size[v]."""

    first: Cells
    size: Cells
    other: Cells  # For each slot, the edge's other end,
    weight: Cells  # its weight,
    edge: Cells  # and its number.


class Machines(NamedTuple):
    """Job j has the machines from first[j] up to first[j + 1]. For a graph, both are empty."""

    first: Cells
    items: Cells


class Loads(NamedTuple):
    heads: Cells  # For each edge.
    overload: Cells  # For each vertex, its load less its capacity.
    penalty: Cells  # For each vertex, what a unit of overload costs there.
    queue: Cells  # A ring that holds exactly the overloaded vertices.


class Registers(NamedTuple):
    """Single numbers that last from one call to the next."""

    start: Cells  # Where the ring begins,
    length: Cells  # and how many it holds.
    random: Cells
    raises: Cells  # How many penalties were raised since they last faded.
    seen: Cells  # Takes the sum from `read_ahead`, or the compiler would drop the reads.


def fill_slots(
    slots: Slots, u: Cells, v: Cells, weight: Cells, heads: Cells, places: Cells
) -> None:
    """`places` is scratch. In one pass, each write would wait for the read that finds its slot."""
    for edge in range(len(heads)):
        places[edge] = slots.first[heads[edge]] + slots.size[heads[edge]]
        slots.size[heads[edge]] += 1
    for edge in range(len(heads)):
        slot = places[edge]
        slots.other[slot] = v[edge] if heads[edge] == u[edge] else u[edge]
        slots.weight[slot], slots.edge[slot] = weight[edge], edge


def read_ahead(slots: Slots, loads: Loads, start: int, count: int) -> int:
    """Bring into the cache what the next visits will read. Return a sum that nobody needs.

    A visit waits for each read in turn. Here no read depends on the one before, so they overlap.
    """
    queue, n, seen = loads.queue, len(loads.queue), 0
    stop = min(start + count, n)
    for place in range(start, stop):
        seen += slots.size[queue[place]] + loads.overload[queue[place]]
    for place in range(start, stop):
        seen += slots.other[slots.first[queue[place]]]
    for place in range(start, stop):
        first, size = slots.first[queue[place]], slots.size[queue[place]]
        for slot in range(first, first + min(size, AHEAD)):
            seen += loads.overload[slots.other[slot]] + slots.size[slots.other[slot]]
    return seen


def choose_others(
    slots: Slots,
    machines: Machines,
    loads: Loads,
    v: int,
    low: int,
    high: int,
    surcharge: int,
    random: int,
) -> int:
    """Make each slot's other end the machine where its job would cost least. Return the work."""
    work = 0
    for slot in range(low, high):
        job, w = slots.edge[slot], slots.weight[slot]
        first, count = machines.first[job], machines.first[job + 1] - machines.first[job]
        place, least = ((random >> 8) + slot) % count, -1
        for _ in range(min(count, CHOICES)):
            x = machines.items[first + place]
            place = place + 1 if place + 1 < count else 0
            added, cost = loads.overload[x] + w, 0
            if added > 0:
                cost = loads.penalty[x] * (w if w < added else added + surcharge)
            if x != v and (least < 0 or cost < least):
                slots.other[slot], least = x, cost
            work += 1
    return work


def flip_edges(
    slots: Slots,
    machines: Machines,
    loads: Loads,
    registers: Registers,
    surcharge: int,
    budget: int,
) -> int:
    """Visit overloaded vertices in turn, for `budget` work. Return how few there were at best.

    An overloaded vertex costs its penalty times (its overload + a surcharge). The surcharge gathers
    the overload in few places instead of spreading it thin. Flip the edge that most lowers the
    cost, ties at random. If no flip helps, raise the vertex's penalty. Old penalties fade.
    """
    first, size, other, weight, edge = slots
    heads, overload, penalty, queue = loads
    start, length = registers.start[0], registers.length[0]
    random, raises = registers.random[0], registers.raises[0]
    fewest: int = length
    n = len(queue)
    while length > 0 and budget > 0:
        if n > FITS_THE_CACHE and start % AHEAD == 0:
            registers.seen[0] = read_ahead(slots, loads, start, min(length, AHEAD))
        v = queue[start]
        start = start + 1 if start + 1 < n else 0
        length -= 1
        low, high = first[v], first[v] + size[v]
        if high - low > WINDOW:
            random = (random * MULTIPLIER + INCREMENT) & MASK
            low += (random >> 4) % (high - low - WINDOW + 1)
            high = low + WINDOW
        budget -= high - low + 2
        if len(machines.items):
            random = (random * MULTIPLIER + INCREMENT) & MASK
            budget -= choose_others(slots, machines, loads, v, low, high, surcharge, random)
        over, mine = overload[v], penalty[v]
        best_gain, chosen, ties = 0, -1, 0
        for slot in range(low, high):
            w, x = weight[slot], other[slot]
            gain = mine * (w if w < over else over + surcharge)
            added = overload[x] + w
            if added > 0:
                gain -= penalty[x] * (w if w < added else added + surcharge)
            if gain > best_gain:
                best_gain, chosen, ties = gain, slot, 1
            elif gain == best_gain and ties > 0:
                ties += 1
                random = (random * MULTIPLIER + INCREMENT) & MASK
                if (random >> 8) % ties == 0:
                    chosen = slot
        if chosen < 0:
            random = (random * MULTIPLIER + INCREMENT) & MASK
            if (random >> 8) % NOISE == 0:
                chosen = low + (random >> 8) // NOISE % (high - low)
        if chosen < 0:
            penalty[v] += 1
            raises += 1
            if raises > n // 2 + 16:
                raises = 0
                random = (random * MULTIPLIER + INCREMENT) & MASK
                for x in range(n):
                    penalty[x] = 1 + (7 * (penalty[x] - 1) + ((random >> 8) + x) % 8) // 8
        else:
            w, x, e = weight[chosen], other[chosen], edge[chosen]
            size[v] -= 1
            last, free = first[v] + size[v], first[x] + size[x]
            weight[chosen], other[chosen], edge[chosen] = weight[last], other[last], edge[last]
            weight[free], other[free], edge[free] = w, v, e
            size[x] += 1
            heads[e] = x
            overload[v] -= w
            overload[x] += w
            if 0 < overload[x] <= w:
                queue[(start + length) % n] = x
                length += 1
        if overload[v] > 0:
            queue[(start + length) % n] = v
            length += 1
        if length < fewest:
            fewest = length
    registers.start[0], registers.length[0] = start, length
    registers.random[0], registers.raises[0] = random, raises
    return fewest

"""The local search's inner loop. It runs as plain Python, or compiled, with the same result."""

from collections.abc import MutableSequence

Cells = MutableSequence[int]
WINDOW = 128  # the most edges that one look at a vertex weighs
NOISE = 8  # one time in this many, a stuck vertex flips any edge, which breaks cycles
MULTIPLIER, INCREMENT, MASK = 1103515245, 12345, 2**31 - 1  # a generator that fits in 64 bits


def flip_edges(
    first: Cells,
    count: Cells,
    other: Cells,
    weight: Cells,
    edge: Cells,
    heads: Cells,
    overload: Cells,
    penalty: Cells,
    queue: Cells,
    registers: Cells,
    budget: int,
) -> int:
    """Visit overloaded vertices in turn, for `budget` work. Return how few there were at best.

    An overloaded vertex costs its penalty times (its overload + a fine); the fine gathers the
    overload in few places instead of spreading it thin. Flip the edge that most lowers the cost,
    ties at random. If no flip helps, raise the vertex's penalty. Old penalties fade.

    Vertex v holds the edges in slots first[v] to first[v] + count[v]. `queue` is a ring of exactly
    the overloaded vertices. `registers` has the ring's start and length, the random state, the
    count of raises since the last fading, and the fine.
    """
    start, length, random = registers[0], registers[1], registers[2]
    raises, fine = registers[3], registers[4]
    fewest, n = length, len(queue)
    while length > 0 and budget > 0:
        v = queue[start]
        start = start + 1 if start + 1 < n else 0
        length -= 1
        low, high = first[v], first[v] + count[v]
        if high - low > WINDOW:
            random = (random * MULTIPLIER + INCREMENT) & MASK
            low += (random >> 4) % (high - low - WINDOW + 1)
            high = low + WINDOW
        budget -= high - low + 2
        over, mine = overload[v], penalty[v]
        best_gain, chosen, ties = 0, -1, 0
        for slot in range(low, high):
            w, x = weight[slot], other[slot]
            gain = mine * (w if w < over else over + fine)
            added = overload[x] + w
            if added > 0:
                gain -= penalty[x] * (w if w < added else added + fine)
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
            count[v] -= 1
            last, free = first[v] + count[v], first[x] + count[x]
            weight[chosen], other[chosen], edge[chosen] = weight[last], other[last], edge[last]
            weight[free], other[free], edge[free] = w, v, e
            count[x] += 1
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
    registers[0], registers[1], registers[2], registers[3] = start, length, random, raises
    return fewest

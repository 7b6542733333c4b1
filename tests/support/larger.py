"""Instances of tens and hundreds of edges, from a seeded `random.Random`."""

from gbp2w.testing.strategies import step_of


def sizes_for(random, step, highest_target):
    """Weights and a target at which this step applies."""
    while True:
        target = random.randint(12, highest_target)
        weights = sorted(random.sample(range(target // 7, target + 1), 5 if step == "LP" else 2))
        if step == "LP" and 2 * weights[0] <= target < 2 * weights[-1]:
            return weights, target
        if step_of(weights[0], weights[-1], target) == step:
            return weights, target


def _fill(random, weights, target, edges):
    """Rows whose first ends take them within the target, and the room that each vertex has left."""
    owned, room = [], []
    while len(owned) < edges or len(room) < 2:
        left = target - random.choice([0, 0, random.randrange(target // 3)])
        room.append(target)
        while len(owned) < edges and (fitting := [w for w in weights if w <= left]):
            weight = random.choice([fitting[-1], random.choice(fitting)])
            owned.append((len(room) - 1, weight))
            left -= weight
            room[-1] -= weight
    n = len(room)
    reach = random.choice([min(2, n - 1), n - 1])  # along a ring, or anywhere
    return [(u, (u + random.randint(1, reach)) % n, weight) for u, weight in owned], room


def _shuffled(random, rows):
    return [(*random.sample([u, v], 2), w) for u, v, w in random.sample(rows, len(rows))]


def nearly_full(random, weights, target, edges):
    """The optimum is near the target, on either side."""
    extra = random.randint(0, 2)
    rows, room = _fill(random, weights, target, edges - extra)
    rows += [(*random.sample(range(len(room)), 2), random.choice(weights)) for _ in range(extra)]
    loads = [(v, v, random.randint(0, left)) for v, left in enumerate(room)]
    return _shuffled(random, rows + loads)


def exactly_full(random, weights, target, edges):
    """The optimum is the target: one orientation has every load at it, so it is the average."""
    rows, room = _fill(random, weights, target, edges)
    return _shuffled(random, rows + [(v, v, left) for v, left in enumerate(room)])

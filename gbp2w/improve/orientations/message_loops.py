"""The inner loops of message passing. Their floats only propose an orientation.

A *slot* is one end of one edge, and what is said of a slot is in log-odds. A vertex's messages sum
over all sets of its edges that fit. To do that in 2^(d/2) steps for degree d, its slots are split
into a first and a second half, and each half's subsets are listed.
"""

from math import exp, log
from typing import NamedTuple

from gbp2w.core.compiled import FloatBuffer, IntBuffer

DAMPING = 0.3  # This part of an old message stays.
CERTAIN = 15.0  # Fields are clipped here, and messages at twice this, so that no choice is final.
TINY = 1e-280  # This keeps the logarithm finite where nothing fits.


class Vertices(NamedTuple):
    first: IntBuffer  # Vertex v has the slots from first[v] up to first[v + 1].
    twin: IntBuffer  # For each slot, the slot at the edge's other end.
    # The subsets of both halves of v stand from first_subset[v] on, each as a number: its bits,
    # plus the count of the first half's subsets if it is of the second half. In their order, a
    # subset of the first half fits with just those of the second half that come before it.
    first_subset: IntBuffer
    subsets: IntBuffer


class Beliefs(NamedTuple):
    message: FloatBuffer  # How much likelier this vertex is to fit with the edge than without it.
    field: FloatBuffer  # The leaning towards this end that earlier sweeps have built up.
    belief: FloatBuffer  # The leaning towards this end, all told. Its sign is the orientation.


class Scratch(NamedTuple):
    comes: FloatBuffer  # For each slot of the vertex in hand, the chance that the edge comes to it,
    stays: FloatBuffer  # and the chance that it does not.
    # For each subset, the chance that just its edges come, of those in its half.
    chance: FloatBuffer
    fits: FloatBuffer  # For each subset, the chance that the other half's edges fit beside it.


def sweep(
    vertices: Vertices, beliefs: Beliefs, scratch: Scratch, order: IntBuffer, reinforcement: float
) -> None:
    """Update every vertex's messages, and then the beliefs and the fields."""
    message, field, belief, twin = beliefs.message, beliefs.field, beliefs.belief, vertices.twin
    chance, fits = scratch.chance, scratch.fits
    for v in order:
        low, degree = vertices.first[v], vertices.first[v + 1] - vertices.first[v]
        for i in range(degree):
            against = exp(message[twin[low + i]] - field[low + i])
            scratch.comes[i] = 1 / (1 + against)
            scratch.stays[i] = against * scratch.comes[i]
        half = degree // 2
        second = 1 << half  # The second half's subsets begin here.
        list_chances(scratch, 0, half, 0)
        list_chances(scratch, half, degree, second)

        subsets = vertices.subsets[vertices.first_subset[v] : vertices.first_subset[v + 1]]
        before = after = 0.0
        for i in range(len(subsets)):
            subset = subsets[i]
            fits[subset] = before
            before += chance[subset] * (subset >= second)
        for i in range(len(subsets) - 1, -1, -1):
            subset = subsets[i]
            fits[subset] = after if subset >= second else fits[subset]
            after += chance[subset] * (subset < second)

        update_messages(scratch, 0, half, 0, message[low:])
        update_messages(scratch, half, degree, second, message[low:])
    for slot in range(len(twin)):
        belief[slot] = message[slot] - message[twin[slot]] + field[slot]
        field[slot] = max(-CERTAIN, min(CERTAIN, field[slot] + reinforcement * belief[slot]))


def list_chances(scratch: Scratch, low: int, high: int, offset: int) -> None:
    """List the chance of each subset of one half. Each of its slots doubles the list."""
    chance, count = scratch.chance[offset:], 1
    chance[0] = 1.0
    for i in range(low, high):
        for subset in range(count):
            chance[count + subset] = chance[subset] * scratch.comes[i]
            chance[subset] *= scratch.stays[i]
        count *= 2


def update_messages(
    scratch: Scratch, low: int, high: int, offset: int, message: FloatBuffer
) -> None:
    """Work out the messages of one half's slots, from its last slot down.

    The subsets that hold the last slot are the upper half of the list, so two sums give its
    message. Adding the upper half to the lower leaves the list for the slots before it.
    """
    joint, count = scratch.fits[offset:], 1 << high - low
    for subset in range(count):
        joint[subset] *= scratch.chance[offset + subset]
    for i in range(high - 1, low - 1, -1):
        count //= 2
        with_it = without = TINY
        for subset in range(count):
            without += joint[subset]
            with_it += joint[count + subset]
            joint[subset] += joint[count + subset]
        fresh = log(with_it * scratch.stays[i] / (without * scratch.comes[i]))
        message[i] = DAMPING * message[i] + (1 - DAMPING) * max(-2 * CERTAIN, min(fresh, 0.0))

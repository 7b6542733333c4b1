"""A hash table that takes a block of keys at a time, and numbers them as they first come."""

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints

Words = NDArray[np.uint64]  # Each key is a column of words. Zeros at its end do not change a key.
EMPTY = -1
# The table is kept this sparse, as the longest run of full slots sets the rounds of a block.
SLOTS_PER_KEY = 3
# This is 2**64 over the golden ratio, as in Fibonacci hashing.
MIXER = np.uint64(0x9E3779B97F4A7C15)


def hashes(keys: Words) -> Ints:
    """Mix each key into one word."""
    mixed = np.zeros(keys.shape[1], np.uint64)
    for words in keys[::-1]:  # Going from the last word, zeros at the end leave no trace.
        mixed ^= words
        mixed *= MIXER
        mixed ^= mixed >> 32
    mixed *= MIXER
    return mixed


class Numbering:
    """Open addressing with linear probing. `np.unique` would sort all the keys, and hold them."""

    def __init__(self) -> None:
        self._count = 0
        self._keys: Words = np.zeros((1, 0), np.uint64)
        self._slots = np.full(2, EMPTY, np.int32)  # Each slot holds a position in `_keys`.

    def keys(self) -> Words:
        """Return the distinct ones, in the order of their numbers."""
        return self._keys[:, : self._count]

    def numbers(self, keys: Words) -> Ints:
        known, size = self._count, keys.shape[1]
        self._make_room(len(keys), known + size)
        # Each key stands behind the known ones for now. Those that are new and first stay.
        block = self._keys[:, known : known + size]
        block[: len(keys)], block[len(keys) :] = keys, 0
        found, slots = self._find(known, known + size)
        new = np.flatnonzero(found >= known)
        firsts = new[found[new] == known + new]
        self._count += len(firsts)
        block[:, : len(firsts)] = block[:, firsts]
        self._slots[slots[firsts]] = np.arange(known, self._count)
        found[new] = self._slots[slots[new]]
        return found

    def _find(self, start: int, stop: int) -> tuple[Ints, Ints]:
        """Find, for these of `_keys`, the first equal key and the slot that holds it."""
        keys = self._keys[:, start:stop]
        slots = self._home_slots(keys)
        found, waiting = self._probe(keys, slots, np.arange(start, stop, dtype=np.int32))
        while len(waiting):
            slots[waiting] = tried = (slots[waiting] + 1) & (len(self._slots) - 1)
            positions = (start + waiting).astype(np.int32)
            found[waiting], missed = self._probe(keys.take(waiting, axis=1), tried, positions)
            waiting = waiting[missed]
        return found, slots

    def _probe(self, keys: Words, slots: Ints, positions: Ints) -> tuple[Ints, Ints]:
        """Read the slots, and tell which hold another key. An empty one takes its first comer."""
        held = self._slots.take(slots)
        empty = np.flatnonzero(held == EMPTY)
        taken, comers = slots[empty], positions[empty]
        self._slots[taken] = comers
        np.minimum.at(self._slots, taken, comers)
        held[empty] = self._slots.take(taken)
        differs = np.zeros(len(held), dtype=bool)
        for stored, words in zip(self._keys, keys, strict=True):
            differs |= stored.take(held) != words
        return held, np.flatnonzero(differs)

    def _home_slots(self, keys: Words) -> Ints:
        mixed = hashes(keys)
        mixed >>= 65 - len(self._slots).bit_length()
        return mixed.view(np.int64)

    def _make_room(self, words: int, count: int) -> None:
        if words > len(self._keys) or count > self._keys.shape[1]:
            known = self.keys()
            self._keys = np.zeros((max(words, len(known)), 2 * count), np.uint64)
            self._keys[: len(known), : self._count] = known
        if SLOTS_PER_KEY * count > len(self._slots):
            self._slots = np.full(2 << (SLOTS_PER_KEY * count).bit_length(), EMPTY, np.int32)
            self._find(0, self._count)

"""The rule that shares out the time: most of it goes to the methods that are still gaining."""

from collections.abc import Iterable
from dataclasses import dataclass

MORE_EFFORT, MOST_EFFORT = 3, 3**12  # from one turn of a method to its next
DOUBT = 4  # a method's turn counts so many times longer for each turn in a row without a gain
MOST_MISSES = 12  # more are not counted, or a price would overflow
LEAST_SECONDS = 0.5  # for each unit of effort, or a method that passed would seem to cost nothing


@dataclass
class _Record:
    effort: int = 1  # for the next turn
    misses: int = 0  # turns in a row without a gain
    price: float = 0  # the seconds of the turns from the last gain on, marked up for the misses


class Turns:
    """Each method has a first turn, in order. After that, the cheapest goes next."""

    def __init__(self, names: Iterable[str]) -> None:
        self._records = {name: _Record() for name in names}

    def choose(self) -> tuple[str, int]:
        """Name the method whose turn it is, and its effort."""
        name = min(self._records, key=lambda name: self._records[name].price)
        return name, self._records[name].effort

    def record(self, name: str, seconds: float, has_gained: bool) -> None:
        record = self._records[name]
        if has_gained:
            record.misses, record.price = 0, 0
        else:
            record.misses = min(record.misses + 1, MOST_MISSES)
        record.price += max(seconds, LEAST_SECONDS * record.effort) * DOUBT**record.misses
        record.effort = min(MORE_EFFORT * record.effort, MOST_EFFORT)

"""From above: the search for a lower makespan, whatever finds the orientations."""

from collections.abc import Callable

from gbp2w.core.arrays import Ints
from gbp2w.improve.polygons import Polygons
from gbp2w.improve.search import Search

Fit = Callable[[int], Ints | None]  # an orientation within a target, if it finds one


def lower_makespan(search: Search, fit: Fit, resolution: int = 1, lowest: int = 0) -> None:
    """Bisect between the makespan and the targets that were missed, down to `resolution`."""
    best, low = search.best, max(search.best.floor, lowest)
    while best.makespan - low >= max(resolution, search.problem.resolution(low)):
        search.clock.require()
        middle = (low + best.makespan - 1) // 2
        # With two weights, few loads are possible, and most targets are the same as a lower one.
        target = middle
        if not search.problem.many_weights:
            target = Polygons(search.problem, middle).highest_load()
        if target >= low and (heads := fit(target)) is not None:
            best.offer_heads(heads)
        if best.makespan > middle:
            low = middle + 1

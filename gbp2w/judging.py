"""`check_claims`, in an order that keeps two cores busy. `solve` and `verify` both end here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from gbp2w.core.second_core import Meanwhile
from gbp2w.instance import Instance, for_checks
from proofs_checks import Claims, Graph
from proofs_checks.claims import check_conclusions, check_lower_bound, check_makespan
from proofs_checks.graph import Number


class ComingGraph(Meanwhile[Graph]):
    """The instance as the checks see it. It needs no answer, so it can be made beforehand."""

    def __init__(self, instance: Instance) -> None:
        self._names = instance.vertices
        super().__init__(partial(_without_names, instance), len(instance))

    def result(self) -> Graph:
        graph = super().result()
        graph.names = self._names
        return graph


def _without_names(instance: Instance) -> Graph:
    """Only messages use them, and they are slow to send between processes."""
    graph = for_checks(instance)
    graph.names = ()
    return graph


def judge(
    graph: Graph,
    claims: Claims,
    find_heads: Callable[[], Sequence[int] | None],
    max_load: Number | None = None,
) -> Fraction | None:
    """The heads come apart from the other claims, as the bound's check need not wait for them."""
    with Meanwhile(partial(check_lower_bound, graph, claims), len(graph.weights)) as bound_check:
        claims = replace(claims, heads=find_heads())
        makespan = check_makespan(graph, claims, max_load)
        bound_check.result()
    check_conclusions(graph, claims, makespan)
    return makespan

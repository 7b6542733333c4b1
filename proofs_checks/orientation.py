"""The upper bound: an orientation, and the loads that it gives."""

from collections.abc import Sequence
from fractions import Fraction

from proofs_checks.errors import LoadError, OrientationError
from proofs_checks.exact import exact, is_infinity, positions
from proofs_checks.graph import Graph, Number


def check_orientation(graph: Graph, heads: Sequence[int], limit: Number | None = None) -> Fraction:
    """Return the makespan, if each head is an end of its edge and no load exceeds `limit`.

    Parameters
    ----------
    graph : Graph
        The instance.
    heads : sequence of int
        For each edge, the position of the vertex that takes it.
    limit : int or Fraction, optional
        The highest load that is allowed, per capacity if the graph has capacities.

    Returns
    -------
    Fraction
        The highest load, in the same terms.

    Raises
    ------
    CheckError
        If a head is not an end of its edge, or a load is above the limit.

    Examples
    --------
    >>> from proofs_checks import Graph, check_orientation
    >>> graph = Graph(["a", "b"], u=[0, 0, 0], v=[1, 1, 1], weights=[2, 2, 2], loads=[0, 0])
    >>> check_orientation(graph, [0, 1, 1], limit=4)
    Fraction(4, 1)
    """
    heads = positions(heads, "the heads")
    if len(heads) != len(graph.weights):
        raise OrientationError(f"there are {len(heads)} heads for {len(graph.weights)} edges")
    loads = list(graph.loads)
    for ends, weight, head in zip(graph.all_ends(), graph.weights, heads, strict=True):
        if head not in ends:
            edge = list(zip(graph.all_ends(), heads, strict=True)).index((ends, head))
            none = "none" if len(ends) > 2 else "neither"
            raise OrientationError(f"the head of {graph.edge_name(edge)} is {none} of its ends")
        loads[head] += weight
    makespan = graph.makespan(loads)
    if limit is None or is_infinity(limit):
        return makespan
    if makespan > (most := exact(limit, "the limit")):
        for vertex, load in enumerate(map(graph.unscaled, loads)):
            allowed = most * graph.capacities[vertex] if graph.capacities else most
            if load > allowed:
                raise LoadError(f"{graph.vertex_name(vertex)} has load {load}, above {allowed}")
        raise LoadError(f"no makespan is as low as {most}")
    return makespan

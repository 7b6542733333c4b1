"""Jobs with any number of machines: saturation, the forest, and one extra job a machine."""

from collections.abc import Mapping, Sequence

from proofs_checks.errors import FlowError, ForestError
from proofs_checks.graph import Graph

Parts = Sequence[Mapping[int, int]]  # for each job, its weight at each machine that has some of it


def check_spread(graph: Graph, parts: Parts, target: int) -> None:
    """Check that all of every job is on its own machines, and that no load is above the target."""
    if len(parts) != len(graph.weights):
        raise FlowError(f"there are parts of {len(parts)} jobs, for {len(graph.weights)}")
    loads = list(graph.loads)
    for job, held in enumerate(parts):
        if not held.keys() <= set(graph.ends(job)):
            raise FlowError(f"{graph.edge_name(job)} has a part at a vertex that is not its end")
        for machine, part in held.items():
            if type(part) is not int or part <= 0:
                raise FlowError(f"integrality: a part is {part}, not a whole number > 0")
            loads[machine] += part
        if (sent := sum(held.values())) != graph.weights[job]:
            raise FlowError(
                f"saturation: {graph.edge_name(job)} sends {sent} of {graph.weights[job]}"
            )
    for machine, load in enumerate(loads):
        if load > target:
            raise FlowError(f"capacity: {graph.vertex_name(machine)} has {load}, above {target}")


def check_forest(graph: Graph, parts: Parts) -> None:
    """Check that no job joins two machines that the jobs before it have joined already."""
    parent = list(range(len(graph.names)))

    def root(machine: int) -> int:
        while parent[machine] != machine:
            parent[machine] = parent[parent[machine]]
            machine = parent[machine]
        return machine

    for job, held in enumerate(parts):
        roots = set(map(root, held))
        if len(roots) < len(held):
            raise ForestError(f"{graph.edge_name(job)} closes a cycle of split jobs")
        joint = roots.pop()
        for other in roots:
            parent[other] = joint


def check_one_extra_job(graph: Graph, parts: Parts, heads: Sequence[int]) -> None:
    """Check that each job goes where it had a part, and that no machine gets two split jobs."""
    if len(heads) != len(parts):
        raise ForestError(f"there are {len(heads)} heads for {len(parts)} jobs")
    gainers = set()
    for job, head in enumerate(heads):
        if head not in parts[job]:
            raise ForestError(f"{graph.edge_name(job)} goes to a vertex that had no part of it")
        if len(parts[job]) > 1:
            if head in gainers:
                raise ForestError(f"{graph.vertex_name(head)} gets two split jobs")
            gainers.add(head)

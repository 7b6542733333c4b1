"""Each step of GB2W by itself, in your own names and units.

>>> from gbp2w import steps
>>> steps.lemma4([("a", "b", 0.6), ("a", "b", 0.2)], 1).step
'5.3'

These are fronts on `gbp2w.algorithm`, and run with every check. `graph` is an instance in any form
that `gbp2w.solve` takes, and `options` are the keywords of `gbp2w.decide`, such as `loads`.
"""

import inspect
import operator
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

import networkx as nx

from gbp2w.algorithm.gb2w import choose_step, gb2w
from gbp2w.algorithm.lemma4 import lp1_network
from gbp2w.algorithm.records import Step
from gbp2w.algorithm.scaling import scale, scale_target
from gbp2w.algorithm.step3 import fractional_network
from gbp2w.api.decide import decide
from gbp2w.core.arrays import largest
from gbp2w.core.budget import Budget
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import format_number, simplest, to_amount
from gbp2w.errors import InputError, listed
from gbp2w.explanation.explanation import Explanation
from gbp2w.explanation.story.story import record_story
from gbp2w.flow import compact, explicit
from gbp2w.flow.network import Flow, Network
from gbp2w.guarantees.choice import step_at
from gbp2w.model.instance import Instance
from gbp2w.model.names import check_ends_differ
from gbp2w.model.solution import Solution
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.rules import refuse_rules
from gbp2w.run.own_point import OwnPoint
from gbp2w.run.paper import decide_instance
from gbp2w.run.settings import Settings

__all__ = ["lemma1", "lemma2", "lemma3", "lemma4", "network", "round_split", "step3"]

NAMES = {
    Step.TOO_LARGE: "Step 2, which FAILs",
    Step.ALL_SMALL: "Step 3 (steps.step3)",
    Step.LEMMA_1: "Step 4 (steps.lemma1)",
    Step.LEMMA_2: "Step 5.1 (steps.lemma2)",
    Step.LEMMA_3: "Step 5.2 (steps.lemma3)",
    Step.LEMMA_4: "Step 5.3 (steps.lemma4)",
}
# Besides s <= T and q <= T, each step needs these. Here q is the highest dedicated load.
RANGES = {
    Step.ALL_SMALL: ["s <= T/2"],
    Step.LEMMA_1: ["r > T/2"],
    Step.LEMMA_2: ["s > T/2", "r <= T/2", "s >= kT/(k+1)"],
    Step.LEMMA_3: ["s > T/2", "r <= T/2", "s < kT/(k+1)", "s >= (k-1)T/k"],
    Step.LEMMA_4: ["s > T/2", "r <= T/2", "s < (k-1)T/k"],
}
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def step3(graph: object, target: object, **options: Any) -> Solution:
    """Run Step 3, for s <= T/2: a makespan of at most T + s, or a FAIL.

    Parameters
    ----------
    graph : object
        The instance, in any form that `gbp2w.solve` takes.
    target : number or str
        T, in the units of the weights.
    options
        The keywords of `gbp2w.decide`.

    Returns
    -------
    Solution
        What `gbp2w.decide` returns.

    Raises
    ------
    InputError
        Outside the step's range. It names the inequality that fails, and the step that applies.

    Examples
    --------
    >>> from gbp2w import steps
    >>> steps.step3([("a", "b", 2)] * 5, 4).status
    'fail'
    """
    return _run(Step.ALL_SMALL, graph, target, options)


def lemma1(graph: object, target: object, **options: Any) -> Solution:
    """Run Lemma 1 (Step 4), for r > T/2: a makespan of at most T, or a FAIL. See `step3`."""
    return _run(Step.LEMMA_1, graph, target, options)


def lemma2(graph: object, target: object, **options: Any) -> Solution:
    """Run Lemma 2 (Step 5.1), for r <= T/2 < s and s >= kT/(k+1), with k = floor(T/r).

    It gives a makespan of at most 3T/2, or a FAIL. The arguments are as for `step3`.
    """
    return _run(Step.LEMMA_2, graph, target, options)


def lemma3(graph: object, target: object, **options: Any) -> Solution:
    """Run Lemma 3 (Step 5.2), for r <= T/2 < s and (k-1)T/k <= s < kT/(k+1). See `lemma2`."""
    return _run(Step.LEMMA_3, graph, target, options)


def lemma4(graph: object, target: object, **options: Any) -> Solution:
    """Run Lemma 4 (Step 5.3), for r <= T/2 < s < (k-1)T/k. See `lemma2`."""
    return _run(Step.LEMMA_4, graph, target, options)


def network(graph: object, target: object, **options: Any) -> "nx.DiGraph[Hashable]":
    """Draw the network of the step that applies at T: for Lemmas 2 and 3, Figures 1 and 2.

    The step succeeds just if a maximum flow fills every arc out of the source. Lemmas 1 to 3 count
    slots. Step 3 and Lemma 4 count weight, in your units. Lemma 4's network has all the edges,
    also those that it orients away from cycles, as no flow can send them another way.

    Parameters
    ----------
    graph, target, options
        As for `step3`.

    Returns
    -------
    networkx.DiGraph
        Its nodes are "source", "sink", ("edge", row) with rows counted from 0, ("buffer", name) and
        ("vertex", name). Each arc has a `capacity`. Loops are dedicated load, and have no node.

    Raises
    ------
    InputError
        If Step 2 applies, or the paper does not cover the instance.

    Examples
    --------
    >>> import networkx as nx
    >>> from gbp2w import steps
    >>> figure = steps.network([("a", "b", 2), ("a", "b", 2), ("a", "b", 1)], 2)
    >>> nx.maximum_flow_value(figure, "source", "sink"), figure.out_degree("source", "capacity")
    (4, 5)
    """
    problem, scaled = scale_target(scale(_read(graph, options)), to_amount(target, "the target"))
    drawn = explicit.build_graph(problem, _network_at(problem, scaled))
    if choose_step(problem, scaled) in (Step.ALL_SMALL, Step.LEMMA_4):
        for *_, arc in drawn.edges(data=True):
            arc["capacity"] = simplest(arc["capacity"] * problem.unit)
    names: dict[Hashable, Hashable] = {
        explicit.edge_node(edge): ("edge", row) for edge, row in enumerate(problem.rows.tolist())
    }
    for vertex, name in enumerate(problem.names):
        names |= {
            explicit.buffer_node(vertex): ("buffer", name),
            explicit.vertex_node(vertex): ("vertex", name),
        }
    figure: nx.DiGraph[Hashable] = nx.relabel_nodes(drawn, names)
    return figure


def round_split(graph: object, target: object, shares: object, **options: Any) -> Explanation:
    """Check your own flow or fractional solution, and tell how the step at T rounds it.

    Parameters
    ----------
    graph, target, options
        As for `step3`.
    shares : sequence or dict
        For each row, the fraction of that edge at its first end. Loops may be left out. Or else a
        flow in `network`, as the dict that `networkx.maximum_flow` returns.

    Returns
    -------
    Explanation
        As from `gbp2w.explain` with a target, but from this point.

    Raises
    ------
    InputError
        If the point breaks a constraint, which it names; and as for `network`.

    Examples
    --------
    >>> from gbp2w import steps
    >>> path = [("a", "b", 9), ("b", "c", 9), ("c", "d", 1)]
    >>> told = steps.round_split(path, 12, ["8/9", "8/9", 1])
    >>> told.solution.makespan <= 18
    True
    """
    instance, aim = _read(graph, options), to_amount(target, "the target")
    problem, scaled = scale_target(scale(instance), aim)
    point = OwnPoint.checked(instance, problem, scaled, _network_at(problem, scaled), shares)
    return Explanation(record_story(instance, aim, Settings("paper"), Budget(), point=point))


def _read(graph: object, options: dict[str, Any]) -> Instance:
    inspect.signature(decide).bind(graph, 0, **options)  # An unknown keyword is a TypeError.
    refuse_rules("a step", *map(options.get, ("spread", "even_counts", "capacities")))
    instance = read_object(graph, ReadOptions.among(options))
    check_ends_differ(instance)
    return instance


def _run(step: Step, graph: object, target: object, options: dict[str, Any]) -> Solution:
    instance, aim = _read(graph, options), to_amount(target, "the target")
    _require_range(*scale_target(scale(instance), aim), step)
    return decide_instance(instance, aim)


def _require_range(problem: Problem, target: int, step: Step | None) -> None:
    """Refuse a target outside this step's range; or if there is no step, outside that of all."""
    applies = step_at(problem, target)
    if applies not in NAMES:
        many = "two weights" if problem.is_graph else "two machines a job"
        raise InputError(f"the paper covers at most {many}; gbp2w.decide takes any instance")
    k = max(target // (problem.r or 1), 1)
    sizes = {
        "r": Fraction(problem.r),
        "s": Fraction(problem.s),
        "q": Fraction(largest(problem.q)),
        "T": Fraction(target),
        "T/2": Fraction(target, 2),
        "kT/(k+1)": Fraction(k * target, k + 1),
        "(k-1)T/k": Fraction((k - 1) * target, k),
    }
    for inequality in ("s <= T", "q <= T", *(RANGES[step] if step else ())):
        left, relation, right = inequality.split()
        if not RELATIONS[relation](sizes[left], sizes[right]):
            asked = NAMES[step].partition(" (")[0] if step else "a network"
            found = listed(
                [f"{name} = {format_number(sizes[name] * problem.unit)}" for name in (left, right)]
            )
            with_k = f", with k = {k}" if "k" in right else ""
            raise InputError(
                f"{asked} needs {inequality}, but {found}{with_k}; "
                f"what applies here is {NAMES[Step(applies)]}"
            )


def _network_at(problem: Problem, target: int) -> Network:
    _require_range(problem, target, None)
    step = choose_step(problem, target)
    if step in (Step.ALL_SMALL, Step.LEMMA_4):
        return (fractional_network if step == Step.ALL_SMALL else lp1_network)(problem, target)
    built: list[Network] = []

    def keep(problem: Problem, network: Network) -> Flow:
        built.append(network)
        return compact.maximum_flow(problem, network)

    gb2w(problem, target, keep)  # Each lemma has its own number of units, so it is asked.
    return built[0]

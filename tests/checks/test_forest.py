"""The checks of a spread, its forest and its rounding, and the audit's use of them."""

from dataclasses import replace

import numpy as np
import pytest

from gbp2w.algorithm.scaling import scale
from gbp2w.run.audit import Audit
from gbp2w.run.paper import decide_instance
from proofs_checks import CheckError, Graph
from proofs_checks.errors import FlowError, ForestError
from proofs_checks.steps.forest import check_forest, check_one_extra_job, check_spread
from tests.support.many import instance_of

GRAPH = Graph.of_jobs("abcd", [[0, 1, 2], [1, 2, 3], [0, 3]], [4, 4, 2], [1, 0, 0, 0])
PARTS = [{0: 2, 1: 2}, {1: 1, 2: 3}, {3: 2}]
FIRST = "edge 1 ('a', 'b', 'c')"


def message(error, check, *arguments):
    with pytest.raises(error) as raised:
        check(GRAPH, *arguments)
    return str(raised.value)


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        ({0: 2, 3: 2}, f"{FIRST} has a part at a vertex that is not its end"),
        ({0: 2.0, 1: 2}, "integrality: a part is 2.0, not a whole number > 0"),
        ({0: 2, 1: 2, 2: 0}, "integrality: a part is 0, not a whole number > 0"),
        ({0: 2, 1: 1}, f"saturation: {FIRST} sends 3 of 4"),
        ({0: 3, 1: 1}, "capacity: vertex 'a' has 4, above 3"),
        ({0: 1, 1: 3}, "capacity: vertex 'b' has 4, above 3"),
    ],
)
def test_each_fault_of_a_spread_is_named(first, expected):
    check_spread(GRAPH, PARTS, 3)
    assert message(FlowError, check_spread, [first, *PARTS[1:]], 3) == expected


def test_a_spread_has_every_job():
    assert message(FlowError, check_spread, PARTS[:2], 3) == "there are parts of 2 jobs, for 3"


def test_a_cycle_of_split_jobs_is_found():
    path = [{0: 2, 1: 2}, {1: 1, 2: 2, 3: 1}]
    check_forest(GRAPH, [*path, {0: 2}])
    closes = "edge 3 ('a', 'd') closes a cycle of split jobs"
    assert message(ForestError, check_forest, [*path, {0: 1, 3: 1}]) == closes


@pytest.mark.parametrize(
    ("heads", "expected"),
    [
        ([0, 1], "there are 2 heads for 3 jobs"),
        ([2, 1, 3], f"{FIRST} goes to a vertex that had no part of it"),
        ([1, 1, 3], "vertex 'b' gets two split jobs"),
    ],
)
def test_a_machine_gains_at_most_one_job(heads, expected):
    check_one_extra_job(GRAPH, [PARTS[0], {1: 4}, PARTS[2]], [1, 1, 3])
    assert message(ForestError, check_one_extra_job, PARTS, heads) == expected


def test_the_audit_stops_at_a_spread_or_a_forest_that_was_tampered_with():
    log, instance = [], instance_of([([0, 1, 2], 4), ([0, 1, 2], 5)])
    decide_instance(instance, 5, lambda _: log.append)
    _, found, forest, _ = log
    short, ring, path = map(np.array, ([3, 0, 0, 0, 5, 0], [2, 2, 0, 3, 2, 0], [2, 2, 0, 0, 2, 3]))
    for told, fault in (
        ([replace(found, flow=replace(found.flow, parts=short))], "saturation"),
        ([replace(found, target=4)], "capacity: .* has 5, above 4"),
        ([replace(forest, parts=short)], "saturation"),
        ([replace(forest, parts=ring)], "cycle"),
        ([replace(forest, parts=path, heads=np.array([1, 1]))], "two split"),
        ([replace(forest, heads=np.array([0]))], "1 heads for 2 jobs"),
    ):
        with pytest.raises(CheckError, match=fault):
            list(map(Audit(scale(instance)), told))

"""The checks on a flow, on a buffered edge of 2 units and a plain one of 1 between two vertices."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_checks.errors import FlowError
from proofs_checks.steps.flow import ArcFlows, Capacities, Cut, check_blocked, check_saturated
from tests.support.refusals import refused
from tests.support.runs import graph_of

PAIR = graph_of([(0, 1, 2), (0, 1, 1)])
CAPACITIES = Capacities([2, 1], [True, False], [2, 2], [2, 2])
FLOW = ArcFlows([1, 1], [1, 0], [1, 1], [2, 1])
TIGHT, SHORT = replace(CAPACITIES, vertex=[1, 1]), ArcFlows([1, 0], [1, 0], [1, 1], [1, 1])
EVERYTHING = Cut([True] * 2, [True] * 2, [True] * 2)


def test_a_damaged_flow_is_named():
    check_saturated(PAIR, CAPACITIES, FLOW)
    not_whole = "integrality: an arc carries {}, not a whole number >= 0".format
    for capacities, flow, message in [
        ({}, {"to_u": [Fraction(1, 2), 1]}, not_whole("1/2")),
        ({}, {"to_v": [1, -1]}, not_whole(-1)),
        ({}, {"buffer": [1, 1.0]}, not_whole(1.0)),
        ({}, {"vertex": [2, True]}, not_whole(True)),
        ({}, {"to_v": [2, 0]}, "capacity: edge 1 (0, 1) sends 3 of its 2 units"),
        ({"buffer": [0, 2]}, {}, "capacity: the buffer of vertex 0 sends 1 of 0"),
        ({"vertex": [1, 2]}, {}, "capacity: the node of vertex 0 sends 2 of 1"),
        ({}, {"buffer": [1, 0]}, "conservation: the buffer of vertex 1 gets 1 and sends 0"),
        ({}, {"vertex": [2, 2]}, "conservation: the node of vertex 1 gets 1 and sends 2"),
        ({"units": [2, 2]}, {}, "saturation: edge 2 (0, 1) sends 1 of 2 units"),
    ]:
        with refused(FlowError, message):
            check_saturated(PAIR, replace(CAPACITIES, **capacities), replace(FLOW, **flow))


def test_every_edge_has_a_flow_to_both_ends():
    with pytest.raises(ValueError, match="longer"):
        check_saturated(PAIR, CAPACITIES, replace(FLOW, to_v=[1, 0, 1]))


def test_what_several_edges_send_is_added_up():
    plain = Capacities([2, 2], [False, False], [0, 0], [2, 2])
    check_saturated(PAIR, plain, ArcFlows([1, 1], [1, 1], [0, 0], [2, 2]))


def test_a_fail_needs_a_flow_and_a_cut_of_its_value():
    check_blocked(PAIR, TIGHT, SHORT, EVERYTHING)
    with refused(FlowError, "cut: its capacity is 4, but the flow's value is 2"):
        check_blocked(PAIR, CAPACITIES, SHORT, EVERYTHING)
    with refused(FlowError, "cut: the flow carries all 3 units, so it is no FAIL"):
        check_blocked(PAIR, CAPACITIES, FLOW, EVERYTHING)
    with refused(FlowError, "capacity: the node of vertex 0 sends 2 of 1"):
        check_blocked(PAIR, TIGHT, FLOW, EVERYTHING)


def test_a_cut_counts_each_arc_that_leaves_it():
    nothing = Cut([False] * 2, [False] * 2, [False] * 2)
    with refused(FlowError, "cut: its capacity is 3, but the flow's value is 2"):
        check_blocked(PAIR, TIGHT, SHORT, nothing)
    narrow = Capacities([3, 1], [True, False], [1, 1], [2, 2])
    check_blocked(PAIR, narrow, FLOW, replace(nothing, edges=[True, False], buffers=[True] * 2))


def test_a_cut_crosses_no_arc_out_of_an_edge_node():
    for half in ([True, False], [False, True]):
        for nodes, edge in (("buffers", 1), ("vertices", 2)):
            with refused(FlowError, f"cut: it crosses an unlimited arc out of edge {edge} (0, 1)"):
                check_blocked(PAIR, TIGHT, SHORT, replace(EVERYTHING, **{nodes: half}))

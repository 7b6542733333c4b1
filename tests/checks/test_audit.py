"""The audit puts each kind of record before each of its checks."""

from dataclasses import replace

import numpy as np
import pytest

from gbp2w.algorithm import records
from gbp2w.algorithm.outcome import Success
from gbp2w.flow import explicit
from gbp2w.guarantees.choice import decide
from gbp2w.run.audit import Audit, every_arc
from proofs_checks.errors import (
    CertificateError,
    ClaimError,
    ConditionError,
    CycleError,
    FlowError,
    HallError,
    LoadError,
)
from tests.support.refusals import refused
from tests.support.runs import problem_of

MATCHES = ((0, 1, 2), (0, 1, 2), (0, 2, 1)), 2
FAILS = ((0, 1, 2), (0, 1, 2), (0, 1, 1)), 2
FAILS_AT_BUFFERS = ((0, 1, 5), (1, 2, 5), (1, 3, 1), (0, 0, 7), (2, 2, 7)), 9
FAILS_WITHOUT_BUFFERS = ((0, 1, 2), (0, 1, 2), (0, 0, 4), (1, 1, 1), (2, 3, 1)), 4
ROUNDS = ((0, 1, 9), (0, 1, 9), (1, 2, 9), (3, 4, 9), (3, 4, 2), (3, 3, 6), (4, 4, 7)), 12
ROUNDS_AFTER_AN_LP = ((0, 1, 7), (0, 1, 2), (0, 1, 1), (0, 0, 5), (1, 1, 5)), 10


def run(rows, target):
    problem, log = problem_of(rows), []
    if isinstance(outcome := decide(problem, target, explicit.maximum_flow, log.append), Success):
        outcome.round()
    return problem, log


def in_flow(**changes):
    return lambda record: replace(record, flow=replace(record.flow, **changes))


def setting(**changes):
    return lambda record: replace(record, **changes)


def test_honest_runs_pass():
    for case in (
        MATCHES,
        FAILS,
        FAILS_AT_BUFFERS,
        FAILS_WITHOUT_BUFFERS,
        ROUNDS,
        ROUNDS_AFTER_AN_LP,
    ):
        problem, log = run(*case)
        audit = Audit(problem)
        for record in log:
            audit(record)


NOTHING = np.zeros(3, int)
TAMPERING = {
    "the step": (
        MATCHES,
        records.StepChosen,
        setting(step="2"),
        ClaimError,
        "step 2 was taken at 2, where 5.1 applies",
    ),
    "a success's flow": (
        MATCHES,
        records.FlowFound,
        in_flow(to_u=NOTHING, to_v=NOTHING),
        FlowError,
        "saturation: edge 1 ",
    ),
    "a FAIL's flow": (
        FAILS,
        records.FlowFound,
        in_flow(to_u=NOTHING, to_v=NOTHING),
        FlowError,
        "cut: its capacity is 4, but the flow's value is 0",
    ),
    "the prices": (
        FAILS,
        records.Refuted,
        setting(prices=np.array([1, 1, 0])),
        CertificateError,
        "the prices do not prove the lower bound 3:",
    ),
    "Hall's inequalities": (
        MATCHES,
        records.Matched,
        in_flow(to_u=np.array([2, 2, 0]), to_v=np.array([0, 0, 1])),
        HallError,
        "vertex 0 is the neighbour of 2 edges",
    ),
    "the matching": (
        MATCHES,
        records.Matched,
        setting(heads=np.array([2, 2])),
        HallError,
        "edge 1 .* is matched to none of its neighbours",
    ),
    "the matching's size": (
        MATCHES,
        records.Matched,
        setting(heads=np.array([0, 1, 2])),
        ValueError,
        "longer",
    ),
    "the removal": (
        ROUNDS,
        records.OrientedAwayFromCycles,
        setting(heads=np.array([1])),
        CycleError,
        "edge 3 .* is not a big edge that goes to a leaf",
    ),
    "the rounding's start": (
        ROUNDS,
        records.RoundingBegan,
        setting(at_u=np.array([9, 9, 9, 2])),
        ConditionError,
        "condition 4: vertex 0 .* 18, above 9",
    ),
    "a move": (
        ROUNDS,
        records.Move,
        setting(shifts=()),
        ConditionError,
        "made none of them whole",
    ),
    "the rounding's end": (
        ROUNDS,
        records.RoundingEnded,
        setting(heads=np.array([0, 0, 3, 3])),
        ConditionError,
        "is not whole at its head",
    ),
    "the orientation": (
        MATCHES,
        records.Oriented,
        setting(heads=NOTHING),
        LoadError,
        "vertex 0 has load 5, above 3",
    ),
}


@pytest.mark.parametrize("name", TAMPERING)
def test_the_audit_stops_at_a_record_that_was_tampered_with(name):
    case, kind, tamper, error, cause = TAMPERING[name]
    problem, log = run(*case)
    audit, first = Audit(problem), [type(record) for record in log].index(kind)
    for record in log[:first]:
        audit(record)
    with pytest.raises(error, match=cause):
        audit(tamper(log[first]))


def test_a_rounding_must_begin_before_it_goes_on():
    problem, log = run(*ROUNDS)
    for kind in (records.Move, records.RoundingEnded):
        with refused(ConditionError, "the rounding goes on, but has not begun"):
            Audit(problem)(next(record for record in log if isinstance(record, kind)))


def test_a_network_without_buffers_is_written_out_with_empty_ones():
    _, (_, found, _) = run(*FAILS_WITHOUT_BUFFERS)
    capacities, arcs, cut = every_arc(found.flow)
    assert repr([capacities.buffer, arcs.buffer, cut.buffers]) == repr(
        [[0] * 4, [0] * 4, [False] * 4]
    )

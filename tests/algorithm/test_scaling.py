"""Step 1: whole numbers that are as small as they can be, in arrays that cannot overflow."""

import io
from fractions import Fraction

import gbp2w
from gbp2w.algorithm.scaling import scale, scale_target
from tests.support.runs import to_instance


def scaled(rows, loads=None):
    return scale(to_instance(rows, loads))


def test_the_unit_is_the_greatest_common_divisor():
    for rows, loads, unit in [
        ([(0, 1, 6), (0, 1, 0)], {0: 4}, 2),
        ([(0, 1, Fraction(3, 4)), (0, 0, Fraction(1, 2))], None, Fraction(1, 4)),
        ([(0, 1, 6), (0, 0, 3), (0, 0, 3)], None, 6),
        ([(0, 0, 2**70)], None, 2**70),
        ([(0, 1, 0)], None, 1),
        ([], None, 1),
    ]:
        assert scaled(rows, loads).unit == unit


def test_a_vertex_can_take_all_of_its_edges():
    for weight, load in ((2**59 + 1, 1), (1, 2**63 - 1), (10**400 + 1, 1)):
        problem = scaled([(0, 1, weight)] * 17, {0: load})
        assert problem.makespan(problem.u) == 17 * weight + load


def test_a_target_may_be_far_above_the_weights():
    problem, target = scale_target(scaled([(0, 1, 1)]), Fraction(2**70, 3))
    assert (problem.w.tolist(), (target - problem.q).tolist()) == ([3], [2**70] * 2)


def test_loads_without_any_job():
    problem = scale(gbp2w.read(io.StringIO("u,v,weight\n"), loads={"a": 6, "b": 4}))
    assert (problem.m, problem.q.tolist(), problem.unit) == (0, [3, 2], 2)

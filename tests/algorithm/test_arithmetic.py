"""The lemmas' arithmetic at one vertex, proved by z3 for all r, s, T, k and q.

The proofs are over the reals, where z3 can decide them. Of the counts' integrality they use only
that nothing lies strictly between x and x + 1, so they hold for all integers. Counterexamples to
false variants are sought among the integers, so they are real ones.
"""

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st
from z3 import And, If, Implies, Not, Or

from gbp2w.algorithm import records
from tests.support.runs import traced_decision
from tests.support.strategies import SIZES

pytestmark = pytest.mark.slow


class Vertex:
    """i r-edges and j s-edges beside load q. a and b r-edges fit without and with an s-edge."""

    def __init__(self, sort):
        names = ["r", "s", "T", "q", "k", "a", "b", "i", "j", "h"]
        self.variables = [sort(name) for name in names]
        vars(self).update(zip(names, self.variables, strict=True))
        r, s, t, q, k, a, b, i, j, _ = self.variables
        self.open = q + s <= t
        whole = [(k, 1), (k, 2), (a, k), (b, 0), (b, 1), (i, a), (i, b), (j, 0), (j, 1), (b, -1)]
        self.given = And(
            *(r > 0, r <= s, s <= t, q >= 0, q <= t, i >= 0, j >= 0, k >= 1),
            *(And(n * r <= x, x < (n + 1) * r) for n, x in ((k, t), (a, t - q), (b, t - q - s))),
            *(Or(x <= y, x >= y + 1) for x, y in whole),
        )
        step5 = And(2 * r <= t, t < 2 * s)
        self.steps = {
            "3": 2 * s <= t,
            "4": 2 * r > t,
            "5.1": And(step5, s * (k + 1) >= k * t),
            "5.2": And(step5, (k - 1) * t <= s * k, s * (k + 1) < k * t),
            "5.3": And(t < 2 * s, s * k < (k - 1) * t),
        }
        self.networks = {
            "lemma 1": (self.steps["4"], 1),
            "lemma 2": (self.steps["5.1"], k),
            "lemma 3, r + s > T": (And(self.steps["5.2"], r + s > t), k),
            "lemma 3, r + s <= T": (And(self.steps["5.2"], r + s <= t), k - 1),
        }

    def capacity(self, u):
        return If(And(self.open, self.b + u > self.a), self.b + u, self.a)

    def admits(self, u):
        """What fits within T passes the buffer and the arc to the sink."""
        fits = self.q + self.i * self.r + self.j * self.s <= self.T
        passes = self.j * u <= If(self.open, u, 0), self.i + self.j * u <= self.capacity(u)
        return Implies(fits, And(*passes))

    def rounds_within(self, u, top, bottom, shut_buffers=True):
        """After Algorithm 3: no s-edge, or one of which h >= u/2 units came here."""
        load, capacity = self.q + self.i * self.r, self.capacity(u)
        whole_half = Or(self.h <= 0, self.h >= 1), Or(self.i <= 0, self.i >= 1)
        matched = And(2 * self.h >= u, self.i + self.h <= capacity, *whole_half)
        return And(
            Implies(self.i <= capacity, bottom * load <= top * self.T),
            Implies(
                And(matched, self.open if shut_buffers else True),
                bottom * (load + self.s) <= top * self.T,
            ),
        )


def proved(claim, *given):
    solver = z3.SolverFor("QF_NRA")
    solver.add(*given)
    assert solver.check() == z3.sat, "the premises contradict each other"
    solver.add(Not(claim))
    return solver.check() == z3.unsat


REAL = Vertex(z3.Real)


def test_the_steps_cover_everything_and_do_not_overlap():
    steps = list(REAL.steps.values())
    assert proved(Or(*steps), REAL.given)
    for n, step in enumerate(steps):
        assert proved(Not(Or(*steps[:n], *steps[n + 1 :])), REAL.given, step)


@pytest.mark.parametrize("name", REAL.networks)
def test_a_buffer_network_admits_every_orientation_of_makespan_t(name):
    case, units = REAL.networks[name]
    assert proved(REAL.admits(units), REAL.given, case)


@pytest.mark.parametrize("name", REAL.networks)
def test_algorithm_3_stays_within_its_bound(name):
    case, units = REAL.networks[name]
    bound = (1, 1) if name == "lemma 1" else (3, 2)
    assert proved(REAL.rounds_within(units, *bound), REAL.given, case)


def test_lemma_4s_network_admits_every_orientation_and_a_small_edge_fits_beside_a_big_one():
    v = REAL
    fits = v.q + v.i * v.r + v.j * v.s <= v.T
    assert proved(Implies(fits, v.j * v.s <= v.s), v.given, v.steps["5.3"])
    assert proved(v.r + v.s <= v.T, v.given, v.steps["5.3"])


@pytest.mark.parametrize("step", ["3", "5.3", "LP"])
def test_leaf_and_tree_assignments_keep_conditions_1_and_2(step):
    v, (load, gain, inner) = REAL, z3.Reals("load gain inner")
    t, s = v.T, v.s
    most, if_split, leaf, inward, small, case = {
        "3": (t + s, t, t / 2, s, s, v.steps["3"]),
        "5.3": (3 * t / 2, t / 2 + s, t / 2, s, v.r, v.steps["5.3"]),
        "LP": (7 * t / 4, 5 * t / 4, 3 * t / 4, t, t / 2, True),
    }[step]
    # A small edge always goes to its leaf, within condition 1.
    small_edge = v.given, case, load <= if_split, gain <= small
    assert proved(And(gain <= leaf, load + gain <= most), *small_edge)
    if step != "3":
        assert proved(load + gain <= most, v.given, case, load <= t, gain <= leaf)
        # In a tree assignment, the path from the leaf bounds what any vertex gains.
        path = inner > leaf, inner + gain <= inward
        assert proved(
            And(load + gain <= if_split, if_split <= most), v.given, case, load <= t, *path
        )


FALSE_VARIANTS = {
    "an open buffer": ("lemma 2", lambda v, u: v.rounds_within(u, 3, 2, shut_buffers=False)),
    "k - 1 units in lemma 2": ("lemma 2", lambda v, u: v.rounds_within(u - 1, 3, 2)),
    "k + 1 units in lemma 3": ("lemma 3, r + s <= T", lambda v, u: v.rounds_within(u + 2, 3, 2)),
    "a ratio of 7/5": ("lemma 2", lambda v, u: v.rounds_within(u, 7, 5)),
}


@pytest.mark.parametrize("name", FALSE_VARIANTS)
def test_a_false_variant_is_refuted(name):
    network, claim = FALSE_VARIANTS[name]
    assert not proved(claim(REAL, REAL.networks[network][1]), REAL.given, REAL.networks[network][0])
    whole = Vertex(z3.Int)
    case, units = whole.networks[network]
    solver = z3.Solver()
    solver.add(
        whole.given,
        case,
        Not(claim(whole, units)),
        *(And(x >= -30, x <= 30) for x in whole.variables),
    )
    assert solver.check() == z3.sat


@given(st.sampled_from(SIZES["4"] + SIZES["5.1"] + SIZES["5.2"] * 3), st.data())
def test_the_code_builds_the_network_that_was_proved(sizes, data):
    (r, s, t), v = sizes, Vertex(z3.Int)
    q = data.draw(st.integers(0, t))
    _, log = traced_decision([(0, 1, r), (0, 2, s), (0, 0, q), (3, 3, 1)], t)
    (network,) = (record.flow.network for record in log if isinstance(record, records.FlowFound))
    values = {"r": r, "s": s, "T": t, "q": q, "k": t // r, "a": (t - q) // r, "b": (t - q - s) // r}
    pairs = [(getattr(v, name), z3.IntVal(value)) for name, value in values.items()]

    def value(term):
        return z3.simplify(z3.substitute(term, *pairs))

    (u,) = (u + z3.IntVal(0) for case, u in v.networks.values() if z3.is_true(value(case)))
    built = network.units[1], network.capacity[0], network.buffer.capacity[0]
    assert built == tuple(value(x).as_long() for x in (u, v.capacity(u), If(v.open, u, 0)))

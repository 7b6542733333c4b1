"""The door: in whatever kind of number a claim comes, it means its exact value or is refused."""

from array import array
from decimal import Decimal, localcontext
from fractions import Fraction
from math import inf, nan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import (
    CheckError,
    Claims,
    Graph,
    check_certificate,
    check_claims,
    check_orientation,
)
from proofs_checks.cases import check_cases
from proofs_checks.errors import CertificateError, GraphError, LoadError, NumberError
from proofs_checks.exact import exact
from tests.support.refusals import refused
from tests.support.runs import examples

EDGE = Graph("ab", [0], [1], [2], [0, 0])
STATED = {"heads": [0], "prices": [1]}
# Each place at which a number enters, by its name in messages.
DOORS = [
    ("the lower bound", lambda graph, x: check_certificate(graph, [1], x)),
    ("the lower bound", lambda graph, x: check_cases(graph, [0, {}, {}], x)),
    ("the limit", lambda graph, x: check_orientation(graph, [0], x)),
    ("the limit", lambda graph, x: check_claims(graph, Claims([0]), max_load=x)),
    ("makespan", lambda graph, x: check_claims(graph, Claims(**STATED, makespan=x))),
    ("lower_bound", lambda graph, x: check_claims(graph, Claims(**STATED, lower_bound=x))),
    ("guarantee", lambda graph, x: check_claims(graph, Claims([0], guarantee=x, target=2**62))),
    ("target", lambda graph, x: check_claims(graph, Claims([0], guarantee=3, target=x))),
    ("solver_bound", lambda graph, x: check_claims(graph, Claims([0], solver_bound=x))),
]
NUMPY_INTEGERS = (np.int8, np.uint8, np.int16, np.int32, np.uint32, np.int64, np.uint64)


@st.composite
def other_numbers(draw):
    """A number of another kind, and its value, which is worked out without that kind."""
    kind = draw(st.sampled_from([*NUMPY_INTEGERS, Decimal, float, np.float32, np.float16]))
    if kind in NUMPY_INTEGERS:
        least, most = int(np.iinfo(kind).min), int(np.iinfo(kind).max)
        whole = draw(st.integers(least, most) | st.sampled_from([most // 2 + 1, most]))
        return draw(st.sampled_from([kind(whole), Fraction(kind(whole))])), whole
    if kind is Decimal:
        digits, places = draw(st.integers(-9, 10**40)), draw(st.integers(0, 40))
        return Decimal(f"{digits}E-{places}"), Fraction(digits, 10**places)
    top, shift = draw(st.integers(-9, 2047)), draw(st.integers(0, 12))
    return kind(top / 2**shift), Fraction(top, 2**shift)


def verdict(check, *arguments):
    try:
        return check(*arguments)
    except CheckError as error:
        return type(error), str(error)


@examples(3)
@given(other_numbers(), st.sampled_from([-1, 0, 1]), st.sampled_from([1, 10**6, 3**90]))
def test_another_kind_of_number_gets_the_verdict_of_its_exact_value(number, side, denominator):
    given, value = number
    for weight in (abs(value + Fraction(side, denominator)), Fraction(1, denominator)):
        graph = Graph("ab", [0], [1], [weight], [0, 0])
        for _, door in DOORS:
            assert verdict(door, graph, given) == verdict(door, graph, value)


@given(other_numbers())
def test_nothing_but_pythons_integers_comes_through(number):
    given, value = number
    converted = exact(given, "it")
    assert converted == value
    assert type(converted) is (int if value.denominator == 1 else Fraction)
    assert type(converted.numerator) is type(converted.denominator) is int


def test_what_is_no_finite_number_is_refused_at_every_door():
    others = ["2", 2j, [2], np.array([2]), np.array([2, 2]), np.timedelta64(2, "s")]
    for value in (nan, np.float32(nan), Decimal("NaN"), Decimal("sNaN"), -inf, *others):
        for name, door in DOORS:
            with refused(NumberError, f"{name} is {value!r}, not a finite number"):
                door(EDGE, value)


def test_only_a_limit_may_be_infinite():
    for value in (inf, np.float32(inf), Decimal("Infinity")):
        for name, door in DOORS:
            refusal = NumberError, f"{name} is {value!r}, not a finite number"
            assert verdict(door, EDGE, value) == (2 if name == "the limit" else refusal)


def test_a_numpy_bound_does_not_overflow():
    graph = Graph("ab", [0], [1], [Fraction(1, 10**6)], [0, 0])
    with pytest.raises(CertificateError, match="do not prove the lower bound 3000:"):
        check_certificate(graph, [1], np.int32(3000))


def test_a_decimal_bound_is_not_rounded():
    with localcontext(prec=5), pytest.raises(CertificateError, match="bound 2000001/1000000:"):
        check_certificate(EDGE, [1], Decimal("2.000001"))


def test_a_fraction_of_numpy_integers_does_not_wrap():
    graph = Graph("ab", [0] * 4, [1] * 4, [Fraction(np.int64(2**62))] * 4, [0, 0])
    with refused(LoadError, f"vertex 'a' has load {2**64}, above 0"):
        check_orientation(graph, [0] * 4, 0)


def test_numpy_weights_and_prices_are_refused():
    with refused(GraphError, "weights and loads must be integers or fractions"):
        Graph("ab", [0], [1], np.array([2]), [0, 0])
    seconds = Fraction(np.timedelta64(2, "s"))  # NumPy counts this among its integers
    with refused(NumberError, f"a weight or load is {seconds!r}, not a finite number"):
        Graph("ab", [0], [1], [seconds], [0, 0])
    with pytest.raises(CertificateError, match="is 1, not a whole number"):
        check_certificate(EDGE, np.array([1]), 2)


def test_positions_are_integers_of_any_kind_and_nothing_else():
    for zero, one in [np.array([[0], [1]], np.uint8), (b"\0", b"\1"), (array("b", [0]), (1,))]:
        assert check_orientation(Graph("ab", zero, one, [2], [0, 0]), one) == 2
    with refused(GraphError, "an edge ends outside the 2 vertices"):
        Graph("ab", np.array([0]), np.array([-1]), [2], [0, 0])
    for ends in (np.array([[1]]), [np.array([-1])], [1.0], array("d", [1]), [2**64]):
        for u, v in ((ends, [0]), ([0], ends)):
            with refused(NumberError, "the ends must be positions of vertices"):
                Graph("ab", u, v, [2], [0, 0])
        with refused(NumberError, "the heads must be positions of vertices"):
            check_orientation(EDGE, ends)

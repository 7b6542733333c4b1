"""The ratio that the algorithms promise."""

from fractions import Fraction

from gbp2w.core.problem import Problem


def guarantee(problem: Problem) -> Fraction:
    if not problem.is_graph:
        return Fraction(2)
    return Fraction(7, 4) if problem.many_weights else Fraction(3, 2)

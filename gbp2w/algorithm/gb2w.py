"""GB2W(T): an orientation of makespan at most 3T/2, or FAIL, which proves that OPT > T.

With more than two weights the same entry gives 7T/4.
"""

from collections.abc import Callable
from fractions import Fraction

from gbp2w.algorithm.any_weights import any_weights
from gbp2w.algorithm.lemma1 import lemma1
from gbp2w.algorithm.lemma2 import lemma2
from gbp2w.algorithm.lemma3 import lemma3
from gbp2w.algorithm.lemma4 import lemma4
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import Oriented, Refuted, Report, StepChosen, Undecided, ignore
from gbp2w.algorithm.step2 import largest_piece, step2
from gbp2w.algorithm.step3 import step3
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem

STEPS: dict[str, Callable[[Problem, int, Report], Outcome]] = {
    "2": step2,
    "3": step3,
    "4": lemma1,
    "5.1": lemma2,
    "5.2": lemma3,
    "5.3": lemma4,
    "LP": any_weights,
}


def guarantee(problem: Problem) -> Fraction:
    return Fraction(7, 4) if problem.many_weights else Fraction(3, 2)


def choose_step(problem: Problem, target: int) -> str:
    r, s = problem.r, problem.s
    if largest_piece(problem) > target:
        return "2"
    if 2 * s <= target:
        return "3"
    if problem.many_weights:
        return "LP"
    if 2 * r > target:
        return "4"
    k = target // r
    if s * (k + 1) >= k * target:
        return "5.1"
    if s * k >= (k - 1) * target:
        return "5.2"
    return "5.3"


def gb2w(problem: Problem, target: int, report: Report = ignore) -> Outcome:
    """Decide at one target. A success is rounded only when its `round` is called."""
    step = choose_step(problem, target)
    report(StepChosen(target, step))
    outcome = STEPS[step](problem, target, report)
    if isinstance(outcome, Fail):
        report(Refuted(target, step, outcome.prices))
    if isinstance(outcome, Undecided):
        report(outcome)
    if not isinstance(outcome, Success):
        return outcome

    def round_and_report() -> Ints:
        heads = outcome.round()
        report(Oriented(target, step, heads))
        return heads

    return Success(round_and_report, outcome.flow)

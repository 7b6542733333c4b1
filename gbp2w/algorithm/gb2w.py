"""GB2W(T): an orientation of makespan at most 3T/2, or FAIL, which proves that OPT > T.

The edges have two weights, r <= s. An edge is *big* if it weighs more than T/2, so that no vertex
can take two big edges. Which step applies depends on how r and s compare with T.
"""

from collections.abc import Callable

from gbp2w.algorithm.lemma1 import lemma1
from gbp2w.algorithm.lemma2 import lemma2
from gbp2w.algorithm.lemma3 import lemma3
from gbp2w.algorithm.lemma4 import lemma4
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import Oriented, Refuted, Report, Step, StepChosen, ignore
from gbp2w.algorithm.step2 import largest_piece, step2
from gbp2w.algorithm.step3 import step3
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine

STEPS: dict[Step, Callable[[Problem, int, Engine, Report], Outcome]] = {
    Step.TOO_LARGE: step2,
    Step.ALL_SMALL: step3,
    Step.LEMMA_1: lemma1,
    Step.LEMMA_2: lemma2,
    Step.LEMMA_3: lemma3,
    Step.LEMMA_4: lemma4,
}


def choose_step(problem: Problem, target: int) -> Step:
    r, s = problem.r, problem.s
    if largest_piece(problem) > target:
        return Step.TOO_LARGE
    if 2 * s <= target:
        return Step.ALL_SMALL
    if 2 * r > target:
        return Step.LEMMA_1
    k = target // r
    if s * (k + 1) >= k * target:
        return Step.LEMMA_2
    if s * k >= (k - 1) * target:
        return Step.LEMMA_3
    return Step.LEMMA_4


def gb2w(problem: Problem, target: int, maximum_flow: Engine, report: Report = ignore) -> Outcome:
    """Decide at one target. A success is rounded only when its `round` is called."""
    step = choose_step(problem, target)
    # Invariant: this is the step that the paper's inequalities choose.
    report(StepChosen(target, step))  # claims.step_and_limit
    return reported(STEPS[step](problem, target, maximum_flow, report), target, step, report)


def reported(outcome: Outcome, target: int, step: str, report: Report) -> Outcome:
    """Have a FAIL's proof reported now, and a success's orientation once it is rounded."""
    if isinstance(outcome, Fail):
        # Invariant: the prices prove that OPT > T.
        report(Refuted(target, step, outcome.prices))  # certificate.check_certificate
        return outcome

    def round_and_report() -> Ints:
        heads = outcome.round()
        # Invariant: the makespan is within what the step's lemma promises.
        report(Oriented(target, step, heads))  # orientation.check_orientation
        return heads

    return Success(round_and_report)

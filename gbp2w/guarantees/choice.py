"""Chooses the approximation algorithm for a problem: the paper's GB2W wherever that applies."""

from gbp2w.algorithm.gb2w import choose_step, gb2w, reported
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import Report, Step, StepChosen
from gbp2w.algorithm.theorem5 import bisect
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine
from gbp2w.guarantees.any_weights import ANY_WEIGHTS, Undecided, any_weights
from gbp2w.guarantees.many_machines import MANY_MACHINES, many_machines


def step_at(problem: Problem, target: int) -> str:
    """Name the step that applies. Step 2 serves any problem, and Step 3 any graph."""
    step = choose_step(problem, target)
    if not problem.is_graph and step != Step.TOO_LARGE:
        return MANY_MACHINES
    if problem.many_weights and step not in (Step.TOO_LARGE, Step.ALL_SMALL):
        return ANY_WEIGHTS
    return step.value


def decide(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome | None:
    """Decide at one target. None means undecided, which only the LP's floats can cause."""
    step = step_at(problem, target)
    if step not in (MANY_MACHINES, ANY_WEIGHTS):
        return gb2w(problem, target, maximum_flow, report)
    report(StepChosen(target, step))
    if step == MANY_MACHINES:
        return reported(
            many_machines(problem, target, problem.greedy, report), target, step, report
        )
    if outcome := any_weights(problem, target, maximum_flow, report):
        return reported(outcome, target, step, report)
    report(Undecided())
    return None


def approximate(problem: Problem, maximum_flow: Engine, report: Report) -> Ints:
    """Run Theorem 5's search, and return its orientation. The FAILs' proofs go to `report`.

    The search passes an undecided target as if it had FAILed. No proof is reported for it, so the
    answer's bound stays true, and only its ratio may then be unproved.
    """

    def decide_or_pass(target: int) -> Outcome:
        if outcome := decide(problem, target, maximum_flow, report):
            return outcome
        is_met = problem.makespan(problem.greedy) <= target
        return Success(lambda: problem.greedy) if is_met else Fail(0 * problem.w)

    return bisect(problem, decide_or_pass)[0]

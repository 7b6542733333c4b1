"""The story as scenes. The terminal and the page show the same ones."""

from collections.abc import Iterator
from fractions import Fraction

from gbp2w.algorithm.ratio import guarantee
from gbp2w.core.rationals import spell_ratio
from gbp2w.errors import counted, printable
from gbp2w.explanation.probe_narration import ProbeNarrator
from gbp2w.explanation.scene import Drawing, Scene, Table, edge_label, short
from gbp2w.explanation.story import Probe, Story

MOST_PROBES = 24


def narrate(story: Story) -> list[Scene]:
    drawing = Drawing.of(story.problem) if story.detailed else None
    scenes = [_instance(story, drawing)]
    told = story.probes
    if story.solution.target is None and len(story.probes) > 1:
        scenes.append(_search(story))
        told = list(_deciding_probes(story.probes))
    for probe in told:
        scenes += ProbeNarrator(story.problem, drawing, probe).scenes()
    return [*scenes, _conclusion(story, scenes[-1])]


def _instance(story: Story, drawing: Drawing | None) -> Scene:
    problem = story.problem
    r, s = short(problem.r * problem.unit), short(problem.s * problem.unit)
    weights = f"of weights r = {r} and s = {s}" if problem.r != problem.s else f"of weight {s}"
    if problem.many_weights:
        weights = f"of many weights, from {r} to {s}"
    blocks: list[str | Table] = [
        f"{counted(problem.n, 'vertex', 'vertices')} (machines) and {counted(problem.m, 'edge')} "
        f"(jobs){f' {weights}' * bool(problem.m)}. Each edge goes to one of its two ends. The "
        "makespan is the highest load; OPT is the least makespan."
    ]
    if drawing is None:
        blocks.append("This instance is too large to show edge by edge, so only totals are told.")
    else:
        rows = [
            [edge_label(row, drawing), short(edge.weight)] for row, edge in drawing.edges.items()
        ]
        blocks += [[["edge", "weight"], *rows]] * bool(rows)
        if own := [f"{printable(v)} {short(q)}" for v, q in drawing.dedicated.items() if q]:
            blocks.append(f"Dedicated loads: {', '.join(own)}.")
    return Scene("The instance", blocks)


def _search(story: Story) -> Scene:
    rows = [
        [str(i), short(p.target), p.step.value, p.result] for i, p in enumerate(story.probes, 1)
    ]
    if len(rows) > MOST_PROBES:
        rows[MOST_PROBES // 2 : -MOST_PROBES // 2] = [["...", "", "", ""]]
    return Scene(
        "Theorem 5: the search for T",
        [
            f"A run at T gives a makespan of at most {guarantee(story.problem)} of T, or FAIL, "
            'which proves that OPT > T. Bisection keeps "low FAILs, high succeeds" until the two '
            f"are neighbours. Every load is a multiple of {short(story.problem.unit)}.",
            [["probe", "T", "step", "result"], *rows],
            "The last FAIL gives the lower bound, and the last success the orientation.",
        ],
    )


def _deciding_probes(probes: list[Probe]) -> Iterator[Probe]:
    for result in ("FAIL", "success"):
        yield from [probe for probe in probes if probe.result == result][-1:]


def _conclusion(story: Story, last: Scene) -> Scene:
    solution = story.solution
    bound = short(solution.lower_bound)
    if solution.makespan is None:
        text = (
            f"FAIL: no orientation has makespan {short(last.target or 0)} or less. OPT >= {bound}."
        )
    elif solution.status == "optimal":
        text = f"Makespan {bound}, and OPT >= {bound}: this orientation is optimal."
    elif solution.target is not None:
        text = (
            f"Makespan {short(solution.makespan)} <= {solution.guarantee} of T = "
            f"{short(Fraction(solution.target) * (solution.guarantee or 1))}. A success does not "
            "prove that T itself is possible."
        )
    else:
        text = (
            f"Makespan {short(solution.makespan)}, and OPT >= {bound}: within a factor "
            f"{spell_ratio(solution.makespan, solution.lower_bound)} of the optimum."
        )
    checked = "Every flow, matching, move and certificate above has passed the independent checks."
    return Scene("Result", [text, checked], last.target, last.at_u, prices=last.prices)

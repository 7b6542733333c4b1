"""The story as scenes. The terminal and the page show the same ones."""

from collections.abc import Iterator
from dataclasses import replace

from gbp2w.algorithm.step2 import largest_piece
from gbp2w.core.rationals import format_ratio
from gbp2w.errors import counted, listed
from gbp2w.explanation.narration.cases import case_scenes
from gbp2w.explanation.narration.certificate import certificate_scene
from gbp2w.explanation.narration.many_machines import many_machines_scenes
from gbp2w.explanation.narration.probe import ProbeNarrator
from gbp2w.explanation.narration.steps import times_t
from gbp2w.explanation.scene import Blocks, Drawing, Scene, loads_table, short, shown_name
from gbp2w.explanation.story.story import Story
from gbp2w.guarantees.many_machines import MANY_MACHINES
from gbp2w.model.vocabulary import as_graph

MOST_PROBES = 24
MOST_NAMES = 8  # A bottleneck of more vertices than this is only counted.


def narrate(story: Story) -> list[Scene]:
    drawing = Drawing.of(story) if story.detailed else None
    middle = _runs(story, drawing) if story.method == "paper" else _answer_and_proof(story, drawing)
    scenes = [_instance(story, drawing), *middle]
    return [*scenes, _result(story, drawing, scenes[-1])]


def _instance(story: Story, drawing: Drawing | None) -> Scene:
    problem, unit, say = story.problem, story.solution.instance.unit, story.say
    r, s = short(problem.r * problem.unit), short(problem.s * problem.unit)
    if not problem.m:
        weights = ""
    elif problem.many_weights:
        weights = f" of many weights, from r = {r} to s = {s}"
    else:
        weights = (
            f" of weights r = {r} and s = {s}" if problem.r != problem.s else f" of weight {s}"
        )
    machines, jobs = counted(problem.n, "vertex", "vertices"), counted(problem.m, "edge")
    if say is as_graph:
        machines, jobs = f"{machines} (machines)", f"{jobs} (jobs)"
    blocks: Blocks = [
        say(
            f"{machines} and {jobs}{weights}{f', in {unit}' if unit else ''}. Each edge goes to "
            "one of its ends. A vertex's load is the weight of the edges that it takes, plus its "
            "dedicated load q: work that it has in any case. The makespan is the highest load, "
            "and OPT is the least possible makespan."
        )
    ]
    if not problem.is_graph:
        blocks.append(
            f"A job has up to {problem.machines.longest:,} machines here. A drawing of a graph "
            "cannot show that, so there is none."
        )
    if drawing is None:
        blocks.append("This instance is too large to show in full, so totals are told.")
        return Scene("The instance", blocks, shows_answer=True)
    if own := [f"{drawing.names[v]} {short(q)}" for v, q in drawing.dedicated.items() if q]:
        blocks.append(f"Dedicated loads: {', '.join(own)}.")
    if drawing.edges:
        rows = [
            [drawing.label(row), drawing.ends(row), short(edge.weight)]
            for row, edge in drawing.edges.items()
        ]
        blocks.append([[say("edge"), say("ends"), say("weight")], *rows])
    return Scene("The instance", [*blocks, *drawing.key_to_names()], drawing)


def _runs(story: Story, drawing: Drawing | None) -> Iterator[Scene]:
    told = story.probes
    if len(told) > 1:
        yield _search(story, drawing)
        last = {probe.result: probe for probe in told}
        told = [last[result] for result in ("FAIL", "success") if result in last]
    for probe in told:
        if probe.step == MANY_MACHINES:
            yield from many_machines_scenes(story, drawing, probe)
        else:
            yield from ProbeNarrator(story, drawing, probe).scenes()


def _search(story: Story, drawing: Drawing | None) -> Scene:
    problem = story.problem
    largest, greedy = largest_piece(problem), problem.makespan(problem.greedy)
    low, high = (largest - 1) * problem.unit, greedy * problem.unit
    blocks: Blocks = [
        "A run at a target T either finds a makespan of at most "
        f"{times_t(problem.guarantee)}, or FAILs, which proves that OPT > T. Bisection keeps a "
        "low T that FAILs and a high T that succeeds, until they are neighbours. Every load is a "
        f"multiple of {short(problem.unit)}, so only such targets are tried.",
        f"The first T is {short(low)}, just below the largest weight or dedicated load, "
        f"{short(largest * problem.unit)}: it must FAIL. High starts at {short(high)}, the "
        "makespan of a greedy orientation: that is possible, so it cannot FAIL.",
    ]
    rows = []
    for probe in story.probes:
        low, high = (low, probe.target) if probe.result == "success" else (probe.target, high)
        rows.append([short(probe.target), probe.step, probe.result, short(low), short(high)])
    if len(rows) > MOST_PROBES:
        rows[MOST_PROBES // 2 : -MOST_PROBES // 2] = [["...", "", "", "", ""]]
    blocks.append([["T", "step", "result", "low", "high"], *rows])
    blocks.append("The last FAIL gives the lower bound, and the last success the orientation.")
    is_the_papers = problem.is_graph and not problem.many_weights
    title = "Theorem 5: the search for T" if is_the_papers else "The search for T"
    return Scene(title, blocks, drawing)


def _answer_and_proof(story: Story, drawing: Drawing | None) -> Iterator[Scene]:
    """Tell what the method auto or branch has found, and not the many things that it tried."""
    solution = story.solution
    blocks: Blocks = [
        f"The method {story.method} found {story.say('an orientation')} of makespan "
        f"{short(solution.makespan or 0)}. How it was found does not matter: adding up the loads "
        "confirms it."
    ]
    if drawing:
        blocks.append(loads_table(drawing, _heads(story, drawing)))
    yield _with_answer(story.say("The orientation"), blocks, story, drawing)
    if solution.cases is not None:
        yield from case_scenes(story, drawing)
        return
    for event in story.proof:
        target = event["target"]
        opening = f"To show that T = {short(target)} is impossible, no cases are needed."
        scene = certificate_scene(story, drawing, target, event, [opening])
        yield replace(scene, title="The lower bound")


def _result(story: Story, drawing: Drawing | None, last: Scene) -> Scene:
    solution = story.solution
    bound = short(solution.lower_bound)
    blocks: Blocks = []
    if solution.makespan is None:
        blocks.append(
            f"FAIL: no orientation has makespan {short(solution.target or 0)} or less. The next "
            f"load that can occur is {bound}, so OPT >= {bound}."
        )
    elif solution.status == "optimal":
        blocks.append(f"Makespan {bound}, and OPT >= {bound}: this answer is optimal.")
    elif solution.target is not None:
        ratio = story.problem.guarantee
        blocks.append(
            f"Makespan {short(solution.makespan)} <= {times_t(ratio)} = "
            f"{short(ratio * solution.target)}. A success does not prove that T itself is possible."
        )
    else:
        blocks.append(
            f"Makespan {short(solution.makespan)}, and OPT >= {bound}: within a factor "
            f"{format_ratio(solution.makespan, solution.lower_bound)} of the optimum."
        )
    if len(story.probes) > 1 and last.target == solution.lower_bound and solution.guarantee:
        of = "of" if solution.guarantee.denominator > 1 else "times"
        blocks.append(
            f"The target just below T = {bound} FAILed, so T <= OPT. The run at T gave at most "
            f"{times_t(solution.guarantee)} = {short(solution.guarantee * solution.lower_bound)}, "
            f"which is therefore at most {solution.guarantee} {of} OPT."
        )
    if solution.bottleneck and (solution.target is None or solution.makespan is None):
        blocks.append(_bottleneck(story, drawing))
    blocks.append("Everything above has passed the independent checks.")
    if solution.makespan is None:
        return replace(last, title="Result", blocks=blocks)
    return _with_answer("Result", blocks, story, drawing)


def _with_answer(title: str, blocks: Blocks, story: Story, drawing: Drawing | None) -> Scene:
    at_u = drawing.weight_at_u(_heads(story, drawing)) if drawing else {}
    return Scene(title, blocks, drawing, at_u=at_u, shows_answer=True)


def _heads(story: Story, drawing: Drawing) -> dict[int, str]:
    heads = story.solution.heads or []
    return {row: str(heads[row - 1]) for row in drawing.edges}


def _bottleneck(story: Story, drawing: Drawing | None) -> str:
    vertices = story.solution.bottleneck
    named = story.say(f"{len(vertices):,} of the {story.problem.n:,} vertices")
    if len(vertices) == story.problem.n:
        named = story.say("the whole graph")
    elif len(vertices) <= MOST_NAMES:
        named = listed([shown_name(str(vertex), drawing) for vertex in vertices])
    return (
        f"The bottleneck is {named}: in every {story.say('orientation')}, a load there is at least "
        f"{short(story.solution.lower_bound)}."
    )

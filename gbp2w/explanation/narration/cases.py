"""A proof by cases: an overview, and then a scene for each case."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from gbp2w.errors import counted, listed
from gbp2w.explanation.narration.certificate import certificate_scene
from gbp2w.explanation.scene import Blocks, Drawing, Scene, short, shown_name
from gbp2w.explanation.story.event import Event, is_small
from gbp2w.explanation.story.story import Story
from gbp2w.model.solution import find_bottleneck

LONGEST_CHAIN = 12  # Without a drawing, a longer chain of forced moves is only counted.


def case_scenes(story: Story, drawing: Drawing | None) -> Iterator[Scene]:
    solution, (overview, *cases) = story.solution, story.proof
    target, count, key = overview["target"], overview["count"], []
    rows = (find_bottleneck(solution)[1] + 1).tolist()
    if drawing is None and is_small(len(rows), len(solution.bottleneck)):
        drawing = Drawing.of(story, rows)
        key = drawing.key_to_names()
    table = [["case", "ends in", "supposes"]]
    for number, case in enumerate(cases, 1):
        supposed = [_goes(d, story, drawing) for d in case["decisions"] if not d["forced"]]
        ending = "no room" if "fits_nowhere" in case else "prices"
        table.append([str(number), ending, ", ".join(supposed) or "nothing"])
    ends = "both ends" if story.problem.is_graph else "each end"
    blocks: Blocks = [
        story.say(
            f"To show that T = {short(target)} is impossible, the proof tries {ends} of some "
            "edges. An edge that then has room at only one end is forced to go there. Every "
            f"orientation with loads of at most T would fall in one of {counted(count, 'case')}, "
            "but none can."
        ),
        table,
        *key,
    ]
    if count > len(cases):
        blocks.append(
            f"The first {len(cases)} are told. The solution that `solve` writes holds them all."
        )
    yield Scene("The lower bound, by cases", blocks, drawing, target, marked=dict.fromkeys(rows))
    for number, case in enumerate(cases, 1):
        yield replace(_case(story, drawing, case), title=f"Case {number} of {count:,}")


def _case(story: Story, drawing: Drawing | None, case: Event) -> Scene:
    target, decisions = case["target"], case["decisions"]
    is_graph = story.problem.is_graph
    opening: Blocks = [" ".join(_sentences(decisions, story, drawing))] if decisions else []
    if last := case.get("fits_nowhere"):
        head = shown_name(last["head"], drawing)
        others = _otherwise(last, drawing, is_graph)
        text = (
            story.say(f"Now e{last['edge']} fits nowhere: ")
            + f"{head} would have {short(last['load_at_head'])}, "
            f"and {others}. Both are above T = {short(target)}, so this case is impossible."
        )
        marked, focus = {last["edge"]: None}, [last["head"], last["other"]]
        scene = Scene("", [*opening, text], drawing, target, marked=marked, focus=focus)
    else:
        scene = certificate_scene(story, drawing, target, case, opening)
    if drawing is None:
        return scene
    return replace(scene, at_u=drawing.weight_at_u({d["edge"]: d["head"] for d in decisions}))


def _sentences(decisions: list[Event], story: Story, drawing: Drawing | None) -> Iterator[str]:
    is_graph = story.problem.is_graph
    for forced, group in groupby(decisions, key=lambda decision: decision["forced"]):
        chain = list(group)
        if not forced:
            yield f"Suppose {listed([_goes(decision, story, drawing) for decision in chain])}."
        elif drawing is None and len(chain) > LONGEST_CHAIN:
            yield story.say(f"Then {len(chain):,} edges are forced, one after another.")
        else:
            moves = [
                f"{_goes(d, story, drawing)} (or {_otherwise(d, drawing, is_graph)})" for d in chain
            ]
            yield f"Then {listed(moves)}."


def _otherwise(decision: Event, drawing: Drawing | None, is_graph: bool) -> str:
    load = short(decision["load_at_other"])
    if is_graph:
        return f"{shown_name(decision['other'], drawing)} would have {load}"
    return f"elsewhere a load would be at least {load}"


def _goes(decision: Event, story: Story, drawing: Drawing | None) -> str:
    return story.say(f"e{decision['edge']} goes to ") + shown_name(decision["head"], drawing)

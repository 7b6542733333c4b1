"""One run on jobs with more than two machines, as scenes."""

from collections.abc import Iterator
from itertools import groupby

from gbp2w.errors import counted
from gbp2w.explanation.narration.certificate import certificate_scene
from gbp2w.explanation.narration.steps import CUT
from gbp2w.explanation.scene import Blocks, Drawing, Scene, Table, loads_table, short, shown_name
from gbp2w.explanation.story.event import Event
from gbp2w.explanation.story.recorder import Probe
from gbp2w.explanation.story.story import Story


def many_machines_scenes(story: Story, drawing: Drawing | None, probe: Probe) -> Iterator[Scene]:
    events, target = {event["kind"]: event for event in probe.events}, probe.target

    def scene(title: str, blocks: Blocks) -> Scene:
        return Scene(f"T = {short(target)}: {title}", blocks, drawing, target)

    yield scene("more than two machines", _plan(story, probe))
    yield scene("the flow", _flow(events["spread"], drawing))
    if "fail" in events:
        yield certificate_scene(story, drawing, target, events["fail"], [CUT])
    if "orientation" in events:
        if events["spread"]["split_edges"]:
            yield scene("the forest", _forest(events["spread"], events["forest"], drawing))
        yield scene("the orientation", _orientation(events, drawing))


def _plan(story: Story, probe: Probe) -> Blocks:
    problem, target = story.problem, probe.target
    s = problem.s * problem.unit
    promise = (
        f"All edges weigh {short(s)}, so the flow can count whole edges, and splits none. That "
        "gives a makespan of at most T: the decision is exact."
        if problem.r == problem.s
        else f"The heaviest edge weighs s = {short(s)} <= T. Rounding adds at most one edge to a "
        f"vertex, which gives a makespan of at most T + s = {short(target + s)} <= 2T."
    )
    return [
        "The paper covers only edges with two ends, so this is the algorithm of Lenstra, Shmoys "
        "and Tardos. Let edges be split between their ends, find such a split by a flow, and "
        "round it.",
        promise,
    ]


def _flow(event: Event, drawing: Drawing | None) -> Blocks:
    network = "An edge sends its weight, and a vertex can take T less its dedicated load."
    value, needed = short(event["value"]), short(event["needed"])
    if event["value"] < event["needed"]:
        return [network, f"The maximum flow carries only {value} of {needed}."]
    split = counted(event["split_edges"], "edge")
    return [
        network,
        f"The maximum flow carries all {needed}, and splits {split}.",
        *_parts(event, drawing),
    ]


def _forest(spread: Event, forest: Event, drawing: Drawing | None) -> Blocks:
    text = (
        "Join each split edge to the vertices that hold a part of it. Round a cycle of those "
        "links, weight can shift until one is empty, and no load changes. Without cycles, they "
        f"form a forest. Here it has {counted(forest['split_edges'], 'split edge')}."
    )
    return (
        [text] if forest.get("parts") == spread.get("parts") else [text, *_parts(forest, drawing)]
    )


def _parts(event: Event, drawing: Drawing | None) -> list[Table]:
    if drawing is None:
        return []
    rows = [["edge", "sends"]]
    for row, parts in groupby(event["parts"], key=lambda part: part["edge"]):
        sent = (f"{short(part['weight'])} to {drawing.names[part['vertex']]}" for part in parts)
        rows.append([drawing.label(row), ", ".join(sent)])
    return [rows]


def _orientation(events: dict[str, Event], drawing: Drawing | None) -> Blocks:
    event, blocks = events["orientation"], Blocks()
    if events["forest"]["split_edges"]:
        blocks.append(
            "Root each tree at a vertex, and give each split edge to one of its children. A vertex "
            "has only one parent, so it gains at most one edge on top of at most T."
        )
    blocks.append(
        f"Every edge is whole. The makespan is {short(event['makespan'])}, at "
        f"{shown_name(event['fullest']['vertex'], drawing)}."
    )
    if drawing:
        blocks.append(loads_table(drawing, {e["edge"]: e["head"] for e in event["heads"]}))
    return blocks

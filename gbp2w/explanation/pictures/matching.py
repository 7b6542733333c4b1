"""The bipartite graph G' of Algorithm 3: big edges on the left, their neighbours on the right."""

from collections.abc import Sequence
from statistics import fmean

from gbp2w.explanation.pictures.svg import (
    BLUE,
    GREY,
    VERTEX_FILL,
    box,
    label,
    line,
    picture,
    width_of,
)
from gbp2w.explanation.scene import Drawing
from gbp2w.explanation.story.event import Event

LEGEND = "Each line of G' joins a big edge to a neighbour. Thick lines are the matching."
WIDTH, TOP, ROW = 340, 26, 36
LEFT, RIGHT = 50, WIDTH - 80


def draw_matching(drawing: Drawing, pairs: Sequence[Event]) -> str:
    pairs = _chained(pairs)
    vertices = list(dict.fromkeys(name for pair in pairs for name in pair["neighbours"]))
    height = ROW * len(vertices)  # There are at least as many vertices as edges.
    places = {
        name: [i for i, p in enumerate(pairs) if name in p["neighbours"]] for name in vertices
    }
    vertices.sort(key=lambda name: fmean(places[name]))
    y = {name: TOP + ROW * (i + 0.5) for i, name in enumerate(vertices)}
    parts = [label(LEFT, 12, "big edges", fill=GREY), label(RIGHT, 12, "neighbours", fill=GREY)]
    for i, pair in enumerate(pairs):
        own = TOP + height * (i + 0.5) / len(pairs)
        for name in pair["neighbours"]:
            if name == pair["head"]:
                parts.append(line(LEFT, own, RIGHT, y[name], BLUE, stroke_width=4.5))
            else:
                parts.append(line(LEFT, own, RIGHT, y[name], GREY, stroke_width=1.2))
        parts.append(box(LEFT, own, f"e{pair['edge']}", 40, 26))
    for name in vertices:
        text = drawing.names[name]
        width = max(26, width_of(text) + 12)
        parts.append(box(RIGHT, y[name], text, width, 26, rx=13, fill=VERTEX_FILL))
    return picture(WIDTH, TOP + height + 4, "G' and its matching", parts)


def _chained(pairs: Sequence[Event]) -> list[Event]:
    """Put edges that share a neighbour next to each other, so that few lines cross."""
    rest = list(pairs)
    ordered: list[Event] = []
    while rest:
        last = set(ordered[-1]["neighbours"]) if ordered else set()
        ordered.append(next((pair for pair in rest if last & set(pair["neighbours"])), rest[0]))
        rest.remove(ordered[-1])
    return ordered

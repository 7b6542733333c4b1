"""Prices that refute a target, told so that a reader can add them up."""

from fractions import Fraction

from gbp2w.errors import counted
from gbp2w.explanation.scene import Blocks, Drawing, Scene, Table, short, shown_name
from gbp2w.explanation.story.event import Event
from gbp2w.explanation.story.story import Story

CROWDED = 10  # With more edges than this, those without a price are left out of the picture.


def certificate_scene(
    story: Story, drawing: Drawing | None, target: Fraction, event: Event, opening: Blocks
) -> Scene:
    """Tell a certificate. Of a large instance, only the priced edges are drawn, if they are few."""
    t, title = short(target), f"T = {short(target)}: FAIL"
    if "overloaded" in event:
        vertex = event["overloaded"]
        text = (
            f"{shown_name(vertex, drawing)} has a dedicated load of "
            f"{short(event['dedicated_load'])} whatever is chosen, so OPT > {t}."
        )
        return Scene(title, [text], drawing, target, focus=[vertex])
    in_a_case = "decisions" in event
    worth, held = event["worth"], event["held"]
    conclusion = "this case is impossible" if in_a_case else f"OPT > {t}"
    blocks: Blocks = [
        *opening,
        story.say(
            f"The proof puts prices on {counted(event['priced_edges'], 'edge')}, worth {worth} in "
            "all. Each edge goes to one of its ends, so the vertices must collect all of that. "
            f"But with loads of at most {t}, those {event['ends']:,} vertices can hold edges worth "
            f"only {held}."
        ),
        f"{worth} > {held}, so {conclusion}.",
    ]
    rows = [entry["edge"] for entry in event.get("prices", ())]
    if rows:
        shown = drawing or Drawing.of(story, rows)
        so_far = "load so far" if in_a_case else "dedicated load"
        blocks += [
            _prices(shown, event),
            story.say(
                f"A vertex's room is T less its {so_far}. Its best set is the most valuable choice "
                "of its priced edges that fits in that room."
            ),
            _best_sets(shown, target, event, so_far),
        ]
        if drawing is None:
            blocks += shown.key_to_names()
        drawing = shown.only(rows) if len(shown.edges) > CROWDED and not in_a_case else shown
    elif "price_groups" in event:
        blocks += [[list(map(story.say, head)), *body] for head, *body in _groups(event)]
    return Scene(title, blocks, drawing, target, marked=dict.fromkeys(rows), certificate=event)


def _prices(drawing: Drawing, event: Event) -> Table:
    rows = [[*map(drawing.say, ("edge", "ends", "weight")), "price"]]
    for entry in event["prices"]:
        row = entry["edge"]
        weight = short(drawing.edges[row].weight)
        rows.append([drawing.label(row), drawing.ends(row), weight, str(entry["price"])])
    return [*rows, ["total", "", "", str(event["worth"])]]


def _best_sets(drawing: Drawing, target: Fraction, event: Event, so_far: str) -> Table:
    rows = [[drawing.say("vertex"), so_far, "room", "can hold", "best set"]]
    for entry in event["holds"]:
        chosen, room = entry["best_set"], entry["room"]
        if chosen is None:
            why = "too many to list"
        elif chosen:
            weight = sum(drawing.edges[row].weight for row in chosen)
            why = drawing.say(f"{', '.join(f'e{row}' for row in chosen)} (weight {short(weight)})")
        else:
            why = "none fits"
        name = drawing.names[entry["vertex"]]
        rows.append([name, short(target - room), short(room), str(entry["most"]), why])
    return [*rows, ["total", "", "", str(event["held"]), ""]]


def _groups(event: Event) -> list[Table]:
    edges = [
        [f"{g['edges']:,}", short(g["weight"]), str(g["price"]), str(g["edges"] * g["price"])]
        for g in event["price_groups"]
    ]
    vertices = [
        [f"{g['vertices']:,}", str(g["most"]), str(g["vertices"] * g["most"])]
        for g in event["hold_groups"]
    ]
    return [
        [["edges", "weight", "price", "in all"], *edges, ["total", "", "", str(event["worth"])]],
        [["vertices", "each can hold", "in all"], *vertices, ["total", "", str(event["held"])]],
    ]

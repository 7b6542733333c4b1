"""One run of GB2W(T) as scenes, record by record."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from gbp2w.algorithm.records import Step
from gbp2w.errors import counted
from gbp2w.explanation.narration import bound, steps
from gbp2w.explanation.narration.certificate import certificate_scene
from gbp2w.explanation.narration.linear_program import about_lp
from gbp2w.explanation.scene import Blocks, Drawing, Scene, Table, loads_table, short, shown_name
from gbp2w.explanation.story.event import Event
from gbp2w.explanation.story.recorder import Probe
from gbp2w.explanation.story.story import Story
from gbp2w.guarantees.any_weights import ANY_WEIGHTS

MOVES = {"leaf": "leaf assignment", "tree": "tree assignment", "rotation": "rotation"}
HALL = (
    "Hall's inequalities say that any set of s-edges has at least as many neighbours as members. "
    "They hold because a buffer passes only one edge's units: a vertex is the neighbour of just "
    "one s-edge, or of two that are split in halves, and each of those has a second neighbour."
)


class ProbeNarrator:
    def __init__(self, story: Story, drawing: Drawing | None, probe: Probe) -> None:
        self._story, self._problem, self._drawing = story, story.problem, drawing
        self._step, self._target, self._events = probe.step, probe.target, probe.events
        self._at_u: dict[int, Fraction] = {}
        self._forced: dict[int, str] = {}
        self._units = 0  # An s-edge sends this many units.
        # This is the rounding's T, which the LP's floats can make a little higher.
        self._load_limit = probe.target

    def scenes(self) -> Iterator[Scene]:
        tell = {
            "step": self._step_chosen,
            "flow": self._flow,
            "fail": self._fail,
            "undecided": self._undecided,
            "away from cycles": self._away_from_cycles,
            "matching": self._matching,
            "fractional point": self._fractional_point,
            "orientation": self._orientation,
        } | dict.fromkeys(MOVES, self._move)
        for event in self._events:
            yield from tell[event["kind"]](event)

    def _scene(self, title: str, blocks: Blocks, **shown: Any) -> Scene:
        title = f"T = {short(self._target)}: {title}"
        return Scene(title, blocks, self._drawing, self._target, dict(self._at_u), **shown)

    def _name(self, vertex: str) -> str:
        return shown_name(vertex, self._drawing)

    def _label(self, entry: Event) -> str:
        return self._drawing.label(entry["edge"]) if self._drawing else f"e{entry['edge']}"

    def _place(self, entries: list[Event]) -> dict[int, str]:
        heads = {entry["edge"]: entry["head"] for entry in entries}
        if self._drawing:
            self._at_u |= self._drawing.weight_at_u(heads)
        return heads

    def _step_chosen(self, event: Event) -> Iterator[Scene]:
        blocks = steps.about_step(self._problem, self._step, self._target)
        yield self._scene(steps.TITLES[self._step], blocks)

    def _lp(self, title: str) -> Scene:
        return self._scene(title, about_lp(self._step, self._drawing, self._target, self._forced))

    def _flow(self, event: Event) -> Iterator[Scene]:
        if self._step == Step.LEMMA_4:
            yield self._lp("LP1")
        self._units = event["heavy_units"]
        value, needed = short(event["value"]), short(event["needed"])
        blocks: Blocks = [*steps.about_network(self._step, event)]
        if event["value"] == event["needed"]:
            blocks.append(f"The maximum flow carries all {needed} units.")
        else:
            blocks.append(f"The maximum flow carries only {value} of {needed} units.")
        if not self._drawing or not event["edges"]:
            yield self._scene("the flow", blocks)
            return
        rows = [["edge", "units", "flow"]]
        for entry in event["edges"]:
            u, v, weight = self._drawing.edges[entry["edge"]]
            sent = self._amounts((entry["to_u"], u), (entry["to_v"], v))
            rows.append([self._label(entry), short(entry["units"]), sent or "none"])
            if event["value"] == event["needed"]:
                self._at_u[entry["edge"]] = weight * entry["to_u"] / entry["units"]
        yield self._scene("the flow", [*blocks, rows, self._capacities(event)], flow=event)

    def _amounts(self, *parts: tuple[Fraction, str]) -> str:
        return ", ".join(f"{short(x)} to {self._name(end)}" for x, end in parts if x)

    def _capacities(self, flow: Event) -> Table:
        columns = {"q": "dedicated_load", "beta_v": "beta", "capacity": "capacity", "flow": "flow"}
        if self._step not in (Step.LEMMA_2, Step.LEMMA_3):
            del columns["beta_v"]
        buffered = any(entry["buffered"] for entry in flow["edges"])
        rows = [["vertex", *columns, "buffer"]]
        for entry in flow["vertices"]:
            buffer = f"{short(entry['buffer_flow'])} of {short(entry['buffer_capacity'])}"
            numbers = (short(entry[key]) for key in columns.values())
            rows.append([self._name(entry["vertex"]), *numbers, buffer])
        return rows if buffered else [row[:-1] for row in rows]

    def _fail(self, event: Event) -> Iterator[Scene]:
        if event["cause"] == "LP":
            yield self._lp("the LP")
        cause = steps.CAUSES[event["cause"]]
        if not self._problem.is_graph:
            cause = cause.replace("neither end", "none of its ends")
        yield certificate_scene(self._story, self._drawing, self._target, event, [cause])

    def _undecided(self, event: Event) -> Iterator[Scene]:
        text = "The LP's floats gave neither an exact point nor a proof, so nothing is claimed."
        yield self._scene("undecided", [text])

    def _away_from_cycles(self, event: Event) -> Iterator[Scene]:
        text = (
            "No vertex can take two big edges. A cycle of them uses up its own vertices, so any "
            "big edge that hangs off it is forced to point away from it. "
        )
        if event["count"]:
            text += (
                f"That settles {counted(event['count'], 'edge')}, whose weight counts as "
                "dedicated load from here on."
            )
        else:
            text += "Here there is no such edge."
        blocks: Blocks = [text]
        if heads := event.get("heads"):
            rows = [[self._label(entry), self._name(entry["head"])] for entry in heads]
            blocks.append([["edge", "goes to"], *rows])
            self._forced = self._place(heads)
        yield self._scene("away from cycles", blocks, marked=self._forced)

    def _matching(self, event: Event) -> Iterator[Scene]:
        pairs = event.get("pairs", [])
        if self._step == Step.LEMMA_1:
            title, header = "the matching", ["edge", "matched to"]
            blocks: Blocks = [
                "Each edge goes where its unit went, and no vertex got two units. So the flow is "
                f"a matching that covers the {counted(event['s_edges'], 'edge')}: nothing is split."
            ]
            rows = [[self._label(pair), self._name(pair["head"])] for pair in pairs]
        else:
            title = "G' and its matching (Algorithm 3)"
            header = ["s-edge", "neighbours", "matched to"]
            here = (
                f"So a matching gives each s-edge a vertex of its own. Here G' has "
                f"{counted(event['s_edges'], 's-edge')}, {event['in_halves']:,} split in halves, "
                f"and {counted(event['neighbours'], 'neighbour')}."
            )
            if event["subsets_checked"] > 1:
                here += f" The checker also tried all {event['subsets_checked']:,} sets."
            blocks = [
                "Each r-edge goes where its unit went. The s-edges may be split. The graph G' "
                "joins each to its neighbours: the ends that got at least half of its units.",
                HALL,
                here,
            ]
            rows = [
                [self._label(p), ", ".join(map(self._name, p["neighbours"])), self._name(p["head"])]
                for p in pairs
            ]
        if rows:
            blocks.append([header, *rows])
        heads = self._place(pairs)
        yield self._scene(title, blocks, marked=heads, matching=pairs)

    def _fractional_point(self, event: Event) -> Iterator[Scene]:
        if self._step == ANY_WEIGHTS:
            yield self._lp("the LP")
        self._load_limit = event["load_limit"]
        conditions = self._conditions(event)
        if not event["split_edges"]:
            yield self._scene("the fractional point", ["No edge is split, so none needs rounding."])
            return
        blocks: Blocks = [
            f"Every load is within T, with {counted(event['split_edges'], 'edge')} split between "
            "both ends. Each move of the rounding makes at least one of them whole, and keeps the "
            "conditions below. The slack is how far the tightest vertex is from the limit."
        ]
        if self._load_limit != self._target:
            excess = short(self._load_limit - self._target)
            blocks.append(f"The LP was solved in floats, so from here on T is higher by {excess}.")
        if self._drawing:
            rows = [["split edge", "sends"]]
            for row, (u, v, weight) in self._drawing.edges.items():
                if 0 < (at_u := self._at_u[row]) < weight:
                    sent = self._amounts((at_u, u), (weight - at_u, v))
                    rows.append([self._drawing.label(row), sent])
            blocks.append(rows)
        yield self._scene("the fractional point", [*blocks, conditions])

    def _move(self, event: Event) -> Iterator[Scene]:
        shifts = event["shifts"]
        blocks: Blocks = [self._about_move(event)]
        if self._drawing and len(shifts) > 1:
            rows = [[self._label(s), self._amounts((s["amount"], s["to"]))] for s in shifts]
            blocks.append([["edge", "moves"], *rows])
        blocks.append(self._conditions(event))
        marked = {shift["edge"]: shift["to"] for shift in shifts}
        yield self._scene(MOVES[event["kind"]], blocks, marked=marked, focus=[event["vertex"]])

    def _about_move(self, event: Event) -> str:
        vertex, first = self._name(event["vertex"]), event["shifts"][0]
        amount, limit = short(first["amount"]), steps.leaf_limit(self._step, self._load_limit)
        if event["kind"] == "rotation":
            walk = "" if self._step == Step.ALL_SMALL else ", taking a big one wherever it can,"
            return (
                f"No vertex has just one split edge. So a walk along split edges{walk} closes a "
                f"cycle: {event['edges']} edges, from {vertex}. Moving {amount} along each keeps "
                "every load, and makes an edge whole."
            )
        only = f"{self._label(first)} is the only split edge at {vertex}"
        if event["kind"] == "tree":
            return (
                f"{only}, but its other end holds more than {limit}: too much to take. So its "
                f"whole tree of big split edges ({counted(event['edges'], 'edge')}) is oriented "
                f"away from the root {vertex}."
            )
        if self._step == Step.ALL_SMALL:
            return f"{only}, which takes the other {amount} of it, and will gain nothing more."
        return f"{only}. Its other end holds {amount} <= {limit}, so {vertex} takes it whole."

    def _conditions(self, event: Event) -> Table:
        self._at_u |= {entry["edge"]: entry["weight"] for entry in event.get("weight_at_u", ())}
        stated = steps.conditions(self._problem, self._step, self._load_limit)
        return [["slack", "condition"]] + [
            ["-" if slack is None else short(slack), f"{number}. {text}"]
            for number, (text, slack) in enumerate(zip(stated, event["slack"], strict=False), 1)
        ]

    def _orientation(self, event: Event) -> Iterator[Scene]:
        text = f"Every edge is whole. The makespan is {short(event['makespan'])}."
        if event["moves"]:
            moves = ", ".join(counted(n, MOVES[kind]) for kind, n in event["moves"].items())
            text += f" In all, the rounding took {moves}."
        blocks: Blocks = [text]
        heads = self._place(event.get("heads", []))
        if self._drawing and heads:
            blocks.append(loads_table(self._drawing, heads))
        yield self._scene("the orientation", blocks)
        if "fullest" in event:
            yield self._why_the_bound_holds(event)

    def _why_the_bound_holds(self, event: Event) -> Scene:
        openings = {
            "fullest": "The fullest vertex is",
            "fullest_rounded_up": "The bound is about vertices that gain in the rounding, such as",
        }
        if self._step == Step.LEMMA_1:
            del openings["fullest_rounded_up"]
        blocks: Blocks = []
        vertices = {opening: event[key] for key, opening in openings.items() if key in event}
        for opening, vertex in vertices.items():
            first, *more = self._bound_at(vertex)
            name, load = self._name(vertex["vertex"]), short(vertex["load"])
            blocks += [f"{opening} {name}, with load {load}. {first}", *more]
        focus = [vertex["vertex"] for vertex in vertices.values()]
        return self._scene(f"why no load passes {steps.PROMISES[self._step]}", blocks, focus=focus)

    def _bound_at(self, vertex: Event) -> list[str]:
        r, s = self._problem.r * self._problem.unit, self._problem.s * self._problem.unit
        if self._step == Step.LEMMA_1:
            return bound.bound_of_matching(vertex, self._target)
        if self._step in (Step.LEMMA_2, Step.LEMMA_3):
            return bound.bound_of_slots(vertex, self._target, r, s, self._units)
        return bound.bound_of_rounding(vertex, self._step, self._load_limit, s)

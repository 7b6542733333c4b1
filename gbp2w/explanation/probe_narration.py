"""One run of GB2W(T) as scenes: a scene for each of its records."""

from dataclasses import replace
from fractions import Fraction

from gbp2w.algorithm.step import Step
from gbp2w.core.problem import Problem
from gbp2w.errors import counted, printable
from gbp2w.explanation.scene import Drawing, Scene, Table, edge_label, short
from gbp2w.explanation.steps import TITLES, about_network, conditions, why_step
from gbp2w.explanation.story import Event, Probe

MOVES = {"leaf": "leaf assignment", "tree": "tree assignment", "rotation": "rotation"}
Blocks = list[str | Table]


class ProbeNarrator:
    def __init__(self, problem: Problem, drawing: Drawing | None, probe: Probe) -> None:
        self._problem, self._drawing, self._probe = problem, drawing, probe
        self._edges = drawing.edges if drawing else {}
        self._at_u: dict[int, Fraction] = {}

    def scenes(self) -> list[Scene]:
        tell = {
            "step": self._step,
            "flow": self._flow,
            "fail": self._fail,
            "undecided": self._undecided,
            "away from cycles": self._away_from_cycles,
            "matching": self._matching,
            "fractional point": self._fractional_point,
            "orientation": self._orientation,
        } | dict.fromkeys(MOVES, self._move)
        return [tell[event["kind"]](event) for event in self._probe.events]

    def _scene(self, title: str, blocks: Blocks) -> Scene:
        target = self._probe.target
        return Scene(f"T = {short(target)}: {title}", blocks, target, dict(self._at_u))

    def _label(self, entry: Event) -> str:
        return edge_label(entry["edge"], self._drawing)

    def _place(self, entries: list[Event]) -> dict[int, str]:
        for entry in entries:
            edge = self._edges[entry["edge"]]
            self._at_u[entry["edge"]] = edge.weight if entry["head"] == edge.u else Fraction(0)
        return {entry["edge"]: entry["head"] for entry in entries}

    def _step(self, event: Event) -> Scene:
        step = event["step"]
        return self._scene(TITLES[step], [*why_step(self._problem, step, self._probe.target)])

    def _flow(self, event: Event) -> Scene:
        value, needed = short(event["value"]), short(event["needed"])
        blocks: Blocks = [about_network(self._probe.step, event)]
        if event["value"] == event["needed"]:
            blocks.append(f"The maximum flow carries all {needed} units.")
            for entry in event.get("edges", ()):
                share = Fraction(entry["to_u"]) / entry["units"]
                self._at_u[entry["edge"]] = share * self._edges[entry["edge"]].weight
        else:
            blocks.append(f"The maximum flow carries only {value} of {needed} units.")
        if not event.get("edges"):
            return self._scene("the flow", blocks)
        edges = [
            [self._label(entry), short(entry["units"]), self._destinations(entry)]
            for entry in event["edges"]
        ]
        buffered = any(entry["buffered"] for entry in event["edges"])
        vertices = [
            [printable(entry["vertex"]), f"{short(entry['flow'])}/{short(entry['capacity'])}"]
            + [f"{short(entry['buffer_flow'])}/{short(entry['buffer_capacity'])}"] * buffered
            for entry in event["vertices"]
        ]
        blocks.append([["edge", "units", "flow"], *edges])
        blocks.append([["vertex", "flow/capacity", *["buffer"] * buffered], *vertices])
        return replace(self._scene("the flow", blocks), flow=event)

    def _destinations(self, entry: Event) -> str:
        edge = self._edges[entry["edge"]]
        sent = ((entry["to_u"], edge.u), (entry["to_v"], edge.v))
        return ", ".join(f"{short(x)} to {printable(end)}" for x, end in sent if x) or "none"

    def _fail(self, event: Event) -> Scene:
        target = short(self._probe.target)
        if "overloaded" in event:
            name, load = printable(event["overloaded"]), short(event["dedicated_load"])
            return self._scene(
                "FAIL", [f"{name} carries {load} whatever is chosen, so OPT > {target}."]
            )
        blocks: Blocks = [
            f"The proof: put prices on {counted(event['priced_edges'], 'edge')}, worth "
            f"{event['worth']} in all. Each must go to one of its ends. But with a load of at most "
            f"{target} each, those {event['ends']} vertices together can hold edges worth only "
            f"{event['held']}.",
            f"{event['worth']} > {event['held']}, so some vertex must go higher: OPT > {target}.",
        ]
        if "prices" in event:
            prices = [[self._label(entry), str(entry["price"])] for entry in event["prices"]]
            holds = [[printable(entry["vertex"]), str(entry["most"])] for entry in event["holds"]]
            blocks += [[["edge", "price"], *prices], [["vertex", "can hold"], *holds]]
        priced = {entry["edge"]: entry["price"] for entry in event.get("prices", ())}
        return replace(self._scene("FAIL", blocks), prices=priced)

    def _undecided(self, event: Event) -> Scene:
        text = (
            "The LP's floats gave neither an exact point nor a certificate, so nothing is claimed."
        )
        return self._scene("undecided", [text])

    def _away_from_cycles(self, event: Event) -> Scene:
        text = "No big edge hangs off a cycle of big edges, so none is forced."
        if event["count"]:
            text = (
                "A cycle of big edges uses up its own vertices, so big edges that hang off it must "
                f"point away from it. That settles {counted(event['count'], 'edge')}."
            )
        arcs = [[self._label(entry), printable(entry["head"])] for entry in event.get("heads", ())]
        moved = self._place(event.get("heads", []))
        blocks: Blocks = [text, *[[["edge", "goes to"], *arcs]] * bool(arcs)]
        return replace(self._scene("away from cycles", blocks), moved=moved)

    def _matching(self, event: Event) -> Scene:
        subsets = counted(event["subsets_checked"], "non-empty set")
        blocks: Blocks = [
            "Each r-edge goes where its unit went. Each s-edge is joined to every end that got at "
            "least half of its units, and is matched to one of these neighbours.",
            f"Hall's inequalities, |N(A)| >= |A|, hold for every set A of s-edges: of "
            f"{counted(event['s_edges'], 's-edge')}, {event['in_halves']} split in halves, with "
            "two neighbours of degree at most 2; any other has one neighbour to itself. "
            f"For all of them, {event['neighbours']} >= {event['s_edges']}."
            + f" Also checked one by one: {subsets}."
            * bool(event["subsets_checked"]),
        ]
        pairs = event.get("pairs", [])
        rows = [
            [
                self._label(pair),
                ", ".join(map(printable, pair["neighbours"])),
                printable(pair["head"]),
            ]
            for pair in pairs
        ]
        blocks += [[["s-edge", "neighbours", "matched to"], *rows]] * bool(rows)
        moved = self._place(pairs)
        return replace(self._scene("the matching (Algorithm 3)", blocks), moved=moved)

    def _fractional_point(self, event: Event) -> Scene:
        text = "No edge is split, so there is nothing to round."
        if event["split_edges"]:
            text = (
                f"Rounding starts with {counted(event['split_edges'], 'split edge')}. Each move "
                "makes at least one whole, and keeps these conditions."
            )
        return self._scene("the fractional point", [text, self._conditions(event)])

    def _move(self, event: Event) -> Scene:
        vertex, shifts = printable(event["vertex"]), event["shifts"]
        first, amount = self._label(shifts[0]), short(shifts[0]["amount"])
        limit = f"T/2 = {short(self._probe.target / 2)}"
        if self._probe.step == Step.ANY_WEIGHTS:
            limit = f"3T/4 = {short(3 * self._probe.target / 4)}"
        if event["kind"] == "leaf":
            text = (
                f"{first} is the only split edge at {vertex}. Its other end holds {amount} <= "
                f"{limit}, so {vertex} takes it whole."
            )
        elif event["kind"] == "tree":
            text = (
                f"{first} is the only split edge at {vertex}, but its other end holds more than "
                f"{limit}: too much to take. So the whole tree of big split edges that it is in "
                f"({counted(event['edges'], 'edge')}) is oriented away from {vertex}."
            )
        else:
            text = (
                f"No vertex has just one split edge. A walk that prefers big edges closes a cycle "
                f"of {event['edges']} edges at {vertex}. Moving {amount} along each keeps every "
                "load, and makes an edge whole."
            )
        blocks: Blocks = [text]
        if self._drawing and len(shifts) > 1:
            rows = [
                [self._label(s), f"{short(s['amount'])} to {printable(s['to'])}"] for s in shifts
            ]
            blocks.append([["edge", "moves"], *rows])
        blocks.append(self._conditions(event))
        moved = {shift["edge"]: shift["to"] for shift in shifts}
        return replace(self._scene(MOVES[event["kind"]], blocks), moved=moved)

    def _conditions(self, event: Event) -> Table:
        self._at_u |= {entry["edge"]: entry["weight"] for entry in event.get("weight_at_u", ())}
        stated = conditions(self._problem, self._probe.step, self._probe.target)
        return [["condition", "slack"]] + [
            [f"{number}. {text}", "-" if slack is None else short(slack)]
            for number, (text, slack) in enumerate(zip(stated, event["slack"], strict=False), 1)
        ]

    def _orientation(self, event: Event) -> Scene:
        text = f"Every edge is whole. The makespan is {short(event['makespan'])}."
        if event["moves"]:
            moves = ", ".join(counted(n, MOVES[kind]) for kind, n in event["moves"].items())
            text += f" In all, the rounding took {moves}."
        blocks: Blocks = [text]
        heads = self._place(event.get("heads", []))
        if self._drawing and heads:
            rows = [["vertex", "takes", "load"]]
            for vertex, dedicated in self._drawing.dedicated.items():
                taken = [row for row, head in heads.items() if head == vertex]
                load = dedicated + sum(self._edges[row].weight for row in taken)
                rows.append([printable(vertex), " ".join(f"e{row}" for row in taken), short(load)])
            blocks.append(rows)
        return self._scene("the orientation", blocks)

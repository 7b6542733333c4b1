"""The layered network, left to right: source, edges, buffers, vertices, sink."""

from gbp2w.explanation.pictures.svg import (
    BLUE,
    GREY,
    INK,
    VERTEX_FILL,
    box,
    element,
    label,
    line,
    numeral,
    picture,
    width_of,
)
from gbp2w.explanation.scene import Drawing
from gbp2w.explanation.story.event import Event
from proofs_checks.graph import Number

LEGEND = (
    "Each fraction is flow over capacity. Dotted arcs carry nothing. A thick box has units left."
)
TOP, EDGE_ROW, VERTEX_ROW = 30, 34, 56


def draw_network(drawing: Drawing, flow: Event) -> str:
    return _Network(drawing, flow).draw()


def _over(flow: Number, capacity: Number) -> str:
    return (
        f"{numeral(flow)}/{numeral(capacity)}"
        if "/" not in numeral(flow) + numeral(capacity)
        else f"{numeral(flow)} of {numeral(capacity)}"
    )


def _arc(x1: float, y1: float, x2: float, y2: float, amount: Number) -> str:
    if amount:
        return line(x1, y1, x2, y2, BLUE, stroke_width=1.8)
    return line(x1, y1, x2, y2, GREY, stroke_dasharray="1.5 3")


class _Network:
    def __init__(self, drawing: Drawing, flow: Event) -> None:
        self._drawing, self._edges = drawing, flow["edges"]
        self._vertices: list[Event] = flow["vertices"]
        self._height = max(EDGE_ROW * len(self._edges), VERTEX_ROW * len(self._vertices))
        self._y = {
            entry["vertex"]: self._row(i, self._vertices) for i, entry in enumerate(self._vertices)
        }
        ends = [(drawing.edges[entry["edge"]][:2], entry["buffered"]) for entry in self._edges]
        self._buffered = {end for pair, buffered in ends if buffered for end in pair}
        self._direct = {end for pair, buffered in ends if not buffered for end in pair}
        fractions = [_over(e["to_u"] + e["to_v"], e["units"]) for e in self._edges]
        fractions += [_over(v["flow"], v["capacity"]) for v in self._vertices]
        self._text = max(map(width_of, fractions)) + 10  # Every fraction fits in this width.
        self._name = max(26, *(width_of(self._drawing.names[name]) + 12 for name in self._y))
        self._edge_x = 50 + self._text + 18
        self._fan_x = self._edge_x + 18 + self._text / 2 + 4
        self._buffer_x = self._fan_x + 110
        self._buffer_width = self._text if self._buffered else 0
        self._vertex_x = self._buffer_x + self._buffer_width + 24 + self._name / 2
        self._sink_x = self._vertex_x + self._name / 2 + self._text + 40

    def _row(self, i: int, rows: list[Event]) -> float:
        return TOP + self._height * (i + 0.5) / len(rows)

    def draw(self) -> str:
        middle = TOP + self._height / 2
        # Edges stand in the order of their ends, so that few arcs cross.
        edges = sorted(
            self._edges,
            key=lambda e: sum(map(self._y.__getitem__, self._drawing.edges[e["edge"]][:2])),
        )
        parts = [self._edge(entry, self._row(i, edges), middle) for i, entry in enumerate(edges)]
        parts += [self._vertex(entry, middle) for entry in self._vertices]
        parts += [element("circle", cx=x, cy=middle, r=6, fill=INK) for x in (14, self._sink_x)]
        headings = [(24, "source"), (self._edge_x, "edges"), (self._sink_x - 4, "sink")]
        headings += [(self._vertex_x + 8, "vertices")]
        if self._buffered:
            headings.append((self._buffer_x + self._text / 2 - 8, "buffers"))
        parts += [label(x, 12, text, fill=GREY) for x, text in headings]
        return picture(self._sink_x + 16, TOP + self._height + 6, "The flow network", parts)

    def _edge(self, entry: Event, y: float, middle: float) -> str:
        edge, sent = self._drawing.edges[entry["edge"]], entry["to_u"] + entry["to_v"]
        parts = [_arc(14, middle, 50, y, sent), _arc(50, y, self._edge_x, y, sent)]
        parts.append(label(50 + self._text / 2, y - 9, _over(sent, entry["units"])))
        ends = sorted([(self._y[edge.u], entry["to_u"]), (self._y[edge.v], entry["to_v"])])
        for side, (end_y, amount) in zip((-1, 1), ends, strict=True):
            port, lane = y + 7 * side, end_y + self._lane(entry["buffered"])
            parts.append(_arc(self._fan_x, port, self._buffer_x, lane, amount))
            parts.append(
                label(
                    self._fan_x - 3,
                    port,
                    numeral(amount),
                    "end",
                    fill=INK if amount else GREY,
                    font_size=11,
                )
            )
        parts.append(
            box(
                self._edge_x,
                y,
                f"e{entry['edge']}",
                34,
                26,
                stroke_width=1 if sent == entry["units"] else 3.5,
            )
        )
        return "".join(parts)

    def _lane(self, buffered: bool) -> float:
        """Return the lane to a vertex: above its middle through the buffer, or below past it."""
        if not self._buffered:
            return 0
        return -11 if buffered else 14

    def _vertex(self, entry: Event, middle: float) -> str:
        name, parts = entry["vertex"], []
        y = self._y[name]
        left = self._vertex_x - self._name / 2
        right = self._vertex_x + self._name / 2
        after_buffer = self._buffer_x + self._buffer_width
        if name in self._direct:
            lane, direct = y + self._lane(False), entry["flow"] - entry["buffer_flow"]
            parts += [
                _arc(self._buffer_x, lane, after_buffer, lane, direct),
                _arc(after_buffer, lane, left, y, direct),
            ]
        if name in self._buffered:
            lane, text = y + self._lane(True), _over(entry["buffer_flow"], entry["buffer_capacity"])
            parts.append(_arc(after_buffer, lane, left, y, entry["buffer_flow"]))
            parts.append(box(self._buffer_x + self._text / 2, lane, text, self._text, 20, rx=0))
        parts.append(_arc(right, y, right + self._text, y, entry["flow"]))
        parts.append(_arc(right + self._text, y, self._sink_x, middle, entry["flow"]))
        parts.append(label(right + self._text / 2, y - 9, _over(entry["flow"], entry["capacity"])))
        parts.append(
            box(
                self._vertex_x,
                y,
                self._drawing.names[name],
                self._name,
                26,
                rx=13,
                fill=VERTEX_FILL,
            )
        )
        return "".join(parts)

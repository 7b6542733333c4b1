"""Gephi's GEXF. networkx's reader would reorder the edges, and round long decimals."""

from gbp2w.errors import InputError, quoted
from gbp2w.reading.graphs.xml_graph import Given, XmlGraph, typed
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    parser = _Gexf()
    graph = parser.parse(text)
    if parser.is_dynamic:
        notes.warn("the graph changes over time, but all its edges count at once")
    if parser.second_weight:
        notes.warn(f"{parser.second_weight}: an attribute 'weight' replaces the edge's own weight")
    graph.fill_in_weights()
    return graph.to_jobs(options, notes)


class _Gexf(XmlGraph):
    format = "GEXF"

    def __init__(self) -> None:
        super().__init__()
        self.is_dynamic = False
        self.second_weight = ""  # The first place where an edge's attribute contradicts its weight.
        # The declared attributes stand under their class and id.
        self._declared: dict[tuple[str, str], Given] = {}
        self._set: set[str] = set()  # The open node or edge has been given these attributes.

    def start(self, tag: str, given: Given) -> None:
        if tag == "graph":
            self.is_dynamic = given.get("mode") == "dynamic"
        elif tag == "attribute":
            self._declared[self._class(), self.required(tag, given, "id")] = given
        elif tag in ("node", "edge"):
            self.add(tag, given, ("id", "label") if tag == "edge" else ("label",))
            self._set.clear()
            if tag == "edge" and "weight" in given:
                self.owners[-1]["weight"] = typed(given["weight"], "double")
        elif tag == "attvalue" and self.owners:
            kind = next(name for name, _ in reversed(self.open) if name in ("node", "edge"))
            key = given.get("for") or self.required(tag, given, "id")
            if key in self._set:
                raise InputError(f"{self.place}: the attribute {quoted(key)} has several values")
            self._set.add(key)
            entry = self._entry(kind, key, self.required(tag, given, "value"))
            own = typed(self.open[-2][1].get("weight", ""), "double") if len(self.open) > 1 else ""
            if own != "" and entry.get("weight", own) != own:
                self.second_weight = self.second_weight or self.place
            self.owners[-1] |= entry

    def end(self, tag: str, given: Given, text: str) -> None:
        parent, of_parent = self.open[-1]
        if tag == "default" and parent == "attribute" and self._class() in self.defaults:
            self.defaults[self._class()] |= self._entry(self._class(), of_parent["id"], text)

    def _class(self) -> str:
        return next((given.get("class", "") for tag, given in self.open if tag == "attributes"), "")

    def _entry(self, kind: str, key: str, text: str) -> dict[str, object]:
        declared = self._declared.get((kind, key), {})
        title = declared.get("title", key)
        if title == "networkx_key":  # networkx keeps a multigraph's keys under this title.
            title = "key"
        return {title: typed(text, declared.get("type"))}

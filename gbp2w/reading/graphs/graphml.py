"""GraphML. networkx's reader would reorder the edges, and round long decimals."""

from gbp2w.errors import InputError
from gbp2w.reading.graphs.xml_graph import Given, XmlGraph, typed
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    return _GraphML().parse(text).to_jobs(options, notes)


class _GraphML(XmlGraph):
    format = "GraphML"

    def __init__(self) -> None:
        super().__init__()
        self._keys: dict[str, Given] = {}

    def start(self, tag: str, given: Given) -> None:
        if tag == "key":
            self._keys[self.required(tag, given, "id")] = given
        elif tag == "hyperedge":
            raise InputError(f"{self.place}: a hyperedge, but every edge must have two ends")
        elif tag in ("node", "edge"):
            self.add(tag, given, ("id", "weight") if tag == "edge" else ())

    def end(self, tag: str, given: Given, text: str) -> None:
        parent, of_parent = self.open[-1]
        if tag == "data" and parent in ("node", "edge") and text:
            self.owners[-1] |= self._entry(self.required(tag, given, "key"), text)
        elif tag == "default" and parent == "key":
            for kind, defaults in self.defaults.items():
                if of_parent.get("for", "all") in (kind, "all"):
                    defaults |= self._entry(of_parent["id"], text)

    def _entry(self, key: str, text: str) -> dict[str, object]:
        declared = self._keys.get(key, {})
        return {declared.get("attr.name", key): typed(text, declared.get("attr.type"))}

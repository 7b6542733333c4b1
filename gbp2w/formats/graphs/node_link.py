"""Node-link JSON, as networkx and d3 write it, with `links` or `edges`."""

import json
from dataclasses import replace
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.formats.graphs.attributed import Attributed
from gbp2w.formats.json_text import parse_json
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.formats.tables.columns import end_columns
from gbp2w.instance import Instance


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    notes.facts.insert(0, "node-link JSON")
    nodes, links = _lists(parse_json(text))
    graph = Attributed(unit="edge")
    names = [_name(node.get("id", i), f"node {i + 1}") for i, node in enumerate(nodes)]
    for i, (name, node) in enumerate(zip(names, nodes, strict=True)):
        graph.add_vertex(name, _values(node, "id"), f"node {i + 1}")
    for number, link in enumerate(links, 1):
        keys = list(link)
        found = ("source", "target") if "source" in link and "target" in link else None
        if found is None and (at := end_columns(keys)):
            found = keys[at[0]], keys[at[1]]
        if found is None:
            raise InputError(f"edge {number}: it needs a 'source' and a 'target'")
        u, v = (_name(link[key], f"edge {number}") for key in found)
        graph.add_edge(u, v, _values(link, *found), number)
    ends, positions = {*graph.u, *graph.v}, {str(i): name for i, name in enumerate(names)}
    if nodes and not ends & set(names) and ends <= set(positions):
        notes.facts.append("ends given as positions among the nodes")
        graph.u, graph.v = (
            [positions[str(u)] for u in graph.u],
            [positions[str(v)] for v in graph.v],
        )
    instance = graph.to_instance(options, notes)
    edge_keys = [values.get("key") for values in graph.attributes]
    return replace(instance, origin=replace(instance.origin, edge_keys=edge_keys))


def _lists(document: Any) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    if isinstance(document, list):
        document = {"edges": document}
    if not isinstance(document, dict) or not {"links", "edges"} & set(document):
        solution = isinstance(document, dict) and {"heads", "certificate"} & set(document)
        hint = "; it looks like a solution, which goes after the instance" if solution else ""
        raise InputError(f"it is JSON, but has no list of 'links' or 'edges'{hint}")
    if document.get("links") and document.get("edges"):
        raise InputError("it has both 'links' and 'edges'; keep one")
    key = "links" if document.get("links") or "edges" not in document else "edges"
    nodes = document.get("nodes", [])
    if isinstance(nodes, list):
        nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    for name, entries in (("nodes", nodes), (key, document[key])):
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            raise InputError(f"{quoted(name)} must be a list of objects")
    return nodes, document[key]


def _name(value: Any, place: str) -> str:
    """Names are text, as from every other file. networkx writes a tuple as a list."""
    if value is None or isinstance(value, dict):
        raise InputError(f"{place}: {quoted(value)} is not the name of a node")
    return str(tuple(value) if isinstance(value, list) else value)


def _values(entry: dict[str, Any], *but: str) -> dict[str, Any]:
    return {
        key: json.dumps(value) if isinstance(value, list | dict) else value
        for key, value in entry.items()
        if key not in but
    }

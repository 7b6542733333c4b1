"""JSON: nodes and links as networkx, d3, graphology and Cytoscape write them."""

import json
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.reading.graphs.attributed import Attributed
from gbp2w.reading.graphs.json_lists import Entry, JsonLists
from gbp2w.reading.layout.headings import end_columns
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable

NODE_KEYS = ("id", "key", "name", "label")


def read(lists: JsonLists, options: ReadOptions, notes: Notes) -> JobTable:
    nodes, links, *_ = lists
    graph = Attributed(unit="edge")
    # Numbers are looked up by value, so that the end 2.0 is the node 2.
    names: dict[object, str] = {}
    keys = [_end_keys(link, number) for number, link in enumerate(links, 1)]
    ends = {
        _name(link[key], "an edge") for link, two in zip(links, keys, strict=True) for key in two
    }
    node_key = _node_key(nodes, ends)
    for i, node in enumerate(nodes):
        name = _name(value := node.get(node_key, i), f"node {i + 1}")
        graph.add_vertex(name, _values(node, "id"), f"node {i + 1}")
        if type(value) in (int, float):
            names[value] = name
    by_position = {str(i): str(name) for i, name in enumerate(graph.vertices)}
    if not nodes or ends & graph.vertices.keys() or not ends <= by_position.keys():
        by_position = {}
    else:
        notes.facts.append("ends given as positions among the nodes")

    def vertex(value: Any) -> str:
        name = _name(value, "an edge")
        if by_position:
            return by_position[name]
        is_number = type(value) in (int, float) and name not in graph.vertices
        return names.setdefault(value, name) if is_number else name

    for number, (link, two) in enumerate(zip(links, keys, strict=True), 1):
        graph.add_edge(vertex(link[two[0]]), vertex(link[two[1]]), _values(link, *two), number)
    if (
        node_key != "id"
        and all(node_key in node for node in nodes)
        and ends <= graph.vertices.keys()
    ):
        graph.named_by = node_key
    graph.keys = [each.get("key") for each in graph.attributes]
    return graph.to_jobs(options, notes)


def _end_keys(link: Entry, number: int) -> tuple[str, str]:
    keys = list(link)
    if "source" in link and "target" in link:
        found = "source", "target"
    elif at := end_columns(keys):
        found = keys[at[0]], keys[at[1]]
    else:
        raise InputError(f"edge {number}: it needs a 'source' and a 'target'")
    for key in found:
        _name(link[key], f"edge {number}")
    return found


def _node_key(nodes: list[Entry], ends: set[str]) -> str:
    """Find the key that the ends refer to. A node that lacks it is known by its position."""
    if any("id" in node for node in nodes) or ends <= set(map(str, range(len(nodes)))):
        return "id"
    found = (k for k in NODE_KEYS if any(k in node and str(node[k]) in ends for node in nodes))
    return next(found, "id")


def _name(value: Any, place: str) -> str:
    """Spell a name as text, as from every other file. networkx writes a tuple as a list."""
    if value is None or isinstance(value, dict):
        raise InputError(f"{place}: {quoted(value)} is not the name of a node")
    return str(tuple(value) if isinstance(value, list) else value)


def _values(entry: Entry, *but: str) -> Entry:
    return {
        key: json.dumps(value) if isinstance(value, list | dict) else value
        for key, value in entry.items()
        if key not in but
    }
